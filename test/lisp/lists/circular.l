;; What has an answer on circular data gives it, and what has none runs out of heap.
; flags: --max-heap 16M
; modes: default
(defun outcome (form)
  (catch 'failed
    (let ((err:heap-exhausted '(lambda (culprit place) (throw 'failed 'exhausted))))
      (eval form))))
(defun knot () (let ((cell (list nil 1))) (rplaca cell cell)))

(setq ring (list 1 2 3))
(nconc ring ring)
(print (list (nth 100 ring) (fixp (hash ring)) (fixp (hash (knot)))))  ; expect: (2 t t)
(print (outcome '(append ring nil)))                                   ; expect: exhausted
(print (outcome '(copy (knot))))                                       ; expect: exhausted
(print (car (nreverse ring)))                                          ; expect: 1
