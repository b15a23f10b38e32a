; flags: --native all --max-stack 16M
; modes: default
(define (show x) (write x) (newline))

;;; A recursion goes deeper than the C stack.
(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))
(show (count 200000))  ; expect: 200000

;;; Tail calls take no space, even those that the C compiler cannot make jumps of.
(define (few n) (if (= n 0) 'done (many (- n 1) 1 2 3 4 5 6 7 8 9)))
(define (many n a b c d e f g h i) (apply few (list n)))
(show (few 400000))  ; expect: done

;;; A continuation is captured in native frames, and entered twice.
(define saved #f)
(define (mark) (call/cc (lambda (k) (set! saved k) 0.5)))
(define (depth n x) (if (= n 0) (mark) (+ (* x 2.0) (depth (- n 1) x))))
(let* ((results '()) (result (depth 3 1.0)))
  (show result)
  (when (< result 10) (saved 10.0)))
; expect: 6.5
; expect: 16.0

(define (endless n) (+ 1 (endless n)))
(endless 0)
; stderr: stack overflow
; status: 1
