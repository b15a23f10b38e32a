;; A default is evaluated only for a slot that is left out, among the caller's variables.
(setq serial 0)
(print (defstruct point "A place." (x 0) y (id (incr serial 1) :read-only t)))  ; expect: point
(defun parts (p) (list (point-x p) (point-y p) (point-id p)))
(print (parts (make-point)))                              ; expect: (0 nil 1)
(print (parts (make-point :id 9 :x nil :y 2)))            ; expect: (nil 2 9)
(print (parts (apply 'make-point '(:x 1 :x 2))))          ; expect: (1 nil 2)
(print (let ((serial 40)) (point-id (make-point :y 1))))  ; expect: 41

(setq p (make-point :x 1))
(setq q (copy-point p))
(defun move (p x) (setf (point-x p) x))
(print (move q 5))                                          ; expect: 5
(print (mapcar (list p q) 'point-x))                        ; expect: (1 5)
(print (mapcar (list p 3 (vector 0) (vector 4)) 'point-p))  ; expect: (t nil nil nil)

;; Code that has run follows a new definition.
(defstruct point y x)
(setq p (make-point))
(move p 7)
(prind p)  ; expect: #(point nil 7)

(defstruct (ship (:conc-name nil) (:constructor launch (name (crew 3))) (:constructor build)
                 (:predicate is-ship) (:copier nil))
  name crew (flag 'none))
(prind (launch "Ark"))                                    ; expect: #(ship "Ark" 3 none)
(print (list (crew (build :crew 2)) (is-ship p)))         ; expect: (2 nil)
(print (mapcar '(make-ship copy-ship ship-p) 'definedp))  ; expect: (nil nil nil)

(defstruct unit)
(print (unit-p (make-unit)))  ; expect: t
