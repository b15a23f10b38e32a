;;; The part of the Unix interface that is not in builtins/unix.cpp.

(defun call (command)
  "Runs command with /bin/sh, and returns its exit status, or 128 plus the number of the signal that
ended it."
  (%await-command (%start-command command) command))

(defun time ((form (function time)))
  "The CPU time that evaluating form takes; with no form, the CPU time used so far, by Fuda and by
the commands that it has run. The unit is a sixtieth of a second."
  (let ((start 0))
    (cond ((neq form (function time))
           (setq start (%cpu-microseconds))
           (eval form)))
    (quotient (times (- (%cpu-microseconds) start) 60) 1000000)))

(defalias systemcall call)
(defalias systemchdir cd)
(defalias systemgetenv getenv)
(defalias systemputenv putenv)
