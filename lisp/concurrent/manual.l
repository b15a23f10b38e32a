;;; The functions of the LISP 1.5 Programmer's Manual for lists, numbers and characters. An alias
;;; has the same name in UtiLisp, so that errors name it as the deck does.

(defalias CAR car)
(defalias CDR cdr)
(defalias CAAR caar)
(defalias CADR cadr)
(defalias CDAR cdar)
(defalias CDDR cddr)
(defalias CAAAR caaar)
(defalias CAADR caadr)
(defalias CADAR cadar)
(defalias CADDR caddr)
(defalias CDAAR cdaar)
(defalias CDADR cdadr)
(defalias CDDAR cddar)
(defalias CDDDR cdddr)
(defalias CAAAAR caaaar)
(defalias CAAADR caaadr)
(defalias CAADAR caadar)
(defalias CAADDR caaddr)
(defalias CADAAR cadaar)
(defalias CADADR cadadr)
(defalias CADDAR caddar)
(defalias CADDDR cadddr)
(defalias CDAAAR cdaaar)
(defalias CDAADR cdaadr)
(defalias CDADAR cdadar)
(defalias CDADDR cdaddr)
(defalias CDDAAR cddaar)
(defalias CDDADR cddadr)
(defalias CDDDAR cdddar)
(defalias CDDDDR cddddr)
(defalias CONS cons)
(defalias LIST list)
(defalias ATOM atom)
(defalias EQ eq)
(defalias NULL null)
(defalias NOT not)
(defalias RPLACA rplaca)
(defalias RPLACD rplacd)
(defalias APPEND append)
(defalias NCONC nconc)
(defalias COPY copy)
(defalias REVERSE reverse)
(defalias LENGTH length)
(defalias RETURN return)
(defalias PLUS plus)
(defalias DIFFERENCE difference)
(defalias MINUS minus)
(defalias TIMES times)
(defalias QUOTIENT quotient)
(defalias REMAINDER remainder)
(defalias ADD1 add1)
(defalias SUB1 sub1)
(defalias MAX max)
(defalias MIN min)
(defalias EXPT expt)
(defalias LESSP lessp)
(defalias GREATERP greaterp)
(defalias MINUSP minusp)
(defalias NUMBERP numberp)
(defalias FLOATP floatp)
(defalias LOGOR logor)
(defalias LOGAND logand)
(defalias LOGXOR logxor)

(defun PROG2 (first second)
  "The second argument."
  second)

;;; Lists.

(defun EQUAL (x y)
  "Whether x and y have the same shape and atoms. Floating-point numbers may differ by under 3E-6."
  (or (equal x y) (%is-nearly-equal x y)))

(defun %is-nearly-equal (x y)
  (loop (cond ((eq x y) (exit t))
              ((and (consp x) (consp y)) (or (%is-nearly-equal (pop x) (pop y)) (exit nil)))
              ((and (floatp x) (floatp y)) (exit (lessp (abs (difference x y)) 3.0^-6)))
              (t (exit (equal x y))))))

(defun MEMBER (x list)
  "Whether an element of list is EQUAL to x."
  (dolist (element list)
    (and (EQUAL x element) (exit t))))

(defun CONC lists
  "Joins the lists, by altering all but the last."
  (apply (function nconc) lists))

(defun EFFACE (x list)
  "Takes out of list the first element that is EQUAL to x, and returns the list."
  (let ((head (cons nil list)))
    (do ((before head (cdr before)))
        ((atom (cdr before)))
      (and (EQUAL x (cadr before)) (exit (rplacd before (cddr before)))))
    (cdr head)))

(defun PAIR (keys values)
  "The list of the pairs of corresponding elements."
  (%pairs keys values))

(defun PAIRLIS (keys values alist)
  "The pairs of corresponding elements, in front of the a-list."
  (nconc (%pairs keys values) alist))

