(print (list (string-trim "  a b ") (string-left-trim "  ") (string-right-trim 'abb 'b)))
; expect: ("a b" "" "a")
(print (string-both-trim "-+a+-" '("+" "-")))                 ; expect: "a"
(print (list (left-adjust "abc" 5 ".") (left-adjust "abc" 2)))    ; expect: ("abc.." "ab")
(print (list (right-adjust "abc" 5) (right-adjust "abc" 2)))  ; expect: ("  abc" "bc")
(print (string-change "aaaaa" "aa" "b"))                      ; expect: "bba"
(print (string-change "a-b-c" "-" "--" 1))                    ; expect: "a--b-c"
(print (translate (string-append "az{AZ@") upper-case))       ; expect: "AZ{AZ@"
(print (list (character "") (string-reverse 'abc)))           ; expect: (0 "cba")

(print (translate (string-append "a-Z9*") c-chartable))  ; expect: "a_Z9_"
