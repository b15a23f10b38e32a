"""Random programs print the same whether they are interpreted or native, errors included.

NATIVE_PROGRAMS says how many to try in each dialect, and NATIVE_SEED which comes first.
"""

import os
import random
import re
import unittest
from dataclasses import dataclass

from command import FolderTest

PROGRAMS = int(os.environ.get("NATIVE_PROGRAMS", 2))
FIRST_SEED = int(os.environ.get("NATIVE_SEED", 0))
FUNCTIONS = 4


@dataclass
class Dialect:
    """In a form, <i> stands for an integer, <r> a real number, <l> a list, <b> a truth value, <a>
    anything, and <=> a form of the type that is wanted. Every function has the parameters i, x, l.
    """

    suffix: str
    prelude: str
    definition: str
    trial: str
    leaves: dict[str, list[str]]
    forms: dict[str, list[str]]


UTILISP = Dialect(
    ".l",
    """
    (setq v (vector 4 1) total 0)
    (defun complain (culprit place) (throw 'trial (list culprit place (backtrace 6) i x l)))
    (setq err:argument-type 'complain err:index 'complain err:zero-division 'complain
          err:floating-overflow 'complain err:catch 'complain)
    (defun peek () i)
    (defun poke (value) (setq i value))
    (defun optional (a (b 2) (c (list a))) (cons b c))
    (defun try (f arguments) (print (list (catch 'trial (apply f arguments)) total (vref v 1))))
    """,
    "(defun {name} (i x l) {body})",
    "(try '{name} '({arguments}))",
    {"i": ["i", "i", "0", "1", "7", "-3", "total"], "r": ["x", "x", "0.5", "-2.0"],
     "l": ["l", "l", "'(1 2 3)"], "b": ["(consp l)", "(plusp i)"], "a": ["i", "x", "l", "'a"]},
    {
        "i": ["(plus <i> <i>)", "(difference <i> <i>)", "(times <i> 3)", "(add1 <i>)", "(- <i> 1)",
              "(remainder (times <i> <i>) 1001)", "(quotient <i> 2)", "(logand <i> <i>)",
              "(length <l>)", "(car <l>)", "(vref v (logand <i> 3))", "(vset v 1 <i>)", "(peek)",
              "(poke <i>)", "(setq total <i>)", "(setq i <i>)", "(max <i> <i>)", "(abs <i>)",
              "(minus <i>)", "(string-length (substring \"abcde\" (logand <i> 3) <i>))",
              "(sref \"abcd\" (logand <i> 7))",
              "(do ((n 0 (1+ n)) (i <i> (plus i <i>))) ((= n 3) i))"],
        "r": ["(+$ <r> <r>)", "(*$ <r> <r>)", "(-$ <r>)", "(//$ <r> <r>)", "(plus <r> <i>)",
              "(times <i> <r>)", "(float <i>)", "(setq x <r>)", "(difference <r> <r>)",
              "(do ((n 0 (1+ n)) (x <r> (+$ x <r>))) ((= n 3) x))"],
        "l": ["(cons <i> <l>)", "(cdr <l>)", "(list <i> <i> <i> <i> <i> <i>)", "(append <l> <l>)",
              "(nconc (list <i>) <l>)", "(rplaca (list 1 2) <i>)", "(optional <i> <i>)",
              "(mapcar <l> (function (lambda (i) <i>)))", "(or (memq <i> <l>) l)", "(optional 1)",
              "(mapcan <l> (function (lambda (i) (and <b> (list <i>)))))", "(reverse <l>)"],
        "b": ["(lessp <i> <i>)", "(greaterp <r> <i>)", "(>=$ <r> <r>)", "(zerop <i>)", "(null <l>)",
              "(equal <a> <a>)", "(numberp <a>)", "(symbolp <a>)", "(fixp <a>)", "(not <b>)",
              "(string-lessp (substring \"abab\" (logand <i> 3)) "
              "(substring \"aba\" 0 (logand <i> 3)))",
              "(and <b> <b>)", "(or <b> <b>)", "(oddp <i>)", "(<= <i> <i>)", "(eq <a> 'a)"],
        "=": ["(cond (<b> <=>) (t <=>))", "(let ((i <i>) (x <r>)) <=>)", "(progn <a> <=>)",
              "(catch 'inner (cond (<b> (throw 'inner <=>)) (t <=>)))", "(prog1 <=> <a>)",
              "(unwind-protect <=> (setq total <i>))", "(prog () (and <b> (return <=>)) "
              "(return <=>))", "(funcall (function (lambda (l) <=>)) <l>)"],
    })

