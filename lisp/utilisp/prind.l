;;; Indented printing.
;;;
;;; The object is first copied as a sketch, with the limits and abbreviations applied. A sketch is
;;; an atom, a list of sketches, or a vector of a prefix such as "'" and the sketch that follows it.

(defvar usebq nil "Whether prind writes calls of list and cons with backquotes and commas.")

(defun prind (x (width (linelength standard-output)) (asblock nil) (level 0) (length 0))
  "Writes x with indentation in lines of that width, and a newline. Returns nil. If asblock is not
nil, the lines are filled. Lists are cut short at a level or length other than 0."
  (mapc (list width level length)
        (function (lambda (n)
                    (or (and (fixp n) (>= n 0))
                        (%fail 'err:argument-type n "expected a fixnum of 0 or more, got {}")))))
  (setq level (and (0< level) level) length (and (0< length) length))
  (%lay-out (%sketch x level length (and length (1+ length))) width 0 asblock)
  (terpri)
  nil)

(defalias grind prind)

(defmacro pp (name)
  "Writes the definition of name with prind, as the form that would define it again."
  `(,(function %pp) ',name))

(defun %pp (name)
  (and (definedp name) (prind (%defining-form name (%untraced (getd name))))))

(defun %defining-form (name definition)
  (match definition
    (('lambda . rest) `(defun ,name . ,rest))
    (('macro 'lambda . rest)
     (cond ((%defmacro-clause rest) `(defmacro ,name . ,(%defmacro-clause rest)))
           (t `(macro ,name . ,rest))))
    (other other)))

;; The pattern and the body, if defmacro made these parameters and forms.
(defun %defmacro-clause (rest)
  (match rest
    ((parameters ('match arguments clause (otherwise (operator . operands))))
     (and (eq operator (function %fail)) clause))))

;;; Sketches. A level or length of nil is no limit. Inner lists may be one element longer than
;;; the outermost, as in UtiLisp/C.

(defun %sketch (x level length (inner-length length))
  (cond ((not (or (consp x) (vectorp x))) x)
        ((eq level 0) '?)
        ((vectorp x) (%sketch-vector x level length inner-length))
        ((and usebq (not level) (not length) (%is-template x)) (%prefixed "`" (%template x)))
        (t (let ((sketch (%sketch-elements x level length inner-length)))
             (match sketch
               (('quote quoted) (%prefixed "'" quoted))
               (('function name) (%prefixed "#'" name))
               (other sketch))))))

(defun %prefixed (prefix sketch)
  (vector 2 (list prefix sketch)))

(defun %sketch-vector (vector level length inner-length)
  (let ((elements nil))
    (dotimes (i (vector-length vector)) (push (vref vector i) elements))
    (cond (elements
           (%prefixed "#" (%sketch-elements (nreverse elements) level length inner-length)))
          (t (%prefixed "#()" (symbol ""))))))

;; The ??? counts as an element.
(defun %sketch-elements (rest level length inner-length)
  (let ((inner-level (and level (1- level))) (done nil))
    (do ((count 1 (1+ count)))
        ((atom rest) (%reverse-onto done (%sketch rest inner-level inner-length)))
      (and (eq count length) (cdr rest) (exit (%reverse-onto done (list '???))))
      (push (%sketch (pop rest) inner-level inner-length) done))))

(defun %reverse-onto (list tail)
  (cond (list (%reverse-onto (cdr list) (cons (car list) tail)))
        (t tail)))

;;; Backquotes.

;; Whether the form calls list or cons, and not on quoted objects alone.
(defun %is-template (form)
  (and (match form
         (('cons head tail) t)
         (('list first . rest) (null (cdr (last form)))))
       (not (every (cdr form) (function %is-quotation)))))

(defun %is-quotation (form)
  (match form (('quote quoted) t)))

;; The sketch of what stands for the form inside a backquote.
(defun %template (form)
  (cond ((%is-quotation form) (%sketch (cadr form) nil nil))
        ((or (memq form '(nil t)) (numberp form) (stringp form)) form)
        ((not (%is-template form)) (%prefixed "," (%sketch form nil nil)))
        ((eq (car form) 'list) (mapcar (cdr form) (function %template)))
        (t (cons (%template (cadr form)) (%template-tail (caddr form))))))

;; The empty prefix keeps the dot in front of a list.
(defun %template-tail (form)
  (let ((sketch (%template form)))
    (cond ((or (atom sketch) (eq (car form) 'cons)) sketch)
          (t (%prefixed "" sketch)))))
