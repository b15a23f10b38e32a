(print (string-search "aab" "aaaab" 1))                  ; expect: 2
(print (list (string-search "" "ab" 2) (string-search "" "ab" 3)))  ; expect: (2 nil)
(print (string-search-char '("x" 121) "abc"))            ; expect: nil
(print (string-search-not-char '("a" b) "abbac"))        ; expect: 4
(print (string-search-char 200 (string-append "a" (string 200))))  ; expect: 1
(print (list (string-match "*a*b?" "xaxbbc") (string-match "*" "") (string-match "?" "")
             (re "a*" "*a")))                            ; expect: (t t nil nil)
