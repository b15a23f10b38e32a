;; A faulty form defines nothing, and a faulty call changes nothing.
(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list 'refused culprit)))))
      (eval form))))
(print (failure '(defstruct 3 x)))                       ; expect: (refused 3)
(print (failure '(defstruct a x x)))                     ; expect: (refused x)
(print (failure '(defstruct a (x 1 :colour red))))       ; expect: (refused (:colour red))
(print (failure '(defstruct (a (:include b)) x)))        ; expect: (refused (:include b))
(print (failure '(defstruct (a (:constructor b (1))))))  ; expect: (refused 1)
(print (definedp 'make-a))                               ; expect: nil

(defstruct a (x 1 :read-only t))
(defstruct b y)
(print (failure '(make-a :y 1)))            ; expect: (refused :y)
(print (failure '(setl (a-x (make-a)) 2)))  ; expect: (refused x)
(print (failure '(setl (b-y "text") 2)))    ; expect: (refused "text")
(print (catch 'failed
  (let ((err:number-of-arguments '(lambda (culprit place) (throw 'failed culprit))))
    (make-a :x))))                          ; expect: :x

(a-x (make-b))
; status: 1
; stderr: expected a structure of type a
