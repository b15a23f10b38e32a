(putprop 'a 1 'p)
(putprop 'a 'p 'q)
(putprop 'a 3 'r)
(putprop 'a 4 'p)
(print (plist 'a))  ; expect: (r 3 q p p 4)
(remprop 'a 'p)
(remprop 'a 'r)
(print (plist 'a))  ; expect: (q p)

;; A value is never taken for a name, and a name without one is ignored.
(print (get 'a 'p))  ; expect: nil
(setplist 'a (list 'q 1 'p))
(print (list (get 'a 'p) (remprop 'a 'p) (get 'a 'q)))  ; expect: (nil nil 1)
