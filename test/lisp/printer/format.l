(format "/s /c /b/t|///n" "a" "a" 65 10)  ; expect: "a" a A   |/

(defun try (form)
  (print (catch 'failed
           (let ((err:argument-type '(lambda (culprit place) (throw 'failed 'pattern)))
                 (err:number-of-arguments '(lambda (culprit place) (throw 'failed 'arguments))))
             (eval form)))))
(try '(format "/q"))       ; expect: pattern
(try '(format "ends /"))   ; expect: pattern
(try '(format (text)))     ; expect: pattern
(try '(format "/s /s" 1))  ; expect: arguments
