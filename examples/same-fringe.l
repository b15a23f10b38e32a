;;; Whether two trees have the same leaves in the same order. A process walks each tree, and mails
;;; one leaf whenever it is asked for one, so the walks go no further than the first difference.

(defun receive ()
  (ccr (recmail) (cdar (getmail))))

;;; A leaf travels in a list, and nil marks the end.
(defun answer (message)
  (receive)
  (mail message (parent (self))))

(defun walk (tree)
  (cond ((consp tree) (walk (car tree)) (walk (cdr tree)))
        (tree (answer (list tree)))))

(defun serve-leaves (tree)
  (walk tree)
  (answer nil))

(defun next-leaf (walker)
  (mail 'next walker)
  (receive))

(defun same-fringe (x y)
  (starteval ('left (serve-leaves x)) ('right (serve-leaves y)))
  (prog1 (loop (let ((leaf (next-leaf 'left)))
                 (cond ((not (equal leaf (next-leaf 'right))) (exit nil))
                       ((null leaf) (exit t)))))
    (end-processes)))

(print (same-fringe '(a (b c) ((d))) '((a b) c d)))  ; expect: t
(print (same-fringe '(a (b c)) '(a (c b))))          ; expect: nil
(print (same-fringe '(a b) '(a b c)))                ; expect: nil
