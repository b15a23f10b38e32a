;;; The Hofstadter-Conway sequence, with its terms remembered on one property list.
;;; Term 2^k is 2^(k-1).

(defun conway (n)
  (or (get 'conway-terms n)
      (let* ((previous (conway (1- n)))
             (term (+ (conway previous) (conway (- n previous)))))
        (setf (get 'conway-terms n) term)
        term)))

(defun conway-afresh (n)
  (setf (symbol-plist 'conway-terms) '())
  (setf (get 'conway-terms 1) 1)
  (setf (get 'conway-terms 2) 1)
  (conway n))

(defparameter *rounds* 12000)

(let ((answer (repeat *rounds* #'conway-afresh 128)))
  (check (= answer 64)))
