; modes: default
;; Reading and writing take no C stack, and no time beyond the length of the text.
(define depth 1000000)

(define (nest wrap)
  (do ((i 0 (+ i 1)) (object 'core (wrap object))) ((= i depth) object)))

(define (text-of writer object)
  (call-with-output-string (lambda (port) (writer object port))))

(define (check writer object)
  (let ((text (text-of writer object)))
    (write (list (string-length text) (equal? object (read (open-input-string text)))))
    (newline)))

(check write (nest list))           ; expect: (2000004 #t)
(check write-shared (nest vector))  ; expect: (3000004 #t)

(define ring (make-list depth 0))
(set-cdr! (list-tail ring (- depth 1)) ring)
(check write ring)  ; expect: (2000010 #t)

(write (length (read (open-input-string (string-append (make-string depth #\') "a")))))
(newline)  ; expect: 2
