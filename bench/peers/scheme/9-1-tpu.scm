;;; A theorem prover: unit resolution on Horn clauses, level by level, with subsumption.
;;;
;;; A clause is (conclusion premise ...), and one without premises is a fact. The denial of the
;;; theorem concludes (false). Variables are integers, negative in facts and positive in rules,
;;; so the two parents of a resolvent never share one.

;;; Unification. Bindings are an association list, or the symbol fail.

(define (walk term bindings)
  (let ((binding (and (number? term) (assq term bindings))))
    (if binding
        (walk (cdr binding) bindings)
        term)))

(define (occurs? var term bindings)
  (let ((value (walk term bindings)))
    (if (pair? value)
        (or (occurs? var (car value) bindings)
            (occurs? var (cdr value) bindings))
        (eq? var value))))

(define (extend var term bindings)
  (if (occurs? var term bindings)
      'fail
      (cons (cons var term) bindings)))

(define (unify left right bindings)
  (if (eq? bindings 'fail)
      'fail
      (let ((x (walk left bindings))
            (y (walk right bindings)))
        (cond ((eq? x y) bindings)
              ((number? x) (extend x y bindings))
              ((number? y) (extend y x bindings))
              ((or (not (pair? x)) (not (pair? y))) 'fail)
              (else (unify (cdr x) (cdr y) (unify (car x) (car y) bindings)))))))

(define (instantiate term bindings)
  (let ((value (walk term bindings)))
    (if (pair? value)
        (cons (instantiate (car value) bindings)
              (instantiate (cdr value) bindings))
        value)))

;;; Clauses.

(define (fact? clause)
  (null? (cdr clause)))

(define (variables-in term found)
  (cond ((pair? term) (variables-in (cdr term) (variables-in (car term) found)))
        ((memq term found) found)
        ((or (number? term) (memq term '(u v w x y z))) (cons term found))
        (else found)))

(define (relabel term names)
  (if (pair? term)
      (cons (relabel (car term) names) (relabel (cdr term) names))
      (let ((name (assq term names)))
        (if name
            (cdr name)
            term))))

;; Numbers the variables, including the letters u to z in which the axioms are written.
(define (standardize clause)
  (let ((increment (if (fact? clause) -1 1)))
    (do ((vars (variables-in clause '()) (cdr vars))
         (n increment (+ n increment))
         (names '() (cons (cons (car vars) n) names)))
        ((null? vars) (relabel clause names)))))

(define (nesting term)
  (if (pair? term)
      (do ((parts term (cdr parts))
           (deepest 0 (max deepest (nesting (car parts)))))
          ((null? parts) (+ deepest 1)))
      0))

;;; Subsumption.

;; Like unify, but binds only the variables of pattern.
(define (specialize pattern term bindings)
  (cond ((eq? bindings 'fail) 'fail)
        ((number? pattern)
         (let ((binding (assq pattern bindings)))
           (cond ((not binding) (cons (cons pattern term) bindings))
                 ((equal? (cdr binding) term) bindings)
                 (else 'fail))))
        ((and (pair? pattern) (pair? term))
         (specialize (cdr pattern) (cdr term) (specialize (car pattern) (car term) bindings)))
        ((eq? pattern term) bindings)
        (else 'fail)))

(define (subsumed? clause kept)
  (cond ((null? kept) #f)
        ((eq? (specialize (car kept) clause '()) 'fail) (subsumed? clause (cdr kept)))
        (else #t)))

;;; The search.

;; A clause, a literal and two function symbols. The bound makes every search finite.
(define nesting-limit 4)

;; Resolves fact with the first premise of rule, and adds the result to found.
(define (resolve fact rule found)
  (let ((bindings (unify (car fact) (cadr rule) '())))
    (if (eq? bindings 'fail)
        found
        (let ((clause (instantiate (cons (car rule) (cddr rule)) bindings)))
          (if (> (nesting clause) nesting-limit)
              found
              (cons (standardize clause) found))))))

(define (resolve-fact fact rules found)
  (if (null? rules)
      found
      (resolve-fact fact (cdr rules) (resolve fact (car rules) found))))

(define (resolve-rule rule facts found)
  (if (null? facts)
      found
      (resolve-rule rule (cdr facts) (resolve (car facts) rule found))))

;; Takes the clauses of one level in turn, and gathers their resolvents for the next.
(define (saturate level next facts rules)
  (cond ((pair? level)
         (let ((clause (car level)))
           (cond ((equal? clause '((false))) 'proved)
                 ((subsumed? clause (if (fact? clause) facts rules))
                  (saturate (cdr level) next facts rules))
                 ((fact? clause)
                  (saturate (cdr level) (resolve-fact clause rules next) (cons clause facts) rules))
                 (else (saturate (cdr level) (resolve-rule clause facts next)
                                 facts (cons clause rules))))))
        ((null? next) 'unproved)
        (else (saturate (reverse next) '() facts rules))))

;;; Problems in group theory. (p x y z) says that x times y is z.

(define associativity
  '(((p u z w) (p x y u) (p y z v) (p x v w))
    ((p x v w) (p x y u) (p y z v) (p u z w))))

(define problems
  '(;; If every square is the identity, multiplication commutes.
    (((p e x x)) ((p x e x)) ((p x x e)) ((p a b c)) ((false) (p b a c)))
    ;; Given left inverses, a left identity is also a right identity.
    (((p e x x)) ((p (inverse x) x e)) ((false) (p a e a)))
    ;; Not every monoid is commutative.
    (((p e x x)) ((p x e x)) ((p a b c)) ((false) (p b a c)))))

(define (prove clauses)
  (saturate (map standardize (append clauses associativity)) '() '() '()))

(define (prove-each clause-sets)
  (map prove clause-sets))

(define rounds 110)

(let ((answer (repeat rounds prove-each problems)))
  (check (equal? answer '(proved proved unproved))))
