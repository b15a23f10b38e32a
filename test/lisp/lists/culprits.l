;; The culprit is the atom at which the walk stops.
(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list culprit place)))))
      (eval form))))

(print (failure '(cadadr '(1 (2 . 3)))))       ; expect: (3 C#cadadr)
(print (failure '(apply 'cdddar '(((1 . a))))))  ; expect: (a C#cdddar)
(print (failure '(seventh '(1 2 3 4 5 6))))    ; expect: (nil C#seventh)
(print (failure '(nth 1 '(a . b))))            ; expect: (b C#nth)
(print (failure '(nthcdr -1 nil)))             ; expect: (-1 C#nthcdr)
(print (failure '(assoc "k" '(("j") 5))))      ; expect: (5 C#assoc)
(print (failure '(last "s")))                  ; expect: ("s" C#last)
