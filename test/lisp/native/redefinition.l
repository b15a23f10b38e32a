; flags: --native all
; modes: default gc-stress

;;; A callee that is in line is redefined in the middle of its caller's loop.
(defun step (n) (+ n 1))
(defun change () (defun step (n) (+ n 100)))
(step 0)
(defun run (total)
  (do ((i 0 (1+ i))) ((= i 6) total)
    (and (= i 3) (change))
    (setq total (step total))))
(print (run 0))  ; expect: 303

;;; So is a builtin that has been open-coded.
(defun head (list) (first list))
(print (head '(1 2)))  ; expect: 1
(putd 'first '(lambda (list) 'mine))
(print (head '(1 2)))  ; expect: mine

;;; Functions of the same shape do not share their constants.
(defun one () 'one)
(defun two () 'two)
(print (list (one) (two) (one)))  ; expect: (one two one)
