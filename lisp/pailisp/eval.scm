;;; Evaluation. The expander turns a form into steps: procedures of no arguments, and libraries that
;;; have steps of their own the first time.

(define (%run-steps steps)
  (cond ((null? steps) (if #f #f))
        ((null? (cdr steps)) (%run-step (car steps)))
        (else (%run-step (car steps))
              (%run-steps (cdr steps)))))

(define (%run-step step)
  (if (procedure? step) (step) (%run-steps (%take-library-steps step))))

;;; The top level calls this for each form, so a continuation ends where its form does.
(define (%run-form form is-printed)
  (let ((result (eval form (interaction-environment))))
    (unless (null? is-printed)
      (call-with-values (lambda () result) %print-results))))

(define (%print-results . results)
  (for-each (lambda (result)
              (unless (eq? result (if #f #f))
                (write result)
                (newline)))
            results))

;;; A list of the form, or the empty list at the end. This and the next are in Scheme so that their
;;; errors are Scheme's.
(define (%next-source-form source)
  (let ((form (%read-source-form source)))
    (if (eof-object? form) '() (list form))))

(define (%program-source path)
  (%open-program path))

(export-to (scheme eval))

(define eval
  (case-lambda
    "Evaluates the form in the environment, by default that of the REPL or the program."
    ((form) (eval form (interaction-environment)))
    ((form environment) (%run-steps (%expand-to-steps form environment)))))

(define (environment . import-sets)
  "A new environment with what the import sets name, as in (environment '(scheme base))."
  (let ((result (%empty-environment)))
    (%run-steps (map (lambda (set) (%import-set result set)) import-sets))
    result))

(export-to (scheme load))

(define load
  (case-lambda
    "Evaluates each form in the file. One that ends in .l, .lsp or .lisp is UtiLisp."
    ((file) (load file (interaction-environment)))
    ((file environment)
     (if (%is-utilisp-file? file)
         (%load-utilisp file)
         (%load-forms (%open-source file) environment)))))

(define (%is-utilisp-file? file)
  (define (ends-in? suffix)
    (let ((start (- (string-length file) (string-length suffix))))
      (and (> start 0) (string=? (string-copy file start) suffix))))
  (and (string? file) (or (ends-in? ".l") (ends-in? ".lsp") (ends-in? ".lisp"))))

(define (%load-forms source environment)
  (let ((form (%read-source-form source)))
    (unless (eof-object? form)
      (eval form environment)
      (%load-forms source environment))))

(export-to (fuda))

(define (scheme-report-environment . version)
  "A new environment with the names of R5RS."
  (environment '(scheme r5rs)))

(define (null-environment . version)
  "A new environment with only the syntax of R5RS."
  (environment '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else
                      if lambda let let* let-syntax letrec letrec-syntax or quasiquote quote set!
                      syntax-rules unquote unquote-splicing)))
