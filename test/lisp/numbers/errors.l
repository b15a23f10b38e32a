(defun fault (form)
  (catch 'failed
    (let ((err:floating-overflow '(lambda (culprit place) (throw 'failed 'overflow)))
          (err:zero-division '(lambda (culprit place) (throw 'failed 'zero)))
          (err:heap-exhausted '(lambda (culprit place) (throw 'failed 'heap)))
          (err:argument-type '(lambda (culprit place) (throw 'failed culprit))))
      (eval form))))

(print (mapcar '((sqrt -1) (log 0) (exp 1000) (expt 0 -1) (*$ 1.0^200 1.0^200) (plus 0.5 (expt 10 400)))
               'fault))  ; expect: (overflow overflow overflow overflow overflow overflow)
(print (mapcar '((// 1 1 0) (\ 1 0) (quotient (expt 2 70) 0) (remainder 1.0 0) (//$ 0.0 0.0))
               'fault))  ; expect: (zero zero zero zero zero)

;; Every argument is checked, even when the answer is already known.
(print (mapcar '((< 2 1 'a) (lessp 2 1 'b) (times 0 'c) (max 'd) (expt 'e 0)) 'fault))
; expect: (a b c d e)

;; Of two wrong arguments the last is blamed.
(print (mapcar '((+ 'x 'a) (// 'x 'b) (\$ 1 'c) (<= 'x 'd) (times 'x 'e) (sref 1 'f)) 'fault))
; expect: (a b c d e f)

;; What no heap could hold is refused at once.
(print (mapcar '((expt 7 (expt 10 12)) (vector (expt 10 13)) (vector 2305843009213693951)
                 (make-string (expt 10 13)) (spread 1 (expt 10 13)) (left-adjust "" (expt 10 13)))
               'fault))  ; expect: (heap heap heap heap heap heap)
