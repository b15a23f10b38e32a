;;; Running the program in a file or a string.

(defvar %load-depth 0 "How many calls of exfile are active.")

(defun exfile (file (show nil))
  "Evaluates each form in the file of that name, and prints the values if show is not nil. The
forms can read the rest of the file from standard-input. A .scm, .ss or .sld file is Scheme, and a
.o file is from compfile."
  (let ((%load-depth (1+ %load-depth)))
    (and (> %load-depth 1000)
         (%fail 'err:open-close (stream file) "files are nested 1000 deep; does one load itself?"))
    (cond ((%is-pailisp-file file) (%load-pailisp file))
          ((%is-compiled-file file) (%load-compiled file show))
          (t (%evaluate-stream (%source-file file) show)))))

(defalias include-file exfile)

(defun exstr (text)
  "Evaluates each form in the string text."
  (%evaluate-stream (%source-text text) nil))

(defun %evaluate-stream (stream show)
  (let ((standard-input stream))
    (loop (let ((form (%read-form stream)))
            (cond ((eq form stream) (exit nil))
                  (show (print (eval form)))
                  (t (eval form)))))))

;; The next form of a program, or the stream itself at its end. An earlier form may have read to the
;; end, which closes the stream. Only lists have source positions, so a variable is put into one.
(defun %read-form (stream)
  (let ((form (cond ((stream-mode stream) (%read-or stream stream)) (t stream))))
    (cond ((and (symbolp form) (not (boundp form)))
           (%place-at-symbol `(,(function eval) ',form) form stream))
          (t form))))

(defun loadfile (name)
  "Evaluates the file name.o, if compfile has written it and name.l is not newer, or else name.l."
  (let ((compiled (string-append name ".o"))
        (source (string-append name ".l")))
    (exfile (cond ((and (%is-compiled-file compiled) (not (%is-newer-file source compiled)))
                   compiled)
                  (t source)))))

(defmacro package-load (name . externals)
  "Is loadfile with a copy of the obvector, so that the symbols which the file introduces
stay hidden. The externals are not new to it, since they have been read here."
  `(,(function %package-load) ,name))

(defun %package-load (name)
  (let ((obvector (vector (vector-length obvector) obvector)))
    (loadfile name)))

(defmacro autoload (names file loader . arguments)
  "Makes the first form that calls one of the list of names evaluate (loader file argument...),
which must define them, as in (autoload (plot) ""plot.l"" exfile). Until then each is a macro."
  `(,(function %autoload) ',names '(,loader ,file . ,arguments)))

(defun %autoload (names form)
  (let ((last nil))
    (mapc names
          (function (lambda (name)
                      (putd name `(macro lambda (%arguments)
                                         (,(function %load-for) ',name %arguments ',form)))
                      (setq last name))))
    last))

;; A stand-in that the file has not replaced would load it for ever.
(defun %load-for (name arguments form)
  (let ((stand-in (getd name)))
    (eval form)
    (and (eq (getd name) stand-in) (make-undefined name))
    (cons name arguments)))

(defvar system_lib_path "" "Where UtiLisp/C keeps its library. It is empty: Fuda's is built in.")
(defvar system_header_path "" "Where UtiLisp/C keeps its C headers. It is empty: Fuda needs none.")
