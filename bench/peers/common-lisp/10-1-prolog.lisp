;;; An interpreter of pure Prolog, which copies structures and undoes bindings from a trail.
;;;
;;; A clause is (head goal ...). It is stored with integers for its variables, on the property
;;; list of its predicate. A variable of a running program is a vector of one element.

;;; Variables and the trail.

(defparameter *trail* '())

(defun new-variable ()
  (vector 'unbound))

(defun follow (term)
  (if (and (simple-vector-p term) (not (eq (svref term 0) 'unbound)))
      (follow (svref term 0))
      term))

(defun bind (var term)
  (setf (svref var 0) term)
  (setf *trail* (cons var *trail*))
  t)

(defun undo-to (mark)
  (do ()
      ((eq *trail* mark))
    (setf (svref (car *trail*) 0) 'unbound)
    (setf *trail* (cdr *trail*))))

(defun unify (left right)
  (let ((x (follow left))
        (y (follow right)))
    (cond ((eq x y) t)
          ((simple-vector-p x) (bind x y))
          ((simple-vector-p y) (bind y x))
          (t (and (consp x) (consp y) (unify (car x) (car y)) (unify (cdr x) (cdr y)))))))

;; A copy of term that backtracking leaves alone.
(defun snapshot (term)
  (let ((value (follow term)))
    (if (atom value)
        value
        (cons (snapshot (car value)) (snapshot (cdr value))))))

;;; The database.

(defparameter *variable-names* '(?x ?y ?xs ?ys ?zs ?street))

(defun names-in (term found)
  (cond ((consp term) (names-in (cdr term) (names-in (car term) found)))
        ((and (member term *variable-names*) (not (member term found))) (cons term found))
        (t found)))

(defun number-variables (term names)
  (cond ((consp term)
         (cons (number-variables (car term) names) (number-variables (cdr term) names)))
        ((member term names) (1- (length (member term names))))
        (t term)))

;; The number of variables, followed by the clause with each replaced by its index.
(defun make-template (clause)
  (let ((names (names-in clause '())))
    (cons (length names) (number-variables clause names))))

(defun clauses-of (predicate)
  (get predicate 'clauses))

(defun add-clause (clause)
  (let ((predicate (caar clause)))
    (setf (get predicate 'clauses) (append (clauses-of predicate) (list (make-template clause))))))

;;; Resolution. A frame holds the values of the variables for one use of a clause.

(defun new-frame (template)
  (make-array (car template) :initial-element 'unset))

(defun build (pattern frame)
  (cond ((consp pattern) (cons (build (car pattern) frame) (build (cdr pattern) frame)))
        ((integerp pattern)
         (when (eq (svref frame pattern) 'unset)
           (setf (svref frame pattern) (new-variable)))
         (svref frame pattern))
        ((eq pattern '_) (new-variable))
        (t pattern)))

;; Unifies without building the head, except for the parts that a variable of the goal takes.
(defun unify-head (pattern term frame)
  (cond ((eq pattern '_) t)
        ((integerp pattern)
         (cond ((eq (svref frame pattern) 'unset) (setf (svref frame pattern) term) t)
               (t (unify (svref frame pattern) term))))
        (t (let ((value (follow term)))
             (cond ((simple-vector-p value) (bind value (build pattern frame)))
                   ((atom pattern) (eq pattern value))
                   (t (and (consp value)
                           (unify-head (car pattern) (car value) frame)
                           (unify-head (cdr pattern) (cdr value) frame))))))))

(defun push-goals (body frame goals)
  (if (null body)
      goals
      (cons (build (car body) frame) (push-goals (cdr body) frame goals))))

;; Adds to found the value of result in every solution of goals.
(defun solve (goals result found)
  (if (null goals)
      (cons (snapshot result) found)
      (do ((templates (clauses-of (caar goals)) (cdr templates))
           (mark *trail*))
          ((null templates) found)
        (let ((clause (cdar templates))
              (frame (new-frame (car templates))))
          (when (unify-head (cdar clause) (cdar goals) frame)
            (setf found (solve (push-goals (cdr clause) frame (cdr goals))
                               result found)))
          (undo-to mark)))))

;; A query is (result goal ...).
(defun find-all (query)
  (let* ((template (make-template query))
         (terms (build (cdr template) (new-frame template))))
    (reverse (solve (cdr terms) (car terms) '()))))

;;; The program: list predicates, and the zebra puzzle. A house is
;;; (colour nationality pet drink cigarettes).

(defparameter *program*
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

(mapc #'add-clause *program*)

(defparameter *queries*
  '(((?x ?y) (puzzle ?x ?y))
    ((?xs ?ys) (joined ?xs ?ys (a b)))
    (?xs (reversed (a b c d e f g h i j k l m n o p) ?xs))))

(defparameter *solutions*
  '(((japanese norwegian))
    ((() (a b)) ((a) (b)) ((a b) ()))
    ((p o n m l k j i h g f e d c b a))))

(defun answer-each (questions)
  (mapcar #'find-all questions))

(defparameter *rounds* 14)

(let ((answer (repeat *rounds* #'answer-each *queries*)))
  (check (equal answer *solutions*)))
