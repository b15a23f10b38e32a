;; Limits end a circular list, and 0 is no limit.
(setq ring (list 'a 'b))
(rplacd (cdr ring) ring)
(prind ring 80 nil 0 4)        ; expect: (a b a ???)
(rplaca ring ring)
(prind ring 80 nil 1 3)        ; expect: (? b ???)
(prind '(a (b (c))) 80 nil 2)  ; expect: (a (b ?))

(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list 'refused culprit)))))
      (eval form))))
(print (failure '(prind 'a nil)))        ; expect: (refused nil)
(print (failure '(prind 'a 80 nil -1)))  ; expect: (refused -1)

;; What is written reads back, at every width.
(defun round-trip (x width)
  (let ((text (make-string 40000)))
    (let ((standard-output (outopen (string-stream text))))
      (prind x width)
      (close standard-output))
    (read (inopen (string-stream text)))))
(setq form '(prog (a b) top (setq a "one ""two""" b '(c . d)) (let ((e/ f #'g)) (quote) . h)))
(print (every '(0 1 7 20 41 45 60) '(lambda (width) (equal form (round-trip form width)))))  ; expect: t
(setq deep nil)
(dotimes (i 300) (setq deep (list deep)))
(print (equal deep (round-trip deep 40)))        ; expect: t
(prind (list (vector 0) (vector 2 '(quote a))))  ; expect: (#() #(quote a))
