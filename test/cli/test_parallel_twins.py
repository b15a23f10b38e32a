"""Random parallel programs that end, with no side effects and no errors, give the values of their
sequential twins, whoever steals what.
"""
import os
import random
import re

from command import FolderTest

PROGRAMS = int(os.environ.get("RANDOM_PROGRAMS", 20))
FIRST_SEED = int(os.environ.get("FIRST_SEED", 0))
FUNCTIONS = 3

# In a rule, I stands for a form whose value is an integer, B for one of which only the truth
# counts, L for a list of two or more integers, F for a function of (n a b), and V for a variable.
# [x|y] is x in the parallel program and y in its twin.
SHARED = {
    "I": ["([pcall '+|+] I I)", "([pcall '-|-] I I I)", "([pcall 'F|F] (- n 1) I I)",
          "([pbegin|BEGIN] I I)", "(BEGIN ([par|BEGIN] I L) I)", "([plet|let] ((a I) (b I)) I)",
          "([plet|let] ((c I)) I I)", "([pif|if] B I I)", "([pcond|cond] (B I) (B I I) (ELSE I))",
          "([pcond#|cond] (B I) (B I) (ELSE I))", "(or ([par-and|and] B I) I)",
          "(+ I ([stealable|BEGIN] I))", "(F (- n 1) ([stealable|BEGIN] I) ([stealable|BEGIN] I))",
          "([touch|BEGIN] ([future|BEGIN] I))", "([force|BEGIN] ([pdelay|BEGIN] I))",
          *["([future|BEGIN] I)"] * 3, "(F (- n 1) I I)", "(if B I I)", "(let ((c I)) I)",
          "(+ I I)", "(spin V)", "(car L)", "(cadr L)", "(length L)", "(apply '+ L)"],
    "B": ["([par-or|or] B B)", "([par-or|or] B B B)", "([par-and|and] B B)",
          "([par-and|and] B B B)", "([pcall '<|<] I I)", "([pif|if] B B B)", "([future|BEGIN] B)",
          "(< I I)", "(not B)", "(and B B)", "(EQUAL L L)"],
    "L": ["([pcall 'cons|cons] I L)", "([pcall 'append|append] L L)", "([future|BEGIN] L)",
          "(list I I)", "(cons I L)", "(reverse L)"],
}
LEAVES = {"I": ["V", "V", "1", "2", "7"], "B": ["(< V V)", "(< V 3)"], "L": ["(list V V)"]}


class UtiLisp:
    suffix = ".l"
    words = {"BEGIN": "progn", "ELSE": "t", "EQUAL": "equal", "(if ": "(pick "}
    prelude = """
        (setq printlevel 0 printlength 0)
        (defmacro pick (test then else) `(cond (,test ,then) (t ,else)))
        (defmacro same-lambda parts `'(lambda . ,parts))
        (defun spin (x) (dotimes (i 30 x)))
        (defun callers-c () c)"""
    rules = {
        "I": ["(callers-c)", "([pletrec|let] ((x I) (y I)) (- x y))",
              "(catch 'out ([pcall '+|+] I (throw 'out I)))",
              "(prog () ([par|progn] I (return I)))", "(unwind-protect I I)",
              "(funcall ([exlambda|same-lambda] (c) I) I)"],
        "L": ["([pmapcar|mapcar] L (function (lambda (c) I)))"],
    }
    function = "(defun {} (n a b) (let ((c a)) (pick (< n 1) {} {})))"
    # A call of itself in this place may reuse the frame, whose variables a future still needs.
    loop = "(defun {0} (n a b) (cond ((< n 1) (- a b)) (t ({0} (- n 1) {1} {2}))))"
    start = "(let ((n 2) (a 1) (b 5) (c 3)) (print (list {} {})))"


