;;; Builds a binary tree, mirrors it four times and counts its leaves. Nearly all that it allocates
;;; survives the nursery, so most of the time goes to the collector.

(define (input size) (list size))
(define (digest answer) answer)

(define-syntax define-tree
  (syntax-rules ()
    ((_ (name grow mirror leaves) (call ...))
     (begin
       (define (grow depth)
         (if (= depth 0) '() (call ... cons (grow (- depth 1)) (grow (- depth 1)))))
       (define (mirror tree)
         (if (null? tree) '() (call ... cons (mirror (cdr tree)) (mirror (car tree)))))
       (define (leaves tree)
         (if (null? tree) 1 (call ... + (leaves (car tree)) (leaves (cdr tree)))))
       (define (name depth)
         (leaves (mirror (mirror (mirror (mirror (grow depth)))))))))))

(define-tree (tree grow mirror leaves) ())
(define-tree (ptree pgrow pmirror pleaves) (pcall))

(define (split depth)
  (define (mirror-halves tree) (pcall cons (mirror (cdr tree)) (mirror (car tree))))
  (do ((turns 4 (- turns 1))
       (tree (pcall cons (grow (- depth 1)) (grow (- depth 1))) (mirror-halves tree)))
      ((= turns 0) (pcall + (leaves (car tree)) (leaves (cdr tree))))))
