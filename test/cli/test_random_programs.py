"""Random programs mean in Fuda what they mean to a plain evaluator with shallow binding.

The programs read and set their callers' variables, leave by every kind of exit, use macros, and
change definitions and make names observed while frames that depend on them are running.
"""

import os
import random
import sys
import unittest

from command import FolderTest

VARIABLES = ["a", "b", "c", "d"]
FUNCTIONS = 5
SEEDS = int(os.environ.get("RANDOM_PROGRAMS", 150))

sys.setrecursionlimit(20000)

PRELUDE = """
(defmacro same (form) form)
(defun observe (name) (let ((old (eval name))) (make-unbound name) (set name old)))
(defun note (value) (princ value) (princ " ") value)
(defun refuel () (0< (decr fuel 1)))
"""


def text(form):
    return "(" + " ".join(map(text, form)) + ")" if isinstance(form, list) else str(form)


class Generator:
    """Every form that it makes has a fixnum as its value."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def variable(self):
        return self.random.choice(VARIABLES)

    def function(self):
        parameters = self.random.sample(VARIABLES, 2)
        return ["lambda", parameters, ["cond", [["refuel"], self.form(4)], ["t", parameters[0]]]]

    def form(self, depth):
        pick = self.random.choice
        if depth == 0 or self.random.random() < 0.1:
            return pick([self.variable(), self.variable(), self.random.randrange(9)])

        def sub():
            return self.form(depth - 1)

        def test():
            compare = [pick(["<", "=", ">="]), sub(), sub()]
            both = [pick(["and", "or"]), compare, ["<", sub(), 5]]
            return pick([compare, ["not", compare], both])

        def call():
            return [f"f{self.random.randrange(FUNCTIONS)}", sub(), sub()]

        x, y = self.random.sample(VARIABLES, 2)
        return pick([
            call, call, call,
            lambda: ["logand", ["+", sub(), sub(), sub()], 255],
            lambda: ["note", sub()],
            lambda: ["setq", x, sub()],
            lambda: ["setq", x, sub(), y, sub()],
            lambda: ["let", [[x, sub()], [y, sub()]], sub(), sub()],
            lambda: ["lets", [[x, sub()], [y, sub()]], sub()],
            lambda: ["cond", [test(), sub()], ["t", sub()]],
            lambda: ["or", ["and", test(), sub()], sub()],
            lambda: ["prog1", sub(), sub()],
            lambda: ["same", sub()],
            lambda: ["eval", ["quote", sub()]],
            lambda: ["observe", ["quote", x]],
            lambda: ["car", ["mapcar", ["list", sub(), sub()],
                             ["function", ["lambda", [x], sub()]]]],
            lambda: ["catch", 0, sub()],
            lambda: ["cond", [test(), [pick(["return", "exit"]), sub()]], ["t", sub()]],
            lambda: ["cond", [test(), pick([["throw", 0, sub()], ["go", "next"]])], ["t", sub()]],
            lambda: ["unwind-protect", sub(), sub()],
            lambda: ["prog", [[x, sub()]], ["note", sub()],
                     "next", ["or", ["refuel"], ["return", 0]], ["return", sub()]],
            lambda: ["loop", ["or", ["refuel"], ["exit", x]], sub(),
                     ["and", test(), ["exit", sub()]]],
            lambda: ["progn", ["putd", ["quote", f"f{self.random.randrange(FUNCTIONS)}"],
                               f"spare{self.random.randrange(FUNCTIONS)}"], sub()],
        ])()

    def program(self):
        forms = [["setq", name, 0] for name in VARIABLES]
        for i in range(FUNCTIONS):
            forms.append(["putd", ["quote", f"f{i}"], ["quote", self.function()]])
            forms.append(["setq", f"spare{i}", ["quote", self.function()]])
        for _ in range(4):
            guarded = ["catch", 0, ["loop", ["exit", ["prog", [], ["return", self.form(4)], "next",
                                                      ["return", -1]]]]]
            forms += [["setq", "fuel", 40], ["note", guarded], ["note", ["+", *VARIABLES]]]
        return forms


class Exit(Exception):
    def __init__(self, kind, value=None):
        self.kind, self.value = kind, value


class Evaluator:
    """nil is None."""

    def __init__(self):
        self.values, self.definitions, self.output = {"t": "t"}, {}, ""

    def body(self, forms):
        return [self.eval(form) for form in forms][-1]

    def bound(self, name, value, action):
        old, self.values[name] = self.values[name], value
        try:
            return action()
        finally:
            self.values[name] = old

    def bind(self, names, values, forms):
        if not names:
            return self.body(forms)
        return self.bound(names[0], values[0], lambda: self.bind(names[1:], values[1:], forms))

    def in_turn(self, bindings, action):
        if not bindings:
            return action()
        name, form = bindings[0]
        return self.bound(name, self.eval(form), lambda: self.in_turn(bindings[1:], action))

    def catching(self, kind, action):
        try:
            return action()
        except Exit as leaving:
            if leaving.kind != kind:
                raise
            return leaving.value

    def statements(self, forms):
        start = 0
        while True:
            self.catching("go", lambda: self.body(form for form in forms[start:] if form != "next"))
            start = forms.index("next")

    def forever(self, forms):
        while True:
            self.body(forms)

    def protect(self, form, cleanup):
        try:
            return self.eval(form)
        finally:
            self.eval(cleanup)

    def choose(self, clauses):
        return next(self.body(forms) for test, *forms in clauses if self.eval(test) is not None)

    def connective(self, forms, stops_at_nil):
        for form in forms:
            value = self.eval(form)
            if (value is None) == stops_at_nil:
                break
        return value

    def eval(self, form):
        if not isinstance(form, list):
            return self.values[form] if isinstance(form, str) else form
        head, *rest = form
        special = {
            "quote": lambda: rest[0],
            "function": lambda: rest[0],
            "same": lambda: self.eval(rest[0]),
            "progn": lambda: self.body(rest),
            "setq": lambda: self.assign(rest[::2], [self.eval(value) for value in rest[1::2]]),
            "let": lambda: self.bind([name for name, _ in rest[0]],
                                     [self.eval(value) for _, value in rest[0]], rest[1:]),
            "lets": lambda: self.in_turn(rest[0], lambda: self.body(rest[1:])),
            "cond": lambda: self.choose(rest),
            "and": lambda: self.connective(rest, True),
            "or": lambda: self.connective(rest, False),
            "catch": lambda: self.catching("throw", lambda: self.body(rest)),
            "unwind-protect": lambda: self.protect(*rest),
            "prog": lambda: self.catching(
                "return", lambda: self.in_turn(rest[0], lambda: self.statements(rest[1:]))),
            "loop": lambda: self.catching("exit", lambda: self.forever(rest)),
            "go": lambda: self.call("go", [None]),
        }
        if head in special:
            return special[head]()
        definition = self.definitions.get(head)
        arguments = [self.eval(argument) for argument in rest]
        if definition:
            return self.bind(definition[1], arguments, definition[2:])
        return self.call(head, arguments)

    def assign(self, names, values):
        self.values.update(zip(names, values))
        return values[-1]

    def call(self, name, arguments):
        if name in ("return", "exit", "throw", "go"):
            raise Exit(name, arguments[-1])
        if name == "note":
            self.output += f"{arguments[0]} "
        if name == "putd":
            self.definitions[arguments[0]] = arguments[1]
        return {
            "+": lambda *numbers: sum(numbers),
            "logand": lambda x, y: x & y,
            "<": lambda x, y: x < y or None,
            "=": lambda x, y: x == y or None,
            ">=": lambda x, y: x >= y or None,
            "not": lambda x: x is None or None,
            "refuel": lambda: self.assign(["fuel"], [self.values["fuel"] - 1]) > 0 or None,
            "list": lambda *items: list(items),
            "car": lambda items: items[0],
            "mapcar": lambda items, f: [self.bind(f[1], [item], f[2:]) for item in items],
            "eval": self.eval,
            "observe": self.eval,
        }.get(name, lambda first, *others: first)(*arguments)


class RandomPrograms(FolderTest):
    def check(self, seeds, *flags):
        for seed in seeds:
            forms = Generator(seed).program()
            model = Evaluator()
            model.body(forms)
            source = PRELUDE + "\n".join(map(text, forms))
            with self.subTest(seed=seed):
                result = self.run_program(source, *flags)
                self.assertEqual(result, (0, model.output, ""), source)

    def test_default(self):
        self.check(range(SEEDS))

    def test_observing_everything(self):
        self.check(range(SEEDS, SEEDS + SEEDS // 4), "--observe-all")

    def test_under_stress(self):
        self.check(range(SEEDS // 10), "--gc-stress")


if __name__ == "__main__":
    unittest.main()
