;; Each kind of place takes a value, and anything else is refused before it is evaluated.
(setq printlevel 0 l (list 1 2 3 4 5 6 (list 7 8)))
(setl (first l) 'a)
(setl (nth 1 l) 'b)
(setf (cadddr l) 'd)
(setl (sixth l) 'f)
(setl (cdadr (cdr (cddddr l))) nil)
(print l)  ; expect: (a b 3 d 5 f (7))

(setq v (vector 2) table (make-hash-table))
(setl (vref v 0) 'x)
(setl (deref (reference v 1)) 'y)
(print (list (vref v 0) (vref v 1)))                           ; expect: (x y)
(print (setl (gethash 'k table 0) (1+ (gethash 'k table 0))))  ; expect: 1
(print (gethash 'k table))                                     ; expect: 1

(defmacro colour (s) `(property ,s colour))
(defmacro property (s name) `(get ,s ',name))
(setl (colour 'sky) 'blue)
(print (plist 'sky))  ; expect: (colour blue)

(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list 'refused culprit)))))
      (eval form))))
(print (failure '(setl 3 4)))          ; expect: (refused 3)
(print (failure '(setl (last l) 4)))   ; expect: (refused (last l))
(print (failure '(setl (car l l) 4)))  ; expect: (refused (car l l))

;; A program's own gethash may keep its entries anywhere.
(defun gethash (key table) nil)
(print (failure '(setl (gethash 1 table) 4)))  ; expect: (refused (gethash 1 table))
