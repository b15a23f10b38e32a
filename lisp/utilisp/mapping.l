;;; The functions that take a function. Each list ends at its first atom.

;;; The compiler turns these six into loops when they are given a literal lambda expression.

(defun map (list function)
  "Calls the function on the list and on each of its tails, and returns the list."
  (map list (function (lambda (tail) (funcall function tail)))))

(defun mapc (list function)
  "Calls the function on each element, and returns the list."
  (mapc list (function (lambda (item) (funcall function item)))))

(defun maplist (list function)
  "The list of the function's values for the list and each of its tails."
  (maplist list (function (lambda (tail) (funcall function tail)))))

(defun mapcar (list function)
  "The list of the function's values for the elements."
  (mapcar list (function (lambda (item) (funcall function item)))))

(defun mapcon (list function)
  "Like maplist, but joins the values as nconc does."
  (mapcon list (function (lambda (tail) (funcall function tail)))))

(defun mapcan (list function)
  "Like mapcar, but joins the values as nconc does."
  (mapcan list (function (lambda (item) (funcall function item)))))

(defun mapv (vector function)
  "Calls the function on a reference to each element, and returns the vector."
  (dotimes (i (vector-length vector) vector)
    (funcall function (reference vector i))))

(defun mapvector (vector function)
  "A new vector of the function's values for the elements."
  (let ((result (vector (vector-length vector))))
    (dotimes (i (vector-length vector) result)
      (vset result i (funcall function (vref vector i))))))

(defun mem (predicate item list)
  "The first tail of the list for whose car (predicate item car) holds, or nil."
  (cond ((atom list) nil)
        ((funcall predicate item (car list)) list)
        (t (mem predicate item (cdr list)))))

(defun ass (predicate item alist)
  "The first pair of the association list for whose key (predicate item key) holds, or nil."
  (cond ((atom alist) nil)
        ((funcall predicate item (caar alist)) (car alist))
        (t (ass predicate item (cdr alist)))))

(defun every (list predicate)
  "Whether the predicate holds for every element."
  (cond ((atom list) t)
        ((funcall predicate (car list)) (every (cdr list) predicate))))

(defun some (list predicate)
  "The first tail of the list for whose car the predicate holds, or nil."
  (cond ((atom list) nil)
        ((funcall predicate (car list)) list)
        (t (some (cdr list) predicate))))

(defun filter (list predicate)
  "A new list of the elements for which the predicate holds."
  (let ((kept nil))
    (mapc list (function (lambda (item) (and (funcall predicate item) (push item kept)))))
    (nreverse kept)))

(defun sort (list predicate)
  "A new list of the elements, ordered so that none satisfies (predicate it an-earlier-one). Equal elements keep their order."
  (let ((count (length list)))
    (and (0< count)
         (let ((items (vector count list)))
           (%merge-sort (vector count items) items 0 count predicate)
           (do ((i (1- count) (1- i))
                (sorted nil (cons (vref items i) sorted)))
               ((0> i) sorted))))))

;;; Sorts a range into `to`. Both vectors start with the same elements in that range.
(defun %merge-sort (from to start end predicate)
  (and (> (- end start) 1)
       (let ((middle (// (+ start end) 2)))
         (%merge-sort to from start middle predicate)
         (%merge-sort to from middle end predicate)
         (do ((left start) (right middle) (i start (1+ i)))
             ((= i end))
           (cond ((and (< right end)
                       (or (= left middle) (funcall predicate (vref from right) (vref from left))))
                  (vset to i (vref from right))
                  (incr right 1))
                 (t (vset to i (vref from left))
                    (incr left 1)))))))
