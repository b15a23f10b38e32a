(defun failure (form)
  (catch 'failed
    (let ((err:argument-type '(lambda (culprit place) (throw 'failed (list 'wrong culprit))))
          (err:undefined-function '(lambda (name place) (throw 'failed (list 'undefined name)))))
      (eval form))))

(defmacro twice (x) `(* 2 ,x))
(defun peek-at () secret)
(defun scaled (secret (more 0)) (+ (twice (peek-at)) more))

(print (compile scaled peek-at twice car))  ; expect: (scaled peek-at twice car)
(print (list (codep (getd 'scaled)) (predefinedp 'scaled) (funcname (getd 'scaled))))
; expect: (t nil scaled)
(print (list (minarg (getd 'scaled)) (maxarg (getd 'scaled))))  ; expect: (1 2)

;;; Scope stays dynamic, and every check stays.
(setq typecheck nil)
(print (list (scaled 4) (mapcar '(1 2) 'scaled) (apply (getd 'scaled) '(1 1))))  ; expect: (8 (2 4) 3)
(print (failure '(scaled 'a)))  ; expect: (wrong a)

;;; A second compile keeps what revert needs.
(compile scaled)
(print (revert scaled twice))     ; expect: (scaled twice)
(print (car (getd 'scaled)))      ; expect: lambda
(print (scaled 5))                ; expect: 10

(defun peek-at () 100)
(print (scaled 5))                ; expect: 200

;;; The relocatable form survives printing.
(setq text (make-string 200 32))
(let ((printlevel 0) (printlength 0))
  (prin1 (get 'scaled 'compiled-code) (outopen (string-stream text))))
(putd 'copy (load-code (read (inopen (string-stream text)))))
(print (list (copy 1 1) (codep (getd 'copy))))  ; expect: (201 t)
(print (failure '(load-code '(f 0 (2) ((lambda ()))))))  ; expect: (wrong (f 0 (2) (?)))

;;; Nothing is compiled unless all can be.
(print (failure '(compile peek-at absent)))  ; expect: (undefined absent)
(print (codep (getd 'peek-at)))              ; expect: nil
(print (failure '(compile 5)))               ; expect: (wrong 5)

(declare (a b) special)
(declare (a) fix-value)
(print (list (get 'b 'special) (reset-compilation-flags) (plist 'a)))  ; expect: (t nil nil)
