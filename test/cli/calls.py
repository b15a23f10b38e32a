"""Calls the functions of a dialect, as they are declared, with values of every kind.

A call is a tuple of codes, each the index of a kind of value. A driver in the dialect, in data/,
makes the values anew for each call. Its answer is the result and the arguments as they are
afterwards, or ERROR.
"""
import itertools
import os
import random
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from command import FUDA, ROOT, FolderTest

Call = tuple[int, ...]
ERROR = "ERROR"
MARK = "\x1e"  # A driver prints each answer between two of these.
LONGEST_CALL = 5
# With this set, the tests take minutes and try far more.
THOROUGH = "THOROUGH" in os.environ
SECONDS = 1200 if THOROUGH else 300

# One of these is added to a code, to put the value or its cars, cdrs and elements in futures.
DETERMINED, UNDETERMINED, DETERMINED_PARTS, UNDETERMINED_PARTS = 100, 200, 300, 400
WRAPPINGS = ["", "determined:", "undetermined:", "determined-parts:", "undetermined-parts:"]

LARGEST = str(2 ** 61 - 1)
INTEGERS = ["-1", "300", LARGEST, str(-2 ** 61), str(2 ** 70), str(-2 ** 70)]
TREE = "(cons x x)".replace("x", "(cons x x)").replace("x", "(cons (cons 1 2) (cons 3 4))")
LISTS = ["(cons 1 2)", TREE, "(list 0 1 2 3 4 5 6 7 8 9)"]


class Function(NamedTuple):
    name: str
    least: int
    most: int  # LONGEST_CALL if there is no limit.


Plan = dict[Function, list[Call]]
Answers = list[tuple[Function, Call, str]]


def declared(reference: str) -> list[Function]:
    """The rows of a reference page, with the arity that each one's usage gives."""
    functions = []
    for name, rest in re.findall(r"(?m)^\| `\(([^\s)]+)(.*?)\)` \| function \|", reference):
        least = len([word for word in rest.split("[")[0].split() if not word.endswith("...")])
        most = LONGEST_CALL if "..." in rest else len(rest.split())
        functions.append(Function(name, min(least, LONGEST_CALL), min(most, LONGEST_CALL)))
    return functions


