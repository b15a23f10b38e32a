;; A list ends at its first atom, whatever that is.
(print (append '(1 . 2) 'a '(3) 'b))            ; expect: (1 3 . b)
(print (nconc (cons 1 2) 'a nil (list 3) 'b))   ; expect: (1 3 . b)
(print (nconc 'a nil 'b))                       ; expect: b
(print (reverse '(1 2 . 3)))                    ; expect: (2 1)
(print (list (nreverse 'a) (length "abc")))     ; expect: (a 0)
(print (list (memq 'b '(a . b)) (assq 'a 'b)))  ; expect: (nil nil)
(print (remq 'a '(1 a 2 . a)))                  ; expect: (1 2 . a)
(print (delq 'a (list* 'a 1 'a 'a)))            ; expect: (1 . a)
(print (subst 'z nil '(1 nil (2))))             ; expect: (1 z (2 . z) . z)
