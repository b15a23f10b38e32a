;; A half-read list survives the collections that a read macro causes.
(readmacro "!" '(lambda () (gc) (list 'not (read))))
(setq printlevel 0)
(print '("a" (1.5^100 !b . !!c) "d"))
; expect: ("a" (+0.1500000^+101 (not b) not (not c)) "d")

;; A comma that a read macro reads belongs to the backquote around it.
(setq x 1 xs '(2 3))
(print `(a !,x !(,@xs)))  ; expect: (a (not 1) (not (2 3)))

;; A change of syntax holds for the rest of the object being read.
(readmacro "{" '(lambda () (single-character ":") 'changed))
(print '(a:b { a:b))  ; expect: (a/:b changed a /: b)

;; The standard macros can be moved to other characters, and called.
(readmacro "%" (vref macrotable 96))
(set-unquote-character "~")
(print %(a ~x ~@xs))  ; expect: (a 1 2 3)
(defun run-macro (character text)
  (let ((standard-input (inopen (string-stream text))))
    (funcall (vref macrotable (character character)))))
(print (run-macro "'" "a "))        ; expect: (quote a)
(print (run-macro "`" "(a ,b) "))   ; expect: (list (quote a) b)
(print (run-macro "#" "x10 "))      ; expect: 16
(print (let ((standard-input (inopen (string-stream "Tab 0ff "))))
         (list (readchar) (tyi) (readfix 16))))
; expect: (9 32 255)
