;; macro-expand takes one step, and the defining macros put properties.
(defmacro outer (x) (list 'inner x))
(defmacro inner (x) x)
(print (macro-expand outer 1))  ; expect: (inner 1)
(print (exm inner 1))           ; expect: 1

(defprop a (b c) d)
(print (declare (a) special))  ; expect: (a)
(print (plist 'a))             ; expect: (special t d (b c))

(setq count 0)
(defconst k (incr count 1))
(print (list k (get 'k 'constant) count))  ; expect: (1 1 1)

(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list 'refused culprit)))))
      (eval form))))
(print (failure '(macro-expand car x)))  ; expect: (refused car)
(print (failure '(declare (a) fast)))    ; expect: (refused fast)
