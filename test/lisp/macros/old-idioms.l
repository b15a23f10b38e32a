;; What programs written for UtiLisp/C rely on.
(defun truth () t)
(defun later (t) (setq t (1+ t)) (list t (truth)))
(print (later 1))                      ; expect: (2 t)
(print (mapcar '(a) '(lambda (t) t)))  ; expect: (a)
(print t)                              ; expect: t

(print (setq  nil))  ; expect: nil

(defmacro head (a . b) a)
(print (match (getd 'head)
         (('macro 'lambda ('@) ('match '@ clause . rest)) clause)))  ; expect: ((a . b) a)

(setq in (inopen (string-stream "one
ab cd ef")))
(read in)
(read in)
(print (cursor in))  ; expect: 2
