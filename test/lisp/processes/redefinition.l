; flags: --workers 4
;;; Definitions change, and code is compiled, while other threads run it.

(defun version () 0)
(defmacro twice (x) `(+ ,x ,x))
(defun follow (seen)
  (loop (setq seen (max seen (twice (funcall `(lambda () (version))))))
        (and (= seen 200) (exit seen))))
(dotimes (i 4) (starteval ((gensym) (follow 0))))
(dotimes (i 101) (putd 'version `(lambda () ,i)) (sleep 0))
(print (ccr (asonterm 1) (sonval 1)))  ; expect: (200 200 200 200)
