;;; The Scheme tasks of run_growth.py. For each, NAME-input makes an input of some size, and NAME
;;; does the work and returns that size.

(define (numbers size)
  (do ((i 0 (+ i 1)) (x 1 (remainder (* x 48271) 2147483647)) (items '() (cons x items)))
      ((= i size) items)))

(define (reading-input size)
  (string-append "(" (apply string-append (make-list size "(item 12345 \"text\" (2.5 . 'b)) ")) ")"))
(define (reading text) (length (read (open-input-string text))))

(define (compiling-functions-input size)
  (map (lambda (x) `(lambda (a) (cond ((< a ,x) (list a ,x)) (else (reverse (list a a))))))
       (numbers size)))
(define (compiling-functions forms) (length (map (lambda (form) ((eval form) 0)) forms)))

(define (compiling-one-function-input size)
  `(lambda (count)
     ,@(map (lambda (x) `(let ((y ,x)) (when (< 0 y) (set! count (+ count 1))))) (numbers size))
     count))
(define (compiling-one-function form) ((eval form) 0))

(define (compiling-definitions-input size)
  (let ((names (map string->symbol (interning-input size))))
    `(lambda (one)
       ,@(map (lambda (name) `(define ,name (abs one))) names)
       (+ ,@names))))
(define (compiling-definitions form) ((eval form) 1))

(define (interning-input size) (map number->string (numbers size)))
(define (interning texts) (length (map string->symbol texts)))

(define (sorting-input size) (numbers size))
(define (sorting items) (length (sort items <)))

(define (sorting-a-vector-input size) (list->vector (numbers size)))
(define (sorting-a-vector items) (vector-length (vector-sort < items)))

(define (writing-to-a-string-input size) size)
(define (writing-to-a-string size)
  (let ((port (open-output-string)))
    (do ((i 0 (+ i 1))) ((= i size)) (write-string "0123456789" port))
    (/ (string-length (get-output-string port)) 10)))
