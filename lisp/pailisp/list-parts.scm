;;; SRFI 1: making lists, telling their shapes, and taking them apart. A procedure whose name ends
;;; in ! may reuse its arguments, but need not, and most here do not.

(export-to (srfi 1))

(define (xcons rest first)
  "The pair of first and rest."
  (cons first rest))

(define (cons* object . objects)
  "Like list, but the last argument is the tail."
  (%spread object objects))

(define (%check-count place count)
  (unless (and (exact-integer? count) (>= count 0))
    (%expected place "an exact integer that is not negative" count)))

(define (list-tabulate count procedure)
  "The list of the procedure's values for 0 up to count - 1."
  (%check-count 'list-tabulate count)
  (do ((i (- count 1) (- i 1))
       (list '() (cons (procedure i) list)))
      ((< i 0) list)))

(define (circular-list . objects)
  "A list that repeats the objects without end."
  (let ((list (list-copy objects)))
    (unless (null? list) (set-cdr! (last-pair list) list))
    list))

(define iota
  (case-lambda
    "The list of count numbers from start (0), at intervals of step (1)."
    ((count) (iota count 0 1))
    ((count start) (iota count start 1))
    ((count start step)
     (%check-count 'iota count)
     (do ((i (- count 1) (- i 1))
          (list '() (cons (+ start (* i step)) list)))
         ((< i 0) list)))))

;;; The atom that ends a chain of pairs, or one of its pairs if it is circular.
(define (%list-end object)
  (let race ((slow object) (fast object))
    (cond ((not (pair? fast)) fast)
          ((not (pair? (cdr fast))) (cdr fast))
          ((eq? (cdr slow) (cddr fast)) slow)
          (else (race (cdr slow) (cddr fast))))))

(define proper-list? list?)

(define (circular-list? object)
  "Whether the object is a chain of pairs with no end."
  (pair? (%list-end object)))

(define (dotted-list? object)
  "Whether the object is neither a proper list nor a circular one."
  (let ((end (%list-end object)))
    (not (or (pair? end) (null? end)))))

(define (not-pair? object)
  "Whether the object is not a pair."
  (not (pair? object)))

(define (null-list? list)
  "Whether the list, which is proper or circular, is empty."
  (%ended? null-list? list))

(define (list= same? . lists)
  "Whether each list has the length of the next, and elements that are the same by same?."
  (%each-neighbour? (lambda (a b) (and (= (length a) (length b)) (every same? a b))) lists))

(define (%each-neighbour? related? lists)
  (or (null? lists)
      (and (every (lambda (a b) (or (eq? a b) (related? a b))) lists (cdr lists)) #t)))

(define (first list) "The first element of the list." (car list))
(define (second list) "The second element of the list." (cadr list))
(define (third list) "The third element of the list." (list-ref list 2))
(define (fourth list) "The fourth element of the list." (list-ref list 3))
(define (fifth list) "The fifth element of the list." (list-ref list 4))
(define (sixth list) "The sixth element of the list." (list-ref list 5))
(define (seventh list) "The seventh element of the list." (list-ref list 6))
(define (eighth list) "The eighth element of the list." (list-ref list 7))
(define (ninth list) "The ninth element of the list." (list-ref list 8))
(define (tenth list) "The tenth element of the list." (list-ref list 9))

(define (car+cdr pair)
  "Two values: the car and the cdr."
  (values (car pair) (cdr pair)))

(define (take list count)
  "A new list of the first count elements."
  (%check-count 'take count)
  (let next ((rest list) (left count) (taken '()))
    (cond ((= left 0) (reverse taken))
          ((pair? rest) (next (cdr rest) (- left 1) (cons (car rest) taken)))
          (else (%expected 'take "a longer list" list)))))

(define (take! list count)
  "Cuts the list after its first count elements, and returns it."
  (cond ((eqv? count 0) '())
        (else (set-cdr! (drop list (- count 1)) '())
              list)))

(define (drop list count)
  "What follows the first count elements."
  (list-tail list count))

(define (take-right list count)
  "The tail that holds the last count elements."
  (do ((lead (drop list count) (cdr lead))
       (list list (cdr list)))
      ((not (pair? lead)) list)))

(define (drop-right list count)
  "A new list of all but the last count elements."
  (do ((lead (drop list count) (cdr lead))
       (list list (cdr list))
       (kept '() (cons (car list) kept)))
      ((not (pair? lead)) (reverse kept))))

(define drop-right! drop-right)

(define (split-at list count)
  "Two values: the first count elements, and the rest."
  (values (take list count) (drop list count)))

(define split-at! split-at)

(define (last list)
  "The last element of a list that is not empty."
  (car (last-pair list)))

(define (last-pair list)
  "The last pair of a list that is not empty."
  (do ((list list (cdr list))) ((not (pair? (cdr list))) list)))

(define (length+ list)
  "The length of the list, or #f if it is circular."
  (and (not (circular-list? list)) (length list)))

(define (append! . lists)
  "Joins the lists by changing the last pair of each."
  (concatenate! lists))

(define (concatenate lists)
  "The lists of a list, appended."
  (reduce-right append '() lists))

(define (concatenate! lists)
  "Like concatenate, but changes the last pair of each list."
  (reduce-right (lambda (list tail)
                  (cond ((%ended? append! list) tail)
                        (else (set-cdr! (last-pair list) tail)
                              list)))
                '()
                lists))

(define reverse! reverse)

(define (append-reverse list tail)
  "The elements of the list in reverse, followed by tail."
  (do ((list list (cdr list))
       (tail tail (cons (car list) tail)))
      ((%ended? append-reverse list) tail)))

(define append-reverse! append-reverse)

(define (zip list-1 . lists)
  "The list of the lists' first elements, of their second ones, and so on."
  (apply map list list-1 lists))

(define (unzip1 lists)
  "The list of the first elements of the lists."
  (map first lists))

(define (unzip2 lists)
  "Two values: the first elements of the lists, and the second."
  (values (map first lists) (map second lists)))

(define (unzip3 lists)
  "Like unzip2, for three elements."
  (%unzip lists 3))

(define (unzip4 lists)
  "Like unzip2, for four elements."
  (%unzip lists 4))

(define (unzip5 lists)
  "Like unzip2, for five elements."
  (%unzip lists 5))

(define (%unzip lists count)
  (apply values (list-tabulate count (lambda (i) (map (lambda (list) (list-ref list i)) lists)))))
