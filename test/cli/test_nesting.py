"""Code that is nested ever so deep either runs or is refused with its limit (docs/limits.md)."""
import resource
import unittest

from command import FolderTest, is_sanitized

DEPTH = 60_000
REFUSALS = "nested (more than 50000|more than 2000|too) deep|not a function|expected a symbol"

# X is where a shape holds the next one.
UTILISP = ["(1+ X)", "(list 1 X)", "(progn X)", "(cond (X))", "(cond (nil) (t X))", "(and X 1)",
           "(let ((x X)) x)", "(let ((x 1)) X)", "(lets ((x X)) x)", "((lambda (x) X) 1)",
           "(prog () (return X))", "(loop (exit X))", "(catch 'k X)",
           "(unwind-protect 1 X)", "(do ((x X)) (t x))", "(setq x X)", "(selectq 1 (1 X))",
           "(match 1 (x X))", "(mapcar '(1) (function (lambda (x) X)))", "`(a ,X)", "(X)",
           "(cr X)", "(future X)", "(pcall '+ 1 X)", "(pif t X 1)", "(par-or nil X)",
           "(plet ((x X) (y 1)) x)", "(list (stealable X) 1)", "(pcond# (t X))"]
# Here the nesting is in a part that is no form: (the whole, the shape, the core).
UTILISP_PARTS = [("(match 1 (X 1))", "(X)", "x"), ("(selectq 1 (X 1))", "(X)", "x"),
                 ("(progn (defmacro m X 1) (m))", "(X)", "x"), ("(setf X 1)", "(car X)", "x"),
                 ("((lambda X 1))", "(X)", "x")]
SCHEME = ["(+ 1 X)", "(begin X)", "(if X 1 2)", "(if #f 1 X)", "(cond (X => -))", "(and X 1)",
          "(and 1 X)", "(or #f X)", "(let ((x X)) x)", "(let ((x 1)) X)", "(let* () X)",
          "(letrec ((x X)) x)", "(let loop () X)", "(lambda () X)", "(let () (define (f) X) (f))",
          "(do () (#t X))", "(case 1 ((1) X))", "(when #t X)", "`(a ,X)", "`#(,X)", "(X)",
          "(let-values (((x) X)) x)", "(let-syntax () X)", "(guard (e (#f 1)) X)", "(delay X)",
          "(parameterize () X)", "(case-lambda (() X))", "(cond-expand (else X))", "(future X)",
          "(pcall + 1 X)", "(pif #t X 1)", "(par-or #f X)"]
SCHEME_PARTS = [("(let-syntax ((m (syntax-rules () ((_ X) 1)))) (m 1))", "(X)", "x"),
                ("(let-syntax ((m (syntax-rules () ((_) 'X)))) (m))", "#(X)", "x"),
                ("(cond-expand (X 1))", "(and X)", "r7rs"), ("`X", "`X", "x"), ("`X", "(X)", ",1"),
                ("(import X)", "(only X car)", "(scheme base)"), ("(define X 1)", "(X)", "f")]
DECK = ["(ADD1 X)", "(COND (X 1))", "(PROG () (RETURN X))", "((LAMBDA (Y) X) 1)", "(AND X 1)",
        "(SELECT 1 (1 X) 2)"]


def nested(whole, shape, core):
    before, after = shape.split("X")
    return whole.replace("X", before * DEPTH + core + after * DEPTH)


class Nesting(FolderTest):
    def check(self, name, cases):
        for case in cases:
            with self.subTest(case):
                (self.folder / name).write_text(nested(*case))
                status, _, errors = self.fuda(name)
                self.assertIn(status, (0, 1), errors[:2000])
                self.assertRegex(errors, f"^{name}:1:.*({REFUSALS})" if status else "^$")
                self.assertLess(len(errors), 10_000)

    def test_utilisp(self):
        self.check("main.l", [("(progn X)", shape, "1") for shape in UTILISP] + UTILISP_PARTS)

    def test_scheme(self):
        self.check("main.scm", [("X", shape, "1") for shape in SCHEME] + SCHEME_PARTS)

    @unittest.skipIf(is_sanitized(), "a sanitizer makes the frames larger")
    def test_scheme_on_a_small_c_stack(self):
        (self.folder / "main.scm").write_text(nested("X", "(let () (define (f) X) (f))", "1"))
        status, _, errors = self.fuda("main.scm", preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_STACK, (2 ** 20, 2 ** 20)))
        self.assertEqual(status, 1)
        self.assertIn("nested more than 512 deep", errors)

    def test_deck_data(self):
        tree = "(" * 1_000_000 + "A" + ")" * 1_000_000
        (self.folder / "main.l15").write_text(
            f"(LAMBDA (X) (PROGN (RECLAIM) (LIST (EQUAL X (COPY X)) (SUBST 1 'A X)))) ({tree})")
        status, output, _ = self.fuda("main.l15")
        self.assertEqual(status, 0)
        self.assertTrue(output.endswith(f"(T {tree.replace('A', '1')})\n"))

    def test_deck(self):
        self.check("main.l15", [("(LAMBDA () X) ()", shape, "1") for shape in DECK])
