(defun try (text)
  (print (catch 'failed
           (let ((err:read '(lambda (culprit place) (throw 'failed 'malformed)))
                 (err:end-of-file '(lambda (culprit place) (throw 'failed 'end))))
             (read (inopen (string-stream text)))))))

(try "(. a)")         ; expect: a
(try "(a .)")         ; expect: malformed
(try "(a . b . c)")   ; expect: malformed
(try "(a . b (c))")   ; expect: malformed
(try "(a ')")         ; expect: malformed
(try "' ")            ; expect: end
(try "'a")            ; expect: malformed
(try "#(a ")          ; expect: malformed
(try "#\Nonesuch ")   ; expect: malformed
(try "a/")            ; expect: malformed
(try "abc")           ; expect: malformed
(try """abc""")       ; expect: malformed
(try "(abc)")         ; expect: (abc)
(try ")) ")           ; expect: end
(try "; a comment")   ; expect: end
(try "#! a comment")  ; expect: end
