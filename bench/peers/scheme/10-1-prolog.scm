;;; An interpreter of pure Prolog, which copies structures and undoes bindings from a trail.
;;;
;;; A clause is (head goal ...). It is stored with integers for its variables, on the property
;;; list of its predicate. A variable of a running program is a vector of one element.

;;; Variables and the trail.

(define trail '())

(define (new-variable)
  (make-vector 1 'unbound))

(define (follow term)
  (if (and (vector? term) (not (eq? (vector-ref term 0) 'unbound)))
      (follow (vector-ref term 0))
      term))

(define (bind var term)
  (vector-set! var 0 term)
  (set! trail (cons var trail))
  #t)

(define (undo-to mark)
  (do ()
      ((eq? trail mark))
    (vector-set! (car trail) 0 'unbound)
    (set! trail (cdr trail))))

(define (unify left right)
  (let ((x (follow left))
        (y (follow right)))
    (cond ((eq? x y) #t)
          ((vector? x) (bind x y))
          ((vector? y) (bind y x))
          (else (and (pair? x) (pair? y) (unify (car x) (car y)) (unify (cdr x) (cdr y)))))))

;; A copy of term that backtracking leaves alone.
(define (snapshot term)
  (let ((value (follow term)))
    (if (pair? value)
        (cons (snapshot (car value)) (snapshot (cdr value)))
        value)))

;;; The database.

(define variable-names '(?x ?y ?xs ?ys ?zs ?street))

(define (names-in term found)
  (cond ((pair? term) (names-in (cdr term) (names-in (car term) found)))
        ((and (memq term variable-names) (not (memq term found))) (cons term found))
        (else found)))

(define (number-variables term names)
  (cond ((pair? term)
         (cons (number-variables (car term) names) (number-variables (cdr term) names)))
        ((memq term names) (- (length (memq term names)) 1))
        (else term)))

;; The number of variables, followed by the clause with each replaced by its index.
(define (make-template clause)
  (let ((names (names-in clause '())))
    (cons (length names) (number-variables clause names))))

(define (clauses-of predicate)
  (getprop predicate 'clauses '()))

(define (add-clause clause)
  (let ((predicate (caar clause)))
    (putprop predicate 'clauses (append (clauses-of predicate) (list (make-template clause))))))

;;; Resolution. A frame holds the values of the variables for one use of a clause.

(define (new-frame template)
  (make-vector (car template) 'unset))

(define (build pattern frame)
  (cond ((pair? pattern) (cons (build (car pattern) frame) (build (cdr pattern) frame)))
        ((number? pattern)
         (when (eq? (vector-ref frame pattern) 'unset)
           (vector-set! frame pattern (new-variable)))
         (vector-ref frame pattern))
        ((eq? pattern '_) (new-variable))
        (else pattern)))

;; Unifies without building the head, except for the parts that a variable of the goal takes.
(define (unify-head pattern term frame)
  (cond ((eq? pattern '_) #t)
        ((number? pattern)
         (cond ((eq? (vector-ref frame pattern) 'unset) (vector-set! frame pattern term) #t)
               (else (unify (vector-ref frame pattern) term))))
        (else (let ((value (follow term)))
                (cond ((vector? value) (bind value (build pattern frame)))
                      ((not (pair? pattern)) (eq? pattern value))
                      (else (and (pair? value)
                                 (unify-head (car pattern) (car value) frame)
                                 (unify-head (cdr pattern) (cdr value) frame))))))))

(define (push-goals body frame goals)
  (if (null? body)
      goals
      (cons (build (car body) frame) (push-goals (cdr body) frame goals))))

;; Adds to found the value of result in every solution of goals.
(define (solve goals result found)
  (if (null? goals)
      (cons (snapshot result) found)
      (do ((templates (clauses-of (caar goals)) (cdr templates))
           (mark trail))
          ((null? templates) found)
        (let ((clause (cdar templates))
              (frame (new-frame (car templates))))
          (when (unify-head (cdar clause) (cdar goals) frame)
            (set! found (solve (push-goals (cdr clause) frame (cdr goals))
                               result found)))
          (undo-to mark)))))

;; A query is (result goal ...).
(define (find-all query)
  (let* ((template (make-template query))
         (terms (build (cdr template) (new-frame template))))
    (reverse (solve (cdr terms) (car terms) '()))))

;;; The program: list predicates, and the zebra puzzle. A house is
;;; (colour nationality pet drink cigarettes).

(define program
  '(((same ?x ?x))
    ((element ?x (?x . _)))
    ((element ?x (_ . ?xs)) (element ?x ?xs))
    ((joined () ?ys ?ys))
    ((joined (?x . ?xs) ?ys (?x . ?zs)) (joined ?xs ?ys ?zs))
    ((reversed () ()))
    ((reversed (?x . ?xs) ?ys) (reversed ?xs ?zs) (joined ?zs (?x) ?ys))
    ((left-of ?x ?y (?x ?y . _)))
    ((left-of ?x ?y (_ . ?xs)) (left-of ?x ?y ?xs))
    ((beside ?x ?y ?xs) (left-of ?x ?y ?xs))
    ((beside ?x ?y ?xs) (left-of ?y ?x ?xs))
    ((puzzle ?x ?y)
     (same ?street ((_ norwegian _ _ _) _ (_ _ _ milk _) _ _))
     (element (red english _ _ _) ?street)
     (element (_ spanish dog _ _) ?street)
     (element (green _ _ coffee _) ?street)
     (element (_ ukrainian _ tea _) ?street)
     (left-of (ivory _ _ _ _) (green _ _ _ _) ?street)
     (element (_ _ snails _ old-gold) ?street)
     (element (yellow _ _ _ kools) ?street)
     (beside (_ _ _ _ chesterfield) (_ _ fox _ _) ?street)
     (beside (_ _ _ _ kools) (_ _ horse _ _) ?street)
     (element (_ _ _ juice lucky-strike) ?street)
     (element (_ japanese _ _ parliament) ?street)
     (beside (_ norwegian _ _ _) (blue _ _ _ _) ?street)
     (element (_ ?x zebra _ _) ?street)
     (element (_ ?y _ water _) ?street))))

(for-each add-clause program)

(define queries
  '(((?x ?y) (puzzle ?x ?y))
    ((?xs ?ys) (joined ?xs ?ys (a b)))
    (?xs (reversed (a b c d e f g h i j k l m n o p) ?xs))))

(define solutions
  '(((japanese norwegian))
    ((() (a b)) ((a) (b)) ((a b) ()))
    ((p o n m l k j i h g f e d c b a))))

(define (answer-each questions)
  (map find-all questions))

(define rounds 14)

(let ((answer (repeat rounds answer-each queries)))
  (check (equal? answer solutions)))
