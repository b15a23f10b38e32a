;;; Structures. One is a vector that holds the name of its type, and then its slots.

(defmacro defstruct (heading . slots)
  "Defines a type of record, and returns its name. A slot is a name or (name default), which may
end in :read-only t. For a type point with a slot x it defines (make-point :x value ...), point-x,
which is a place for setl, point-p and copy-point. The heading is the name, or a list of it and any
of (:conc-name prefix), (:constructor name), (:constructor name parameters), (:predicate name) and
(:copier name); a name of nil leaves the function out."
  `(,(function %define-structure) ',heading ',slots))

(defun %define-structure (heading slots)
  (and (consp slots) (stringp (car slots)) (pop slots))
  (lets ((name (%checked-name (%variable-of heading)))
         (options (and (consp heading) (mapcar (cdr heading) (function %structure-option))))
         (slots (%structure-slots slots))
         (size (1+ (length slots)))
         (object (symbol (pname name)))
         (checked `(,(function %checked-structure) ,object ',name ,size)))
    (%define-constructors name options slots)
    (%define-accessors (%option ':conc-name options (string-append name "-")) slots object checked)
    (%define (%option ':predicate options (%joined name "-p"))
             `(lambda (,object) (,(function %is-structure) ,object ',name ,size)))
    (%define (%option ':copier options (%joined "copy-" name))
             `(lambda (,object) (,(function vector) ,size ,checked)))
    name))

(defun %define (name definition)
  (and name (putd name definition)))

(defun %joined (first second)
  (intern (string-append first second)))

;;; Reading the form. Nothing is defined until all of it has been checked.

(defun %checked-name (name)
  (cond ((and (symbolp name) (not (memq name '(nil t)))) name)
        (t (%fail 'err:argument-type name "expected a symbol to serve as a name, got {}"))))

(defun %structure-option (option)
  (cond ((match option
           ((':conc-name prefix) (or (symbolp prefix) (stringp prefix)))
           ((':constructor name parameters)
            (dolist (parameter parameters) (%checked-name (%variable-of parameter)))
            (and (symbolp name) (or (null parameters) (consp parameters))))
           ((key name) (and (memq key '(:constructor :predicate :copier)) (symbolp name))))
         option)
        (t (%fail 'err:argument-type option
                  "expected :conc-name, :constructor, :predicate or :copier with a name, got {}"))))

(defun %option (key options default)
  (let ((option (assq key options)))
    (cond (option (cadr option))
          (t default))))

;; A list of (name default is-read-only).
(defun %structure-slots (descriptions)
  (let ((slots nil) (seen (make-hash-table)))
    (dolist (description descriptions (nreverse slots))
      (let ((slot (%structure-slot description)))
        (and (gethash (car slot) seen)
             (%fail 'err:argument-type (car slot) "there are two slots named {}"))
        (puthash (car slot) t seen)
        (push slot slots)))))

(defun %structure-slot (description)
  (let ((name (%checked-name (%variable-of description))))
    (match description
      ((slot default . options) (list name default (%is-read-only options)))
      (other (list name nil nil)))))

(defun %is-read-only (options)
  (match options
    ((':read-only flag . rest) (or (%is-read-only rest) flag))
    ((':type type . rest) (%is-read-only rest))
    (other (and options
                (%fail 'err:argument-type options
                       "expected :read-only or :type and a value after the default, got {}")))))

;;; The definitions. Their variables are not interned, so a default form sees the caller's.

(defun %define-constructors (name options slots)
  (dolist (option (or (filter options '(lambda (option) (eq (car option) ':constructor)))
                      `((:constructor ,(%joined "make-" name)))))
    (%define (cadr option)
             (cond ((cddr option) (%positional-constructor name (caddr option) slots))
                   (t (%keyword-constructor name slots))))))

(defun %positional-constructor (name parameters slots)
  (let ((variables (mapcar parameters (function %variable-of))))
    `(lambda ,parameters
       (,(function %structure)
        ',name
        . ,(mapcar slots (function (lambda (slot)
                                     (car (or (memq (car slot) variables) (cdr slot))))))))))

;; A program's function has no rest parameter, so this one has two optional ones for each slot.
(defun %keyword-constructor (name slots)
  (let ((keys (mapcar slots (function (lambda (slot) (%keyword (car slot))))))
        (parameters (mapcan slots
                            (function (lambda (slot) (list (symbol "key") (symbol "value"))))))
        (new (symbol (pname name)))
        (absent `',(function %fill-structure))
        (index 0))
    `(lambda ,(mapcar parameters (function (lambda (parameter) (list parameter absent))))
       (let ((,new (,(function %fill-structure) ',name ',keys . ,parameters)))
         ,@(mapcar slots (function (lambda (slot)
                                     (incr index 1)
                                     `(and (eq (vref ,new ,index) ,absent)
                                           (vset ,new ,index ,(cadr slot))))))
         ,new))))

;; A keyword is an ordinary symbol, which can be written bare once it is its own value.
(defun %keyword (name)
  (let ((keyword (%joined ":" name)))
    (set keyword keyword)))

(defun %define-accessors (prefix slots object checked)
  (let ((index 0) (value (symbol "value")))
    (dolist (slot slots)
      (let ((accessor (%joined (or prefix "") (car slot))))
        (incr index 1)
        (putd accessor `(lambda (,object) (vref ,checked ,index)))
        (putd (%setter-for accessor)
              `(lambda (,object ,value)
                 ,(cond ((caddr slot) `(,(function %read-only) ',(car slot)))
                        (t `(vset ,checked ,index ,value)))))))))

;; The name that setl calls. It is kept, so that code in use follows a new defstruct.
(defun %setter-for (accessor)
  (or (get accessor '%setter) (putprop accessor (symbol (pname accessor)) '%setter)))

;;; What the definitions call.

(defun %structure elements
  (vector (length elements) elements))

;; This function's own code piece marks an argument or a slot that has not been given.
(defun %fill-structure (name keys . arguments)
  (lets ((absent (function %fill-structure))
         (new (vector (1+ (length keys)))))
    (vset new 0 name)
    (dotimes (i (length keys)) (vset new (1+ i) absent))
    (loop (and (or (null arguments) (eq (car arguments) absent)) (exit new))
          (lets ((key (pop arguments)) (value (pop arguments)) (index (%slot-index key keys)))
            (and (eq value absent) (%fail 'err:number-of-arguments key "no value follows {}"))
            (and (eq (vref new index) absent) (vset new index value))))))

(defun %slot-index (key keys)
  (do ((rest keys (cdr rest)) (index 1 (1+ index)))
      ((and rest (eq (car rest) key)) index)
    (or rest (%fail 'err:argument-type key "expected the keyword of a slot, got {}"))))

(defun %is-structure (object name size)
  (and (vectorp object) (= (vector-length object) size) (eq (vref object 0) name)))

(defun %checked-structure (object name size)
  (cond ((%is-structure object name size) object)
        (t (%fail 'err:argument-type object
                  (string-append "expected a structure of type " name ", got {}")))))

(defun %read-only (slot)
  (%fail 'err:argument-type slot "the slot {} is read-only"))
