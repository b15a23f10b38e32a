;;; A rewriter in the manner of Boyer and Moore. Lemmas turn a formula into nested ifs over
;;; terms in normal form, and a case analysis decides whether that is a tautology.
;;;
;;; A term is a variable (a symbol) or (operator term ...). A lemma is (left right), and is kept
;;; on the property list of the operator of its left side.

(defun lemmas-of (operator)
  (get operator 'lemmas))

(defun add-lemma (lemma)
  (let ((operator (caar lemma)))
    (putprop operator (append (lemmas-of operator) (list lemma)) 'lemmas)))

;;; Matching. Bindings are an association list, or the symbol fail.

(defun match-term (pattern term bindings)
  (cond ((atom pattern)
         (let ((binding (assq pattern bindings)))
           (cond ((not binding) (cons (cons pattern term) bindings))
                 ((equal (cdr binding) term) bindings)
                 (t 'fail))))
        ((and (consp term) (eq (car pattern) (car term)))
         (match-arguments (cdr pattern) (cdr term) bindings))
        (t 'fail)))

(defun match-arguments (patterns terms bindings)
  (cond ((or (null patterns) (eq bindings 'fail)) bindings)
        (t (match-arguments (cdr patterns) (cdr terms)
                            (match-term (car patterns) (car terms) bindings)))))

(defun fill-in (term bindings)
  (cond ((atom term) (cdr (assq term bindings)))
        (t (cons (car term) (fill-in-each (cdr term) bindings)))))

(defun fill-in-each (terms bindings)
  (cond ((null terms) ())
        (t (cons (fill-in (car terms) bindings) (fill-in-each (cdr terms) bindings)))))

;;; Rewriting, from the inside out.

(defun rewrite (term)
  (cond ((atom term) term)
        (t (apply-lemmas (cons (car term) (rewrite-each (cdr term))) (lemmas-of (car term))))))

(defun rewrite-each (terms)
  (cond ((null terms) ())
        (t (cons (rewrite (car terms)) (rewrite-each (cdr terms))))))

(defun apply-lemmas (term candidates)
  (cond ((null candidates) term)
        (t (let ((bindings (match-arguments (cdaar candidates) (cdr term) ())))
             (cond ((eq bindings 'fail) (apply-lemmas term (cdr candidates)))
                   (t (rewrite (fill-in (cadar candidates) bindings))))))))

;;; Case analysis, under lists of the terms assumed true and false.

(defun tautology-p (term trues falses)
  (cond ((member term trues) t)
        ((or (atom term) (not (eq (car term) 'if))) nil)
        (t (let ((test (cadr term))
                 (consequent (caddr term))
                 (alternative (cadddr term)))
             (cond ((member test trues) (tautology-p consequent trues falses))
                   ((member test falses) (tautology-p alternative trues falses))
                   (t (and (tautology-p consequent (cons test trues) falses)
                           (tautology-p alternative trues (cons test falses)))))))))

(defun decide (formula)
  (cond ((tautology-p (rewrite formula) '((true)) '((false))) 'valid)
        (t 'invalid)))

;;; The theory: connectives, natural numbers and lists.

(setq theory
  '(((if (if a b c) d e) (if a (if b d e) (if c d e)))
    ((not p) (if p (false) (true)))
    ((and p q) (if p (if q (true) (false)) (false)))
    ((or p q) (if p (true) (if q (true) (false))))
    ((implies p q) (if p (if q (true) (false)) (true)))
    ((same x x) (true))
    ((same (next x) (next y)) (same x y))
    ((same (sum x y) (sum x z)) (same y z))
    ((below x (zero)) (false))
    ((below (next x) (next y)) (below x y))
    ((below (sum x y) (sum x z)) (below y z))
    ((above x y) (below y x))
    ((at-most x y) (not (below y x)))
    ((sum (zero) x) x)
    ((sum x (zero)) x)
    ((sum (next x) y) (next (sum x y)))
    ((sum x (next y)) (next (sum x y)))
    ((sum (sum x y) z) (sum x (sum y z)))
    ((product (zero) x) (zero))
    ((product (next x) y) (sum y (product x y)))
    ((product (sum x y) z) (sum (product x z) (product y z)))
    ((product (product x y) z) (product x (product y z)))
    ((double x) (sum x x))
    ((join (empty) x) x)
    ((join x (empty)) x)
    ((join (pair x y) z) (pair x (join y z)))
    ((join (join x y) z) (join x (join y z)))
    ((mirror (empty)) (empty))
    ((mirror (pair x y)) (join (mirror y) (pair x (empty))))
    ((mirror (join x y)) (join (mirror y) (mirror x)))
    ((mirror (mirror x)) x)
    ((size (empty)) (zero))
    ((size (pair x y)) (next (size y)))
    ((size (join x y)) (sum (size x) (size y)))
    ((size (mirror x)) (size x))
    ((among x (empty)) (false))
    ((among x (pair y z)) (or (same x y) (among x z)))
    ((among x (join y z)) (or (among x y) (among x z)))
    ((among x (mirror y)) (among x y))))

(mapc theory (function add-lemma))

;; A constructive dilemma, and the fallacy of affirming the consequent. A letter and its
;; doubled form stand for statements that only the lemmas show to be the same.
(setq schemas
  '((implies (and (or p q) (and (implies pp r) (implies qq s))) (or rr ss))
    (implies (and (implies p r) rr) pp)))

(setq statements
  '((p . (below (product (sum a b) (double c)) (size (join (mirror u) v))))
    (pp . (above (sum (size u) (size v)) (sum (product a (sum c c)) (product b (double c)))))
    (q . (among a (mirror (join u v))))
    (qq . (or (among a v) (among a (mirror u))))
    (r . (same (mirror (join (mirror u) (pair a (empty)))) w))
    (rr . (same (pair a u) (mirror (mirror w))))
    (s . (at-most (product (next (next (zero))) a) (sum a b)))
    (ss . (not (below b a)))))

(defun decide-each (formulas)
  (mapcar formulas (function decide)))

(setq conjectures (fill-in-each schemas statements))
(setq rounds 24)

(do ((i 0 (1+ i))
     (answer nil (decide-each conjectures)))
    ((= i rounds) (or (equal answer '(valid invalid)) (abend))))
