(setq printlevel 0 printlength 0 x 1 xs '(2 3) forms '(x xs) lists '(xs xs))
(print `(a ,x ,@xs b . ,x))           ; expect: (a 1 2 3 b . 1)
(print `(a b c d e f g h i j . ,xs))  ; expect: (a b c d e f g h i j 2 3)
(print `(,@xs ,@xs))                  ; expect: (2 3 2 3)
(print xs)                            ; expect: (2 3)
(print '`(a (b c) ,x))                ; expect: (list (quote a) (quote (b c)) x)
(print `(/, x ,x))                    ; expect: (/, x 1)

;; An outer splice may give an inner comma several forms.
(print (eval ``(a ,,@forms)))      ; expect: (a 1 (2 3))
(print (eval ``(,,@forms . end)))  ; expect: (1 (2 3) . end)
(print (eval ``(a ,@,@lists)))     ; expect: (a 2 3 2 3)
