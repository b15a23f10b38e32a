;;; Where prind breaks its lines, which is where UtiLisp/C does. prind.l says what a sketch is.
;;;
;;; Each function writes at the cursor of standard-output. `closers` is the number of parentheses
;;; that will follow on the same line.

(defun %lay-out (sketch width closers (is-filled nil))
  (cond ((vectorp sketch)
         (%print-plainly (vref sketch 0) nil)
         (%lay-out (vref sketch 1) width closers (equal (vref sketch 0) "#")))
        ((atom sketch) (prin1 sketch))
        ((0< (%room-after sketch (- width (cursor) closers))) (%write-flat sketch))
        ((or is-filled (<= (- width (cursor) closers) 40) (%is-plain-data sketch))
         (%fill sketch width closers))
        (t (%lay-out-form sketch width closers))))

;; What is left of the room once the sketch is written on one line. Counting stops below zero, so
;; that the cost depends on the room and not on the sketch. A dot takes one column to spare.
(defun %room-after (sketch room)
  (cond ((0> room) room)
        ((vectorp sketch) (%room-after (vref sketch 1) (- room (string-length (vref sketch 0)))))
        ((atom sketch) (- room (atomlength sketch)))
        (t (loop (setq room (%room-after (pop sketch) (1- room)))
                 (cond ((or (null sketch) (0> room)) (exit (1- room)))
                       ((atom sketch) (exit (%room-after sketch (- room 5)))))))))

(defun %write-flat (sketch)
  (cond ((vectorp sketch) (%print-plainly (vref sketch 0) nil) (%write-flat (vref sketch 1)))
        ((atom sketch) (prin1 sketch))
        (t (tyo "(")
           (loop (%write-flat (pop sketch))
                 (cond ((null sketch) (exit))
                       ((atom sketch) (%print-plainly " . " nil) (exit (%write-flat sketch))))
                 (tyo " "))
           (tyo ")"))))

(defun %is-simple (sketch)
  (not (or (consp sketch) (vectorp sketch))))

(defun %is-plain-data (sketch)
  (or (and (%is-simple (car sketch)) (not (symbolp (car sketch))))
      (every sketch (function %is-simple))))

;; Indentation stops growing some way past the margin, or deep nesting would swell the output.
(defun %new-line (column width)
  (terpri)
  (tab (min column (+ width 40))))

;; The closers of the first element of rest.
(defun %closers-of (rest closers)
  (cond ((cdr rest) 0)
        (t (1+ closers))))

(defun %close-list (tail column width closers)
  (cond (tail (%new-line column width)
              (%print-plainly ". " nil)
              (%lay-out tail width (1+ closers))))
  (tyo ")"))

;; As many elements on each line as fit.
(defun %fill (rest width closers)
  (tyo "(")
  (let ((column (cursor)))
    (loop (let ((room (%room-after (car rest) (- width (cursor)))))
            (%lay-out (car rest) width (%closers-of rest closers))
            (pop rest)
            (and (atom rest) (exit))
            (and (> room 1) (tyo " "))
            (or (> (%room-after (car rest) (1- room)) (max 1 (%closers-of rest closers)))
                (%new-line column width))))
    (%close-list rest column width closers)))

;; One element on each line, from the column on.
(defun %stack (rest column width closers)
  (loop (and (atom rest) (exit (%close-list rest column width closers)))
        (%new-line column width)
        (%lay-out (car rest) width (%closers-of rest closers))
        (pop rest)))

;; Opens the list and writes count elements on the present line, of which the last is filled if it
;; is a list of variables. Returns the other elements.
(defun %heading (rest count width closers (ends-in-variables nil))
  (tyo "(")
  (loop (decr count 1)
        (%lay-out (car rest) width (%closers-of rest closers) (and (0= count) ends-in-variables))
        (pop rest)
        (and (or (0= count) (atom rest)) (exit rest))
        (tyo " ")))

(defun %lay-out-form (form width closers)
  (let ((start (cursor)) (head (car form)))
    (selectq head
      ((defun defmacro macro)
       (cond ((%is-simple (cadr form))
              (%stack (%heading form 3 width closers t) (+ start 3) width closers))
             (t (%fill form width closers))))
      ((lambda let lets) (%stack (%heading form 2 width closers t) (+ start 1) width closers))
      ((selectq match catch throw funcall map mapc maplist mapcar mapcon mapcan mapv mapvector
        some every assq assoc remq delq rplaca rplacd putprop defprop)
       (%stack (%heading form 2 width closers) (+ start 3) width closers))
      ((prog) (%lay-out-prog (%heading form 2 width closers t) start width closers))
      ((setq) (%lay-out-setq form start width closers))
      (t (cond ((or (not (symbolp head)) (eq head 'function))
                (%stack (%heading form 1 width closers) (+ start 1) width closers))
               ((> (atomlength head) 6)
                (%stack (%heading form 1 width closers) (+ start 3) width closers))
               (t (%stack (%heading form 2 width closers) (+ start (atomlength head) 2)
                          width closers)))))))

;; Labels stand at the left margin.
(defun %lay-out-prog (rest start width closers)
  (let ((follows-label nil))
    (loop (cond ((atom rest) (exit))
                ((%is-simple (car rest)) (%new-line 1 width))
                ((and follows-label (<= (cursor) (+ start 3))) (tab (+ start 3)))
                (t (%new-line (+ start 3) width)))
          (%lay-out (car rest) width (%closers-of rest closers))
          (setq follows-label (%is-simple (pop rest))))
    (cond ((and rest follows-label) (%print-plainly " . " nil) (%write-flat rest) (tyo ")"))
          (t (%close-list rest (+ start 3) width closers)))))

;; A variable shares a line with its value, for as long as the form is made of such pairs.
(defun %lay-out-setq (form start width closers)
  (let ((rest (%heading form 2 width closers)) (variable (cadr form)) (column (+ start 6)))
    (loop (or (and (symbolp variable) (consp rest)) (exit))
          (tyo " ")
          (%lay-out (car rest) width (%closers-of rest closers))
          (pop rest)
          (or (consp rest) (exit))
          (%new-line column width)
          (%lay-out (car rest) width (%closers-of rest closers))
          (setq variable (pop rest)))
    (%stack rest column width closers)))
