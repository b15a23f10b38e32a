;;; OR-parallel search, after section 4.3 of Komiya and Yuasa's paper on extended continuations.
;;; One future searches under each square of the first row. It ends at its first solution, which it
;;; returns with the continuation that would find the next. The parent resumes all of those at once,
;;; round after round, so it could stop at any round and no work would go on behind it.

(define size 7)

(define-record-type answer
  (make-answer columns resume)
  answer?
  (columns answer-columns)
  (resume answer-resume))

(define (attacked? column placed)
  (let check ((placed placed) (distance 1))
    (and (pair? placed)
         (or (memv (abs (- column (car placed))) (list 0 distance))
             (check (cdr placed) (+ distance 1))))))

;; An ordinary sequential search, which gives an answer or #f. To resume an answer with #f is to say that
;; it was no solution after all, and the search backtracks.
(define (search placed)
  (if (= (length placed) size)
      (call/cc (lambda (resume) (make-answer (reverse placed) resume)))
      (any (lambda (column) (and (not (attacked? column placed)) (search (cons column placed))))
           (iota size))))

;; The continuation reaches to the end of the future that made it, and that one has its value
;; already. The second argument says where the new result goes instead.
(define (search-on answer)
  (call/cc (lambda (back) ((answer-resume answer) #f back))))

(define (show first . rest)
  (display first)
  (for-each (lambda (item) (display " ") (display item)) rest)
  (newline))

(let next-round ((searches (map (lambda (column) (future (search (list column)))) (iota size)))
                 (total 0))
  (let ((answers (filter answer? searches)))
    (cond ((null? answers) (show total "solutions in all"))
          (else (show (length answers) "more, such as" (answer-columns (car answers)))
                (next-round (map (lambda (answer) (future (search-on answer))) answers)
                            (+ total (length answers)))))))

; expect: 7 more, such as (0 2 4 6 1 3 5)
; expect: 7 more, such as (0 3 6 2 5 1 4)
; expect: 7 more, such as (0 4 1 5 2 6 3)
; expect: 7 more, such as (0 5 3 1 6 4 2)
; expect: 5 more, such as (1 4 6 3 0 2 5)
; expect: 5 more, such as (1 5 2 6 3 0 4)
; expect: 2 more, such as (1 6 4 2 0 5 3)
; expect: 40 solutions in all
