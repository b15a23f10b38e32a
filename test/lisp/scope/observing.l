;;; A name becomes observed while frames that bind it are running.

(defun peek () x)
(defun poke (value) (setq x value))

(defun descend (x depth)
  (cond ((0= depth) (dotimes (i 30000) (poke (1+ (peek)))) x)
        (t (list (descend (* x 10) (1- depth)) x))))
(setq x 'global printlevel 0)
(print (descend 1 3))  ; expect: (((31000 100) 10) 1)
(print (peek))  ; expect: global

;;; make-unbound observes at once, so each of these mends frames in a different state.
(defun forget (name) (let ((old (eval name))) (make-unbound name) (set name old)))

(defun in-arguments (a) (list a (forget 'a) (progn (setq a 2) a)))
(print (in-arguments 1))  ; expect: (1 1 2)

(defun in-default (b (c (forget 'b))) (list b c))
(print (list (in-default 3) (in-default 3 4)))  ; expect: ((3 3) (3 4))

(defun in-catch (d) (catch 'k (let ((d 5)) (forget 'd) (throw 'k nil))) d)
(print (in-catch 4))  ; expect: 4
(print (boundp 'd))  ; expect: nil

(defun in-loop (e n) (cond ((0= n) e) (t (in-loop (1+ (forget 'e)) (1- n)))))
(print (in-loop 0 1000))  ; expect: 1000

(defun in-cleanup (g) (catch 'k (unwind-protect (throw 'k g) (forget 'g) (setq g 'late))))
(print (in-cleanup 'early))  ; expect: early

;;; A new object stored in an old frame must survive the next collection of the nursery.
(defun churn () (dotimes (i 400000) (cons i i)))
(defun store-from-afar () (churn) (set 'far (list 1 2 3)) (churn))
(defun hold (far) (store-from-afar) far)
(print (hold nil))  ; expect: (1 2 3)