PAILISP = Dialect(
    ".scm",
    """
    (define v (make-vector 4 1))
    (define total 0)
    (define-record-type box (make-box item) box? (item unbox set-box!))
    (define (twice f a) (f (f a)))
    (define (rest a . more) (if (pair? more) (cons a (apply rest more)) (list a)))
    (define (try f arguments)
      (write (guard (e ((error-object? e)
                        (cons (error-object-message e) (error-object-irritants e))))
               (apply f arguments)))
      (write (list total v))
      (newline))
    """,
    "(define ({name} i x l) {body})",
    "(try {name} '({arguments}))",
    {"i": ["i", "i", "0", "1", "7", "-3", "total"], "r": ["x", "x", "0.5", "-2.0", "1e-30"],
     "l": ["l", "l", "'(1 2 3)"], "b": ["(pair? l)", "(> i 0)"],
     "a": ["i", "x", "l", "'a", "#\\a"]},
    {
        "i": ["(+ <i> <i>)", "(- <i> <i>)", "(* <i> 3)", "(- <i>)", "(remainder (* <i> <i>) 1001)",
              "(quotient <i> 2)", "(modulo <i> <i>)", "(bitwise-xor <i> <i>)", "(length <l>)",
              "(car <l>)", "(vector-ref v (modulo <i> 5))", "(begin (vector-set! v 1 <i>) 1)",
              "(begin (set! total <i>) total)", "(min <i> <i>)", "(abs <i>)",
              "(arithmetic-shift <i> (remainder <i> 70))", "(twice (lambda (i) <i>) <i>)",
              "(char->integer (string-ref \"abcd\" (modulo <i> 5)))",
              "(let ((j <i>)) (for-each (lambda (i) (set! j (+ j <i>))) <l>) j)",
              "(do ((n 0 (+ n 1)) (i <i> (+ i <i>))) ((= n 3) i))",
              "(let down ((n 3)) (if (= n 0) <i> (+ i (down (- n 1)))))"],
        "r": ["(+ <r> <r>)", "(* <r> <r>)", "(- <r>)", "(/ <r> <r>)", "(/ <r> <i>)", "(+ <i> <r>)",
              "(* <r> <i>)", "(inexact <i>)", "(sqrt (abs <r>))", "(sin <r>)",
              "(do ((n 0 (+ n 1)) (x <r> (+ x <r>))) ((= n 3) x))",
              "(do ((n 0 (+ n 1)) (x 0 (+ x <r>))) ((= n 2) x))"],
        "l": ["(cons <i> <l>)", "(cdr <l>)", "(list <i> <i> <i> <i> <i> <i>)", "(append <l> <l>)",
              "(rest <i> <i> <i>)", "(map (lambda (i) <i>) <l>)", "(map + <l> <l>)",
              "(or (memv <i> <l>) l)", "(let ((p (list 1 2))) (set-cdr! p <l>) p)",
              "(vector->list (vector <i> <i>))", "(reverse <l>)",
              "(vector->list (make-vector (remainder <i> 4) <i>))"],
        "b": ["(< <i> <i>)", "(>= <r> <r>)", "(< <r> <i>)", "(= <r> <r>)", "(<= <i> <i> <i>)",
              "(even? <i>)", "(equal? <a> <a>)", "(eqv? <r> <r>)", "(number? <a>)", "(char? <a>)",
              "(symbol? <a>)", "(integer? <a>)", "(box? <a>)", "(not <b>)", "(and <b> <b>)",
              "(or <b> <b>)", "(null? <l>)"],
        "=": ["(if <b> <=> <=>)", "(let ((i <i>) (x <r>)) <=>)", "(unbox (make-box <=>))",
              "(call/cc (lambda (k) (if <b> (k <=>) <=>)))", "((car (list (lambda (l) <=>))) <l>)",
              "(let-values (((i x) (values <i> <r>))) <=>)", "(guard (e (#t <=>)) <=>)",
              "(dynamic-wind (lambda () <a>) (lambda () <=>) (lambda () (set! total <i>)))"],
    })

