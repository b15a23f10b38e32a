"""Compiled arithmetic on seeded operands around the fixnum limits, against Python's integers.

The unit tests hold the routines against GMP. Here it is the instructions that matter: with operands
in variables or in constants, in each check mode, and in native code.
"""
import math
import operator
import random

from command import FolderTest


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a, b):
    return a - b * quotient(a, b)


# Each has the form in UtiLisp, the form in Scheme, and the meaning.
OPERATIONS = [
    ("(plus {} {})", "(+ {} {})", operator.add),
    ("(difference {} {})", "(- {} {})", operator.sub),
    ("(times {} {})", "(* {} {})", operator.mul),
    ("(quotient {} {})", "(quotient {} {})", quotient),
    ("(remainder {} {})", "(remainder {} {})", remainder),
    ("(max {} {})", "(max {} {})", max),
    ("(cond ((lessp {} {}) 1) (t 0))", "(if (< {} {}) 1 0)", operator.lt),
    ("(cond ((greaterp {} {}) 0) (t 1))", "(if (<= {} {}) 1 0)", operator.le),
    ("(cond ((equal {} {}) 1) (t 0))", "(if (= {} {}) 1 0)", operator.eq),
    ("(plus (add1 {}) (sub1 {}))", "(+ (+ {} 1) (- {} 1))", operator.add),
    ("(difference (abs {}) (minus {}))", "(- (abs {}) (- {}))", lambda a, b: abs(a) + b),
    (None, "(modulo {} {})", operator.mod),
    (None, "(floor-quotient {} {})", operator.floordiv),
    (None, "(gcd {} {})", math.gcd),
    (None, "(bitwise-and {} {})", operator.and_),
    (None, "(bitwise-xor {} {})", operator.xor),
    (None, "(arithmetic-shift {} (- (modulo {} 8) 4))", lambda a, b: (a << b % 8) >> 4),
]
DEFINITIONS = {
    ".l": ("(defun {} ({}) {})", "(dolist (p pairs) (print ({} (car p) (cdr p))))",
           "(setq pairs '({}))"),
    ".scm": ("(define ({} {}) {})",
             "(for-each (lambda (p) (write ({} (car p) (cdr p))) (newline)) pairs)",
             "(define pairs '({}))"),
}
LIMIT = 2 ** 61


def operands(chance):
    """Never zero. Often their sum or their product is next to a limit."""
    def near(number):
        return chance.choice([1, -1]) * (number + chance.randint(-2, 2)) or 1

    a = near(chance.choice([0, 2 ** 29, 2 ** 31, 2 ** 32, LIMIT // 2, LIMIT, LIMIT, 2 ** 63,
                            2 ** 64, chance.getrandbits(chance.randint(1, 64))]))
    return a, near(chance.choice([0, 0, LIMIT, a, LIMIT - abs(a), LIMIT // a, 4 * LIMIT // a]))


class Arithmetic(FolderTest):
    def check(self, suffix, column):
        chance = random.Random(61)
        pairs = [(-LIMIT, -1), (-LIMIT, -LIMIT)] + [operands(chance) for _ in range(1000)]
        define, run, assign = DEFINITIONS[suffix]
        lines = [assign.format(" ".join(f"({a} . {b})" for a, b in pairs))]
        cases = []
        for row in OPERATIONS:
            if row[column] is None:
                continue
            for x, y in ("a", "b"), ("a", -1), ("a", 3), (-LIMIT, "b"), ("a", LIMIT - 1):
                name, form = f"f{len(lines)}", row[column].format(x, y)
                lines.append(define.format(name, "a b", form))
                used = [(a if x == "a" else x, b if y == "b" else y) for a, b in pairs]
                cases += [(row[column], pair, int(row[2](*pair))) for pair in used]
        lines += [run.format(f"f{number}") for number in range(1, len(lines))]
        (self.folder / f"main{suffix}").write_text("\n".join(lines))
        for flags in ["--native", "off"], ["--native", "off", "--checks", "explicit"], \
                ["--native", "all"]:
            status, output, errors = self.fuda(*flags, f"main{suffix}")
            self.assertEqual((status, errors, len(output.split())), (0, "", len(cases)), flags)
            wrong = [f"{form.format(*pair)} is {expected}, not {answer}"
                     for (form, pair, expected), answer in zip(cases, output.split())
                     if answer != str(expected)]
            self.assertEqual(wrong[:5], [], flags)

    def test_utilisp(self):
        self.check(".l", 0)

    def test_scheme(self):
        self.check(".scm", 1)
