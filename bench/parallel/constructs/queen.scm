;;; Counts the ways to put n queens on a board: an uneven tree of search.

(define (input size) (list size 0 0 '()))
(define (digest answer) answer)

;; `placed` has the columns of the queens in the rows before, nearest first.
(define (safe? column placed)
  (let check ((placed placed) (distance 1))
    (or (null? placed)
        (let ((gap (- (car placed) column)))
          (and (not (= gap 0))
               (not (= gap distance))
               (not (= (+ gap distance) 0))
               (check (cdr placed) (+ distance 1)))))))

;; Each counts the solutions in which the queen of `row` is in `column` or further on.
(define-syntax define-queen
  (syntax-rules ()
    ((_ name (add ...) first)
     (define (name n row column placed)
       (cond ((= row n) 1)
             ((= column n) 0)
             ((safe? column placed)
              (add ... (first (name n (+ row 1) 0 (cons column placed)))
                       (name n row (+ column 1) placed)))
             (else (name n row (+ column 1) placed)))))))

(define-queen queen (+) begin)
(define-queen pqueen (pcall +) begin)
(define-queen fqueen (+) future)

;; One part for each column of the first row.
(define (split n row column placed)
  (if (= column n)
      0
      (pcall + (queen n (+ row 1) 0 (cons column placed)) (split n row (+ column 1) placed))))
