(print (list (gensym "n" 9999) (gensym)))  ; expect: (n9999 n10000)

(defun original () 'called)
(setq original 1)
(putprop 'original 2 'p)
(setq twin (symbol-copy 'original))
(print (list twin (eq twin 'original) (eval twin) (get twin 'p) (funcall twin)))
; expect: (original nil 1 2 called)

(setpname twin "renamed")
(print (list twin (pname twin "again") 'original))  ; expect: (again "again" original)
(print (list (symbol-lessp 'a 'ab) (symbol-greaterp 'a 'ab)))  ; expect: (t nil)
