;;; Running the program in a file or a string.

(defun exfile (file (show nil))
  "Evaluates each form in the file of that name, and prints the values if show is not nil. The
forms can read the rest of the file from standard-input."
  (%evaluate-stream (%source-file file) show))

(defalias include-file exfile)

(defun exstr (text (show nil))
  "Evaluates each form in the string text, and prints the values if show is not nil."
  (%evaluate-stream (%source-text text) show))

;; A form may read the stream to its end, which closes it.
(defun %evaluate-stream (stream show)
  (let ((standard-input stream))
    (loop (let ((form (cond ((stream-mode stream) (%read-or stream stream)) (t stream))))
            (cond ((eq form stream) (exit nil))
                  (show (print (eval form)))
                  (t (eval form)))))))

(defun loadfile (name)
  "Evaluates the file name.l."
  (exfile (string-append name ".l")))

(defmacro package-load (name . externals)
  "Evaluates the file name.l with a copy of the obvector, so that the symbols which it introduces
stay hidden. The externals are not new to it, since they have been read here."
  `(,(function %package-load) ,name))

(defun %package-load (name)
  (let ((obvector (vector (vector-length obvector) obvector)))
    (loadfile name)))

(defmacro autoload (name . names)
  "Makes the first form that calls one of names evaluate the file name.l, which must define them.
Until then each of them is a macro."
  `(,(function %autoload) ,name ',names))

(defun %autoload (name names)
  (mapc names
        (function (lambda (symbol)
                    (putd symbol `(macro lambda (%arguments)
                                         (,(function %load-for) ',symbol %arguments ',name))))))
  names)

;; The stand-in is removed first, so that a file which does not define the name is loaded only once.
(defun %load-for (symbol arguments name)
  (let ((stream (%source-file (string-append name ".l"))))
    (make-undefined symbol)
    (%evaluate-stream stream nil)
    (cons symbol arguments)))
