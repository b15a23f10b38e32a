;; Keys that go by address are found again after they have moved.
(setq table (make-hash-table 'eq) keys nil)
(do ((i 0 (1+ i))) ((= i 300))
  (push (list i) keys)
  (puthash (car keys) i table)
  (and (0= (\ i 100)) (gc)))
(gc)
(print (every keys '(lambda (key) (eq (car key) (gethash key table)))))  ; expect: t
(print (list (hash-table-count table) (gethash (list 0) table)))         ; expect: (300 nil)
