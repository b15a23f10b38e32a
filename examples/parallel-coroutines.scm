;;; Coroutines with parallelism, after section 4.3 of Komiya and Yuasa's paper on extended
;;; continuations. The main program takes turns with a group of three coroutines, which run at the
;;; same time as each other. Between turns they are only continuations: no process waits.
;;;
;;; Each looks through every third number for the longest Collatz sequence. The main program sends
;;; how far to go, and gets back the best so far.

(define-record-type pause
  (make-pause reply resume)
  pause?
  (reply pause-reply)
  (resume pause-resume))

;; Ends the coroutine's turn with a reply. Its next turn begins by calling `proceed` with a message.
(define (pause-with reply proceed)
  (let ((message (call/cc (lambda (resume) (make-pause reply resume)))))
    (if (pause? message) message (proceed message))))

;; Gives each coroutine a turn, and returns their next pauses. A plain (resume message) would end
;; the new future's process with nothing determined; the extended call brings the result back.
(define (resume-all pauses message)
  (map (lambda (pause) (future (call/cc (lambda (back) ((pause-resume pause) message back)))))
       pauses))

(define (collatz-steps n)
  (do ((n n (if (even? n) (quotient n 2) (+ (* 3 n) 1)))
       (steps 0 (+ steps 1)))
      ((= n 1) steps)))

;; Of two lists (number steps).
(define (better one other)
  (if (< (cadr one) (cadr other)) other one))

(define (seeker first)
  (let seek ((n first) (best '(1 0)) (limit 0))
    (if (< n limit)
        (seek (+ n 3) (better best (list n (collatz-steps n))) limit)
        (pause-with best (lambda (limit) (seek n best limit))))))

(do ((limit 10 (* limit 10))
     (group (map (lambda (first) (future (seeker first))) '(1 2 3))))
    ((> limit 1000))
  (set! group (resume-all group limit))
  (write (list 'below limit (reduce better #f (map pause-reply group))))
  (newline))

; expect: (below 10 (9 19))
; expect: (below 100 (97 118))
; expect: (below 1000 (871 178))
