;;; From a deck's forms to UtiLisp's. A deck's variables are pairs on the a-list in %alist
;;; (builtins/decks.cpp). A malformed form becomes one that signals its error when it is reached.

(defvar %alist nil "The deck's bindings.")

(defvar %special-forms
  (QUOTE FUNCTION COND AND OR SELECT PROG PROGN GO SETQ CSETQ WHILE STARTEVAL CR CCR)
  "The operators that %translate-special knows.")

(defvar %translating nil "The function whose definition is being translated, if it has a name.")

(defun %translate (form (is-dropped nil))
  (cond ((consp form) (%placed-as form (%translate-list form is-dropped)))
        ((or (memq form '(nil t)) (not (symbolp form))) form)
        (t `(,(function %deck-value) ',form %alist))))

(defun %translate-each (forms)
  (mapcar forms (function (lambda (form) (%translate form)))))

;;; is-dropped tells whether the last value goes unused, as the others do.
(defun %translate-body (forms is-dropped)
  (maplist forms (function (lambda (rest) (%translate (car rest) (or (cdr rest) is-dropped))))))

(defun %failure (variable culprit cause)
  `(,(function %fail) ',variable ',culprit ,cause))

(defun %malformed (form)
  (%failure 'err:function form "the form {} is malformed"))

(defun %is-list (x)
  (null (cond ((consp x) (cdr (last x))) (t x))))

(defun %is-variable (x)
  (and (symbolp x) (not (memq x '(nil t)))))

(defun %are-variables (x)
  (and (%is-list x) (every x (function %is-variable))))

;;; Calls.

(defun %translate-list (form is-dropped)
  (let ((head (car form)) (arguments (cdr form)))
    (cond ((not (%is-list form)) (%malformed form))
          ((%is-lambda head) (cons (%translate-lambda head) (%translate-each arguments)))
          ((not (symbolp head)) (%translate-application head arguments))
          (t (%note-use head)
             (let ((operator (%operator head)))
               (selectq operator
                 (special (%translate-special form is-dropped))
                 (fexpr (%translate-fexpr-call head arguments))
                 (other `(cond ((,(function %is-fexpr) ',head)
                                ,(%translate-fexpr-call head arguments))
                               (t ,(%translate-application head arguments))))
                 (t (cons operator (%translate-each arguments)))))))))

(defun %translate-application (function arguments)
  `(,(function %deck-apply) ',function (list . ,(%translate-each arguments))))

(defun %translate-fexpr-call (name arguments)
  `(,(function %apply-name) ',name ',arguments))

(defun %is-lambda (x)
  (match x
    (('LAMBDA parameters first . others) (and (%are-variables parameters) (%is-list others)))))

(defun %translate-lambda (source)
  (let ((parameters (cadr source)))
    `(lambda ,parameters
       ,(%placed-as source (%binding parameters parameters (%translate-body (cddr source) nil))))))

(defun %binding (names values body)
  (cond (names `(let ((%alist (,(function %bind) %alist ',names . ,values))) . ,body))
        (t `(progn . ,body))))

;;; Special forms.

(defun %translate-special (form is-dropped)
  (or (match form
        (('QUOTE datum) `',datum)
        (('FUNCTION function)
         (and (%is-lambda function) (%translation function))
         `(list 'FUNARG ',function %alist))
        (('COND . clauses) (%translate-cond clauses is-dropped))
        (('AND . tests) `(and ,@(%translate-each tests) t))
        (('OR . tests) `(and (or . ,(%translate-each tests)) t))
        (('SELECT key first . others) (%translate-select key (cons first others)))
        (('PROG names . statements) (%translate-prog names statements))
        (('PROGN . forms) `(progn . ,(%translate-body forms is-dropped)))
        (('GO label) (and (atom label) `(go ,label)))
        (('SETQ name value)
         (and (%is-variable name) `(,(function %deck-set) ',name ,(%translate value) %alist)))
        (('CSETQ name value) `(,(function CSET) ',name ,(%translate value)))
        (('WHILE test . forms) `(loop (or ,(%translate test) (exit)) . ,(%translate-body forms t)))
        (('STARTEVAL . children) (%translate-starteval children))
        (('CR . forms) `(cr (progn . ,(%translate-body forms is-dropped))))
        (('CCR test . forms) (%translate-ccr test (%translate-body forms is-dropped))))
      (%malformed form)))

(defun %is-clause (x)
  (and (consp x) (%is-list x)))

(defun %is-couple (x)
  (match x ((first second) t)))

(defun %translate-cond (clauses is-dropped)
  (and (every clauses (function %is-clause))
       `(cond ,@(mapcar clauses
                        (function (lambda (clause)
                                    (cons (%translate (car clause))
                                          (%translate-body (cdr clause) is-dropped)))))
              (t ,(and (not is-dropped)
                       (%failure 'err:argument-type nil "no clause of the COND is true"))))))

(defun %translate-select (key parts)
  (lets ((reversed (reverse parts))
         (clauses (reverse (cdr reversed))))
    (and (every clauses (function %is-couple))
         `(let ((key ,(%translate key)))
            (cond ,@(mapcar clauses
                            (function (lambda (clause)
                                        `((,(function EQUAL) key ,(%translate (car clause)))
                                          ,(%translate (cadr clause))))))
                  (t ,(%translate (car reversed))))))))

(defun %translate-prog (names statements)
  (and (%are-variables names)
       (%binding names nil
                 `((prog ()
                      . ,(mapcar statements
                                 (function (lambda (statement)
                                             (cond ((atom statement) statement)
                                                   (t (%translate statement t)))))))))))

;;; As ccr's own expansion, but reports show the deck's condition.
(defun %translate-ccr (source body)
  (lets ((test (%translate source))
         (record (%condition-record source (%with-plain-variables test))))
    `(cr (progn (loop (,(function %begin-test))
                      (and ,test (exit (,(function %pass-test) ',record)))
                      (,(function %await) ',record))
                . ,body))))

;;; The kernel tells from this what a condition depends on. It never evaluates it.
(defun %with-plain-variables (form)
  (cond ((or (atom form) (eq (car form) 'quote)) form)
        ((eq (car form) (function %deck-value)) (cadadr form))
        (t (mapcar form (function (lambda (part) (%with-plain-variables part)))))))

(defun %translate-starteval (children)
  (and (every children (function %is-couple))
       `(,(function %starteval)
         . ,(mapcan children
                    (function (lambda (child)
                                (cons (%translate (car child)) (%translate-child child))))))))

;;; The child's function, and the form of its arguments, which the parent evaluates.
(defun %translate-child (child)
  (let ((form (cadr child)))
    (cond ((%is-function-call form)
           (list `'(lambda (arguments)
                     ,(%placed-as form `(,(function %deck-apply) ',(car form) arguments)))
                 `(list (list . ,(%translate-each (cdr form))))))
          (t (list `'(lambda () ,(%placed-as child `(progn ,(%translate form)))) nil)))))

(defun %is-function-call (form)
  (and (%is-clause form)
       (or (not (symbolp (car form)))
           (progn (%note-use (car form))
                  (not (memq (%operator (car form)) '(special fexpr)))))))
