;;; The procedures on ports that call procedures. The others are in builtins/pailisp/.

(export-to (scheme base))

(define (call-with-port port proc)
  "Calls proc on port, and closes port if proc returns."
  (call-with-values (lambda () (proc port))
    (lambda results
      (close-port port)
      (apply values results))))

(export-to (scheme file))

(define (call-with-input-file file proc)
  "Calls proc on a port that reads file, and closes the port if proc returns."
  (call-with-port (open-input-file file) proc))

(define (call-with-output-file file proc)
  "Calls proc on a port that writes file, and closes the port if proc returns."
  (call-with-port (open-output-file file) proc))

(define (with-input-from-file file thunk)
  "Calls thunk with a port that reads file as the current input port."
  (call-with-input-file file
    (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

(define (with-output-to-file file thunk)
  "Calls thunk with a port that writes file as the current output port."
  (call-with-output-file file
    (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

(export-to (fuda))

(define (call-with-input-string string proc)
  "Calls proc on a port that reads string."
  (proc (open-input-string string)))

(define (call-with-output-string proc)
  "Calls proc on a new port, and returns a string of what it has written there."
  (let ((port (open-output-string)))
    (proc port)
    (get-output-string port)))

(define (with-input-from-string string thunk)
  "Calls thunk with a port that reads string as the current input port."
  (parameterize ((current-input-port (open-input-string string))) (thunk)))

(define (with-output-to-string thunk)
  "Calls thunk, and returns a string of what it has written to the current output port."
  (call-with-output-string
   (lambda (port) (parameterize ((current-output-port port)) (thunk)))))
