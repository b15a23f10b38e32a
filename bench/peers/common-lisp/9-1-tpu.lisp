;;; A theorem prover: unit resolution on Horn clauses, level by level, with subsumption.
;;;
;;; A clause is (conclusion premise ...), and one without premises is a fact. The denial of the
;;; theorem concludes (false). Variables are integers, negative in facts and positive in rules,
;;; so the two parents of a resolvent never share one.

;;; Unification. Bindings are an association list, or the symbol fail.

(defun walk (term bindings)
  (let ((binding (and (integerp term) (assoc term bindings))))
    (if binding
        (walk (cdr binding) bindings)
        term)))

(defun occurs-p (var term bindings)
  (let ((value (walk term bindings)))
    (if (atom value)
        (eql var value)
        (or (occurs-p var (car value) bindings)
            (occurs-p var (cdr value) bindings)))))

(defun extend (var term bindings)
  (if (occurs-p var term bindings)
      'fail
      (cons (cons var term) bindings)))

(defun unify (left right bindings)
  (if (eq bindings 'fail)
      'fail
      (let ((x (walk left bindings))
            (y (walk right bindings)))
        (cond ((eql x y) bindings)
              ((integerp x) (extend x y bindings))
              ((integerp y) (extend y x bindings))
              ((or (atom x) (atom y)) 'fail)
              (t (unify (cdr x) (cdr y) (unify (car x) (car y) bindings)))))))

(defun instantiate (term bindings)
  (let ((value (walk term bindings)))
    (if (atom value)
        value
        (cons (instantiate (car value) bindings)
              (instantiate (cdr value) bindings)))))

;;; Clauses.

(defun fact-p (clause)
  (null (cdr clause)))

(defun variables-in (term found)
  (cond ((consp term) (variables-in (cdr term) (variables-in (car term) found)))
        ((member term found) found)
        ((or (integerp term) (member term '(u v w x y z))) (cons term found))
        (t found)))

(defun relabel (term names)
  (if (consp term)
      (cons (relabel (car term) names) (relabel (cdr term) names))
      (let ((name (assoc term names)))
        (if name
            (cdr name)
            term))))

;; Numbers the variables, including the letters u to z in which the axioms are written.
(defun standardize (clause)
  (let ((increment (if (fact-p clause) -1 1)))
    (do ((vars (variables-in clause '()) (cdr vars))
         (n increment (+ n increment))
         (names '() (cons (cons (car vars) n) names)))
        ((null vars) (relabel clause names)))))

(defun nesting (term)
  (if (atom term)
      0
      (do ((parts term (cdr parts))
           (deepest 0 (max deepest (nesting (car parts)))))
          ((null parts) (1+ deepest)))))

;;; Subsumption.

;; Like unify, but binds only the variables of pattern.
(defun specialize (pattern term bindings)
  (cond ((eq bindings 'fail) 'fail)
        ((integerp pattern)
         (let ((binding (assoc pattern bindings)))
           (cond ((not binding) (cons (cons pattern term) bindings))
                 ((equal (cdr binding) term) bindings)
                 (t 'fail))))
        ((and (consp pattern) (consp term))
         (specialize (cdr pattern) (cdr term) (specialize (car pattern) (car term) bindings)))
        ((eql pattern term) bindings)
        (t 'fail)))

(defun subsumed-p (clause kept)
  (cond ((null kept) nil)
        ((eq (specialize (car kept) clause '()) 'fail) (subsumed-p clause (cdr kept)))
        (t t)))

;;; The search.

;; A clause, a literal and two function symbols. The bound makes every search finite.
(defparameter *nesting-limit* 4)

;; Resolves fact with the first premise of rule, and adds the result to found.
(defun resolve (fact rule found)
  (let ((bindings (unify (car fact) (cadr rule) '())))
    (if (eq bindings 'fail)
        found
        (let ((clause (instantiate (cons (car rule) (cddr rule)) bindings)))
          (if (> (nesting clause) *nesting-limit*)
              found
              (cons (standardize clause) found))))))

(defun resolve-fact (fact rules found)
  (if (null rules)
      found
      (resolve-fact fact (cdr rules) (resolve fact (car rules) found))))

(defun resolve-rule (rule facts found)
  (if (null facts)
      found
      (resolve-rule rule (cdr facts) (resolve (car facts) rule found))))

;; Takes the clauses of one level in turn, and gathers their resolvents for the next.
(defun saturate (level next facts rules)
  (cond ((consp level)
         (let ((clause (car level)))
           (cond ((equal clause '((false))) 'proved)
                 ((subsumed-p clause (if (fact-p clause) facts rules))
                  (saturate (cdr level) next facts rules))
                 ((fact-p clause)
                  (saturate (cdr level) (resolve-fact clause rules next) (cons clause facts) rules))
                 (t (saturate (cdr level) (resolve-rule clause facts next)
                              facts (cons clause rules))))))
        ((null next) 'unproved)
        (t (saturate (reverse next) '() facts rules))))

;;; Problems in group theory. (p x y z) says that x times y is z.

(defparameter *associativity*
  '(((p u z w) (p x y u) (p y z v) (p x v w))
    ((p x v w) (p x y u) (p y z v) (p u z w))))

(defparameter *problems*
  '(;; If every square is the identity, multiplication commutes.
    (((p e x x)) ((p x e x)) ((p x x e)) ((p a b c)) ((false) (p b a c)))
    ;; Given left inverses, a left identity is also a right identity.
    (((p e x x)) ((p (inverse x) x e)) ((false) (p a e a)))
    ;; Not every monoid is commutative.
    (((p e x x)) ((p x e x)) ((p a b c)) ((false) (p b a c)))))

(defun prove (clauses)
  (saturate (mapcar #'standardize (append clauses *associativity*)) '() '() '()))

(defun prove-each (clause-sets)
  (mapcar #'prove clause-sets))

(defparameter *rounds* 110)

(let ((answer (repeat *rounds* #'prove-each *problems*)))
  (check (equal answer '(proved proved unproved))))
