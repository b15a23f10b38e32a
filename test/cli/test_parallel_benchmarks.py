"""The programs of `make parallel` and `make soak` run, and the former counts what it should."""
import json
import shlex
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from command import FUDA, ROOT, SECONDS, FolderTest


class Drivers(FolderTest):
    def python(self, script, *words):
        done = subprocess.run([sys.executable, "-B", ROOT / script, *words], cwd=self.folder,
                              env=self.environment, capture_output=True, text=True,
                              timeout=5 * SECONDS)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_benchmarks_count_processes_work_and_span(self):
        text = self.python("bench/run_parallel.py", "--fuda", FUDA[-1], "--run",
                           shlex.join(FUDA[:-1]), "--tiny", "--repeat=1", "--peers=none",
                           "--json=results.json", "--plot=plot.svg", "fib", "msort")
        results = json.loads((self.folder / "results.json").read_text())
        # (fib 6) makes 25 calls, each with a comparison, and 12 of them add two differences.
        counts = {row["program"]: row["timings"]["etc"]["2"]["processes"]
                  for row in results["strategies"]}
        self.assertEqual(counts, {"pfib": 24, "ffib1": 12, "ffib2": 12, "ffib3": 24,
                                  "pmsort": 10, "fmsort": 5})
        shapes = {model["program"]: model["shape"] for model in results["models"]}
        self.assertEqual(shapes["pfib"], {"work": 61, "span": 16})
        self.assertEqual(shapes["ffib2"], {"work": 61, "span": 61})
        self.assertIn("64, predicted", text)
        self.assertIn("pmsort", ElementTree.parse(self.folder / "plot.svg").getroot().itertext())

    def test_a_short_soak(self):
        text = self.python("test/soak/soak.py", "--fuda", shlex.join(FUDA), "--seconds=1")
        self.assertEqual(text.count(", kills "), 3, text)


if __name__ == "__main__":
    unittest.main()
