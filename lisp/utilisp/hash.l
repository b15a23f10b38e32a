; The part of hash tables that calls Lisp code.

(defun maphash (action table)
  "Calls action with each key of table and its value, oldest first, and returns nil. The action may change or remove entries, but should add none. The table may also come first, as the list does in mapc."
  (cond ((hash-table-p action) (setq action table table action)))
  (let ((entry (%hash-entry table 0)))
    (loop (or entry (exit nil))
          (funcall action (cadr entry) (cddr entry))
          (setq entry (%hash-entry table (1+ (car entry)))))))
