;;; USE, the structure editor: the ways in, and the session. Its commands are in editing.l.

(defvar %path nil "The cons whose car is the scope, then that of each enclosing scope.")
(defvar %saved nil "What the command y inserts.")
(defvar %sought nil "A list of the pattern that the command fn looks for, or nil.")
(defvar %scope-level 3 "The level to which the command p prints.")
(defvar %scope-length 4 "The length to which the command p prints.")

(defun use (x)
  "Edits a copy of x with the commands on standard-input. Returns a list of the result after the
command q, and nil after k."
  (let ((%path (list (list (copy x))))
        (%saved nil) (%sought nil) (%scope-level 3) (%scope-length 4)
        (prompt "? "))
    (catch (function use)
      (loop (or (stream-mode standard-input) (exit nil))
            (catch (function %next-form) (%obey (%read-operand)))))))

(defmacro ed (name)
  "Edits the definition of name with use. Returns name, or nil if the command k ends the session."
  `(,(function %edit-definition) ',name))

(defun %edit-definition (name)
  (match (getd name)
    (('macro . expander) (or (consp expander) (%not-editable name)))
    (definition (or (consp definition) (%not-editable name))))
  (let ((result (use (%untraced (getd name)))))
    (and result (putd name (car result)))))

(defun %not-editable (name)
  (%fail 'err:argument-type name "the definition of {} is not a list that can be edited"))

(defmacro edv (variable)
  "Edits the value of the variable with use. Returns the new value, or nil after the command k."
  (%editing-form (%checked-name variable)))

(defmacro edp (symbol)
  "Edits the property list of the symbol with use. Returns the new list, or nil after k."
  (%editing-form `(plist ',symbol)))

(defmacro edl (place)
  "Edits with use what is in the place, which is as for setl. Returns the new value, or nil after
the command k."
  (%editing-form (%expanded-place place)))

;; The operands of the place are evaluated once.
(defun %editing-form (place)
  (let ((result (symbol "result")) (bindings nil))
    (cond ((consp place)
           (setq bindings (mapcar (cdr place)
                                  (function (lambda (form) (list (symbol "operand") form)))))
           (setq place (cons (car place) (mapcar bindings (function car))))))
    `(lets (,@bindings (,result (,(function use) ,place)))
       (cond (,result ,(%assignment place `(car ,result)) (car ,result))))))

(defmacro edf (file)
  "Edits the list of the objects in the file of that name with use, and writes them back with
prind, without the file's comments. Returns the name, or nil after the command k."
  `(,(function %edit-file) ,file))

(defun %edit-file (file)
  (let ((result (use (%objects-in (%source-file file)))))
    (and result (%write-objects (car result) file) file)))

(defun %objects-in (stream)
  (do ((object (%read-or stream stream) (%read-or stream stream))
       (objects nil (cons object objects)))
      ((eq object stream) (nreverse objects))))

;; Seventeen digits tell every flonum from its neighbours.
(defun %write-objects (objects file)
  (and (cond ((consp objects) (cdr (last objects))) (t objects))
       (%fail 'err:argument-type objects "expected a list of objects to write, got {}"))
  (let ((standard-output (outopen (stream file))) (digits 17))
    (unwind-protect (mapc objects (function prind))
      (close standard-output))
    t))

;;; The session.

;; At the terminal, Ctrl-C and a misprint lead to the next command, and Ctrl-D does as k does.
(defun %read-operand ()
  (cond ((neq standard-input terminal-input) (read))
        (t (let ((object (let ((%reading t)) (%read-or terminal-input terminal-input))))
             (and (eq object terminal-input) (%end-session))
             object))))

(defun %obey (command)
  (cond ((or (symbolp command) (fixp command))
         (let ((complaint (catch (function %complain) (%command command) nil)))
           (cond (complaint (format "### /c - /s/n" complaint command)
                            (%skip-commands)))))
        (t (%evaluate-in-editor command))))

(defun %skip-commands ()
  (let ((err:end-of-file (function %end-session)))
    (skipline)))

(defun %end-session ignored
  (throw (function use) nil))

;; Gives up the command, which has changed nothing yet, and the rest of its line.
(defun %complain (text)
  (throw (function %complain) text))

;; After a standard handler's message the session goes on, with no break loop.
(defun %evaluate-in-editor (form)
  (setq %saved (let ((? (%scope)) (break (function %next-form)))
                 (eval form)))
  (print %saved))

(defun %command (command)
  (selectq command
    ((q) (throw (function use) (car (last %path))))
    ((k) (%end-session))
    ((e) (%evaluate-in-editor (%read-operand)))
    ((p) (prind (%scope) (linelength standard-output) nil %scope-level %scope-length))
    ((pp) (prind (%scope)))
    ((level) (setq %scope-level (max 0 (%read-number))))
    ((length) (setq %scope-length (max 0 (%read-number))))
    ((w) (%print-where))
    ((0) (setq %path (%parent-path)))
    ((top) (setq %path (last %path)))
    ((n) (%move-to-next))
    ((l) (%move-to-previous))
    ((f) (%move-to (%find (%read-pattern) %path)))
    ((ff) (%move-to (%find-after (%read-pattern) %path)))
    ((fb) (%move-to (%find-before (%read-pattern) %path)))
    ((fn) (%move-to (and %sought (%find-after (car %sought) %path))))
    ((bi) (%enclose (%read-number) (%read-number)))
    ((li) (%enclose-to-end (%read-number)))
    ((ri) (%enclose 1 (%read-number)))
    ((bo) (%splice-in (%read-number)))
    ((lo) (%extend-left (%read-number)))
    ((ro) (%extend-right (%read-number)))
    ((i) (%insert (%read-operand) (%read-operand)))
    ((y) (%insert (%read-operand) (copy %saved)))
    ((in) (%insert-next (%read-operand)))
    ((a) (%replace-tail (%read-operand)))
    ((d) (%delete (%path-to (%read-operand))))
    ((r) (%replace (%read-operand) (%read-operand)))
    ((ra) (format "/s OCCURENCES REPLACED/n" (%replace-all (%read-operand) (%read-operand))))
    (t (or (fixp command) (%complain "INVALID COMMAND"))
       (push (%cell-at command) %path))))

(defun %read-number ()
  (let ((number (%read-operand)))
    (cond ((fixp number) number)
          (t (%complain "NUMBER EXPECTED")))))

(defun %read-pattern ()
  (car (setq %sought (list (%read-operand)))))
