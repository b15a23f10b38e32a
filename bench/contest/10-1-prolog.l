;;; An interpreter of pure Prolog, which copies structures and undoes bindings from a trail.
;;;
;;; A clause is (head goal ...). It is stored with integers for its variables, on the property
;;; list of its predicate. A variable of a running program is a vector of one element.

;;; Variables and the trail.

(setq trail ())

(defun new-variable ()
  (vector 1 'unbound))

(defun follow (term)
  (cond ((and (vectorp term) (not (eq (vref term 0) 'unbound))) (follow (vref term 0)))
        (t term)))

(defun bind (var term)
  (vset var 0 term)
  (setq trail (cons var trail))
  t)

(defun undo-to (mark)
  (do ()
      ((eq trail mark))
    (vset (car trail) 0 'unbound)
    (setq trail (cdr trail))))

(defun unify (left right)
  (let ((x (follow left))
        (y (follow right)))
    (cond ((eq x y) t)
          ((vectorp x) (bind x y))
          ((vectorp y) (bind y x))
          (t (and (consp x) (consp y) (unify (car x) (car y)) (unify (cdr x) (cdr y)))))))

;; A copy of term that backtracking leaves alone.
(defun snapshot (term)
  (let ((value (follow term)))
    (cond ((atom value) value)
          (t (cons (snapshot (car value)) (snapshot (cdr value)))))))

;;; The database.

(setq variable-names '(?x ?y ?xs ?ys ?zs ?street))

(defun names-in (term found)
  (cond ((consp term) (names-in (cdr term) (names-in (car term) found)))
        ((and (memq term variable-names) (not (memq term found))) (cons term found))
        (t found)))

(defun number-variables (term names)
  (cond ((consp term)
         (cons (number-variables (car term) names) (number-variables (cdr term) names)))
        ((memq term names) (1- (length (memq term names))))
        (t term)))

;; The number of variables, followed by the clause with each replaced by its index.
(defun make-template (clause)
  (let ((names (names-in clause ())))
    (cons (length names) (number-variables clause names))))

(defun clauses-of (predicate)
  (get predicate 'clauses))

(defun add-clause (clause)
  (let ((predicate (caar clause)))
    (putprop predicate (append (clauses-of predicate) (list (make-template clause))) 'clauses)))

;;; Resolution. A frame holds the values of the variables for one use of a clause.

(defun new-frame (template)
  (vector (car template) 'unset))

(defun build (pattern frame)
  (cond ((consp pattern) (cons (build (car pattern) frame) (build (cdr pattern) frame)))
        ((fixp pattern)
         (cond ((eq (vref frame pattern) 'unset) (vset frame pattern (new-variable))))
         (vref frame pattern))
        ((eq pattern '_) (new-variable))
        (t pattern)))

;; Unifies without building the head, except for the parts that a variable of the goal takes.
(defun unify-head (pattern term frame)
  (cond ((eq pattern '_) t)
        ((fixp pattern)
         (cond ((eq (vref frame pattern) 'unset) (vset frame pattern term) t)
               (t (unify (vref frame pattern) term))))
        (t (let ((value (follow term)))
             (cond ((vectorp value) (bind value (build pattern frame)))
                   ((atom pattern) (eq pattern value))
                   (t (and (consp value)
                           (unify-head (car pattern) (car value) frame)
                           (unify-head (cdr pattern) (cdr value) frame))))))))

(defun push-goals (body frame goals)
  (cond ((null body) goals)
        (t (cons (build (car body) frame) (push-goals (cdr body) frame goals)))))

;; Adds to found the value of result in every solution of goals.
(defun solve (goals result found)
  (cond ((null goals) (cons (snapshot result) found))
        (t (do ((templates (clauses-of (caar goals)) (cdr templates))
                (mark trail))
               ((null templates) found)
             (let ((clause (cdar templates))
                   (frame (new-frame (car templates))))
               (cond ((unify-head (cdar clause) (cdar goals) frame)
                      (setq found (solve (push-goals (cdr clause) frame (cdr goals))
                                         result found))))
               (undo-to mark))))))

;; A query is (result goal ...).
(defun find-all (query)
  (lets ((template (make-template query))
         (terms (build (cdr template) (new-frame template))))
    (reverse (solve (cdr terms) (car terms) ()))))

;;; The program: list predicates, and the zebra puzzle. A house is
;;; (colour nationality pet drink cigarettes).

(setq program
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

(mapc program (function add-clause))

(setq queries
  '(((?x ?y) (puzzle ?x ?y))
    ((?xs ?ys) (joined ?xs ?ys (a b)))
    (?xs (reversed (a b c d e f g h i j k l m n o p) ?xs))))

(setq solutions
  '(((japanese norwegian))
    ((() (a b)) ((a) (b)) ((a b) ()))
    ((p o n m l k j i h g f e d c b a))))

(defun answer-each (questions)
  (mapcar questions (function find-all)))

(setq rounds 14)

(do ((i 0 (1+ i))
     (answer nil (answer-each queries)))
    ((= i rounds) (or (equal answer solutions) (abend))))
