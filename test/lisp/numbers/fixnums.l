;; The operators for fixnums wrap at 62 bits, and the generic functions go on to bignums.
(setq most 2305843009213693951 least -2305843009213693952)
(print (list (fixp most) (fixp least) (bigp (add1 most)) (bigp (sub1 least))))  ; expect: (t t t t)
(print (mapcar (list (1+ most) (+ most 1 0) (- least) (// least -1) (^ 2 61) (logshift 1 61))
               '(lambda (n) (= n least))))  ; expect: (t t t t t t)
(print (list (* most most) (\ least -1) (^ 2 62) (^ 2 -1)))           ; expect: (1 0 0 1)
(print (list (logshift 1 200) (logshift -5 -200) (logshift 5 least)))  ; expect: (0 -1 0)
(print (quotient least -1))             ; expect: 2305843009213693952
(print (abs least))                     ; expect: 2305843009213693952
(print (eq least (minus (abs least))))  ; expect: t

(srand 7)
(setq drawn (rand))
(print (list (= drawn (rand)) (progn (srand 7) (= drawn (rand)))))  ; expect: (nil t)
