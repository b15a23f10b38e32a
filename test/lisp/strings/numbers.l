(print (mapcar '(0 255 -255 8388607 8388608 -8388608) 'hex-image))
; expect: ("000000" "0000ff" "ffff01" "7fffff" "000000800000" "800000")
(print (list (hex-image 10 t) (hex-image (expt 2 70))))    ; expect: ("0a" "400000000000000000")
(print (mapcar '("fF" "10000000000000000" "1g") 'hex-value))  ; expect: (255 18446744073709551616 nil)
(print (mapcar '("-007" "1.5" " 5" "1a") 'number-value))   ; expect: (-7 nil nil nil)
(print (string-hex-image (spread (minus (expt 2 70)) 10))) ; expect: "ffc00000000000000000"
(print (mapcar '("417A" "417" "zz") 'string-hex-value))    ; expect: ("Az" nil nil)
(print (cutout (make-string 8 255) 0 8))                   ; expect: 18446744073709551615
