; Functions of symbols and strings that are made of others.

(defun symbol-copy (original)
  "A new symbol, not interned, with the name, value, definition and properties of original."
  (let ((new (symbol (pname original))))
    (setplist new (append (plist original) nil))
    (and (boundp original) (set new (deref original)))
    (and (definedp original) (putd new (getd original)))
    new))

(defalias re string-match)
(defalias string-both-trim string-trim)
