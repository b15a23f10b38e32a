(make-hash-table :test 'string-equal)
; status: 1
; stderr: expected one of the tests eq, eql and equal, got string-equal
