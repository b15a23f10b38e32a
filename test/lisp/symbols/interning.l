;; A symbol is entered itself if its name is free.
(setq loose (symbol "not-yet-read"))
(print (eq loose (intern loose)))          ; expect: t
(print (eq loose 'not-yet-read))           ; expect: t
(print (eq 'car (intern (symbol "car"))))                          ; expect: t

;; The table keeps a name of its own.
(setq name (string-append "mutable"))
(setq interned (intern name))
(sset name 0 "X")
(print interned)  ; expect: mutable

(setq private (vector 3))
(let ((obvector private)) (getchar "xy" 1))
(print (list (oblist private) (intern-soft "x" private)))  ; expect: ((y) nil)

;; A vector that the standard table has outgrown still stands for it.
(setq early obvector)
(do ((i 0 (1+ i))) ((= i 3000)) (intern (gensym "many")))
(print (= (length (oblist early)) (length (oblist))))  ; expect: t
