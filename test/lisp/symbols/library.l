;; The library, which is read as it is needed, does not miss the symbols that a program takes away.
(mapc '(cond t lambda loop) 'remob)
(setpname 'cdr "rest")
(print (sort '(3 1 2) '<))            ; expect: (1 2 3)
(print (mapcan '((1) (2)) 'reverse))  ; expect: (1 2)
(print (touch 1))                     ; expect: 1
(print (definedp 'cond))              ; expect: nil
