(defun bracket (number slashify)
  (princ "<")
  (print:fixnum number slashify)
  (princ ">"))

(setq print:fixnum 'bracket printlevel 3 printlength 5)
(print '(1 "a" (2 (3)) . 4))  ; expect: (<1> "a" (<2> ?) . <4>)
(princ '("a" b/ c 3 4 5 6))
(terpri)                      ; expect: (a b c <3> <4> ???)

;; The hook's output goes to the stream being printed to.
(setq text (make-string 6 "."))
(prin1 '(7) (outopen (string-stream text)))
(print text)  ; expect: "(<7>)."
