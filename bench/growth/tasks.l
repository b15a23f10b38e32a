;;; The UtiLisp tasks of run_growth.py. For each, NAME-input makes an input of some size, and NAME
;;; does the work and returns that size.

(defun numbers (size)
  (do ((i 0 (1+ i)) (x 1 (\ (* x 48271) 2147483647)) (items nil (cons x items)))
      ((= i size) items)))
(defun names (size) (mapcar (numbers size) (function number-image)))

(defun reading-input (size)
  (apply 'string-append
         `("(" ,@(mapcar (numbers size) '(lambda (x) "(item 12345 ""text"" (2.5 . 'b)) ")) ")")))
(defun reading (text) (length (read (inopen (string-stream text)))))

(defun compiling-functions-input (size)
  (mapcar (numbers size)
          '(lambda (x) `(lambda (a) (cond ((< a ,x) (list a ,x)) (t (reverse (list a a))))))))
(defun compiling-functions (functions)
  (length (mapcar functions '(lambda (function) (funcall function 0)))))

(defun compiling-one-function-input (size)
  `(lambda (count)
     ,@(mapcar (numbers size) '(lambda (x) `(let ((y ,x)) (and (< 0 y) (setq count (1+ count))))))
     count))
(defun compiling-one-function (function) (funcall function 0))

(defun interning-input (size) (names size))
(defun interning (texts) (length (mapcar texts (function intern))))

(defun sorting-input (size) (numbers size))
(defun sorting (items) (length (sort items (function <))))

(defun appending-strings-input (size) (mapcar (numbers size) '(lambda (x) "0123456789")))
(defun appending-strings (texts)
  (dotimes (i 9) (apply 'string-append texts))
  (// (string-length (apply 'string-append texts)) 10))

(defun collecting-input (size) (mapcar (numbers size) '(lambda (x) (list x (vector 2)))))
(defun collecting (items)
  (dotimes (i 20) (gc))
  (length items))
