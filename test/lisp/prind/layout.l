;; Each kind of form has its indentation.
(defun total (items limit)
  (prog (sum count)
     (setq sum (initial-sum-for items) count (initial-count-for limit))
   next
     (selectq (kind-of (car items)) ((small medium) (incr sum 1)) (t (return sum)))
     (mapc items #'(lambda (item) (report-at-length item sum count limit 'quietly)))
     (go next)))
(pp total)
; expect: (defun total (items limit)
; expect:    (prog (sum count)
; expect:       (setq sum (initial-sum-for items) count (initial-count-for limit))
; expect:  next (selectq (kind-of (car items))
; expect:          ((small medium) (incr sum 1))
; expect:          (t (return sum)))
; expect:       (mapc items
; expect:          #'(lambda (item) (report-at-length item sum count limit 'quietly)))
; expect:       (go next)))

(prind '(setq first (some-function of these) second (another function) . rest) 50)
; expect: (setq first (some-function of these)
; expect:       second (another function)
; expect:       . rest)

(defmacro swap (a b) `(setq ,a ,b ,b ,a))
(pp swap)                      ; expect: (defmacro swap (a b) (list 'setq a b b a))
(let ((usebq t)) (pp swap))    ; expect: (defmacro swap (a b) `(setq ,a ,b ,b ,a))
(macro head (form) (car form))
(pp head)                      ; expect: (macro head (form) (car form))
(pp car)                       ; expect: C#car
(print (pp no-such-function))  ; expect: nil
