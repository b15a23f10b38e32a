;;; Mapping over a list: a line of branches, where the others make a tree. In map1 an element takes
;;; far less time than a steal, and in map2 far more.

(define (input size)
  (do ((n size (- n 1))
       (numbers '() (cons n numbers)))
      ((= n 0) (list numbers))))

(define (digest numbers)
  (do ((numbers numbers (cdr numbers))
       (sum 0 (remainder (+ (* sum 31) (car numbers)) 1000000007)))
      ((null? numbers) sum)))

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (light n) (+ n 1))
(define (heavy n) (+ n (fib 25)))

(define-syntax define-map
  (syntax-rules ()
    ((_ name (join ...) work)
     (define (name items)
       (if (null? items) '() (join ... (work (car items)) (name (cdr items))))))))

(define-map map1 (cons) light)
(define-map pmap1 (pcall cons) light)
(define-map map2 (cons) heavy)
(define-map pmap2 (pcall cons) heavy)
