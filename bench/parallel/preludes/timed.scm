;;; Prints the answer's digest, and the microseconds that so many rounds took.

(define (report procedure size rounds)
  (let* ((arguments (input size))
         (start (microseconds)))
    (do ((round 0 (+ round 1))
         (answer #f (finished (apply procedure arguments))))
        ((= round rounds)
         (let ((end (microseconds)))
           (write (digest answer))
           (write-char #\space)
           (write (- end start))
           (newline))))))
