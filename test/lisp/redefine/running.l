;;; A running function sees a new definition at its next call, but keeps one that it has fetched.

(defun f (x) (list 'old x))
(defun change () (defun f (x) (list 'new x)))
(defun caller () (list (f (f (change))) (f 1)))
(setq printlevel 0)
(print (caller))  ; expect: ((old (old f)) (new 1))

(defun g (x) x)
(defun into-macro () (defmacro g (x) `',x) nil)
(defun macro-caller () (list (g (+ 1 1)) (into-macro) (g (car 1))))
(print (macro-caller))  ; expect: (2 nil (car 1))
(print (macro-caller))  ; expect: ((/+ 1 1) nil (car 1))

(print (progn (length nil) (defun length (list) 'mine) (length nil)))  ; expect: mine

(defun flip () 0)
(print (do ((i 0 (1+ i)) (sum 0 (+ sum (flip)))) ((= i 300) sum)
         (putd 'flip `(lambda () ,i))))  ; expect: 44850
