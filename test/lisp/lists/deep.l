;; Nesting is limited by the heap alone.
; modes: default
(defun nest (depth leaf)
  (do ((i 0 (1+ i)) (tree leaf (list tree "s"))) ((= i depth) tree)))
(defun leaf-of (tree)
  (do ((tree tree (car tree))) ((atom tree) tree)))

(setq tree (nest 1000000 'old))
(setq same (copy tree))
(setq changed (subst 'new 'old tree))
(gc)
(print (list (equal tree same) (equal tree changed)))   ; expect: (t nil)
(print (list (leaf-of tree) (leaf-of changed)))         ; expect: (old new)
(print (= (hash tree) (hash same)))                     ; expect: t
(print (length (member same (list changed tree 'end))))  ; expect: 2
