;;; Writing and loading compiled files.

(defmacro compfile (file . ignored)
  "Compiles name.l, given with or without its extension, into name.o, and returns that file's name.
It evaluates none of the file's forms. A symbol that has no value stands for its name."
  `(,(function %compile-file) ,(cond ((symbolp file) `(cond ((boundp ',file) ,file) (t ',file)))
                                     (t file))))

(defun %compile-file (file)
  (lets ((stem (%file-stem file))
         (source (cond ((string-equal stem file) (string-append stem ".l")) (t file)))
         (output (string-append stem ".o"))
         (text (%file-text source)))
    (%write-compiled output source (%borrowed-text (%read-all (%source-text text source))) text)
    output))

(defun %file-stem (file)
  (let ((extension (cond ((string-match "*.l" file) 2)
                         ((string-match "*.lsp" file) 4)
                         ((string-match "*.lisp" file) 5)
                         (t 0))))
    (substring file 0 (- (string-length file) extension))))

(defun %read-all (stream)
  (let ((forms nil))
    (loop (let ((form (%read-or stream stream)))
            (and (eq form stream) (exit (nreverse forms)))
            (push form forms)))))

(defun %read-standard-text (text)
  (let ((readtable default-readtable) (macrotable default-macrotable))
    (%read-all (%source-text text))))

;;; The manual has macros expanded when a file is compiled. Fuda expands them later, so the file
;;; takes along the program's macros that it mentions but does not define, and what those call.
(defun %borrowed-text (forms)
  (let ((seen (make-hash-table 'eq))
        (borrowed nil))
    (mapc forms (function (lambda (form)
                            (let ((name (%defined-name form '(defun defmacro macro))))
                              (and name (puthash name t seen))))))
    (let ((waiting (%new-names forms seen t)))
      (loop (or waiting (exit))
            (let ((name (pop waiting)))
              (push (%definition-text name) borrowed)
              (setq waiting (nconc (%new-names (%own-definition name) seen nil) waiting)))))
    (apply (function string-append) borrowed)))

(defun %defined-name (form definers)
  (match form
    ((definer name . rest) (and (memq definer definers) (symbolp name) name))
    (t nil)))

;;; The lambda expression or macro that the program has given the name, if any.
(defun %own-definition (name)
  (let ((definition (and (definedp name) (getd name))))
    (cond ((codep definition) (and (not (predefinedp name)) (get name 'previous-definition)))
          ((and (%is-macro definition) (atom (cdr definition))) nil)
          (t definition))))

;;; The names in the tree that have such definitions and are not yet in the table seen.
(defun %new-names (tree seen only-macros)
  (let ((waiting (list tree))
        (names nil))
    (loop (or waiting (exit names))
          (let ((item (pop waiting)))
            (cond ((gethash item seen))
                  ((consp item)
                   (puthash item t seen)
                   (setq waiting (cons (car item) (cons (cdr item) waiting))))
                  ((and (symbolp item) (%own-definition item)
                        (or (not only-macros) (%is-macro (getd item))))
                   (puthash item t seen)
                   (push item names)))))))

(defun %definition-text (name)
  (lets ((form `(or (definedp ',name) ,(%defining-form name (%own-definition name))))
         (text (%standard-text form)))
    (or (equal form (car (%read-standard-text text)))
        (%fail 'err:argument-type name
               "the definition of {} cannot be written to a file; define it in the source"))
    text))

(defun %load-compiled (file show)
  (let ((standard-input (%open-compiled file)))
    (%evaluate-compiled standard-input show)))

;;; Makes the borrowed definitions, and returns a stream on the program.
(defun %open-compiled (file)
  (match (%read-compiled file)
    ((name borrowed text)
     (mapc (%read-standard-text borrowed) (function (lambda (form) (eval form))))
     (%source-text text name))))

(defun %evaluate-compiled (stream show)
  (loop (let ((form (%read-form stream)))
          (and (eq form stream) (exit nil))
          (let ((value (eval form))
                (name (%defined-name form '(defun))))
            (and name (definedp name) (%is-lambda (getd name))
                 (putd name (%native-when-called (%code-piece name (getd name)))))
            (and show (print value))))))

(defun code-load (files . libraries)
  "Loads a file that compfile has written, or each of a list of them, and returns files. The
libraries are ignored."
  (mapc (%as-list files)
        (function (lambda (file) (%load-compiled file nil))))
  files)

(defun %as-list (items)
  (cond ((and items (atom items)) (list items))
        (t items)))
