(define (show object) (write object) (newline))

(define (read-all reader port)
  (let ((item (reader port)))
    (if (eof-object? item) '() (cons item (read-all reader port)))))

(define-syntax outcome
  (syntax-rules () ((_ form) (guard (error (#t 'refused)) form))))

(show (read-all read-char (open-input-string "aλ😀")))  ; expect: (#\a #\λ #\😀)
(show (read-all read-line (open-input-string "a\nλ\r\nc\r\rd")))  ; expect: ("a" "λ" "c" "" "d")
(show (read-all (lambda (port) (read-string 2 port)) (open-input-string "λaλλb")))
; expect: ("λa" "λλ" "b")
(show (read-string 0 (open-input-string "")))  ; expect: ""
(let* ((port (open-input-string "λx")) (peeked (peek-char port)))
  (show (list peeked (read-line port))))  ; expect: (#\λ "λx")

(show (read-all (lambda (port) (read-bytevector 2 port)) (open-input-bytevector #u8(1 2 3))))
; expect: (#u8(1 2) #u8(3))
(let* ((bytes (make-bytevector 4 0))
       (count (read-bytevector! bytes (open-input-bytevector #u8(7 255)) 1)))
  (show (list count bytes)))  ; expect: (2 #u8(0 7 255 0))

(let ((port (open-output-bytevector)))
  (write-u8 255 port)
  (write-bytevector #u8(1 2 3 4) port 1 3)
  (show (get-output-bytevector port)))  ; expect: #u8(255 2 3)

(show (with-output-to-string
       (lambda () (write-char #\λ) (write-string "abcd" (current-output-port) 1 3) (newline))))
; expect: "λbc\n"
(show (with-input-from-string "1 2" read))  ; expect: 1

(let ((port (open-input-string "a")))
  (close-port port)
  (close-input-port port)
  (show (list (input-port? port) (input-port-open? port) (outcome (read-char port)))))
; expect: (#t #f refused)
(show (list (outcome (read-u8 (open-input-string "a")))
            (outcome (display 1 (open-output-bytevector)))
            (outcome (display 1 (open-input-string "")))
            (outcome (close-output-port (open-input-string "")))
            (outcome (get-output-string (current-output-port)))
            (outcome (write-string "a" (open-output-string) 2))))
; expect: (refused refused refused refused refused refused)
