;;; The parallel constructs, where they need more than the code that is generated for them. Both
;;; dialects use these; vm/parallel/strategy.h is the way into the rest. A process takes a kill or
;;; an errand only where it calls a function or turns a loop.

;;; Structured constructs.

;;; Takes over a construct that has been split. The value is that of the branch that ran in line. An
;;; exit that was under way at the split has left winds which the other branches are still inside.
(defun %join (group value)
  (%travel-to (%state-at-join group))
  (loop (let ((frames (%next-branch group (prog1 value (setq value nil)))))
          (or frames (exit))
          (setq value (%restore frames))))
  (loop (and (%close-group group) (exit))
        (%wait "waiting for its branches"))
  (%pass-safepoint)
  (let ((way-out (%group-exit group)))
    (cond (way-out (%travel-to (cdr way-out))
                   (apply (caar way-out) (cdar way-out)))
          (t (%group-value group)))))

;;; The outermost frame of a stolen branch.
(defun %run-branch (frames)
  (%restore frames))

;;; Runs above a process that has been killed, or has a call of its P-continuation to make.
(defun %attend (errand)
  (and errand (apply (car errand) (cdr errand)))
  (%travel-to (car (%boundary t)))
  (%cancel-branch))

(defun %travel-to (state)
  (or (eq state (%dynamic-state)) (funcall (%scheme '%travel) state)))

(defun pmapcar (list function)
  "As mapcar, but makes the calls in parallel. The function may also come first."
  (cond ((and (listp function) (neq (and function (car function)) 'lambda))
         (%map-in-parallel function (length function) list))
        (t (%map-in-parallel list (length list) function))))

;;; Of the first `count` elements.
(defun %map-in-parallel (list count function)
  (cond ((0= count) nil)
        ((= count 1) (list (funcall function (car list))))
        (t (let ((half (// count 2)))
             (pcall (function nconc)
                    (%map-in-parallel list half function)
                    (%map-in-parallel (nthcdr half list) (- count half) function))))))

;;; Futures.

(defun %call-frames (frames)
  (%restore frames))

(defun touch (object)
  "Waits for the value of a future, and returns it. Any other object is its own value."
  (cond ((%is-future object) (%touch object))
        (t object)))

(defalias force touch)

(defun %touch (object)
  (loop (setq object (%followed object))
        (or (%is-future object) (exit object))
        (or (%run-in-place object) (%wait-for object))))

;;; No kill can come between the claim and the start of the body, which then survives one.
(defun %run-in-place (future)
  (lets ((state (%dynamic-state))
         (frames (%claim future)))
    (cond (frames (%in-place (let ((value (%restore frames)))
                               (determine! future value)
                               value))
                  (%set-dynamic-state! state)
                  t))))

(defun %wait-for (future)
  (let ((failure (%await-future future "waiting for a future")))
    (%regain)
    (cond ((eq failure t) (%deadlock))
          (failure (apply (car failure) (cdr failure))))))

;;; The needs are as in vm/needs.h.
(defun %touch-and-resume (operands need others)
  (loop (cond ((%is-future need) (or (%run-in-place need) (%touch need)))
              (t (setq others (append (%run-sequel need) others))))
        (or others (exit))
        (setq need (pop others)))
  (%resume operands))

;;; Errors.

;;; Waits until each construct between here and the handler needs this branch. Gives t if the handler
;;; lies outside the future that this is part of. The variable is that of the handler, or nil.
(defun %approach-handler (variable)
  (loop (cond ((null (%expose variable)))
              ((%is-needed variable) (exit (%fails-future variable)))
              (t (unwind-protect (%wait "stopped at an error that may not matter")
                   (%stop-waiting))))))

(defun %approach (handler-variable variable culprit place)
  (and (eq (%forks-exist?) (pailisp-boolean t))
       (%approach-handler handler-variable)
       (%fail-future (%failure-for variable culprit place))))

;;; Ends the future's process. The failure is a call, (function . arguments), that each touch makes.
;;; Other futures may be what fills the heap, and each would fail in its turn.
(defun %fail-future (failure)
  (%end-futures-if-exhausted)
  (let ((boundary (%boundary nil)))
    (cond ((consp boundary)
           (%travel-to (car boundary))
           (%leave-branch (list (function %fail-future) failure)))
          (t (%travel-to (%floor-of))
             (%leave-branch failure)))))

;;; The kernel.

(defmacro spawn forms
  "Starts a child process that evaluates the forms and outlives this one. Returns its number."
  `(,(function %spawn) ,(function %eval) '((progn . ,forms))))

(defmacro fork forms
  "As spawn, but the child uses this process's number and mailbox. Returns nil."
  `(,(function %start-fork) ,(function %eval) '((progn . ,forms))))

(defun suspend ()
  "Stops this process until another calls one of its P-continuations."
  (loop (%wait "suspended")))

(defmacro exlambda (parameters . forms)
  "A new function, as by lambda, that only one process or branch at a time is inside."
  `(,(function %make-exlambda) ',parameters ',forms))

(defun %make-exlambda (parameters forms)
  (let ((lock (list 'quote (%make-exclusion))))
    `(lambda ,parameters
       (,(function %enter-exlambda) ,lock)
       (unwind-protect (progn . ,forms) (,(function %leave-exlambda) ,lock)))))

(defun %enter-exlambda (lock)
  (%isolate)
  (or (%try-exclusion lock)
      (unwind-protect (loop (%wait "waiting to enter an exlambda")
                            (and (%try-exclusion lock) (exit)))
        (%leave-queue lock))))

;;; Continuations. They are procedures of Scheme, whose library knows the ways to them.

(defun call/cc (receiver)
  "Calls receiver with the continuation, which funcall makes return from this call again."
  (%isolate)
  (%lift-branch t)
  (let ((raw (%copy-continuation)))
    (cond ((vectorp raw) (funcall receiver (funcall (%scheme '%copied-continuation) raw)))
          (t (car raw)))))

(defun call/ep (receiver)
  "As call/cc, but copies nothing. The continuation is good only until this call returns."
  (funcall (%scheme '%escape-for-utilisp) receiver))

(defun call/pcc (receiver)
  "As call/cc, but if another process calls the continuation, it is this one that goes there."
  (%with-p-continuation (function call/cc) receiver))

(defun call/pep (receiver)
  "Is to call/pcc as call/ep is to call/cc."
  (%with-p-continuation (function call/ep) receiver))

(defun %with-p-continuation (capture receiver)
  (funcall capture (funcall (%scheme '%p-receiver-for-utilisp) receiver)))
