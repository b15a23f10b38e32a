;;; Assignment to places.

(defmacro setl (place value)
  "Stores the value in the place: a variable; a call of car, cdr, their compositions, first to
seventh, nth, vref, sref, bref, deref, get, plist, getd, gethash or a structure's accessor; or a
macro call that expands to a place. Returns the value, or for a part of a list the changed cons."
  (%assignment place value))

(defalias setf setl)

;; The form that stores the value of a form in the place.
(defun %assignment (place value)
  (setq place (%expanded-place place))
  (cond ((symbolp place) `(setq ,place ,value))
        ((not (and (consp place) (symbolp (car place)))) (%not-a-place place))
        (t (match place
             (('nth n list) `(rplaca (nthcdr ,n ,list) ,value))
             (('vref vector index) `(vset ,vector ,index ,value))
             (('sref string index) `(sset ,string ,index ,value))
             (('bref string index) `(bset ,string ,index ,value))
             (('deref reference) `(setref ,reference ,value))
             (('get symbol name) `(putprop ,symbol ,value ,name))
             (('plist symbol) `(setplist ,symbol ,value))
             (('getd symbol) `(putd ,symbol ,value))
             (('gethash key table . default)
              (or (eq (getd 'gethash) (function gethash)) (%not-a-place place))
              `(,(function puthash) ,key ,value ,table))
             ((accessor object) (or (%part-assignment accessor object value) (%not-a-place place)))
             (other (%not-a-place place))))))

(defun %expanded-place (form)
  (cond ((and (consp form) (symbolp (car form)) (definedp (car form)) (%is-macro (getd (car form))))
         (%expanded-place (%macro-expand (car form) (cdr form))))
        (t form)))

(defun %not-a-place (form)
  (%fail 'err:argument-type form "expected a variable or another place to store in, got {}"))

;; The assignment to (accessor object), or nil if that is no slot and no part of a list.
(defun %part-assignment (accessor object value)
  (let ((earlier (memq accessor '(seventh sixth fifth fourth third second first))))
    (cond ((get accessor '%setter) (list (get accessor '%setter) object value))
          (earlier `(rplaca (nthcdr ,(length (cdr earlier)) ,object) ,value))
          ((%is-composition accessor)
           (list (cond ((eq (sref (pname accessor) 1) #\a) 'rplaca) (t 'rplacd))
                 (%composition (pname accessor) 2 object)
                 value)))))

(defun %is-composition (name)
  (memq name '(car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
               caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
               cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)))

;; The calls of car and cdr for which the letters of name stand, from the index on.
(defun %composition (name index object)
  (selectq (sref name index)
    ((#\a) `(car ,(%composition name (1+ index) object)))
    ((#\d) `(cdr ,(%composition name (1+ index) object)))
    (t object)))
