;;; Record types. Each procedure is one call of a builtin, which the compiler puts in line.

(define (%make-record-type name fields)
  (%make-record '#(record-type 1) name fields))

(export-to (scheme base) (srfi 9))

;;; The procedures know the type by a name of their own, which no field can hide.
(define-syntax define-record-type
  "Defines a new type. The constructor is (name field...), or a name that takes every field, or #f.
Each field has an accessor and perhaps a modifier."
  (syntax-rules ()
    ((_ name constructor predicate (field procedure ...) ...)
     (begin
       (define type (%make-record-type 'name '(field ...)))
       (define name type)
       (%define-constructor type constructor field ...)
       (%define-predicate type predicate)
       (%define-fields type (0) (procedure ...) ...)))))

(define-syntax %define-constructor
  (syntax-rules ()
    ((_ type #f field ...) (begin))
    ((_ type (name argument ...) field ...)
     (define (name argument ...)
       (let-syntax ((constructor (syntax-rules (field ...)
                                   ((_ field) #t) ...
                                   ((_ other) (syntax-error "there is no such field:" other))))
                    (initial (syntax-rules (argument ...)
                               ((_ argument) argument) ...
                               ((_ other) #f))))
         (constructor argument) ...
         (%make-record type (initial field) ...))))
    ((_ type name field ...)
     (define (name field ...) (%make-record type field ...)))))

(define-syntax %define-predicate
  (syntax-rules ()
    ((_ type #f) (begin))
    ((_ type name) (define (name object) (%record? object type)))))

;;; The index of a field is the sum of the terms, which the compiler works out.
(define-syntax %define-fields
  (syntax-rules ()
    ((_ type terms) (begin))
    ((_ type (term ...) procedures more ...)
     (begin
       (%define-field type (+ term ...) . procedures)
       (%define-fields type (term ... 1) more ...)))))

(define-syntax %define-field
  (syntax-rules ()
    ((_ type index) (begin))
    ((_ type index accessor)
     (define (accessor record) (%record-ref record type index)))
    ((_ type index accessor modifier)
     (begin
       (%define-field type index accessor)
       (define (modifier record value) (%record-set! record type index value))))))
