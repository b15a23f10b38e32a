(princ "before ")
(putenv "FUDA_TEST_WORD" "word")
(print (call "echo $FUDA_TEST_WORD; exit 3"))
; expect: before word
; expect: 3
(print (call "kill -TERM $$"))  ; expect: 143

(cd "/")
(call "pwd")  ; expect: /
(print (cd "/no/such/folder"))  ; expect: -1
(print (errno))  ; expect: 2

(print (list (inopenp "/dev/null") (inopenp "/") (inopenp "/no/such/file")))  ; expect: (t nil nil)
(print (string-length (date-time)))                 ; expect: 12
(print (<= 0 (vref (localtime (vector 9)) 4) 11))   ; expect: t
(print (fixp (time '(setq timed 'yes))))            ; expect: t
(print timed)                                       ; expect: yes
