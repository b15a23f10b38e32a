; flags: --scheduler interleave --quantum 1
;;; Another process sends this one to a continuation at every step of a return through the frames
;;; that a capture has moved.
(define (climb n k delay)
  (if (= n 0)
      (call/cc (lambda (here) (fork (do ((i 0 (+ i 1))) ((= i delay) (k 'sent)))) 0))
      (+ 1 (climb (- n 1) k delay))))

(define (try delay)
  (call/pcc (lambda (k) (climb 100 k delay) (let wait () (wait)))))

(write (delete-duplicates (map try (iota 40))))  ; expect: (sent)
(newline)