class Scheme:
    suffix = ".scm"
    words = {"BEGIN": "begin", "ELSE": "else", "EQUAL": "equal?", "'": ""}
    prelude = """
        (define (spin x) (do ((i 0 (+ i 1))) ((= i 30) x)))
        (define p (make-parameter 4))
        (define c 6)"""
    rules = {
        "I": ["(p)", "(parameterize ((p I)) I)", "([pcall |](lambda (c) I) I)",
              "([pletrec|letrec] ((g (lambda (c k) (if (< k 1) I (h c)))) (h (lambda (c) (g I 0)))"
              " (x I)) (g x 1))",
              "(call/ep (lambda (k) ([pcall +|+] I (k I))))",
              "(call/cc (lambda (k) ([pcall +|+] (k I) I)))",
              "(let loop ((i 0) (c I)) (if (< i 2) (loop (+ i 1) I) c))",
              "([pcond|cond] ((and B I) => (lambda (c) I)) (else I))",
              "(call-with-values (lambda () ([pbegin|begin] I (values I I))) -)",
              "(dynamic-wind (lambda () 0) (lambda () I) (lambda () 0))",
              "(([exlambda|lambda] (c) I) I)", "(vector-ref (vector I I) 1)"],
        "L": ["([pmapcar|map] (lambda (c) I) L)", "([pmapcar|map] + L L)"],
    }
    function = "(define ({} n a b) (let ((c a)) (if (< n 1) {} {})))"
    loop = "(define ({0} n a b) (if (< n 1) (- a b) ({0} (- n 1) {1} {2})))"
    start = "(let ((n 2) (a 1) (b 5) (c 3)) (write (list {} {})) (newline))"


class Generator:
    def __init__(self, dialect, seed):
        self.dialect = dialect
        self.random = random.Random(seed)
        self.names = [f"f{seed}-{number}" for number in range(FUNCTIONS)]

    def form(self, sort, depth, may_call=True):
        """A call passes n - 1, and none is made where n may be 0, so every program ends."""
        rules = SHARED[sort] + self.dialect.rules.get(sort, [])
        if depth == 0 or depth < 3 and self.random.random() < 0.1:
            rules = LEAVES[sort]
        rule = self.random.choice([rule for rule in rules if may_call or "F" not in rule])
        rule = rule.replace("F", self.random.choice(self.names))
        return re.sub(r"\b[IBLV]\b", lambda hole: self.random.choice("abc") if hole[0] == "V"
                      else self.form(hole[0], depth - 1, may_call), rule)

    def program(self):
        dialect = self.dialect
        lines = [dialect.function.format(name, self.form("I", 2, False), self.form("I", 4))
                 for name in self.names[1:]]
        lines.append(dialect.loop.format(self.names[0], self.form("I", 2), self.form("I", 2)))
        return "\n".join([*lines, dialect.start.format(self.form("I", 4), self.form("L", 3))])


def version(dialect, text, side):
    text = re.sub(r"\[([^|]*)\|([^]]*)\]", side, text)
    for word, spelling in dialect.words.items():
        text = text.replace(word, spelling)
    return dialect.prelude + "\n" + text


SCHEDULES = [["--scheduler", "interleave", "--quantum", "1"], ["--seed", "1", "--quantum", "7"],
             ["--seed", "2", "--quantum", "60", "--checks", "explicit"],
             ["--workers", "1", "--quantum", "3"], ["--workers", "4", "--quantum", "10"],
             ["--workers", "2", "--quantum", "30", "--gc-stress"]]


class Twins(FolderTest):
    def check(self, dialect):
        seeds = range(FIRST_SEED, FIRST_SEED + PROGRAMS)
        programs = [Generator(dialect, seed).program() for seed in seeds]
        for name, side in ("parallel", r"\1"), ("twin", r"\2"):
            text = version(dialect, "\n".join(programs), side)
            (self.folder / (name + dialect.suffix)).write_text(text)
        status, twins, errors = self.fuda("twin" + dialect.suffix)
        self.assertEqual((status, errors, len(twins.splitlines())), (0, "", PROGRAMS))
        for strategy in "seq", "etc", "she", "ltc":
            for flags in SCHEDULES:
                with self.subTest(" ".join([strategy, *flags])):
                    status, output, errors = self.fuda("--strategy", strategy, *flags,
                                                       "parallel" + dialect.suffix)
                    for seed, value, twin in zip(seeds, output.splitlines(), twins.splitlines()):
                        self.assertEqual(value, twin, f"seed {seed}")
                    self.assertEqual((status, errors, len(output)), (0, "", len(twins)))

    def test_utilisp(self):
        self.check(UtiLisp())

    def test_scheme(self):
        self.check(Scheme())
