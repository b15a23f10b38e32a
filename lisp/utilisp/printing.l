;;; Printing. It is one call of the printer in C++, unless a print: variable has been changed.

(defun print (x (stream standard-output))
  "Writes x so that it can be read back, and a newline. Returns x."
  (or (%print x stream t t)
      (progn (%print-with-hooks x stream t) (terpri stream)))
  x)

(defun prin1 (x (stream standard-output))
  "Writes x so that it can be read back, and returns it."
  (or (%print x stream t nil) (%print-with-hooks x stream t))
  x)

(defun princ (x (stream standard-output))
  "Writes x with no slashes in symbols and no quotes around strings, and returns it."
  (or (%print x stream nil nil) (%print-with-hooks x stream nil))
  x)

;;; Printing through the print: variables.

(defvar %print-depth 1 "The level of the object that print:object is printing.")

(defun %print-with-hooks (x stream slashify)
  (let ((standard-output stream) (%print-depth 1))
    (print:object x slashify)))

(defun print:object (x slashify)
  "Writes x to standard-output with the function in the print: variable of its type. Returns x."
  (funcall (or (%print-hook x) (function %print-plainly)) x slashify)
  x)

(defun print:cons (x slashify)
  "Writes the list x to standard-output, and each element with print:object."
  (cond ((%reaches %print-depth printlevel) (tyo "?"))
        (t (let ((%print-depth (1+ %print-depth)))
             (tyo "(")
             (%print-elements x slashify)
             (tyo ")"))))
  x)

(defun %reaches (count limit)
  (and (fixp limit) (neq limit 0) (>= count limit)))

(defun %print-elements (rest slashify)
  (let ((count 1))
    (loop (and (%reaches count printlength) (exit (%print-plainly "???" nil)))
          (print:object (car rest) slashify)
          (setq rest (cdr rest) count (1+ count))
          (or rest (exit))
          (tyo " ")
          (cond ((atom rest)
                 (%print-plainly ". " nil)
                 (exit (print:object rest slashify)))))))

(defun print:fixnum (x slashify)
  "Writes the fixnum x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:bignum (x slashify)
  "Writes the bignum x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:flonum (x slashify)
  "Writes the flonum x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:symbol (x slashify)
  "Writes the symbol x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:string (x slashify)
  "Writes the string x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:vector (x slashify)
  "Writes the vector x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:reference (x slashify)
  "Writes the reference x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:stream (x slashify)
  "Writes the stream x to standard-output in the standard way."
  (%print-plainly x slashify))

(defun print:code (x slashify)
  "Writes the code piece x to standard-output in the standard way."
  (%print-plainly x slashify))

;;; Formatted printing.

(defmacro format (pattern . arguments)
  "Writes the literal string pattern, in which /s prints the next argument as prin1 does, /c as
princ, /b as tyo and /g as prind; /t tabs to the next argument, /n is a newline and // a slash."
  (let ((forms nil) (start 0) (end (string-length pattern)))
    (loop (let ((slash (or (string-search-char "/" pattern start) end)))
            (and (< start slash) (push `(princ ,(substring pattern start slash)) forms))
            (and (= slash end) (exit `(progn ,@(nreverse forms) nil)))
            (let ((directive (%format-directive pattern (1+ slash))))
              (cond ((consp directive) (push directive forms))
                    ((consp arguments) (push (list directive (pop arguments)) forms))
                    (t (%fail 'err:number-of-arguments nil
                              "the pattern has more directives than there are arguments"))))
            (setq start (+ slash 2))))))

;; A form, or the function to call on the next argument.
(defun %format-directive (pattern index)
  (selectq (and (< index (string-length pattern)) (sref pattern index))
    ((#\s #\S) 'prin1)
    ((#\c #\C) 'princ)
    ((#\b #\B) 'tyo)
    ((#\g #\G) 'prind)
    ((#\t #\T) 'tab)
    ((#\n #\N) (list 'terpri))
    ((#\/) (list 'princ "/"))
    (t (%fail 'err:argument-type pattern
              "expected s, c, b, g, t, n or / after each slash in {}"))))
