; flags: --scheduler interleave
;;; A process can be stopped inside any function that calls Lisp code.

(defun spin (name) (mail name 1) (loop))
(defmacro spinning-macro () (spin 'macro))
(starteval ('a (mapcar '(mapcar) 'spin))
           ('b (sort '(1 2) '(lambda (x y) (spin 'sort))))
           ('c (eval '(spin 'eval)))
           ('d (spinning-macro)))
(setq names nil)
(loop (ccr (recmail) (setq names (append names (mapcar (getmail) 'cdr))))
      (and (= (length names) 4) (exit)))
(print (sort names 'string-lessp))  ; expect: (eval macro mapcar sort)
