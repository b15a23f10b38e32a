"""No way of using a file keeps its descriptor, so a few dozen serve for thousands of files."""
import resource

from command import FolderTest


def few_descriptors():
    resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40))


class Descriptors(FolderTest):
    def setUp(self):
        super().setUp()
        for name, text in ("good", "1\n"), ("failing", "(car 1) 2\n"), ("unclosed", "(\n"):
            (self.folder / name).write_text(text)

    def run_with_few(self, name, text):
        (self.folder / name).write_text(text)
        return self.fuda(name, preexec_fn=few_descriptors)

    def assert_leaks_nothing(self, name, program, actions):
        for action in actions:
            with self.subTest(action):
                self.assertEqual(self.run_with_few(name, program.replace("ACTION", action)),
                                 (0, "done", ""))

    def test_utilisp(self):
        self.assert_leaks_nothing("main.l", """
            (defun leave (culprit place) (throw 'left nil))
            (setq err:argument-type 'leave err:read 'leave err:end-of-file 'leave)
            (dotimes (i 100) (catch 'left ACTION))
            (princ "done")""", [
            '(exfile "good")', '(exfile "failing")', '(exfile "unclosed")', '(call "true")',
            '(let ((in (inopen (stream "good")))) (loop (read in)))',
            '(close (outopen (stream "out")))', '(let ((openfiles nil)) (inopen (stream "good")))',
            '(let ((err:open-close \'leave)) (inopen (stream ".")))',
            "(progn (starteval ('p (exfile \"good\"))) (ccr (termp 'p)) (free_pcb 'p))"])

    def test_scheme(self):
        self.assert_leaks_nothing("main.scm", """
            (do ((i 0 (+ i 1))) ((= i 100))
              (guard (e ((not (file-error? e)))) ACTION))
            (display "done")""", [
            '(load "good")', '(load "failing")', '(load "unclosed")', '(eval \'(include "good"))',
            '(eval \'(include "unclosed"))', '(read (open-input-file "good"))',
            '(write i (open-output-file "out"))', '(call-with-input-file "good" car)',
            '(with-output-to-file "out" (lambda () (raise 1)))', '(file-exists? "good")'])

    def test_a_port_that_is_dropped_is_still_written(self):
        self.assertEqual(self.run_with_few("main.scm", """
            (do ((i 0 (+ i 1))) ((= i 100)) (write i (open-output-file (number->string i))))"""),
                         (0, "", ""))
        self.assertEqual([int((self.folder / str(i)).read_text()) for i in range(100)],
                         list(range(100)))

    def test_too_many_in_use_is_an_error(self):
        status, _, errors = self.run_with_few(
            "main.scm", '(list-tabulate 100 (lambda (i) (open-input-file "good")))')
        self.assertEqual(status, 1)
        self.assertIn("cannot open good: Too many open files", errors)
