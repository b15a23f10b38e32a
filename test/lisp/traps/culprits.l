; Every typed access names the same culprit, whichever wrong tag it has. Each form is compiled
; afresh, since a site that has trapped once never traps again.

(setq samples (list 0 1 2 3 -1 2305843009213693951 1.5 1.0^300 (expt 2 100)
                    'a nil "text" (vector 1) (cons 1 2) (getd 'car)))

(defun culprit-of (body sample)
  (catch 'failed
    (let ((err:argument-type (function (lambda (culprit (place)) (throw 'failed (list culprit))))))
      (funcall (list 'lambda '(x) body) sample)
      nil)))

; The samples that the form accepts, provided that it blames each of the others.
(defun accepted (body)
  (mapcan samples
          (function (lambda (sample)
                      (let ((outcome (culprit-of body sample)))
                        (cond ((null outcome) (list sample))
                              ((eq (car outcome) sample) nil)
                              (t (list (list 'wrong-culprit sample outcome)))))))))

(print (accepted '(car x)))                             ; expect: ((1 . 2))
(print (accepted '(cdr x)))                             ; expect: ((1 . 2))
(print (accepted '(rplaca x 1)))                        ; expect: ((1 . 2))
(print (accepted '(rplacd x 2)))                        ; expect: ((1 . 2))
(print (accepted '(cadr (cons 1 x))))                   ; expect: ((1 . 2))
(print (mapcar (accepted '(vref x 0)) 'vectorp))        ; expect: (t)
(print (mapcar (accepted '(vset x 0 1)) 'vectorp))      ; expect: (t)
(print (mapcar (accepted '(vector-length x)) 'vectorp)) ; expect: (t)
(print (accepted '(+ x 0)))                             ; expect: (0 1 2 3 -1 2305843009213693951)
(print (accepted '(- (length samples) x)))              ; expect: (0 1 2 3 -1 2305843009213693951)
