;;; A continuation inside a future that means what it would without the future, after section 4.4 of
;;; Komiya and Yuasa's paper on extended continuations.
;;;
;;; By itself it reaches only to the end of the future's work. The extended call joins the parent's
;;; continuation on to it, so the parent runs again with the new value. Only a future that needs
;;; this pays for capturing its parent's continuation.

;; The future's value is (square root retry), and (retry n) goes back to where the root was chosen.
(define (chosen-square)
  (call/cc
   (lambda (parent)
     (future
      (let* ((choice (call/cc (lambda (k) (cons 1 k))))
             (root (car choice))
             (k (cdr choice)))
        (list (* root root) root (lambda (n) (k (cons n k) parent))))))))

(let ((attempt (chosen-square)))
  (write (car attempt))
  (newline)
  (when (< (car attempt) 10)
    ((caddr attempt) (+ (cadr attempt) 1))))

; expect: 1
; expect: 4
; expect: 9
; expect: 16
