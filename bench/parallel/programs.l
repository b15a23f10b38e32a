;;; The process benchmarks. Each function takes a size, and ends the program if its answer is wrong.

(defun check (holds) (or holds (abend)))

;;; Starting and ending a process.
(defun spawn (count)
  (dotimes (i count) (starteval ((gensym) (term_free i))))
  (ccr (asonterm (self)) (check (null (sonlist (self))))))

(defun receive ()
  (ccr (recmail) (getmail)))

(defun echo ()
  (loop (dolist (letter (receive)) (mail (1+ (cdr letter)) (car letter)))))

;;; A message and its answer.
(defun round-trip (count)
  (starteval ('echo (echo)))
  (dotimes (i count)
    (mail i 'echo)
    (check (= (cdar (receive)) (1+ i)))))

(defun relay (next)
  (loop (dolist (letter (receive)) (mail (1+ (cdr letter)) next))))

;;; Builds a ring of processes, and sends a token round it ten times.
(defun ring (size)
  (let ((first (self)) (token 0))
    (dotimes (i size) (setq first (car (starteval ((gensym) (relay first))))))
    (dotimes (lap 10)
      (mail token first)
      (setq token (cdar (receive))))
    (check (= token (* 10 size)))))

;;; Starts processes that wait for mail.
(defun waiters (count)
  (dotimes (i count) (starteval ((gensym) (receive))))
  (ccr (asonwait (self))))

(defun fib (n)
  (cond ((< n 2) n)
        (t (+ (fib (- n 1)) (fib (- n 2))))))

(defun compute (rounds)
  (dotimes (i rounds) (check (= (fib 27) 196418))))

(defun tree (depth)
  (and (0< depth) (cons (tree (1- depth)) (tree (1- depth)))))

(defun allocate (rounds)
  (dotimes (i (* 20 rounds)) (check (= (length (copy (copy (tree 12)))) 12))))

;;; Two processes that have nothing to do with each other.
(defun two (work rounds)
  (starteval ('one (funcall work rounds)) ('other (funcall work rounds)))
  (ccr (asonterm (self)) (check (not (memq 'undef (sonval (self)))))))

(defun two-computing (rounds) (two 'compute rounds))
(defun two-allocating (rounds) (two 'allocate rounds))

(defun compute-beside-waiters (rounds)
  (waiters 1000000)
  (compute rounds))
