;; The level counts the traced calls that are active, however they end.
(defun even (n (answer t)) (cond ((0= n) answer) (t (odd (1- n)))))
(defun odd (n) (cond ((0= n) (throw 'done 'thrown)) (t (even (1- n)))))
(trace even odd)
(trace even)
(even 2)
; expect: +even#1: (2 t)
; expect:   +odd#2: (1)
; expect:     +even#3: (0 t)
; expect:     -even#3: t
; expect:   -odd#2: t
; expect: -even#1: t
(catch 'done (odd 0))  ; expect: +odd#1: (0)

(untrace odd)
(trace-when (= n 2) even)
(even 4)
; expect: +even#1: (2 t)
; expect: -even#1: t
(pp even)  ; expect: (defun even (n (answer t)) (cond ((/0= n) answer) (t (odd (/1- n)))))

(defun leave () (return 'left))
(trace leave)
(print (prog () (leave)))
; expect: +leave#1: nil
; expect: left

(macro twice (form) (list '* 2 (car form)))
(trace twice)
(print (twice 4))
; expect: +twice#1: ((4))
; expect: -twice#1: (* 2 4)
; expect: 8
(untrace twice car)
(print (car (caddr (cdr (getd 'twice)))))  ; expect: list
(trace car)                                ; expect: car cannot be traced
