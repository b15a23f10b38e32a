;;; Calls between Scheme and UtiLisp. lisp/utilisp/bridge.l is the other half, and
;;; builtins/pailisp/bridge.cpp converts the data.

;;; A procedure that crosses by itself is wrapped, so that its arguments and value cross too.
(define (%for-utilisp object)
  (if (procedure? object)
      (lambda arguments (%call-pailisp object arguments))
      (%data-for-utilisp object)))

(define (%for-pailisp object)
  (if (procedure? object) (utilisp object) (%data-for-pailisp object)))

;;; The wind does nothing but mark the call, for %leave-pailisp. The caller takes it away.
(define (%enter-pailisp procedure arguments mark)
  (let ((wind (%make-wind values values (%dynamic-state))))
    (set-car! mark wind)
    (%set-dynamic-state! (%with-wind (%dynamic-state) wind))
    (%for-utilisp (apply procedure (%map-1 %for-pailisp arguments)))))

;;; A throw knows nothing of winds. A continuation has left them already, and has set the state.
(define (%leave-pailisp mark)
  (when (and (car mark) (%is-within? (%dynamic-state) (car mark)))
    (%travel (%wind-state (car mark)))))

(define (%evaluate-for-utilisp form)
  (eval form (interaction-environment)))

(export-to (fuda))

(define (utilisp function)
  "A procedure that calls a function of UtiLisp, which is a name or a lambda expression."
  (let ((function (%data-for-utilisp function)))
    (lambda arguments
      (%for-pailisp (%call-utilisp function (map %for-utilisp arguments))))))

(define (utilisp-predicate function)
  "Like utilisp, but the procedure gives #f where the function gives nil."
  (let ((procedure (utilisp function)))
    (lambda arguments
      (let ((value (apply procedure arguments)))
        (and (not (null? value)) value)))))

(define (utilisp-eval form)
  "The value of the form in UtiLisp."
  ((utilisp 'eval) form))

(define (%load-utilisp file)
  ((utilisp 'exfile) file)
  (if #f #f))
