;; Cells that have survived a collection may be made to point to new ones.
(setq old (list 1 2 3))
(gc)
(setq mixed (nreverse (list* "a" "b" (nconc old (list (string-append "c"))))))
(gc)
(print mixed)  ; expect: ("c" 3 2 1 "b" "a")
