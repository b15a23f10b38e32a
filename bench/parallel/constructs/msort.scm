;;; Merge sort of a list. Each merge makes a new list, and the last is the work of one process.

(define (input size)
  (do ((i 0 (+ i 1))
       (seed 1 (remainder (* seed 48271) 2147483647))
       (numbers '() (cons seed numbers)))
      ((= i size) (list numbers size))))

;; It depends on the order.
(define (digest numbers)
  (do ((numbers numbers (cdr numbers))
       (sum 0 (remainder (+ (* sum 31) (car numbers)) 1000000007)))
      ((null? numbers) sum)))

(define (merged left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((< (car right) (car left)) (cons (car right) (merged left (cdr right))))
        (else (cons (car left) (merged (cdr left) right)))))

(define (after count items)
  (if (= count 0) items (after (- count 1) (cdr items))))

;; Each sorts the first `count` of the items, of which there is at least one.
(define-syntax define-msort
  (syntax-rules ()
    ((_ name (merge ...) first)
     (define (name items count)
       (if (= count 1)
           (cons (car items) '())
           (let ((half (quotient count 2)))
             (merge ... (first (name items half)) (name (after half items) (- count half)))))))))

(define-msort msort (merged) begin)
(define-msort pmsort (pcall merged) begin)
(define-msort fmsort (merged) future)

(define (split items count)
  (let ((half (quotient count 2)))
    (pcall merged (msort items half) (msort (after half items) (- count half)))))
