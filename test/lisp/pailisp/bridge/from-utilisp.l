(exfile "library.ss")
(print (funcall (pailisp 'shout) "hey"))  ; expect: "HEY!"
(putd 'evenp* (pailisp 'even?))
(print (list (evenp* 2) (evenp* 3)))  ; expect: (t nil)
(print (pailisp-eval '(exact->inexact (// 1 4))))  ; expect: +0.2500000^+00
(print (funcall (pailisp 'map) (getd 'add1) '(1 2)))  ; expect: (2 3)
(print (mapcar (list nil (pailisp-boolean nil)) (pailisp 'not)))  ; expect: (nil t)

;; A generator that one call starts goes on in the next.
(print (list (pailisp-eval '(next)) (pailisp-eval '(next))))  ; expect: (1 2)

(defun give-up (culprit place) (throw 'error culprit))
(print (catch 'error (let ((err:argument-type 'give-up))
                       (pailisp-eval '(wound (lambda () (car 5)))))))
; expect: after
; expect: 5
(print (catch 'error (let ((err:raise 'give-up)) (pailisp-eval '(error "bad" 1)))))
; expect: ("bad" 1)

; status: 1
; stderr: library.ss:2:37: string-upcase: expected a string, got 5
(funcall (pailisp 'shout) 5)
