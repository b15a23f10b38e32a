; flags: --max-heap 64M --max-stack 32M
(print (list (extendheapK 40000) (>= (heapsizeK) 40000) (<= 0 (heapfree) (heapsize))))
; expect: (t t t)
(print (list (extendheapK 70000) (extendheap -1) (extendheapK (expt 2 60))))
; expect: (nil nil nil)
(print (stacksize))  ; expect: 33554432

(defun used-at (n) (cond ((0= n) (stack-used)) (t (+ 0 (used-at (1- n))))))
(init-stackWM)
(setq before (caar (stackWM)))
(print (> (used-at 20000) (+ (stack-used) 160000)))  ; expect: t
(print (> (caar (stackWM)) before))                  ; expect: t

(setq v (vector 3))
(print (- (address (reference v 2)) (address (reference v 0))))  ; expect: 16
