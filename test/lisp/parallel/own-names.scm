;; A program's own procedure wins over Fuda's keyword, even before its definition.
(define (early) (list (fork 1 2) (map spawn '(3)) (cr) (pcall + 1 2)))
(write (par-or #f 'theirs))  ; expect: theirs
(newline)
(define (fork a b) (+ a b))
(define spawn -)
(define (cr) 'return)
(define (par-or . operands) 'mine)
(write (list (early) (par-or #f 1)))  ; expect: ((3 (-3) return 3) mine)
(newline)
