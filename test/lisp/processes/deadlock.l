; status: 1
; stderr: deadlock
; stderr: left (2): waiting for (recmail) (deadlock.l:8)
; stderr: right (3): waiting for flag (deadlock.l:9)
; stderr: main (1): waiting for (asonterm (self)) (deadlock.l:12)
; expect: before

(defun left () (ccr (recmail)))
(defun right () (ccr flag))
(setq flag nil)
(starteval ('left (left)) ('right (right)))
(ccr (progn (print 'before) t)) (ccr (asonterm (self)))
