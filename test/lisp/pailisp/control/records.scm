(define (show x) (write x) (newline))
(define-syntax failure
  (syntax-rules ()
    ((_ form) (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) form))))
(define-record-type point (make-point y x) point? (x point-x set-point-x!) (y point-y) (z point-z))
(define p (make-point 1 2))
(set-point-x! p 5)
(show (list (point-x p) (point-y p) (point-z p)))  ; expect: (5 1 #f)
(show (map point? (list p 5 (vector 1 2 3) point)))  ; expect: (#t #f #f #f)
(show (list (vector? p) (procedure? p) (pair? p)))  ; expect: (#f #f #f)
(show (failure (point-x 7)))  ; expect: ("expected a record of type point, got" 7)

;; A field may have the name of its type.
(define-record-type box (make-box box type) box? (box unbox) (type box-type))
(show (let ((b (make-box 1 2))) (list (box? b) (unbox b) (box-type b) (point? b))))
; expect: (#t 1 2 #f)

(define-record-type <all> make-all #f (a all-a) (b all-b))
(show (all-b (make-all 1 2)))  ; expect: 2

;; Each evaluation makes a new type.
(define (new-type) (define-record-type t (make) is?) (cons make is?))
(show (let ((a (new-type)) (b (new-type))) (list ((cdr a) ((car a))) ((cdr a) ((car b))))))
; expect: (#t #f)

(show (car (failure (eval '(define-record-type bad (make-bad w) bad? (v bad-v))
                          (interaction-environment)))))
; expect: "constructor: there is no such field: w"
