;; The result goes back to where it came from, unless the session is killed.
(defmacro typing (commands form)
  `(let ((standard-input (inopen (string-stream ,commands)))) ,form))

(defun f (x) (+ x 1))
(print (f 1))                          ; expect: 2
(print (typing "3 r 3 10 k " (ed f)))  ; expect: nil
(print (typing "3 r 3 20 q " (ed f)))  ; expect: f
(print (f 1))                          ; expect: 21

(defprop s red colour)
(print (typing "r red blue q " (edp s)))  ; expect: (colour blue)

(setq v (vector 2 '((a b) (c d))) i -1)
(print (typing "d 1 q " (edl (vref v (incr i 1)))))  ; expect: (b)
(print (list i (vref v 0) (vref v 1)))               ; expect: (0 (b) (c d))

(print (typing "d 1 q " (use '(a))))  ; expect: (nil)
(print (typing "k " (use '(a))))      ; expect: nil
