; flags: --native all
; modes: default

;;; Native code does the common cases of some builtins itself, and leaves the rest to them.
(setq err:index '(lambda (culprit place) (throw 'trial (list 'index culprit))))
(setq err:argument-type '(lambda (culprit place) (throw 'trial (list 'type culprit))))
(defun try (f cases) (print (mapcar cases (function (lambda (case) (catch 'trial (apply f case)))))))

(defun part (text from to) (substring text from to))
(try 'part '(("abc" 0 0) ("abc" 1 3) ("abc" 2 1) ("abc" -1 2) ("abc" 0 4) (abc 1 2)))
; expect: ("" "bc" (index 2) (index -1) (index 4) "b")
(defun order (a b) (list (string-lessp a b) (string-equal a b)))
(try 'order '(("ab" "abc") ("abc" "ab") ("" "") ("b" ab)))
; expect: ((t nil) (nil nil) (nil t) (nil nil))
(defun lists (a b) (list (append a b) (reverse a) (length a)))
(try 'lists '((nil 1) ((1 2) (3)) ((1 . 2) nil)))
; expect: ((1 nil 0) ((1 2 3) (2 1) 2) ((1) (1) 1))
(defun signs (n) (list (abs n) (minus n)))
(try 'signs '((-5) (0) (-2305843009213693952) (a)))
; expect: ((5 5) (0 0) (2305843009213693952 2305843009213693952) (type a))

;;; A list that is longer than the allocation buffer.
(setq long (do ((i 0 (1+ i)) (items nil (cons i items))) ((= i 20000) items)))
(defun ends (items) (list (car (reverse items)) (length (append items items))))
(print (ends long))  ; expect: (0 40000)
