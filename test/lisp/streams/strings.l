;; A string stream follows its string through collections, and sees changes to it.
(setq text (string-append "ab" "cd"))
(setq in (inopen (string-stream text)))
(print (tyi in))  ; expect: 97
(gc)
(sset text 1 120)
(print (tyi in))  ; expect: 120

(setq out (outopen (string-stream text)))
(princ "1" out)
(gc)
(print (catch 'failed
         (let ((err:io '(lambda (culprit place) (throw 'failed (list (eq culprit out) place)))))
           (princ "23456" out))))
; expect: (t C#princ)
(print text)  ; expect: "1234"

(mapc openfiles 'close)
(print (list openfiles (stream-mode in) (stream-mode out)))  ; expect: (nil nil nil)
