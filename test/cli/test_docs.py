"""The examples in README.md and docs/ give the results that they show.

A `lisp` block that starts with a prompt is a transcript; those of a page share one REPL. A
`console` block is run if it uses only fuda, echo and `cat FILE`, which makes that file. In a
result, "..." stands for any text.
"""
import re
import shlex
import subprocess
import termios
import unittest

from command import FUDA, ROOT, SECONDS
from terminal import TerminalTest

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
RUNNABLE = re.compile(r"(echo|cat|fuda|build/fuda)\b")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def is_balanced(text):
    code = re.sub(r'/.|"[^"]*"|;.*', "", text)
    return code.count("(") == code.count(")")


def exchanges(transcript):
    """Each prompt, with the lines typed after it and what Fuda answers."""
    for prompt, text in re.findall(r"^([>@] )(.*?)(?=^[>@] |\Z)", transcript, re.M | re.S):
        lines = text.splitlines(keepends=True)
        count = next(n for n in range(1, len(lines) + 1) if is_balanced("".join(lines[:n])))
        yield prompt, lines[:count], "".join(lines[count:])


def commands(block):
    """Each command, with its output."""
    return re.findall(r"^\$ ([^\n]*)\n(.*?)(?=^\$ |\Z)", block, re.MULTILINE | re.DOTALL)


class Examples(TerminalTest):
    def assert_shows(self, shown, actual, context):
        if not re.fullmatch(".*".join(map(re.escape, shown.split("..."))), actual, re.DOTALL):
            self.assertEqual(shown, actual, context)

    def replay(self, steps):
        repl = self.start(TERM="dumb")
        mode = termios.tcgetattr(repl.descriptor)
        mode[3] &= ~termios.ECHO
        termios.tcsetattr(repl.descriptor, termios.TCSANOW, mode)
        next_prompts = [prompt for prompt, _, _ in steps[1:]] + ["> "]
        for (prompt, lines, answer), next_prompt in zip(steps, next_prompts):
            for line in lines[:-1]:
                repl.type(line)
                repl.expect(prompt)
            repl.type(lines[-1])
            self.assert_shows(answer + next_prompt, repl.expect_prompt(), "".join(lines))

    def test_transcripts(self):
        count = 0
        for page in PAGES:
            steps = [step for block in blocks(page, "lisp") if block.startswith("> ")
                     for step in exchanges(block)]
            count += len(steps)
            if steps:
                with self.subTest(page.name):
                    self.replay(steps)
        self.assertGreater(count, 0)

    def obey(self, command, shown):
        if re.fullmatch(r"cat \S+", command):
            (self.folder / command.split()[1]).write_text(shown)
            return
        script = f'fuda() {{ {shlex.join(FUDA)} "$@"; }}; {command.replace("build/fuda", "fuda")}'
        done = subprocess.run(["sh", "-c", script], cwd=self.folder, env=self.environment, input="",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              timeout=SECONDS)
        self.assert_shows(shown, done.stdout, command)

    def test_commands(self):
        sessions = [(page, commands(block)) for page in PAGES for block in blocks(page, "console")]
        runnable = [(page, steps) for page, steps in sessions
                    if all(RUNNABLE.match(command) for command, _ in steps)]
        self.assertTrue(runnable)
        for page, steps in runnable:
            with self.subTest(page.name):
                for command, shown in steps:
                    self.obey(command, shown)


class Reference(TerminalTest):
    def test_it_is_current(self):
        is_current = self.fuda("--reference")[1] == (ROOT / "docs/reference.md").read_text()
        self.assertTrue(is_current, "run `make docs`")

    def test_the_man_page_has_the_present_options(self):
        page = ROOT / "docs/fuda.1"
        renewed = subprocess.run(["awk", "-f", ROOT / "docs/options.awk", "-", page], text=True,
                                 input=self.fuda("--help")[1], capture_output=True).stdout
        self.assertTrue(renewed == page.read_text(), "run `make docs`")
        self.assertIn(".TP\n\\fB\\-\\-workers\\fR \\fIN\\fR\nthe most threads", renewed)

    def test_every_public_name_has_help(self):
        program = """(mapc (oblist) (function (lambda (%name)
                       (and (or (definedp %name) (specialp %name) (boundp %name))
                            (not (string-match "%*" (pname %name)))
                            (progn (princ %name) (terpri))))))"""
        names = set(self.fuda("-E", program)[1].split()) - {"t", "nil"}
        documented = re.findall(r"^\| `+ ?\(?([^ )`]+).*\| \w.*\. \|$", self.fuda("--reference")[1],
                                re.MULTILINE)
        self.assertGreater(len(names), 400)
        self.assertEqual(names - {name.replace("//", "/") for name in documented}, set())

    def test_every_unsupported_name_is_among_the_differences(self):
        names = re.findall(r"^\| `\(([^ )]+).*Unsupported:", self.fuda("--reference")[1], re.M)
        differences = (ROOT / "docs/differences.md").read_text()
        self.assertIn("peek", names)
        self.assertEqual([name for name in names if f"`{name}`" not in differences], [])


if __name__ == "__main__":
    unittest.main()
