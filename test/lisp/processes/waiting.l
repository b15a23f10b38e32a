;;; A plain assignment is noticed, whether its maker goes on, sleeps or ends.

(defun await (n) (ccr (= step n) n))
(setq step 0)
(starteval ('one (await 1)) ('two (await 2)) ('three (await 3)))
(ccr (asonwait 1))
(setq step 1)
(loop (and (termp 'one) (exit)))
(setq step 2)
(loop (and (termp 'two) (exit)) (sleep 0.001))
(starteval ('setter (setq step 3)))
(print (ccr (asonterm 1) (sonval 1)))  ; expect: (1 2 3 3)

;;; So is one to the variable that names a process.
(defun idle () (ccr nil))
(setq subject 'idler)
(starteval ('idler (idle)) ('watcher (ccr (termp subject) subject)))
(ccr (waitp 'watcher))
(setq subject 'one)
(print (ccr (termp 'watcher) (procval 'watcher)))  ; expect: one

;;; A wait gives up the regions around it, and takes them again.
(setq inside nil)
(starteval ('visitor (ccr (eq inside 'sleeping) (setq inside 'visited))))
(print (cr (cr (setq inside 'sleeping) (loop (sleep 0) (and (eq inside 'visited) (exit inside))))))  ; expect: visited
