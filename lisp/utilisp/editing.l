;;; The commands of USE. A cell is the cons whose car is some object, and a path is a list of the
;;; cells of an object and of each list around it. Every change is made inside the scope or just
;;; after it, so %path stays true.

(defun %scope ()
  (caar %path))

(defun %list-scope ()
  (cond ((consp (%scope)) (%scope))
        (t (%complain "ATOMIC SCOPE"))))

(defun %parent-path ()
  (or (cdr %path) (%complain "TOP LEVEL")))

;; The cell of the scope's element at a position number.
(defun %cell-at (position)
  (let ((size (length (%list-scope))))
    (cond ((0= position) (%complain "INVALID ARGUMENT"))
          ((> (abs position) size) (%complain "LIST TOO SHORT"))
          ((0< position) (nthcdr (1- position) (%scope)))
          (t (nthcdr (+ size position) (%scope))))))

;; The cells of the list that come before the cell, the nearest first.
(defun %cells-before (cell list)
  (do ((rest list (cdr rest)) (cells nil (cons rest cells)))
      ((or (atom rest) (eq rest cell)) cells)))

(defun %earlier-cells (path)
  (%cells-before (car path) (caadr path)))

;;; Moving.

(defun %move-to (path)
  (setq %path (or path (%complain "NOT FOUND"))))

(defun %move-to-next ()
  (or (consp (cdar %path)) (%complain "LIST TAIL"))
  (setq %path (cons (cdar %path) (cdr %path))))

(defun %move-to-previous ()
  (let ((parent (%parent-path)))
    (setq %path (cons (car (or (%earlier-cells %path) (%complain "LIST TOP"))) parent))))

(defun %print-where ()
  (do ((path %path (cdr path))
       (positions nil (cons (1+ (length (%earlier-cells path))) positions)))
      ((null (cdr path))
       (dolist (position positions) (format "./s" position))
       (terpri))))

;;; Searching. Each function returns a path, or nil.

(defun %matches (pattern x)
  (cond ((eq pattern '?) t)
        ((atom pattern) (equal pattern x))
        ((eq (car pattern) '???)
         (loop (cond ((%matches (cdr pattern) x) (exit t))
                     ((atom x) (exit nil)))
               (pop x)))
        (t (and (consp x) (%matches (car pattern) (car x)) (%matches (cdr pattern) (cdr x))))))

(defun %find (pattern path)
  (cond ((%matches pattern (caar path)) path)
        (t (%find-among pattern (caar path) path))))

;; An atom after a dot cannot be the scope, so finding one gives its list.
(defun %find-among (pattern cells parent)
  (do ((cell cells (cdr cell)))
      ((atom cell) (and cell (consp cells) (%matches pattern cell) parent))
    (let ((found (%find pattern (cons cell parent))))
      (and found (exit found)))))

(defun %find-after (pattern path)
  (and (cdr path)
       (or (%find-among pattern (cdar path) (cdr path))
           (%find-after pattern (cdr path)))))

(defun %find-before (pattern path)
  (and (cdr path)
       (or (%find-last-among pattern (%earlier-cells path) (cdr path))
           (%find-before pattern (cdr path)))))

(defun %find-last-among (pattern cells parent)
  (dolist (cell cells)
    (let ((found (%find-last-among pattern (%cells-before nil (car cell)) (cons cell parent))))
      (cond (found (exit found))
            ((%matches pattern (car cell)) (exit (cons cell parent)))))))

;; The path to the element that a position number or a pattern names, inside the scope.
(defun %path-to (position)
  (cond ((fixp position) (cons (%cell-at position) %path))
        (t (lets ((pattern (match position
                             (('quote quoted) (cond ((numberp quoted) quoted) (t position)))
                             (other position)))
                  (path (%find-among pattern (%list-scope) %path)))
             (cond ((and path (neq path %path) (%matches pattern (caar path))) path)
                   (t (%complain "NOT FOUND")))))))

;;; Parentheses.

(defun %enclose (from to)
  (let ((first (%cell-at from)) (final (%cell-at to)))
    (and (< (length first) (length final)) (%complain "FIRST OPERAND EXCEEDS SECOND"))
    (let ((after (cdr final)))
      (rplacd final nil)
      (%enclose-rest first)
      (rplacd first after))))

(defun %enclose-to-end (from)
  (%enclose-rest (%cell-at from)))

;; Makes the list that starts at the cell its only element.
(defun %enclose-rest (cell)
  (rplaca cell (cons (car cell) (cdr cell)))
  (rplacd cell nil))

(defun %cell-of-list (position)
  (let ((cell (%cell-at position)))
    (cond ((consp (car cell)) cell)
          (t (%complain "SPECIFIED ITEM IS AN ATOM")))))

;; Moves what follows the cell to the end of the list in it, and returns the cell.
(defun %extend-right (position)
  (lets ((cell (%cell-of-list position)) (end (last (car cell))))
    (cond ((null (cdr cell)))
          ((cdr end) (%complain "SPECIFIED ITEM ENDS IN A DOT"))
          (t (rplacd end (cdr cell))))
    (rplacd cell nil)))

(defun %splice-in (position)
  (let ((cell (%extend-right position)))
    (rplacd cell (cdar cell))
    (rplaca cell (caar cell))))

(defun %extend-left (position)
  (let ((cell (%cell-of-list position)))
    (dolist (earlier (%cells-before cell (%scope)))
      (rplaca cell (cons (car earlier) (car cell))))
    (rplaca (car %path) cell)))

;;; Inserting, deleting and replacing.

(defun %insert (position x)
  (cond ((eq position 0) (rplaca (car %path) (cons x (%list-scope))))
        (t (%insert-after (car (%path-to position)) x))))

(defun %insert-next (x)
  (%parent-path)
  (%insert-after (car %path) x))

(defun %insert-after (cell x)
  (rplacd cell (cons x (cdr cell))))

(defun %replace-tail (x)
  (cond ((atom (%scope)) (rplaca (car %path) x))
        (t (rplacd (last (%scope)) x))))

(defun %delete (path)
  (let ((earlier (%earlier-cells path)))
    (setq %saved (caar path))
    (cond (earlier (rplacd (car earlier) (cdar path)))
          (t (rplaca (cadr path) (cdar path))))))

(defun %replace (position x)
  (let ((cell (car (%path-to position))))
    (setq %saved (car cell))
    (rplaca cell x)))

;; Returns the number of replacements.
(defun %replace-all (pattern x (list (%list-scope)))
  (do ((cell list (cdr cell)) (count 0))
      ((atom cell) count)
    (cond ((%matches pattern (car cell)) (rplaca cell (copy x)) (incr count 1))
          (t (incr count (%replace-all pattern x (car cell)))))
    (cond ((and (cdr cell) (atom (cdr cell)) (%matches pattern (cdr cell)))
           (rplacd cell (copy x))
           (exit (1+ count))))))
