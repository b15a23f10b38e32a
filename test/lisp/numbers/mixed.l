;; Integers stay exact until they meet a flonum.
(setq big (expt 2 70))
(print (quotient 7 2 2))                         ; expect: 1
(print (quotient 7 2 2.0))                       ; expect: +0.1750000^+01
(print (times big 0.5))                          ; expect: +0.5902958^+21
(print (list (lessp 1 1.5 big 1.0^30) (greaterp big (sub1 big) 1 1)))  ; expect: (t nil)
(print (list (max 1 1.0) (min 1.0 1)))           ; expect: (+0.1000000^+01 1)
(print (list (fix -0.9) (fix (float big))))      ; expect: (0 1180591620717411303424)
(print (expt -1.0 2305843009213693951))          ; expect: -0.1000000^+01
(print (minus 0.0))                              ; expect: -0.0000000^+00
(print (remainder -3 1.5))                       ; expect: +0.0000000^+00
(print (expt -2 -3))                             ; expect: -0.1250000^+00
(print (list (equal 1.0^100 1.0^100) (equal 0.0 (minus 0.0)) (eql 1 1.0)))  ; expect: (t t nil)
