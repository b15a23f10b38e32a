;;; Reverses a list of a hundred naively, many times. It does little but allocate, and nearly
;;; nothing survives.

(define (input size)
  (do ((n 100 (- n 1))
       (numbers '() (cons n numbers)))
      ((= n 0) (list numbers size))))

(define (digest answer) answer)

(define (joined front back)
  (if (null? front) back (cons (car front) (joined (cdr front) back))))

(define (reversed items)
  (if (null? items) '() (joined (reversed (cdr items)) (cons (car items) '()))))

(define-syntax define-nrev
  (syntax-rules ()
    ((_ name (add ...))
     (define (name items times)
       (if (= times 1)
           (car (reversed items))
           (let ((half (quotient times 2)))
             (add ... (name items half) (name items (- times half)))))))))

(define-nrev nrev (+))
(define-nrev pnrev (pcall +))

(define (split items times)
  (let ((half (quotient times 2)))
    (pcall + (nrev items half) (nrev items (- times half)))))
