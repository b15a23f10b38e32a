; Functions of symbols and strings that are made of others.

(defun symbol-copy (original)
  "A new symbol, not interned, with the name, value and definition of original, and the very same property list."
  (let ((new (symbol (pname original))))
    (setplist new (plist original))
    (and (boundp original) (set new (deref original)))
    (and (definedp original) (putd new (getd original)))
    new))

(defalias re string-match)
(defalias string-both-trim string-trim)