(defun %pairs (keys values)
  (or (= (length keys) (length values))
      (%fail 'err:argument-type (list keys values) "the lists differ in length: {}"))
  (mapcar keys (function (lambda (key) (cons key (pop values))))))

(defun ASSOC (key alist)
  "The first pair whose CAR is EQUAL to key, or NIL."
  (dolist (pair alist)
    (and (EQUAL key (car pair)) (exit pair))))

(defun SASSOC (key alist otherwise)
  "The first pair whose CAR is EQ to key, or else the value of otherwise()."
  (or (assq key alist) (%deck-apply otherwise nil)))

(defun SUBST (new old tree)
  "A copy of tree with new for each part that is EQUAL to old."
  (%substitute (list (cons old new)) tree))

(defun SUBLIS (alist tree)
  "A copy of tree in which each part that is a key of the a-list gives way to its value."
  (%substitute alist tree))

(defun %substitute (alist tree)
  (let ((pair (ASSOC tree alist)))
    (cond (pair (cdr pair))
          ((atom tree) tree)
          (t (cons (%substitute alist (car tree)) (%substitute alist (cdr tree)))))))

(defun MAPLIST (list function)
  "The list of the values of function for list and each of its tails."
  (maplist list (function (lambda (tail) (%deck-apply function (list tail))))))

(defun MAPCAR (list function)
  "The list of the values of function for each element of list."
  (mapcar list (function (lambda (element) (%deck-apply function (list element))))))

(defun MAPCON (list function)
  "As MAPLIST, but joins the values as NCONC does."
  (mapcon list (function (lambda (tail) (%deck-apply function (list tail))))))

(defun MAP (list function)
  "Applies function to list and each of its tails, and returns NIL."
  (map list (function (lambda (tail) (%deck-apply function (list tail)))))
  nil)

(defun SEARCH (list predicate found otherwise)
  "Applies found to the first tail of list that satisfies predicate, or else otherwise to NIL."
  (loop (cond ((null list) (exit (%deck-apply otherwise (list nil))))
              ((%deck-apply predicate (list list)) (exit (%deck-apply found (list list))))
              (t (pop list)))))

;;; Numbers.

(defun ZEROP (x)
  "Whether the number x is within 3E-6 of zero."
  (cond ((integerp x) (eq x 0))
        (t (not (greaterp (abs x) 3.0^-6)))))

(defun ONEP (x)
  "Whether the number x is within 3E-6 of one."
  (ZEROP (sub1 x)))

(defun FIXP (x)
  "Whether x is an integer."
  (integerp x))

(defun RECIP (x)
  "1 divided by x, if that is a floating-point number; for an integer, 0."
  (cond ((integerp x) 0)
        (t (quotient 1.0 x))))

(defun DIVIDE (x y)
  "The list of the quotient and the remainder."
  (list (quotient x y) (remainder x y)))

(defun LEFTSHIFT (x count)
  "The integer x times 2 to the power count, which may be negative."
  (or (integerp x) (%fail 'err:argument-type x "expected an integer, got {}"))
  (cond ((0> count) (quotient x (expt 2 (- count))))
        (t (times x (expt 2 count)))))

;;; Symbols and their characters.

(defvar %gensyms 0 "How many symbols GENSYM has made.")
(defvar %packed nil "What PACK has collected, last first.")

(defun %numbered (prefix number)
  (let ((digits (number-image number)))
    (string-append prefix (right-adjust digits (max 5 (string-length digits)) "0"))))

(defun GENSYM ()
  "A new symbol that the reader does not know: G00001, G00002 and so on."
  (symbol (%numbered "G" (cr (incr %gensyms 1)))))

(defun REMOB (name)
  "Makes the reader forget the symbol name, and returns NIL."
  (remob name))

(defun PACK (character)
  "Adds the symbol or digit to the buffer of characters, and returns NIL."
  (cr (push (cond ((integerp character) (number-image character)) (t (pname character))) %packed))
  nil)

(defun CLEARBUFF ()
  "Empties the buffer of characters, and returns NIL."
  (setq %packed nil))

(defun MKNAM ()
  "Empties the buffer of characters, and returns its text, for INTERN."
  (apply (function string-append) (cr (prog1 (reverse %packed) (CLEARBUFF)))))

(defun INTERN (text)
  "The symbol whose name is the text from MKNAM."
  (%deck-symbol (string text)))

(defun NUMOB ()
  "Empties the buffer of characters, and returns the number that they spell."
  (lets ((text (MKNAM))
         (number (%read-deck (%source-text text))))
    (or (numberp number) (%fail 'err:argument-type text "{} is not a number"))
    number))

(defun UNPACK (name)
  "The list of the characters of a symbol, or of a text from MKNAM."
  (let ((text (string name)) (characters nil))
    (dotimes (i (string-length text) (nreverse characters))
      (push (%deck-symbol (substring text i (1+ i))) characters))))

(defun %is-character-of (x characters)
  (let ((text (cond ((fixp x) (number-image x)) ((symbolp x) (pname x)) (t ""))))
    (and (= (string-length text) 1) (string-search text characters) t)))

(defun LITER (x)
  "Whether x is one letter."
  (or (eq x t) (%is-character-of x "ABCDEFGHIJKLMNOPQRSTUVWXYZ")))

(defun DIGIT (x)
  "Whether x is one digit."
  (%is-character-of x "0123456789"))

(defun OPCHAR (x)
  "Whether x is one of the characters + - * / and =."
  (%is-character-of x "+-*/="))

(defun DASH (x)
  "Whether x is the character -."
  (%is-character-of x "-"))

;;; The compiler's functions. Every function is compiled, and shares its variables, in any case.

(defun COMPILE (names)
  "Returns names, since every function is compiled at its first call."
  names)

(defalias SPECIAL COMPILE)
(defalias UNSPECIAL COMPILE)
(defalias COMMON COMPILE)
(defalias UNCOMMON COMPILE)

(defun RECLAIM ()
  "Collects the garbage, and returns NIL."
  (gc))
