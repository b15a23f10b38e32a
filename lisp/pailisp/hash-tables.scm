;;; SRFI 69. A hash table wraps one of the VM's. If the VM knows the equivalence, that one holds the
;;; keys. Otherwise it maps each hash to an association list, and the keys are counted here.

(define %table-type '#(hash-table 0))

(define (%entries table) (%record-ref table %table-type 0))
;;; #f if the VM's table holds the keys.
(define (%hasher table) (%record-ref table %table-type 1))
(define (%key-count table) (%record-ref table %table-type 4))
(define (%count-keys! table change)
  (%record-set! table %table-type 4 (+ (%key-count table) change)))

;;; #f for an equivalence of the program's own.
(define (%usual-hash same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
        ((eq? same? equal?) hash)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        (else #f)))

(define (%new-table same? hash)
  (define (direct entries) (%make-record %table-type entries #f same? hash 0))
  (cond ((eq? same? eq?) (direct (%make-eq-table)))
        ((eq? same? eqv?) (direct (%make-eqv-table)))
        ((or (eq? same? equal?) (eq? same? string=?)) (direct (%make-equal-table)))
        (else (%make-record %table-type (%make-eqv-table) (%unbounded hash) same? hash 0))))

;;; Programs write hash functions both with a bound and without.
(define (%unbounded hash)
  (if (%accepts? hash 1) hash (lambda (key) (hash key 1073741789))))

(define (%bucket table code)
  (%table-ref (%entries table) code '()))

(define (%bucket-entry table key bucket)
  (assoc key bucket (hash-table-equivalence-function table)))

(export-to (srfi 69))

(define (make-hash-table . options)
  "A new hash table. The options are an equivalence, by default equal?, and a hash function."
  (let* ((procedures (take-while procedure? options))
         (same? (%same-or-equal procedures)))
    (unless (or (null? options) (pair? procedures) (exact-integer? (car options)))
      (%expected 'make-hash-table "a procedure" (car options)))
    (%new-table same?
                (if (> (length procedures) 1) (cadr procedures) (or (%usual-hash same?) hash)))))

(define (hash-table? object)
  "Whether the object is a hash table."
  (%record? object %table-type))

(define (alist->hash-table alist . options)
  "A hash table, as from make-hash-table, with the associations. The first for a key counts."
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (entry)
                (unless (hash-table-exists? table (car entry))
                  (hash-table-set! table (car entry) (cdr entry))))
              alist)
    table))

(define (hash-table-equivalence-function table)
  "The procedure by which the table compares keys."
  (%record-ref table %table-type 2))

(define (hash-table-hash-function table)
  "The table's hash function."
  (%record-ref table %table-type 3))

(define (hash-table-ref/default table key default)
  "The value of the key, or else default."
  (if (%hasher table)
      (let ((entry (%bucket-entry table key (%bucket table ((%hasher table) key)))))
        (if entry (cdr entry) default))
      (%table-ref (%entries table) key default)))

;;; No program can reach the type, so it stands for a missing value.
(define hash-table-ref
  (case-lambda
    "The value of the key, or what if-present makes of it. If it has none, that of if-absent."
    ((table key)
     (let ((value (hash-table-ref/default table key %table-type)))
       (if (eq? value %table-type) (%expected 'hash-table-ref "a key of the table" key) value)))
    ((table key if-absent)
     (let ((value (hash-table-ref/default table key %table-type)))
       (if (eq? value %table-type) (if-absent) value)))
    ((table key if-absent if-present)
     (let ((value (hash-table-ref/default table key %table-type)))
       (if (eq? value %table-type) (if-absent) (if-present value))))))

(define (hash-table-exists? table key)
  "Whether the key has a value."
  (not (eq? (hash-table-ref/default table key %table-type) %table-type)))

(define (hash-table-set! table key value)
  "Gives the key the value."
  (if (%hasher table)
      (let* ((code ((%hasher table) key))
             (entry (%bucket-entry table key (%bucket table code))))
        (cond (entry (set-cdr! entry value))
              (else (%table-set! (%entries table) code (alist-cons key value (%bucket table code)))
                    (%count-keys! table 1))))
      (%table-set! (%entries table) key value)))

(define (hash-table-delete! table key)
  "Removes the key, if it is there."
  (if (%hasher table)
      (%delete-from-bucket! table key ((%hasher table) key))
      (%table-delete! (%entries table) key))
  (if #f #f))

(define (%delete-from-bucket! table key code)
  (let ((entry (%bucket-entry table key (%bucket table code))))
    (when entry
      (let ((others (delete entry (%bucket table code) eq?)))
        (if (null? others)
            (%table-delete! (%entries table) code)
            (%table-set! (%entries table) code others))
        (%count-keys! table -1)))))

(define (hash-table-update! table key procedure . if-absent)
  "Gives the key the procedure's value for its old value, or for the thunk's if it has none."
  (hash-table-set! table key (procedure (apply hash-table-ref table key if-absent))))

(define (hash-table-update!/default table key procedure default)
  "Gives the key the procedure's value for its old value, or for default if it has none."
  (hash-table-set! table key (procedure (hash-table-ref/default table key default))))

(define (hash-table-size table)
  "The number of keys."
  (if (%hasher table) (%key-count table) (%table-count (%entries table))))

(define (hash-table->alist table)
  "A new association list of the keys and their values."
  (let ((entries (%table->alist (%entries table))))
    (if (%hasher table) (alist-copy (append-map cdr entries)) entries)))

(define (hash-table-keys table)
  "The list of the keys."
  (map car (hash-table->alist table)))

(define (hash-table-values table)
  "The list of the values."
  (map cdr (hash-table->alist table)))

(define (hash-table-walk table procedure)
  "Calls (procedure key value) for each entry that the table has now."
  (for-each (lambda (entry) (procedure (car entry) (cdr entry))) (hash-table->alist table)))

(define (hash-table-fold table combine initial)
  "Calls (combine key value so-far) for each entry. At first, so-far is initial."
  (fold (lambda (entry result) (combine (car entry) (cdr entry) result))
        initial
        (hash-table->alist table)))

(define (hash-table-copy table . is-mutable)
  "A new table with the same entries, equivalence and hash function."
  (hash-table-merge! (%new-table (hash-table-equivalence-function table)
                                 (hash-table-hash-function table))
                     table))

(define (hash-table-merge! table other)
  "Puts the entries of other into the table, and returns the table."
  (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
  table)
