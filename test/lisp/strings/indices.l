(defun bad-index (form)
  (catch 'failed
    (let ((err:index '(lambda (index place) (throw 'failed index))))
      (eval form)
      'none)))

(print (mapcar '((substring "abc" 3) (substring "abc" 4) (substring "abc" 2 1) (substring "abc" 4 5)
                 (substring "abc" -1))
               'bad-index))  ; expect: (none 4 2 5 -1)
(print (mapcar '((getchar "abc" 3) (sset "abc" -1 0) (bref "a" 7) (bref "a" 8) (cutout "abc" 2 2)
                 (string-amend "abc" "" 3) (string-amend "abc" "x" 3) (spread 1 -2))
               'bad-index))  ; expect: (3 -1 none 8 2 none 3 -2)
