;;; UtiLisp/C's interface to its compiler and loader. Compiled code means just what interpreted code
;;; does, so nothing here changes scope or drops a check.

(defvar typecheck t "Has no effect: types are always checked.")
(defvar ubvcheck t "Has no effect: unbound variables are always detected.")
(defvar indexcheck t "Has no effect: indices are always checked.")
(defvar udfcheck t "Has no effect: undefined functions are always detected.")

(defmacro compile names
  "Replaces the lambda expression of each name by a code piece, compiles those to machine code, and
returns the names. Each gets the properties previous-definition and compiled-code."
  `(,(function %compile) ',names))

(defun %compile (names)
  (mapc names (function (lambda (name) (getd name))))
  (mapc names (function (lambda (name) (%make-code-piece name))))
  (mapc names
        (function (lambda (name) (and (codep (getd name)) (%compile-natively (getd name))))))
  names)

(defun %make-code-piece (name)
  (let ((definition (getd name)))
    (and (%is-lambda definition)
         (let ((code (%code-piece name definition)))
           (putprop name (list name (maxarg code) (list 1) (list definition)) 'compiled-code)
           (putprop name definition 'previous-definition)
           (putd name code)))))

(defmacro revert names
  "Gives each name that compile has compiled its previous-definition again, and returns the names."
  `(,(function %revert) ',names))

(defun %revert (names)
  (mapc names
        (function (lambda (name)
                    (let ((definition (get name 'previous-definition)))
                      (when definition
                        (and (definedp name) (codep (getd name)) (%drop-machine-code (getd name)))
                        (putd name definition))))))
  names)

(defun load-code (relocatable)
  "A code piece made from a compiled-code property, which may have been printed and read again."
  (match relocatable
    ((name maxarg (version) (definition))
     (or (and (eq version 1) (symbolp name) (%is-lambda definition)) (%not-relocatable relocatable))
     (let ((code (%code-piece name definition)))
       (%compile-natively code)
       code))
    (t (%not-relocatable relocatable))))

(defun %not-relocatable (object)
  (%fail 'err:argument-type object "expected a compiled-code property from Fuda, got {}"))

;;; Declarations.

(defvar %declarations nil "Each (symbol . indicator) that declare has set.")

(defmacro declare (symbols indicator)
  "Sets the property indicator (special, redefine or fix-value) of each of the symbols to t, and
returns the list. It changes the meaning of no program."
  (or (memq indicator '(special redefine fix-value))
      (%fail 'err:argument-type indicator "expected special, redefine or fix-value, got {}"))
  `(,(function %declare) ',symbols ',indicator))

(defun %declare (symbols indicator)
  (mapc symbols
        (function (lambda (symbol)
                    (or (get symbol indicator) (push (cons symbol indicator) %declarations))
                    (putprop symbol t indicator)))))

(defmacro reset-compilation-flags ignored
  "Removes the properties that declare has set, and returns nil."
  `(,(function %reset-declarations)))

(defun %reset-declarations ()
  (mapc %declarations (function (lambda (made) (remprop (car made) (cdr made)))))
  (setq %declarations nil))

;;; What belongs to UtiLisp/C's own kind of object file.

(defmacro make-code ignored
  "Unsupported: use compile or compfile."
  (%no-object-files))

(defun c:lambda ignored
  "Unsupported: use compile or compfile."
  (%no-object-files))

(defun system-code-load ignored
  "Unsupported: use code-load."
  (%no-object-files))

(defmacro make-a.out ignored
  "Unsupported: there are no object files to link."
  (%no-object-files))

(defun program-link ignored
  "Unsupported: use program-load."
  (%no-object-files))

(defun %no-object-files ()
  (%fail 'err:unsupported nil
         "not supported: Fuda has no object files; use compile, compfile or program-load"))

(defun dumpfile ignored
  "Unsupported: the heap cannot be saved."
  (%fail 'err:unsupported nil
         "not supported: Fuda cannot save its heap; load the source with exfile"))

(defun peek ignored
  "Unsupported: programs cannot read raw memory."
  (%fail 'err:unsupported nil
         "not supported: reading raw memory could crash Fuda, whose layout is its own"))
