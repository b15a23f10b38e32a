;;; SRFI 1: folding, unfolding, mapping, filtering and searching. Given several lists, a procedure
;;; stops at the end of the shortest.

(export-to (srfi 1))

(define fold
  (case-lambda
    "Calls (combine element... so-far) for the elements from the left. At first, so-far is initial."
    ((combine initial list)
     (do ((list list (cdr list))
          (result initial (combine (car list) result)))
         ((%ended? fold list) result)))
    ((combine initial list . lists)
     (let next ((lists (cons list lists)) (result initial))
       (let ((arguments (%heads 'fold lists (cons result '()))))
         (if arguments (next (%tails lists) (apply combine arguments)) result))))))

(define fold-right
  (case-lambda
    "Like fold, from the right."
    ((combine initial list) (fold combine initial (reverse list)))
    ((combine initial list . lists) (%fold-rows combine initial (reverse (apply zip list lists))))))

(define (%fold-rows combine initial rows)
  (fold (lambda (row result) (apply combine (append row (list result)))) initial rows))

;;; The list of the lists, of their cdrs, and so on, until one has ended.
(define (%rows-of-tails place lists)
  (unfold (lambda (lists) (not (%heads place lists '()))) values %tails lists))

(define (pair-fold combine initial list . lists)
  "Like fold, but on the pairs and not their elements. Combine may change their cdrs."
  (%fold-rows combine initial (%rows-of-tails 'pair-fold (cons list lists))))

(define (pair-fold-right combine initial list . lists)
  "Like pair-fold, from the right."
  (%fold-rows combine initial (reverse (%rows-of-tails 'pair-fold-right (cons list lists)))))

(define (pair-for-each procedure list . lists)
  "Like for-each, but on the pairs and not their elements. The procedure may change their cdrs."
  (let next ((lists (cons list lists)))
    (when (%heads 'pair-for-each lists '())
      (let ((tails (%tails lists)))
        (apply procedure lists)
        (next tails)))))

(define (reduce combine default list)
  "Like fold, starting with the first element; default if the list is empty."
  (if (%ended? reduce list) default (fold combine (car list) (cdr list))))

(define (reduce-right combine default list)
  "Like reduce, from the right."
  (reduce combine default (reverse list)))

(define (unfold stop? element-of successor seed . tail-of)
  "The list of element-of each seed until stop? holds, ending in tail-of the last seed, if given."
  (let next ((seed seed) (elements '()))
    (if (stop? seed)
        (append-reverse elements (if (null? tail-of) '() ((car tail-of) seed)))
        (let ((element (element-of seed)))
          (next (successor seed) (cons element elements))))))

(define (unfold-right stop? element-of successor seed . tail)
  "Like unfold, but the first seed gives the last element, and tail is the tail itself."
  (let next ((seed seed) (list (if (null? tail) '() (car tail))))
    (if (stop? seed)
        list
        (let ((element (element-of seed)))
          (next (successor seed) (cons element list))))))

(define map-in-order map)

(define (map! procedure list . lists)
  "Like map, but stores the values in the first list, and returns that."
  (apply pair-for-each
         (lambda pairs (set-car! (car pairs) (apply procedure (%heads 'map! pairs '()))))
         list lists)
  list)

(define (append-map procedure list . lists)
  "Like map, but appends the values."
  (concatenate (apply map procedure list lists)))

(define append-map! append-map)

(define (filter-map procedure list . lists)
  "Like map, but keeps only the true values."
  (filter values (apply map procedure list lists)))

(define count
  (case-lambda
    "The number of elements for which the predicate holds."
    ((satisfies? list) (fold (lambda (item total) (if (satisfies? item) (+ total 1) total)) 0 list))
    ((satisfies? list . lists) (count values (apply map satisfies? list lists)))))

(define (filter keep? list)
  "The list of the elements for which the predicate holds."
  (do ((list list (cdr list))
       (kept '() (if (keep? (car list)) (cons (car list) kept) kept)))
      ((%ended? filter list) (reverse kept))))

(define (remove drop? list)
  "The list of the elements for which the predicate does not hold."
  (filter (lambda (item) (not (drop? item))) list))

(define (partition satisfies? list)
  "Two values: the elements for which the predicate holds, and the others."
  (let next ((list list) (in '()) (out '()))
    (cond ((%ended? partition list) (values (reverse in) (reverse out)))
          ((satisfies? (car list)) (next (cdr list) (cons (car list) in) out))
          (else (next (cdr list) in (cons (car list) out))))))

(define filter! filter)
(define remove! remove)
(define partition! partition)

(define (find satisfies? list)
  "The first element for which the predicate holds, or #f."
  (let ((tail (find-tail satisfies? list)))
    (and tail (car tail))))

(define (find-tail satisfies? list)
  "The first tail for whose car the predicate holds, or #f."
  (cond ((%ended? find-tail list) #f)
        ((satisfies? (car list)) list)
        (else (find-tail satisfies? (cdr list)))))

(define (span satisfies? list)
  "Two values: the elements before the first for which the predicate fails, and the rest."
  (let next ((list list) (taken '()))
    (if (or (%ended? span list) (not (satisfies? (car list))))
        (values (reverse taken) list)
        (next (cdr list) (cons (car list) taken)))))

(define (break satisfies? list)
  "Two values: the elements before the first for which the predicate holds, and the rest."
  (span (lambda (item) (not (satisfies? item))) list))

(define (take-while satisfies? list)
  "The list of the elements before the first for which the predicate fails."
  (let-values (((taken rest) (span satisfies? list))) taken))

(define (drop-while satisfies? list)
  "The tail from the first element for which the predicate fails."
  (or (find-tail (lambda (item) (not (satisfies? item))) list) '()))

(define span! span)
(define break! break)
(define take-while! take-while)

(define any
  (case-lambda
    "The first true value of the predicate for the elements, or #f. Its last call is a tail call."
    ((satisfies? list)
     (let next ((list list))
       (cond ((%ended? any list) #f)
             ((null? (cdr list)) (satisfies? (car list)))
             (else (or (satisfies? (car list)) (next (cdr list)))))))
    ((satisfies? list . lists) (%search-rows 'any #f satisfies? (cons list lists)))))

(define every
  (case-lambda
    "#f if the predicate fails for an element; otherwise its last value, or #t for an empty list."
    ((satisfies? list)
     (let next ((list list))
       (cond ((%ended? every list) #t)
             ((null? (cdr list)) (satisfies? (car list)))
             (else (and (satisfies? (car list)) (next (cdr list)))))))
    ((satisfies? list . lists) (%search-rows 'every #t satisfies? (cons list lists)))))

;;; Goes on for as long as the predicate's truth is the usual one.
(define (%search-rows place usual satisfies? lists)
  (let next ((row (%heads place lists '())) (lists lists))
    (if row
        (let* ((tails (%tails lists))
               (following (%heads place tails '())))
          (if following
              (let ((value (apply satisfies? row)))
                (if (eq? (not value) (not usual)) (next following tails) value))
              (apply satisfies? row)))
        usual)))

(define (list-index satisfies? list . lists)
  "The index of the first element for which the predicate holds, or #f."
  (let next ((lists (cons list lists)) (index 0))
    (let ((row (%heads 'list-index lists '())))
      (and row (if (apply satisfies? row) index (next (%tails lists) (+ index 1)))))))
