; SPARC's tagged add and subtract trap when 32 bits overflow, which must not show.

(print (funcall '(lambda (a b) (+ a b)) 536870911 1))          ; expect: 536870912
(print (funcall '(lambda (a) (1+ a)) 536870911))               ; expect: 536870912
(print (funcall '(lambda (a b) (- a b)) -536870912 1))         ; expect: -536870913
(print (funcall '(lambda (a) (1- a)) -536870912))              ; expect: -536870913
(print (funcall '(lambda (a) (plus a 1)) 2305843009213693951)) ; expect: 2305843009213693952
(print (funcall '(lambda (a b) (fix (plus a b))) 1.5 2))       ; expect: 3