class Dialect:
    suffix: str
    ways = ["applied", "on-variables", "on-constants"]  # Of making a call; see the driver.
    usual: list[str]  # The kinds among which calls that succeed are looked for.
    unusual: list[str]
    left_out: set[str]  # They end the program, run commands, or wait.
    changing: set[str]  # The same call has a different answer each time.
    counting: set[str] = set()  # The largest fixnum would keep them busy for years.

    @property
    def kinds(self) -> list[str]:
        return self.usual + self.unusual

    def functions(self, test: FolderTest) -> list[Function]:
        raise NotImplementedError

    def program(self, way: str, plan: Plan) -> str:
        raise NotImplementedError

    def describe(self, function: Function, call: Call) -> str:
        arguments = [WRAPPINGS[code // 100] + self.kinds[code % 100] for code in call]
        return "(" + " ".join([function.name, *arguments]) + ")"


def as_list(calls: list[Call]) -> str:
    return f"({repr(calls)[1:-1].replace(',', '')})"


class UtiLisp(Dialect):
    suffix = ".l"
    usual = ["1", "0", "nil", "(list 2 1 3)", '(string-append "ab")', '(symbol "s")', "2.5",
             "(vector 3 '(2 1 3))", "(list (cons 2 3) (list 1 4))", "(getd 'list)",
             '(inopen (string-stream "(a) b c "))', "(outopen (string-stream (make-string 99)))",
             "(make-hash-table 'equal)"]
    unusual = INTEGERS + LISTS + [
        "t", "-1.0^300", "(make-string 0)", "(vector 0)", "(reference (vector 1) 0)",
        "(list 'lambda (list 'x) 'x)", '(stream "file")', "(pailisp-boolean nil)",
        "(callep 'cr)",
        "(pailisp-eval '(make-string 2))", "(pailisp-eval '(string->number \"1/2\"))"]
    left_out = set("""quit abend call systemcall syscall cd systemchdir compfile program-load
        program-link sleep break unbreak toplevel push-toplevel pop-toplevel utilisp use terminate
        term_free suspend""".split())
    changing = set("""address argv backtrace charleft colleft cr cursor date-time fixfree fixsize
        frames gccount gctime getpid hash heapfree heapfreeK heapsize heapsizeK localtime oldvalue
        otherfree othersize stack-used stackWM symfree symsize time""".split())
    counting = {"tab"}

    def functions(self, test: FolderTest) -> list[Function]:
        return declared(test.fuda("--reference")[1])

    def program(self, way: str, plan: Plan) -> str:
        makers = " ".join(f"(lambda () {kind})" for kind in self.kinds)
        # One form, since a call may change how the rest would be read.
        tries = "".join(f"(try-all '{way} '{f.name} '{as_list(calls)})\n"
                        for f, calls in plan.items())
        return f"(setq makers (vector {len(self.kinds)} '({makers}))) (progn {tries})\n"


class Scheme(Dialect):
    suffix = ".scm"
    usual = ["1", "0", "(list 2 1 3)", "list", "'()", "(string #\\a #\\b)", "#\\a", "'s",
             "(vector 2 1 3)", "(bytevector 2 1 3)", "(list (cons 2 3) (list 1 4))",
             "(list #\\a #\\b)", '(open-input-string "(a) b c")', "(open-output-string)",
             "(make-hash-table)"]
    unusual = INTEGERS + LISTS + [
        "#f", "#t", "2.5", "+nan.0", "-inf.0", "1/2", "1+2i", "(string)", "(vector)",
        "(lambda (x) #f)", "(if #f #f)", "(eof-object)", "(delay 1)", "(make-point 1)",
        "(open-input-bytevector (bytevector 1 255))", "(open-output-bytevector)",
        "(make-parameter 1)", "(guard (e (#t e)) (car 1))", "(environment)",
        "(call/ep values)"]
    left_out = set("exit emergency-exit sleep terminate term_free suspend quit".split())
    changing = set("current-jiffy current-second hash hash-by-identity".split())

    def functions(self, test: FolderTest) -> list[Function]:
        return declared(test.fuda("--dialect", "pailisp", "--reference")[1])

    def program(self, way: str, plan: Plan) -> str:
        makers = " ".join(f"(lambda () {kind})" for kind in self.kinds)
        tries = "".join(f"(try-all {way} '|{f.name}| '{as_list(calls)})\n"
                        for f, calls in plan.items())
        return f"(define makers (vector {makers})) {tries}"


class Deck(Dialect):
    suffix = ".l15"
    ways = ["applied", "on-constants"]
    usual = ["1", "0", "NIL", "(LIST 2 1 3)", "(GENSYM)", "(LIST (CONS (GENSYM) 3) (LIST 1 4))",
             "(QUOTE LIST)"]
    unusual = INTEGERS + ["T", "2.5", "(CONS 1 2)", "(FUNCTION (LAMBDA (X) X))"]
    left_out = {"QUIT", "SLEEP", "TERMINATE", "TERM_FREE", "READ", "READ_FILE"}
    changing = set()
    counting = {"CRLF"}

    def functions(self, test: FolderTest) -> list[Function]:
        """A deck's functions are the upper-case names of its library, whatever their arity."""
        library = "".join(map(Path.read_text, sorted((ROOT / "lisp/concurrent").glob("*.l"))))
        names = re.findall(r"(?m)^\((?:defun|defalias) ([A-Z]\S*)", library)
        return [Function(name, 0, LONGEST_CALL) for name in names]

    def program(self, way: str, plan: Plan) -> str:
        makers = " ".join(f"({code} . {kind})" for code, kind in enumerate(self.kinds))
        tries = "".join(f"(TRY-ALL '{way} '{f.name} '{as_list(calls)})\n"
                        for f, calls in plan.items())
        return f"CSET(MAKERS ({makers})) (LAMBDA (MARK) (PROGN {tries})) ($$/{MARK}/)\n"


class Sweep(FolderTest):
    dialect: Dialect

    def functions(self) -> list[Function]:
        functions = self.dialect.functions(self)
        self.assertGreater(len(functions), 100)
        return [function for function in functions if function.name not in self.dialect.left_out]

    def run_driver(self, program: str, flags: tuple[str, ...]) -> tuple[int, str, str]:
        """Runs it in a new folder. Ctrl-C stops an endless call without losing the output."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        main = (folder / "main").with_suffix(self.dialect.suffix)
        driver = (ROOT / "test/cli/data/calls").with_suffix(self.dialect.suffix)
        main.write_text(driver.read_text() + program)
        done = subprocess.run(
            ["timeout", "--signal=INT", "--kill-after=10", str(SECONDS), *FUDA, "--max-heap",
             "24M", "--max-stack", "1M", "--native", "off", *flags, main.name], cwd=folder,
            env=self.environment, stdin=subprocess.DEVNULL, capture_output=True, text=True,
            errors="replace")
        return done.returncode, done.stdout, done.stderr

    def answers(self, plan: Plan, way: str = "applied", *flags: str) -> Answers:
        """Fails unless each call has an answer."""
        status, output, errors = self.run_driver(self.dialect.program(way, plan), flags)
        # An address differs from run to run, and so does the number of a generated symbol.
        output = re.sub(r"#[0-9a-f]{5,}|[Gg]\d{4,}", "#", output)
        texts = output.split(MARK)[1::2]
        calls = [(function, call) for function in plan for call in plan[function]]
        if status != 0 or len(texts) != len(calls):
            last = self.dialect.describe(*calls[min(len(texts), len(calls) - 1)])
            self.fail(f"status {status} at or after {last}, {way} {flags}\n{errors[-2000:]}")
        return [(function, call, ERROR if text.endswith(ERROR) else text)
                for (function, call), text in zip(calls, texts)]

    def successes(self, enough: int) -> Plan:
        """For each function and each number of arguments, some calls that are no errors."""
        chance = random.Random(1)
        usual = range(len(self.dialect.usual))
        modest = [code for code, kind in enumerate(self.dialect.kinds) if kind != LARGEST]
        found: Plan = {function: [] for function in self.functions()}

        def keep_successes(plan: Plan) -> list[Function]:
            """Returns the functions that had none."""
            good: Plan = {function: [] for function in plan}
            for function, call, answer in self.answers(plan):
                if answer != ERROR:
                    good[function].append(call)
            for function, calls in good.items():
                found[function] += chance.sample(calls, min(len(calls), enough))
            return [function for function in plan if not good[function]]

        for count in range(LONGEST_CALL + 1):
            wanting = [function for function in found if function.least <= count <= function.most]
            if count > 2:
                wanting = keep_successes({function: [(*call, code) for call in found[function]
                                                     if len(call) == count - 1 for code in usual]
                                          for function in wanting})
                wanting = [function for function in wanting if not found[function]]
            every = list(itertools.product(modest if count == 1 else usual, repeat=min(count, 4)))
            every = [call + (0,) * (count - len(call)) for call in every]
            chance.shuffle(every)
            for start, end in (0, 200), (200, 800), (800, 4000 if count < 4 or THOROUGH else 0):
                if wanting and every[start:end]:
                    wanting = keep_successes({function: every[start:end] for function in wanting})
        self.assertGreater(sum(map(bool, found.values())), len(found) * 3 // 4)
        return found

    def assert_agree(self, answers: Answers, expected: Answers) -> None:
        """Shows the first disagreement of each function."""
        faults: dict[Function, str] = {}
        for (function, call, answer), (_, _, right) in zip(answers, expected, strict=True):
            if answer != right and function.name not in self.dialect.changing:
                faults.setdefault(function, f"{self.dialect.describe(function, call)} gives "
                                            f"{answer[:200]!r}, not {right[:200]!r}")
        if faults:
            self.fail("\n".join(["", *faults.values()]))
