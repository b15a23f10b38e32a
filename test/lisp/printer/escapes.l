;; Every one-character name reads back, alone and inside a longer one.
(defun reads-back (symbol)
  (let ((text (make-string 10 " ")))
    (prin1 (list 'a symbol) (outopen (string-stream text)))
    (equal (read (inopen (string-stream text))) (list 'a symbol))))
(defun failures ()
  (do ((code 0 (1+ code)) (failed nil)) ((= code 256) failed)
    (or (and (reads-back (intern (string code)))
             (reads-back (intern (string-append "1" (string code) "1"))))
        (push code failed))))
(print (failures))  ; expect: nil

(print (let ((readtable (vector 256 readtable)))
         (vset readtable #\\ (vref readtable #\/))
         (vset readtable #\/ (vref readtable #\a))
         (failures)))
; expect: nil
