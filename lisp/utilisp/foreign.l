;;; Calling C functions.

(defun program-load (libraries . functions)
  "Defines Lisp functions that call C functions, and returns their names. libraries is a list such
as (""-lm"" ""mine.c""), and each function is (name ""c-name"" (type...) nil result-type). The types
are fix, long, float, single and string."
  (let ((indices (%link-c-functions (%as-list libraries)
                                    (mapcar functions
                                            (function (lambda (each) (%c-signature each)))))))
    (mapcar functions
            (function (lambda (each) (%define-c-function (car each) (third each) (pop indices)))))))

(defun %c-signature (description)
  (or (match description
        ((name c-name types ignored result)
         (and (symbolp name) (or (null types) (consp types)) `(,c-name ,result . ,types)))
        (t nil))
      (%fail 'err:argument-type description
             "expected (name ""c-name"" (type...) nil result-type), got {}")))

(defun %define-c-function (name types index)
  (let ((parameters (mapcar types (function (lambda (type) (symbol (pname type)))))))
    (putd name (%code-piece name `(lambda ,parameters
                                    (,(function %call-c-function) ,index . ,parameters))))))
