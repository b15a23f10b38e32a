(defun finds-copies (table)
  (mapcar '((times 1.0^100 2) (expt 2 70) (string-append "s") (list 1 "s") (vector 1 'a))
          '(lambda (form) (puthash (eval form) t table) (gethash (eval form) table))))

(print (finds-copies (make-hash-table 'eq)))                    ; expect: (nil nil nil nil nil)
(print (finds-copies (make-hash-table)))                        ; expect: (t t nil nil nil)
(print (finds-copies (make-hash-table :size 100 :test 'equal))) ; expect: (t t t t t)
(print (finds-copies (make-hash-table ':test (getd 'equal))))   ; expect: (t t t t t)

(setq table (make-hash-table))
(mapc '(c a b a) '(lambda (key) (puthash key (1+ (gethash key table 0)) table)))
(print (list (hash-table-p table) (hash-table-p (vector 1)) (hash-table-count table)))
; expect: (t nil 3)

;; Entries come oldest first, and may be removed on the way.
(maphash '(lambda (key count) (print (list key count)) (and (= count 1) (remhash key table))) table)
; expect: (c 1)
; expect: (a 2)
; expect: (b 1)
(maphash table '(lambda (key count) (print key)))  ; expect: a
(print (list (remhash 'c table) (gethash 'c table 'absent)))  ; expect: (nil absent)
(print (hash-table-count (clrhash table)))  ; expect: 0
