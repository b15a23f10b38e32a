;;; What a name means as an operator, and the application of functions.
;;;
;;; The property lists rule. A name whose EXPR is a lambda expression also has its translation as
;;; its UtiLisp definition. That is made at once and not at the first call, where it would use up
;;; the quantum of some process.

(defvar %operators nil "For each name, the %operator that translations have relied on.")
(defvar %users nil "For each name, the functions whose translations have relied on it.")
(defvar %translations nil "For the %version-of a lambda expression or a form, its translation.")

;;; The head of the UtiLisp form that calls name; or special, fexpr, or other for %deck-apply.
(defun %operator (name)
  (let ((expr (GET name 'EXPR))
        (subr (GET name 'SUBR)))
    (cond (expr (cond ((and (%is-lambda expr) (not (%is-traced name))) name)
                      (t 'other)))
          ((GET name 'FEXPR) 'fexpr)
          ((GET name 'ARRAY) 'other)
          ((and subr (not (%is-traced name))) (funcname subr))
          ((GET name 'FSUBR) 'special)
          (t 'other))))

(defun %is-fexpr (name)
  (and (GET name 'FEXPR) (not (GET name 'EXPR))))

(defun %is-traced (name)
  (memq 'TRACE (plist name)))

(defun %note-use (name)
  (cr (let ((users (gethash name %users)))
        (puthash name (%operator name) %operators)
        (or (null %translating)
            (and users (eq (car users) %translating))
            (puthash name (cons %translating users) %users)))))

;;; Call it when one of the indicators has been added to, or taken from, each of the names.
(defun %note-change (names indicators)
  (and (some indicators (function %is-operator-indicator))
       (cr (let ((stale (make-hash-table)))
             (dolist (name names)
               (puthash name t stale)
               (unless (eq (gethash name %operators (%operator name)) (%operator name))
                 (clrhash %translations)
                 (dolist (user (gethash name %users)) (puthash user t stale))
                 (remhash name %operators)
                 (remhash name %users)))
             (maphash (function (lambda (name ignored) (%install-definition name))) stale)))))

(defun %is-operator-indicator (x)
  (memq x '(EXPR FEXPR SUBR FSUBR ARRAY TRACE)))

(defun %install-definition (name)
  (let ((%translating name)
        (source (or (GET name 'EXPR) (GET name 'FEXPR))))
    (cond ((%is-lambda source) (putd name (%translate-lambda source)))
          ((GET name 'SUBR) (putd name (GET name 'SUBR)))
          (t (make-undefined name)))))

;;; Of a list that the program has used as a function or a form. The table is emptied now and then,
;;; since it keeps its lists alive.
(defun %translation (source)
  (let ((version (%version-of source)))
    (or (gethash version %translations)
        (let ((translation (cond ((%is-lambda source) (%translate-lambda source))
                                 (t (%translate source)))))
          (and (> (hash-table-count %translations) 1000) (clrhash %translations))
          (puthash version translation %translations)
          translation))))

(defun %deck-apply (function arguments)
  (cond ((symbolp function) (%apply-name function arguments))
        ((%is-lambda function) (apply (%translation function) arguments))
        (t (match function
             (('FUNARG inner alist) (let ((%alist alist)) (%deck-apply inner arguments)))
             (('LABEL name inner)
              (let ((%alist (%bind %alist (list name) inner))) (%deck-apply inner arguments)))
             (('LAMBDA . rest) (%fail 'err:function function "the function {} is malformed"))
             ((head . rest) (%deck-apply (%deck-eval function) arguments))
             (t (or (codep function) (%fail 'err:function function "{} is not a function"))
                (apply function arguments))))))

(defun %deck-eval (form)
  (cond ((%is-lambda form) (%fail 'err:function form "{} needs FUNCTION or QUOTE around it"))
        ((consp form) (eval (%translation form)))
        ((%is-variable form) (%deck-value form %alist))
        (t form)))

(defun %apply-name (name arguments)
  (cond ((%is-traced name)
         (%trace-report "ARGUMENTS OF" name arguments)
         (let ((value (%apply-untraced name arguments)))
           (%trace-report "VALUE OF" name (list value))
           value))
        (t (%apply-untraced name arguments))))

(defun %trace-report (heading name values)
  (cr (progn (CRLF 1)
             (format "/c /s/n" heading name)
             (dolist (value values) (print value)))))

(defun %apply-untraced (name arguments)
  (cond ((GET name 'EXPR) (%apply-definition name 'EXPR arguments))
        ((GET name 'FEXPR) (%apply-definition name 'FEXPR (list arguments %alist)))
        ((GET name 'ARRAY) (%use-array (GET name 'ARRAY) arguments))
        ((GET name 'SUBR) (apply (GET name 'SUBR) arguments))
        ((GET name 'FSUBR) (%deck-eval (cons name arguments)))
        (t (let ((value (%deck-value name %alist nil)))
             (and (memq value (list nil name)) (%fail 'err:undefined-function name))
             (%deck-apply value arguments)))))

(defun %apply-definition (name indicator arguments)
  (let ((source (GET name indicator)))
    (cond ((%is-lambda source) (apply name arguments))
          (t (%deck-apply source arguments)))))

(defun EVAL (form (alist %alist))
  "The value of form, with the bindings of the a-list."
  (let ((%alist alist)) (%deck-eval form)))

(defun EVLIS (forms (alist %alist))
  "The list of the values of the forms, with the bindings of the a-list."
  (let ((%alist alist))
    (mapcar forms (function (lambda (form) (%deck-eval form))))))

(defun APPLY (function arguments (alist %alist))
  "Applies function to the list of arguments, with the bindings of the a-list."
  (let ((%alist alist)) (%deck-apply function arguments)))

(defun EVALQUOTE (function arguments)
  "The value of the doublet."
  (let ((%alist nil)) (%deck-eval (%doublet-form function arguments))))

;;; The arithmetic functions of any number of arguments are special forms in the manual.
(defun %doublet-form (function arguments)
  (cond ((or (not (%is-list arguments))
             (memq function '(PLUS TIMES MAX MIN LOGOR LOGAND LOGXOR))
             (not (%is-function-call (list function))))
         (cons function arguments))
        (t (cons function (mapcar arguments (function (lambda (x) (list 'QUOTE x))))))))

(defun SET (name value)
  "Assigns value to the variable name, and returns it."
  (%deck-set name value %alist))

(defun TRACE (names)
  "Makes each of the functions print its arguments and its value. Returns NIL."
  (FLAG names 'TRACE))

(defun UNTRACE (names)
  "Undoes TRACE, and returns NIL."
  (REMFLAG names 'TRACE))

;;; Property lists. A flag is an indicator with no value, so the manual searches every element.

(defun %put (name indicator value)
  (cr (let ((found (memq indicator (plist name))))
        (cond ((and found (consp (cdr found))) (rplaca (cdr found) value))
              (t (setplist name (list* indicator value (plist name))))))))

(defun DEFLIST (pairs indicator)
  "For each (name value), makes value the property of name. Returns the list of the names."
  (%put-each pairs indicator))

(defun %put-each (pairs indicator)
  (or (%is-list pairs) (%fail 'err:argument-type pairs "expected a list of (name value), got {}"))
  (dolist (pair pairs)
    (or (and (%is-couple pair) (%is-variable (car pair)))
        (%fail 'err:argument-type pair "expected (name value), got {}")))
  (cr (let ((names (mapcar pairs (function car))))
        (dolist (pair pairs)
          ;; An EXPR would hide the new definition.
          (and (eq indicator 'FEXPR) (%remove-property (car pair) 'EXPR 2))
          (%put (car pair) indicator (cadr pair)))
        (%note-change names (list indicator))
        names)))

(defun DEFINE (pairs)
  "For each (name function), makes function the EXPR of name. Returns the list of the names."
  (%put-each pairs 'EXPR))

(defun CSET (name value)
  "Makes name a constant with the value, by its APVAL property. Returns value."
  (or (%is-variable name) (%fail 'err:argument-type name "{} cannot be given a value"))
  (%put name 'APVAL (list value))
  value)

(defun GET (x indicator)
  "What follows indicator in the list x, or in the property list of the symbol x; or NIL."
  (match (memq indicator (cond ((consp x) x) (t (plist x))))
    ((found value . rest) value)))

(defun PROP (x indicator otherwise)
  "The rest of the list or property list x after indicator, or else the value of otherwise()."
  (let ((found (memq indicator (cond ((consp x) x) (t (plist x))))))
    (cond (found (cdr found))
          (t (%deck-apply otherwise nil)))))

(defun ATTRIB (x list)
  "Joins list to the end of the list or property list x, and returns list."
  (cond ((consp x) (nconc x list))
        (t (cr (setplist x (nconc (plist x) list)))
           (%note-change (list x) list)))
  list)

;;; count elements go, from each occurrence of indicator on.
(defun %remove-property (name indicator count)
  (cr (let ((kept nil) (rest (plist name)))
        (loop (cond ((atom rest) (exit (setplist name (nreverse kept))))
                    ((neq (car rest) indicator) (push (pop rest) kept))
                    (t (dotimes (i count) (and (consp rest) (pop rest)))))))))

(defun REMPROP (name indicator)
  "Removes indicator and its value from the property list of name. Returns NIL."
  (%remove-property name indicator 2)
  (%note-change (list name) (list indicator))
  nil)

(defun FLAG (names indicator)
  "Puts indicator on the property list of each of the names that lacks it. Returns NIL."
  (dolist (name names)
    (cr (or (memq indicator (plist name)) (setplist name (cons indicator (plist name))))))
  (%note-change names (list indicator))
  nil)

(defun REMFLAG (names indicator)
  "Undoes FLAG, and returns NIL."
  (dolist (name names) (%remove-property name indicator 1))
  (%note-change names (list indicator))
  nil)

;;; Arrays. The property is (dimensions . vector).

(defun ARRAY (declarations)
  "For each (name dimensions LIST), makes an array, used as (name i...) and (name 'SET value i...)."
  (dolist (declaration declarations)
    (match declaration
      ((name dimensions . type)
       (%put-each `((,name (,dimensions . ,(vector (apply (function times) dimensions))))) 'ARRAY))
      (t (%fail 'err:argument-type declaration "expected (name dimensions LIST), got {}")))))

(defun %use-array (array arguments)
  (match arguments
    (('SET value . indices) (vset (cdr array) (%array-offset (car array) indices) value) value)
    (indices (vref (cdr array) (%array-offset (car array) indices)))))

(defun %array-offset (dimensions indices)
  (or (= (length dimensions) (length indices))
      (%fail 'err:index dimensions "the array needs an index for each of its dimensions {}"))
  (let ((offset 0))
    (dolist (index indices offset)
      (or (and (fixp index) (< -1 index (car dimensions)))
          (%fail 'err:index index "the index {} is outside the array"))
      (setq offset (+ (* offset (pop dimensions)) index)))))
