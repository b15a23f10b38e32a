(defmacro typing (text . body)
  `(let ((terminal-input (inopen (string-stream ,text)))) . ,body))

;;; unbreak leaves one loop, and the failed form is dropped.
(typing "(list (car 1)) 'inner (unbreak) 'outer (unbreak) " (print (break)))
; expect:
; expect: @@@ illegal argument type
; expect: 1 -- C#car
; expect: inner
; expect: outer
; expect: nil

;;; The standard handler supplies no value, not even for an undefined function.
(typing "(print (list (zork))) (unbreak) 'next (unbreak) " (break))
; expect:
; expect: @@@ undefined function
; expect: zork -- nil
; expect: next

;;; Dropping a computation runs its cleanups.
(let ((err:index '(lambda (culprit place) 'unused)))
  (typing "(unwind-protect (sref 'a 5) (print 'cleanup)) (unbreak) " (break)))
; expect: cleanup

;;; The loop's own catches are out of a program's reach.
(print (catch 'out (let ((err:return '(lambda (culprit place) (throw 'out place)))) (unbreak))))
; expect: C#unbreak
(print (prog () (typing "(return 'through) " (break))))
; expect: through
