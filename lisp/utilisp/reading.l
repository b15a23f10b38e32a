;;; Reading. The reader is in C++, and comes back here whenever a Lisp function must be called.

(defun read ((stream standard-input))
  "Reads the next object from stream."
  (%finish-read (%begin-read stream) stream))

;; As read, but the result at the end of the input is end.
(defun %read-or (stream end)
  (%finish-read (%begin-read stream end) stream))

(defun %finish-read (result stream)
  (cond ((%awaited-call result)
         (let ((standard-input stream))
           (loop (let ((call (%awaited-call result)))
                   (or call (exit result))
                   (setq result (%resume-read result stream (apply (car call) (cdr call))))))))
        (t result)))

;;; The standard read macros. The reader does their work itself when it finds their names in the
;;; macrotable, so these run only when a program calls them.

(defun readquote ()
  "The read macro of the quote: reads x, and returns (quote x)."
  (list 'quote (read)))

(defun read:backquote ()
  "The read macro of the backquote: reads a template, and returns the form that builds it."
  (convert-back-quote (read)))

(defun read:comma ()
  "The read macro of the comma: reads a form, or @ and a form, and marks it for the backquote."
  (%mark-comma (and (eq (tyipeek) #\@) (tyi)) (read)))

(defun readsharp ()
  "The read macro of #: reads the rest of #'f, #(...), #\a, #x, #o, #b, #! or a symbol."
  (%finish-read (%begin-sharp standard-input) standard-input))

(defun readfix ((radix 16))
  "Reads an integer in two's complement, as after #x, #o or #b. radix is 16, 8 or 2."
  (or (%parse-twos-complement (%read-token) radix)
      (%fail 'err:read standard-input "expected digits of the radix")))

(defun readchar ()
  "Reads a character or its name, as after #\, and returns its code."
  (or (%parse-character (%read-token))
      (%fail 'err:read standard-input "expected a character or its name")))

;; One character, and the rest of its token unless it is a delimiter.
(defun %read-token ()
  (let ((codes (list (tyi))))
    (or (%delimiterp (car codes))
        (loop (and (%delimiterp (tyipeek)) (exit))
              (push (tyi) codes)))
    (apply (function string-append) (mapcar (nreverse codes) (function string)))))

(defun %delimiterp (code)
  (0< (logand (vref readtable code) #x08000)))

(defun set-backquote-character (character)
  "Makes character read as the backquote does."
  (readmacro character 'read:backquote))

(defun set-unquote-character (character)
  "Makes character read as the comma does."
  (readmacro character 'read:comma))
