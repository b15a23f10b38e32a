;;; Running a deck: its doublets, its errors, its input and output, and its processes.

(defvar %deck nil "The stream from which the doublets come.")
(defvar %errorset nil "For the innermost ERRORSET, (process-number . is-reported).")

(defvar %standard-constants
  ((F nil) (*T* t) (undef undef) (BLANK " ") (COMMA ",") (DASH "-") (DOLLAR "$") (EQSIGN "=")
   (LPAR "(") (PERIOD ".") (PLUSS "+") (RPAR ")") (SLASH "/") (STAR "*"))
  "The value of each name while nothing binds it. A string stands for the symbol.")

;;; As %main. The names are those that this folder defines.
(defun %run-decks (names expressions program)
  (setq %conversing (not (or expressions program))
        %error-hook (function %deck-error)
        attention-handler (function %deck-attention)
        printlevel 0
        printlength 0)
  (%prepare-symbols names)
  (dolist (expression expressions)
    (%run-deck (%source-text (car expression)) (cdr expression)))
  (and program (%run-deck (%source-file program) t))
  (when %conversing
    (%start-terminal terminal-input)
    (loop (%at-top-level (function %run-deck-to-end) nil)
          (end-processes)
          (%discard-line)))
  (quit))

(defun %prepare-symbols (names)
  (setq %operators (make-hash-table) %users (make-hash-table) %translations (make-hash-table))
  (dolist (name names)
    (and (definedp name) (%put name 'SUBR (getd name))))
  (dolist (name %special-forms)
    (%put name 'FSUBR t))
  (dolist (constant %standard-constants)
    (let ((value (cadr constant)))
      (%put (car constant) 'STANDARD-APVAL
            (list (cond ((stringp value) (%deck-symbol value)) (t value)))))))

(defun %run-deck-to-end ()
  (%run-deck terminal-input t)
  (quit))

(defun %run-deck (stream is-printed)
  (setq %deck stream)
  (loop (let ((form (%read-doublet)))
          (or form (exit))
          (%end-doublet (catch (function %terminate) (eval (car form))) is-printed))))

;;; A list of the next doublet's translation, or nil at the end of the deck.
(defun %read-doublet ()
  (let ((%reading %conversing))
    (lets ((place (%find-in-deck %deck))
           (function (and place (%read-deck %deck))))
      (cond ((null place) nil)
            ((and (memq function '(STOP FIN)) (not (definedp function))) nil)
            (t (list (%translate-doublet function place)))))))

(defun %translate-doublet (function place)
  (let ((arguments (cond ((%find-in-deck %deck) (%read-deck %deck)) (t 'missing))))
    (cond ((%is-list arguments) (%translate (%placed-as place (%doublet-form function arguments))))
          (t (%placed-as place (%failure 'err:read function
                                         "the doublet {} lacks its list of arguments"))))))

;;; The children end with the main process, before anything is printed.
(defun %end-doublet (value is-printed)
  (let ((results (cr (prog1 (%descendant-results) (end-processes)))))
    (when is-printed
      (CRLF 1)
      (dolist (result (cons (cons 'main value) results))
        (princ "PROCESS NAME = ")
        (print (car result))
        (print (cdr result))))))

;;; (name . value) for each, depth first.
(defun %descendant-results ()
  (let ((pending (sonlist 1)) (results nil))
    (loop (or pending (exit (nreverse results)))
          (let ((process (pop pending)))
            (push (cons (procname process) (procval process)) results)
            (setq pending (append (sonlist process) pending))))))

;;; Errors.

(defun %deck-error (variable culprit place)
  (let ((is-caught (and %errorset (eq (car %errorset) (self)))))
    (and (or (not is-caught) (cdr %errorset)) (%report-error variable culprit place))
    (cond (is-caught (throw (function ERRORSET) nil))
          ((and %conversing (%is-main-process)) (%next-form))
          (t (%give-up)))))

(defun %deck-attention ()
  (%report-interrupt "interrupted")
  (cond (%conversing (%next-form))
        (t (%exit 130))))

(defun ERROR ((x nil))
  "Signals an error that shows x."
  (%fail 'err:argument-type x "{}"))

(defun ERRORSET (form conses is-reported (alist %alist))
  "The list of the value of form, or NIL after an error. The limit on conses is ignored."
  (let ((%errorset (cons (self) is-reported))
        (%alist alist))
    (catch (function ERRORSET) (list (%deck-eval form)))))

;;; Input and output.

(defalias PRINT print)
(defalias PRIN1 prin1)
(defalias TERPRI terpri)
(defalias QUIT quit)

(defun PUNCH (x)
  "As PRINT."
  (print x))

(defun CRPRINT (x)
  "PRINT in a critical region."
  (cr (print x)))

(defun CRLF ((count 1))
  "Ends a line that has been begun, and adds count - 1 empty ones. Returns NIL."
  (let ((empty (cond ((0< count) (1- count)) (t 0))))
    (or (0= (cursor standard-output)) (terpri))
    (dotimes (i empty) (terpri))))

(defun READ ()
  "The next expression of the deck."
  (%read-deck %deck))

(defun READ_FILE (file)
  "The next expression of the deck, which is file 1."
  (or (eq file 1) (%fail 'err:io file "there is no file {}; the deck is file 1"))
  (%read-deck %deck))

;;; Processes.

(defvar %process-names -1 "The number in the last name from MAKEPRNAME.")

(defun MAKEPRNAME ()
  "A new name for a process: PR#00000, PR#00001 and so on."
  (%deck-symbol (%numbered "PR#" (cr (incr %process-names 1)))))

(defalias TERMP termp)
(defalias ASONTERM asonterm)
(defalias OSONTERM osonterm)
(defalias WAITP waitp)
(defalias ASONWAIT asonwait)
(defalias OSONWAIT osonwait)
(defalias SELF self)
(defalias PARENT parent)
(defalias FIRSTSON firstson)
(defalias BROTHER brother)
(defalias SONLIST sonlist)
(defalias PROCNUM procnum)
(defalias PROCNAME procname)
(defalias PROCVAL procval)
(defalias SONVAL sonval)
(defalias MAIL mail)
(defalias RECMAIL recmail)
(defalias GETMAIL getmail)
(defalias TERMINATE terminate)
(defalias FREE_PCB free_pcb)
(defalias TERM_FREE term_free)
(defalias SLEEP sleep)
(defalias PROCESSES processes)
