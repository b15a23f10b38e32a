(setq printlength 0)
(print '(0 -0 +7 007 2305843009213693952 -2305843009213693953))
; expect: (0 0 7 7 2305843009213693952 -2305843009213693953)
(print '(3. 2^3 -1.5^-2 1^-400))
; expect: (+0.3000000^+01 +0.2000000^+04 -0.1500000^-01 +0.0000000^+00)
(print (mapcar '(1.5e3 -.5 1^ 1^+ 1.2.3 + /12 #xg #b2) 'symbolp))  ; expect: (t t t t t t t t t)
(print '(#x7f #xff #x80 #x0FF #o17 #o7 #b10 #xf00000000000000000))
; expect: (127 -1 -128 255 15 -1 -2 -295147905179352825856)
(print '(#\a #\( #\  #\Space #\newline #\; #\/))  ; expect: (97 40 32 32 10 59 47)

;; Seventeen digits tell any two flonums apart.
(defun round-trip (x)
  (let ((digits 17) (text (make-string 40 " ")))
    (prin1 x (outopen (string-stream text)))
    (equal x (read (inopen (string-stream text))))))
(print (mapcar '(0.1 4.9^-324 1.7976931348623157^308 9007199254740993.) 'round-trip))
; expect: (t t t t)
(print (catch 'failed
         (let ((err:floating-overflow '(lambda (culprit place) (throw 'failed 'overflow))))
           (read (inopen (string-stream "1^99999999999999999999 "))))))
; expect: overflow
