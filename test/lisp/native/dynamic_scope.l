; flags: --native all
; modes: default gc-stress observe-all

;;; A callee reads and sets the variables of native frames, in line or not.
(defun peek () secret)
(defun poke (value) (setq secret value))
(defun inner (n) (poke (+ (peek) n)))
(defun outer (secret) (inner 1) (inner 2) secret)
(print (list (outer 10) (outer 20)))  ; expect: (13 23)

;;; A global variable comes to be bound after code that reads it is native.
(setq level 'global)
(defun level-now () level)
(print (level-now))  ; expect: global
(defun with-level (level) (level-now))
(print (with-level 'bound))  ; expect: bound

;;; Catchers that native frames have set up are found, innermost first.
(defun thrower (tag) (throw tag tag))
(defun nest (n tag) (cond ((= n 0) (thrower tag)) (t (list n (catch n (nest (1- n) tag))))))
(print (nest 3 2))  ; expect: (3 (2 2))
(print (catch 'out (nest 3 'out)))  ; expect: out

;;; return crosses calls.
(defun leaver (x) (return x))
(defun in-prog (x) (prog () (leaver x) (return 'missed)))
(print (list (in-prog 1) (in-prog 2)))  ; expect: (1 2)
