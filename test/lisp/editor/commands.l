;; Each command, on a copy of the object.
(setq printlevel 0 tree '(a (b c) d (e (f g))))
(defun edit (commands (x tree))
  (let ((standard-input (inopen (string-stream (string-append commands "
q ")))))
    (car (use x))))

(edit "-1 2 w p 0 l p n 1 p top 2 pp")
; expect: .4.2
; expect: (f g)
; expect: d
; expect: e
; expect: (b c)
(edit "f (? ?) p fn p fb (??? c) p ff g w")
; expect: (b c)
; expect: (e (f g))
; expect: (b c)
; expect: .4.2.2
(edit "level 1 length 3 p")  ; expect: (a ? ???)

(print (edit "bi 1 2 li -2"))                ; expect: ((a (b c)) (d (e (f g))))
(print (edit "bo 4 ri 2"))                   ; expect: ((a (b c)) d e (f g))
(print (edit "lo 2"))                        ; expect: ((a b c) d (e (f g)))
(print (edit "ro 2"))                        ; expect: (a (b c d (e (f g))))
(print (edit "i 0 x i c y 1 in z"))          ; expect: (x z a (b c y) d (e (f g)))
(print (edit "d (f ???) y 0 y -1 1 r 1 h"))  ; expect: ((h g) a (b c) d (e) (f g))
(print (edit "2 d 1 d 1 a (x) a y"))         ; expect: (a (x . y) d (e (f g)))
(print (edit "r '3 x d 1" '(1 2 3)))         ; expect: (2 x)
(print (edit "ra a (a a)" '(a (b . a))))
; expect: 2 OCCURENCES REPLACED
; expect: ((a a) (b a a))
(print (edit "2 (length ?) y 0"))
; expect: 2
; expect: (a (2 b c) d (e (f g)))
(print tree)                                 ; expect: (a (b c) d (e (f g)))

;; A complaint drops the rest of its line, and changes nothing.
(print (equal tree (edit "zork d 1
9 d 1
0
bi 3 2
bo 1
level x
d 0
fb z
1 l
1")))
; expect: ### INVALID COMMAND - zork
; expect: ### LIST TOO SHORT - 9
; expect: ### TOP LEVEL - 0
; expect: ### FIRST OPERAND EXCEEDS SECOND - bi
; expect: ### SPECIFIED ITEM IS AN ATOM - bo
; expect: ### NUMBER EXPECTED - level
; expect: ### INVALID ARGUMENT - d
; expect: ### NOT FOUND - fb
; expect: ### LIST TOP - l
; expect: ### ATOMIC SCOPE - 1
; expect: t
(print (edit "bo 1" '((a . b) c)))
; expect: ### SPECIFIED ITEM ENDS IN A DOT - bo
; expect: ((a . b) c)
