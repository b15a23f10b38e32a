;; Every character reads back, as a name and inside one.
(defun reads-back (symbol)
  (let ((text (make-string 10 " ")))
    (prin1 (list 'a symbol) (outopen (string-stream text)))
    (catch 'failed
      (let ((err:read '(lambda (culprit place) (throw 'failed nil))))
        (equal (read (inopen (string-stream text))) (list 'a symbol))))))
(defun failures ()
  (do ((code 0 (1+ code)) (failed nil)) ((= code 256) failed)
    (or (and (reads-back (intern (string code)))
             (reads-back (intern (string-append "1" (string code) "1"))))
        (push code failed))))
(print (failures))  ; expect: nil
