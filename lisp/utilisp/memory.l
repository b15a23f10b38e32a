;;; The program's hook into the collector. The other memory functions are in builtins/memory.cpp.

(defvar gc-hook gc-hook "A function that is called, with the argument 0, after each collection.")

(defun gc-hook ((size 0))
  "The initial value of gc-hook. It does nothing, since the heap grows by itself."
  nil)

(defvar %in-gc-hook nil "Keeps a hook that allocates from calling itself.")

(defun %after-gc ()
  (and (not %in-gc-hook)
       (boundp 'gc-hook)
       gc-hook
       (let ((%in-gc-hook t)) (funcall gc-hook 0))))
