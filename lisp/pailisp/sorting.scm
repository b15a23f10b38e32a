;;; Stable sorting of lists and vectors. Schemes differ on whether the sequence or the predicate
;;; comes first, so each procedure takes either order.

(define (%sort-arguments place sort first second key)
  (let ((sequence (if (procedure? first) second first))
        (less? (if (procedure? first) first second)))
    (unless (or (vector? sequence) (list? sequence))
      (%expected place "a list or a vector" sequence))
    (%check-procedure place less?)
    (sort sequence (%by-key less? key))))

(define (%by-key less? optional-key)
  (if (null? optional-key)
      less?
      (let ((key (car optional-key)))
        (lambda (a b) (less? (key a) (key b))))))

(define (%sorted-vector sequence less?)
  (let ((items (if (vector? sequence) (vector-copy sequence) (list->vector sequence))))
    (%sort-range! (vector-copy items) items 0 (vector-length items) less?)
    items))

;;; Sorts a range into `to`. Both vectors start with the same elements in that range.
(define (%sort-range! from to start end less?)
  (when (> (- end start) 1)
    (let ((middle (quotient (+ start end) 2)))
      (%sort-range! to from start middle less?)
      (%sort-range! to from middle end less?)
      (let merge ((left start) (right middle) (i start))
        (cond ((= i end))
              ((and (< right end)
                    (or (= left middle) (less? (vector-ref from right) (vector-ref from left))))
               (vector-set! to i (vector-ref from right))
               (merge left (+ right 1) (+ i 1)))
              (else (vector-set! to i (vector-ref from left))
                    (merge (+ left 1) right (+ i 1))))))))

(define (%sort-copy sequence less?)
  (let ((items (%sorted-vector sequence less?)))
    (if (vector? sequence) items (vector->list items))))

;;; The sequence is written only at the end, so a predicate that fails loses no element.
(define (%sort-in-place! sequence less?)
  (let ((items (%sorted-vector sequence less?)))
    (if (vector? sequence)
        (vector-copy! sequence 0 items)
        (do ((list sequence (cdr list)) (i 0 (+ i 1))) ((null? list))
          (set-car! list (vector-ref items i))))
    sequence))

(define (%is-sorted? sequence less?)
  (let ((list (if (vector? sequence) (vector->list sequence) sequence)))
    (or (null? list) (not (any less? (cdr list) list)))))

(export-to (fuda) (srfi 95))

(define (sort sequence less? . key)
  "A sorted copy of a list or vector. Equal elements keep their order, and less? may come first."
  (%sort-arguments 'sort %sort-copy sequence less? key))

(define (sort! sequence less? . key)
  "Sorts a list or vector in place, as sort would, and returns it."
  (%sort-arguments 'sort! %sort-in-place! sequence less? key))

(define (sorted? sequence less? . key)
  "Whether no element of a list or vector is less than the one before it."
  (%sort-arguments 'sorted? %is-sorted? sequence less? key))

(define (merge left right less? . key)
  "The sorted list of the elements of two sorted lists. Of equal elements, the left one is first."
  (let ((less? (%by-key less? key)))
    (let next ((left left) (right right) (merged '()))
      (cond ((%ended? merge left) (append-reverse merged right))
            ((%ended? merge right) (append-reverse merged left))
            ((less? (car right) (car left)) (next left (cdr right) (cons (car right) merged)))
            (else (next (cdr left) right (cons (car left) merged)))))))

(define merge! merge)

(export-to (fuda))

(define list-sort sort)
(define vector-sort sort)
(define vector-sort! sort!)
