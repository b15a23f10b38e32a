;;; The names of UtiLisp/C's compiler and loader. Fuda compiles every function to bytecode at its
;;; first call, with all its checks, so the compiler's names have nothing left to do.

(defvar typecheck t "Has no effect: types are always checked.")
(defvar ubvcheck t "Has no effect: unbound variables are always detected.")
(defvar indexcheck t "Has no effect: indices are always checked.")
(defvar udfcheck t "Has no effect: undefined functions are always detected.")

(defmacro compile names
  "Returns the list of names. Their functions need no compiling, and stay as they are."
  (list 'quote names))

(defmacro revert names
  "Returns the list of names. There is nothing to undo, since compile changes nothing."
  (list 'quote names))

(defmacro compfile ignored
  "Does nothing and returns nil. No object file is needed: loadfile reads the source."
  nil)

(defmacro reset-compilation-flags ignored
  "Does nothing and returns nil, since declarations have no effect."
  nil)

(defmacro make-code ignored
  "Unsupported: there is no compiler that writes C."
  (%no-machine-code))

(defun c:lambda ignored
  "Unsupported: there is no compiler that writes C."
  (%no-machine-code))

(defun load-code ignored
  "Unsupported: machine code cannot be loaded."
  (%no-machine-code))

(defun system-code-load ignored
  "Unsupported: machine code cannot be loaded."
  (%no-machine-code))

(defmacro code-load ignored
  "Unsupported: machine code cannot be loaded."
  (%no-machine-code))

(defmacro make-a.out ignored
  "Unsupported: there are no object files to link."
  (%no-machine-code))

(defun %no-machine-code ()
  (%fail 'err:unsupported nil
         "not supported: Fuda neither writes nor loads machine code; load the source with exfile"))

(defmacro program-load ignored
  "Unsupported: C functions cannot be called."
  (%no-foreign-functions))

(defun program-link ignored
  "Unsupported: C functions cannot be called."
  (%no-foreign-functions))

(defun %no-foreign-functions ()
  (%fail 'err:unsupported nil "not supported: Fuda has no interface to C functions"))

(defun dumpfile ignored
  "Unsupported: the heap cannot be saved."
  (%fail 'err:unsupported nil
         "not supported: Fuda cannot save its heap; load the source with exfile"))

(defun peek ignored
  "Unsupported: programs cannot read raw memory."
  (%fail 'err:unsupported nil
         "not supported: reading raw memory could crash Fuda, whose layout is its own"))

(defun codesize (code)
  "Always 0, since no machine code is loaded."
  0)
