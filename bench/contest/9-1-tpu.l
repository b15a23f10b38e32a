;;; A theorem prover: unit resolution on Horn clauses, level by level, with subsumption.
;;;
;;; A clause is (conclusion premise ...), and one without premises is a fact. The denial of the
;;; theorem concludes (false). Variables are integers, negative in facts and positive in rules,
;;; so the two parents of a resolvent never share one.

;;; Unification. Bindings are an association list, or the symbol fail.

(defun walk (term bindings)
  (let ((binding (and (fixp term) (assq term bindings))))
    (cond (binding (walk (cdr binding) bindings))
          (t term))))

(defun occurs-p (var term bindings)
  (let ((value (walk term bindings)))
    (cond ((atom value) (eq var value))
          (t (or (occurs-p var (car value) bindings)
                 (occurs-p var (cdr value) bindings))))))

(defun extend (var term bindings)
  (cond ((occurs-p var term bindings) 'fail)
        (t (cons (cons var term) bindings))))

(defun unify (left right bindings)
  (cond ((eq bindings 'fail) 'fail)
        (t (let ((x (walk left bindings))
                 (y (walk right bindings)))
             (cond ((eq x y) bindings)
                   ((fixp x) (extend x y bindings))
                   ((fixp y) (extend y x bindings))
                   ((or (atom x) (atom y)) 'fail)
                   (t (unify (cdr x) (cdr y) (unify (car x) (car y) bindings))))))))

(defun instantiate (term bindings)
  (let ((value (walk term bindings)))
    (cond ((atom value) value)
          (t (cons (instantiate (car value) bindings)
                   (instantiate (cdr value) bindings))))))

;;; Clauses.

(defun fact-p (clause)
  (null (cdr clause)))

(defun variables-in (term found)
  (cond ((consp term) (variables-in (cdr term) (variables-in (car term) found)))
        ((memq term found) found)
        ((or (fixp term) (memq term '(u v w x y z))) (cons term found))
        (t found)))

(defun relabel (term names)
  (cond ((consp term) (cons (relabel (car term) names) (relabel (cdr term) names)))
        (t (let ((name (assq term names)))
             (cond (name (cdr name))
                   (t term))))))

;; Numbers the variables, including the letters u to z in which the axioms are written.
(defun standardize (clause)
  (let ((increment (cond ((fact-p clause) -1) (t 1))))
    (do ((vars (variables-in clause ()) (cdr vars))
         (n increment (+ n increment))
         (names () (cons (cons (car vars) n) names)))
        ((null vars) (relabel clause names)))))

(defun nesting (term)
  (cond ((atom term) 0)
        (t (do ((parts term (cdr parts))
                (deepest 0 (max deepest (nesting (car parts)))))
               ((null parts) (1+ deepest))))))

;;; Subsumption.

;; Like unify, but binds only the variables of pattern.
(defun specialize (pattern term bindings)
  (cond ((eq bindings 'fail) 'fail)
        ((fixp pattern)
         (let ((binding (assq pattern bindings)))
           (cond ((not binding) (cons (cons pattern term) bindings))
                 ((equal (cdr binding) term) bindings)
                 (t 'fail))))
        ((and (consp pattern) (consp term))
         (specialize (cdr pattern) (cdr term) (specialize (car pattern) (car term) bindings)))
        ((eq pattern term) bindings)
        (t 'fail)))

(defun subsumed-p (clause kept)
  (cond ((null kept) nil)
        ((eq (specialize (car kept) clause ()) 'fail) (subsumed-p clause (cdr kept)))
        (t t)))

;;; The search.

;; A clause, a literal and two function symbols. The bound makes every search finite.
(setq nesting-limit 4)

;; Resolves fact with the first premise of rule, and adds the result to found.
(defun resolve (fact rule found)
  (let ((bindings (unify (car fact) (cadr rule) ())))
    (cond ((eq bindings 'fail) found)
          (t (let ((clause (instantiate (cons (car rule) (cddr rule)) bindings)))
               (cond ((> (nesting clause) nesting-limit) found)
                     (t (cons (standardize clause) found))))))))

(defun resolve-fact (fact rules found)
  (cond ((null rules) found)
        (t (resolve-fact fact (cdr rules) (resolve fact (car rules) found)))))

(defun resolve-rule (rule facts found)
  (cond ((null facts) found)
        (t (resolve-rule rule (cdr facts) (resolve (car facts) rule found)))))

;; Takes the clauses of one level in turn, and gathers their resolvents for the next.
(defun saturate (level next facts rules)
  (cond ((consp level)
         (let ((clause (car level)))
           (cond ((equal clause '((false))) 'proved)
                 ((subsumed-p clause (cond ((fact-p clause) facts) (t rules)))
                  (saturate (cdr level) next facts rules))
                 ((fact-p clause)
                  (saturate (cdr level) (resolve-fact clause rules next) (cons clause facts) rules))
                 (t (saturate (cdr level) (resolve-rule clause facts next)
                              facts (cons clause rules))))))
        ((null next) 'unproved)
        (t (saturate (reverse next) () facts rules))))

;;; Problems in group theory. (p x y z) says that x times y is z.

(setq associativity
  '(((p u z w) (p x y u) (p y z v) (p x v w))
    ((p x v w) (p x y u) (p y z v) (p u z w))))

(setq problems
  '(;; If every square is the identity, multiplication commutes.
    (((p e x x)) ((p x e x)) ((p x x e)) ((p a b c)) ((false) (p b a c)))
    ;; Given left inverses, a left identity is also a right identity.
    (((p e x x)) ((p (inverse x) x e)) ((false) (p a e a)))
    ;; Not every monoid is commutative.
    (((p e x x)) ((p x e x)) ((p a b c)) ((false) (p b a c)))))

(defun prove (clauses)
  (saturate (mapcar (append clauses associativity) (function standardize)) () () ()))

(defun prove-each (clause-sets)
  (mapcar clause-sets (function prove)))

(setq rounds 110)

(do ((i 0 (1+ i))
     (answer nil (prove-each problems)))
    ((= i rounds) (or (equal answer '(proved proved unproved)) (abend))))
