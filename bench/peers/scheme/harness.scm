;;; Precedes every program.

;; The variable is assigned, so no compiler knows which procedure a call of it reaches. It can
;; neither fold the arguments into the program nor drop a round whose value is unused.
(define opaque-apply #f)
(set! opaque-apply apply)

(define (repeat count procedure . arguments)
  (do ((i 0 (+ i 1))
       (answer #f (opaque-apply procedure arguments)))
      ((= i count) answer)))

(define (check correct)
  (unless correct
    (display "wrong answer\n" (current-error-port))
    (exit 1)))