USUAL = [["0", "1", "2", "5", "-7", "100"], ["0.0", "1.5", "-0.25", "3.0"],
         ["(1 2 3)", "(4 5 6 7)", "(0 0 9)"]]
UNUSUAL = [["2305843009213693951", "-2305843009213693952", "100000000000000000000", "2.5", "a"],
           ["1.0e300", "1.0e-300", "3", "0", "b"], ["()", "(1 . 2)", "(1.5 c)", "5"]]


class Generator:
    def __init__(self, dialect, seed):
        self.dialect, self.random, self.results = dialect, random.Random(seed), []

    def form(self, wanted, depth):
        pick, chance = self.random.choice, self.random.random()
        if depth == 0 or chance < 0.1:
            return pick(self.dialect.leaves[wanted])
        if wanted == "a":
            wanted = pick("irlb")
        callees = [f"(f{n} <i> <r> <l>)" for n, kind in enumerate(self.results) if kind == wanted]
        choices = self.dialect.forms["=" if chance > 0.75 else wanted]
        pattern = pick(callees if callees and chance < 0.35 else choices)
        return re.sub("<([irlba=])>",
                      lambda hole: self.form(hole[1].replace("=", wanted), depth - 1), pattern)

    def trials(self, name, count, oddness):
        for _ in range(count):
            arguments = [self.random.choice(odd if self.random.random() < oddness else usual)
                         for usual, odd in zip(USUAL, UNUSUAL)]
            yield self.dialect.trial.format(name=name, arguments=" ".join(arguments))

    def program(self):
        """The first functions are small enough to be put in line in the later ones."""
        lines = [self.dialect.prelude]
        for number in range(FUNCTIONS):
            kind = self.random.choice("iirrlb")
            body = self.form(kind, 2 if number < 2 else 4)
            self.results.append(kind)
            lines.append(self.dialect.definition.format(name=f"f{number}", body=body))
            lines += self.trials(f"f{number}", 6, 0)
        for number in reversed(range(FUNCTIONS)):
            lines += self.trials(f"f{number}", 12, 0.3)
        return "\n".join(lines)


class BothTiers(FolderTest):
    def compare(self, dialect):
        for seed in range(FIRST_SEED, FIRST_SEED + PROGRAMS):
            name, source = "main" + dialect.suffix, Generator(dialect, seed).program()
            (self.folder / name).write_text(source)
            with self.subTest(seed=seed):
                expected = self.fuda("--native", "off", name)
                self.assertEqual((expected[0], expected[2]), (0, ""), source)
                stress = ["--gc-stress"] if seed % 4 == 3 else []
                status, output, counts = self.fuda("--native", "all", "--stats", *stress, name)
                self.assertEqual((status, output), expected[:2], source)
                native = re.search(r"^native-functions: (\d+)$", counts, re.MULTILINE)
                self.assertGreaterEqual(int(native[1]), FUNCTIONS)

    def test_utilisp(self):
        self.compare(UTILISP)

    def test_pailisp(self):
        self.compare(PAILISP)


if __name__ == "__main__":
    unittest.main()
