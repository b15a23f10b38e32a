;;; What from-utilisp.l loads.
(define (shout text) (string-append (string-upcase text) "!"))
(define (wound thunk) (dynamic-wind list thunk (lambda () (display "after\n"))))
(define return #f)
(define (resume ignored)
  (for-each (lambda (x) (call/cc (lambda (k) (set! resume k) (return x)))) '(1 2 3)))
(define (next) (call/cc (lambda (k) (set! return k) (resume #f))))
