(print 0.0)         ; expect: +0.0000000^+00
(print -123.456)    ; expect: -0.1234560^+03
(print 0.99999999)  ; expect: +1.0000000^+00
(print 1^-7)        ; expect: +0.1000000^-06
(print 1^300)       ; expect: +0.1000000^+301
(setq digits 1)
(print 0.26)        ; expect: +0.3^+00
(setq digits 20)
(print 0.1)         ; expect: +0.10000000000000000555^+00
(setq digits 1000)
(print (atomlength 0.5))  ; expect: 1007
