(help 'gccount)
; expect: (gccount)  [function]
; expect:   The number of collections so far.

(help 'toplevel)
; expect: (toplevel)  [function]
; expect:   Leaves every call and break loop, undoes all bindings, and calls the value
; expect:   of toplevel.
; expect: toplevel  [variable]
; expect:   The function of no arguments that serves as the top level. Its value is
; expect:   utilisp.

;;; A program's own definition hides Fuda's.
(defun gctime (a (b 1)) "My own." a)
(help 'gctime)
; expect: (gctime a (b 1))  [function]
; expect:   My own.

(help 'gccuont)  ; expect: gccuont is not defined; did you mean gccount?
(help '%main)    ; expect: %main is not defined.

(setq my-heapfree 3)
(apropos "HEAPFREE")
; expect: (heapfree)  [function]
; expect: (heapfreeK)  [function]
; expect: my-heapfree  [variable]
(apropos "%conversing")  ; expect: No defined name contains %conversing.

(defun first-of (x) (car x))
(setq text (make-string 4000))
(let ((standard-output (outopen (string-stream text)))) (disassemble 'first-of))
(print (numberp (string-search "Car" text)))  ; expect: t
