;; The count takes in the occurrences at the front too.
(setq items '(x x 1 x 2 x))
(print (remq 'x items 1))         ; expect: (x 1 x 2 x)
(print (remq 'x items 3))         ; expect: (1 2 x)
(print (eq items (remq 'y items)))  ; expect: nil
(print (delq 'x (copy items) 0))  ; expect: (x x 1 x 2 x)
(print (delq 'x (copy items) 1))  ; expect: (x 1 x 2 x)
(print (delq 'x (copy items) 3))  ; expect: (1 2 x)
(print (delq 'x (copy items) -1)) ; expect: (1 2)

;; delq cannot take the first cells from the caller's list.
(print (delq 'x items))  ; expect: (1 2)
(print items)            ; expect: (x x 1 2)
