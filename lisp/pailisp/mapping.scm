;;; The standard procedures that call a procedure on the elements of lists, vectors and strings.
;;; None alters a result that it has begun, so a continuation may return into one any number of
;;; times.

;;; Whether a list has come to its end, which must be the empty list.
(define-syntax %ended?
  (syntax-rules ()
    ((_ place list)
     (cond ((pair? list) #f)
           ((null? list) #t)
           (else (%expected 'place "a list" list))))))

;;; The first elements of the lists and then those of tail, or #f if one of the lists has ended.
(define (%heads place lists tail)
  (cond ((null? lists) tail)
        ((pair? (car lists))
         (let ((others (%heads place (cdr lists) tail)))
           (and others (cons (caar lists) others))))
        ((null? (car lists)) #f)
        (else (%expected place "a list" (car lists)))))

(define (%tails lists)
  (if (null? lists) '() (cons (cdar lists) (%tails (cdr lists)))))

(export-to (scheme base) (srfi 1))

(define map
  (case-lambda
    "The list of the procedure's values for the lists' elements, from the left, up to the shortest."
    ((procedure list) (%map-1 procedure list))
    ((procedure left right) (%map-2 procedure left right))
    ((procedure list . lists) (%map-n procedure (cons list lists)))))

(define (%map-1 procedure list)
  (if (%ended? map list)
      '()
      (let ((value (procedure (car list))))
        (cons value (%map-1 procedure (cdr list))))))

(define (%map-2 procedure left right)
  (if (or (%ended? map left) (%ended? map right))
      '()
      (let ((value (procedure (car left) (car right))))
        (cons value (%map-2 procedure (cdr left) (cdr right))))))

(define (%map-n procedure lists)
  (let ((arguments (%heads 'map lists '())))
    (if arguments
        (let ((value (apply procedure arguments)))
          (cons value (%map-n procedure (%tails lists))))
        '())))

(define for-each
  (case-lambda
    "Calls the procedure on the elements of the lists, from the left, up to the shortest."
    ((procedure list)
     (do ((list list (cdr list))) ((%ended? for-each list))
       (procedure (car list))))
    ((procedure left right)
     (do ((left left (cdr left)) (right right (cdr right)))
         ((or (%ended? for-each left) (%ended? for-each right)))
       (procedure (car left) (car right))))
    ((procedure list . lists)
     (let next ((lists (cons list lists)))
       (let ((arguments (%heads 'for-each lists '())))
         (when arguments
           (apply procedure arguments)
           (next (%tails lists))))))))

(define member
  (case-lambda
    "The first tail of the list whose car is the item, by equal? or the given procedure; or #f."
    ((item list) (%member item list))
    ((item list same?)
     (let next ((list list))
       (cond ((%ended? member list) #f)
             ((same? item (car list)) list)
             (else (next (cdr list))))))))

(define assoc
  (case-lambda
    "The first pair of the list whose car is the key, by equal? or the given procedure; or #f."
    ((key alist) (%assoc key alist))
    ((key alist same?)
     (let next ((alist alist))
       (cond ((%ended? assoc alist) #f)
             ((same? key (caar alist)) (car alist))
             (else (next (cdr alist))))))))

(export-to (scheme base))

(define vector-map
  (case-lambda
    "The vector of the procedure's values for the elements of the vectors, up to the shortest."
    ((procedure vector)
     (do ((i 0 (+ i 1))
          (results '() (cons (procedure (vector-ref vector i)) results)))
         ((= i (vector-length vector)) (%reversed->vector results i))))
    ((procedure vector . vectors)
     (list->vector (%map-n procedure (%map-1 vector->list (cons vector vectors)))))))

(define (%reversed->vector list size)
  (do ((vector (make-vector size #f))
       (list list (cdr list))
       (i (- size 1) (- i 1)))
      ((null? list) vector)
    (vector-set! vector i (car list))))

(define vector-for-each
  (case-lambda
    "Calls the procedure on the elements of the vectors, from the left, up to the shortest."
    ((procedure vector)
     (do ((i 0 (+ i 1))) ((= i (vector-length vector)))
       (procedure (vector-ref vector i))))
    ((procedure vector . vectors)
     (%for-each-index procedure vector-length vector-ref (cons vector vectors)))))

(define (string-map procedure string . strings)
  "The string of the procedure's values for the characters of the strings, up to the shortest."
  (list->string (apply map procedure (%map-1 string->list (cons string strings)))))

(define string-for-each
  (case-lambda
    "Calls the procedure on the characters of the strings, from the left, up to the shortest."
    ((procedure string)
     (do ((i 0 (+ i 1))) ((= i (string-length string)))
       (procedure (string-ref string i))))
    ((procedure string . strings)
     (%for-each-index procedure string-length string-ref (cons string strings)))))

(define (%for-each-index procedure size-of element-of sequences)
  (do ((size (apply min (%map-1 size-of sequences)))
       (i 0 (+ i 1)))
      ((= i size))
    (apply procedure (map (lambda (sequence) (element-of sequence i)) sequences))))
