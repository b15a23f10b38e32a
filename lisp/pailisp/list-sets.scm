;;; SRFI 1: deletion, association lists, and lists as sets.

(export-to (srfi 1))

(define (%same-or-equal optional)
  (if (null? optional) equal? (car optional)))

(define (delete item list . same?)
  "The list without the elements that are the item, by equal? or the given procedure."
  (let ((same? (%same-or-equal same?)))
    (remove (lambda (element) (same? item element)) list)))

(define delete! delete)

(define (delete-duplicates list . same?)
  "The list with only the first of each kind of element, by equal? or the given procedure."
  (let ((same? (%same-or-equal same?)))
    (if (and (%usual-hash same?) (> (length list) 16))
        (%delete-duplicates-by-hashing list same?)
        (reverse (fold (%adjoiner same?) '() list)))))

(define (%delete-duplicates-by-hashing list same?)
  (let ((seen (make-hash-table same?)))
    (filter (lambda (item)
              (and (not (hash-table-exists? seen item))
                   (begin (hash-table-set! seen item #t) #t)))
            list)))

(define delete-duplicates! delete-duplicates)

(define (alist-cons key value alist)
  "The association list with a new first pair."
  (cons (cons key value) alist))

(define (alist-copy alist)
  "A copy of the association list and of each of its pairs."
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) alist))

(define (alist-delete key alist . same?)
  "The association list without the pairs for the key, by equal? or the given procedure."
  (let ((same? (%same-or-equal same?)))
    (remove (lambda (entry) (same? key (car entry))) alist)))

(define alist-delete! alist-delete)

;;; SRFI 1 says which argument of same? comes from which list, so the other order is needed too.
(define (%flipped same?)
  (lambda (a b) (same? b a)))

(define (%adjoiner same?)
  (let ((flipped (%flipped same?)))
    (lambda (item set) (if (member item set flipped) set (cons item set)))))

(define (%is-subset? same? small large)
  (every (lambda (item) (member item large same?)) small))

(define (%in-any same? sets)
  (lambda (item) (any (lambda (set) (member item set same?)) sets)))

(define (lset<= same? . sets)
  "Whether each list, as a set, is a subset of the next."
  (%each-neighbour? (lambda (a b) (%is-subset? same? a b)) sets))

(define (lset= same? . sets)
  "Whether the lists are equal as sets."
  (%each-neighbour? (lambda (a b) (and (%is-subset? same? a b) (%is-subset? (%flipped same?) b a)))
                    sets))

(define (lset-adjoin same? set . items)
  "The list with each of the items that it lacks added at the front."
  (fold (%adjoiner same?) set items))

(define (lset-union same? . sets)
  "The first list, with each element of the others that it lacks added at the front."
  (reduce (lambda (set union) (if (null? union) set (fold (%adjoiner same?) union set))) '() sets))

(define (lset-intersection same? set . sets)
  "The elements of the first list that are in all the others."
  (filter (lambda (item) (every (lambda (other) (member item other same?)) sets)) set))

(define (lset-difference same? set . sets)
  "The elements of the first list that are in none of the others."
  (remove (%in-any same? sets) set))

(define (lset-diff+intersection same? set . sets)
  "Two values: the elements of the first list that are in none of the others, and the rest."
  (let-values (((shared own) (partition (%in-any same? sets) set)))
    (values own shared)))

(define (lset-xor same? . sets)
  "The elements that are in an odd number of the lists."
  (reduce (lambda (b a) (append-reverse (lset-difference same? b a) (lset-difference same? a b)))
          '()
          sets))

(define lset-union! lset-union)
(define lset-intersection! lset-intersection)
(define lset-difference! lset-difference)
(define lset-diff+intersection! lset-diff+intersection)
(define lset-xor! lset-xor)
