;;; Each error's variable holds the standard handler of its own name, which announces the error and
;;; calls the value of break.
(setq break '(lambda () (throw 'broke t)))

(defun says (name)
  (lets ((text (make-string 80))
         (terminal-output (outopen (string-stream text))))
    (catch 'broke (funcall (eval name) 'culprit 'place))
    (and (eq (eval name) name) (string-search "culprit -- place" text))))

(print (every '(err:argument-type err:buffer-overflow err:catch err:end-of-file
                err:floating-overflow err:function err:go err:index err:io
                err:number-of-arguments err:open-close err:read err:return err:unbound-variable
                err:undefined-function err:variable err:zero-division err:stack-overflow
                err:heap-exhausted err:unsupported)
              'says))
; expect: t

;;; The place defaults to the caller.
(defun complain () (err:index 7))
(catch 'broke (complain))
; expect:
; expect: @@@ string or vector index out of range
; expect: 7 -- complain
