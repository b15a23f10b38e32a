; stderr: car: expected a cons, got 5
; stderr: in process faulty, which ends
; stderr: there is no catch for the tag out

(defun faulty () (cr (car 5)))
(defun tidy () (unwind-protect (terminate 'early) (setq tidied t)) 'late)
(catch 'out (starteval ('faulty (faulty)) ('tidy (tidy)) ('thrower (throw 'out 1)))
  (print (ccr (asonterm 1) (list (sonval 1) tidied))))  ; expect: ((undef early undef) t)
(terminate nil)
(print 'not-reached)
