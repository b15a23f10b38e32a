;;; A lost update. Two clerks each pay 1 into an account twenty times, but a clerk can be pre-empted
;;; between reading the balance and writing it. With --scheduler interleave each finishes within one
;;; turn, and the fault stays hidden. This finds the seeds that show it:
;;;
;;;   for seed in $(seq 20); do fuda --seed $seed examples/race.l || echo "seed $seed"; done
;;;
;;; The same seed then fails in the same way every time. The cure is (cr (pay-in 1)).

(defun credited (old amount)
  (+ old amount))

(defun pay-in (amount)
  (setq balance (credited balance amount)))

(defun clerk (payments)
  (dotimes (i payments)
    (pay-in 1)))

(let ((balance 0))
  (starteval ('first (clerk 20)) ('second (clerk 20)))
  (ccr (asonterm (self)))
  (format "balance: /s/n" balance)
  (or (= balance 40) (abend)))

; flags: --scheduler interleave
; expect: balance: 40
