"""The benchmark drivers, run against a shell script that stands in for Fuda."""

import contextlib
import io
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCH = Path(__file__).resolve().parents[2] / "bench"
sys.path.insert(0, str(BENCH))

import chart  # noqa: E402
import comparison  # noqa: E402
import measure  # noqa: E402
import rows  # noqa: E402
import systems  # noqa: E402
import tiers  # noqa: E402
from comparison import Comparison  # noqa: E402

STATS = "echo 'minor-collections: 9\ncollections: 3\ncollection-microseconds: 2500' >&2"


class RowsTest(unittest.TestCase):
    def test_the_rows_are_the_papers_in_its_order(self):
        self.assertEqual(" ".join(each.number for each in rows.contest_rows()),
                         "1-1 1-4 2-1 2-2 2-4 2-5 2-6 2-7 3-1 4-1 4-2 5-1 6-1 7-1 7-3 9-1 "
                         "10-1 11-1 12")

    def test_a_row_is_chosen_once_by_name_or_number(self):
        chosen = rows.select_rows(["fib", "2-4", "tarai", "1-1"], rows.contest_rows())
        self.assertEqual([each.name for each in chosen], ["tarai", "qsort", "fib"])

    def test_every_version_of_a_program_has_the_same_rounds(self):
        def rounds(path):
            return re.search(r"rounds(?:\*| =)? (\d+)", path.read_text())[1]

        for each in rows.contest_rows() + rows.extra_rows():
            paths = [language.path(each.path.stem)
                     for language in (systems.SCHEME, systems.COMMON_LISP, systems.LUA)]
            for path in paths if paths[-1].exists() else paths[:-1]:
                self.assertEqual(rounds(path), rounds(each.path), path)


class CompareTest(unittest.TestCase):
    RESULTS = [
        Comparison("1-1", "tarai", {"fuda": 1, "fuda-off": 4, "chez": 2, "lua": 3}),
        Comparison("12", "boyer", {"fuda": 2, "fuda-off": 8, "chez": 16}),
        Comparison("", "fib", {"fuda": 1, "fuda-off": 1, "chez": 99, "lua": 99}, is_in_mean=False)]

    def test_each_systems_own_startup_is_discounted(self):
        seconds = comparison.without_startup("tak", {"fuda": 1.5, "chez": 5.0},
                                             {"fuda": 0.5, "chez": 2.0})
        self.assertEqual(Comparison("", "tak", seconds).ratios("fuda"), {"chez": 3.0})

    def test_a_run_shorter_than_startup_is_an_error(self):
        with self.assertRaisesRegex(measure.BenchError, "tak on chez"):
            comparison.without_startup("tak", {"chez": 1.0}, {"chez": 1.0})

    def test_the_mean_leaves_out_extra_and_missing_programs(self):
        table = comparison.format_rows(self.RESULTS, "No.", ["fuda", "fuda-off"], ["chez", "lua"])
        self.assertRegex(table, r"boyer +2000 +8000 +8\.00 +-\n")
        self.assertRegex(table, r"geometric mean +4\.00 +3\.00\n +rows in the mean +2 +1")

    def test_the_summary_has_each_tiers_mean_and_worst_row(self):
        summary = comparison.format_summary(self.RESULTS, ["fuda", "fuda-off"])
        self.assertRegex(summary, r"warm +chez +0\.25 +0\.50 +tarai\n")
        self.assertRegex(summary, r"off +chez +1\.00 +2\.00 +tarai\n")

    def test_the_warm_cache_is_full_and_the_cold_one_empty(self):
        # Each run shows how many of the two units it finds, and compiles one more.
        script = ('mkdir -p "$XDG_CACHE_HOME/fuda" && cd "$XDG_CACHE_HOME/fuda" && '
                  'ls | wc -l && if [ -e 1.so ]; then touch 2.so; else touch 1.so; fi')
        command = measure.Command(["sh", "-c", script])
        runs = tiers.take_turns({tiers.WARM: command, tiers.COLD: command}, repeat=2)
        self.assertEqual({name: [int(run.stdout) for run in each] for name, each in runs.items()},
                         {tiers.WARM: [2, 2], tiers.COLD: [0, 0]})

    def test_the_chart_shows_times_over_that_of_chez(self):
        with contextlib.redirect_stdout(io.StringIO()):
            figures = comparison.report(self.RESULTS, "No.", ["fuda"], ["chez", "lua"], 1)
        picture = ElementTree.fromstring(chart.draw([chart.panel_of("A & B", figures)]))
        texts = [each.text for each in picture.iter("{http://www.w3.org/2000/svg}text")]
        self.assertEqual(texts[:7], ["A & B, 2 programs", "Fuda", "0.25", "Chez Scheme", "1.00",
                                     "Fuda, --native off", "1.00"])
        self.assertNotIn("lua", texts)

    def test_a_missing_peer_is_skipped_with_a_notice(self):
        absent = systems.Peer("absent", ["no-such-lisp"], systems.SCHEME, [])
        present = systems.Peer("present", ["no-such-lisp", "sh"], systems.SCHEME, [])
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(comparison.installed([absent, present]), [present])
        self.assertEqual(output.getvalue(), "Skipping absent: no-such-lisp is not installed.\n")

    def test_an_unknown_peer_is_an_error(self):
        with self.assertRaisesRegex(measure.BenchError, "unknown peer 'ches'.*chez"):
            systems.select_peers(["ches"])


class CommandLineTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def contest(self, script, *arguments):
        fuda = self.folder / "fuda"
        fuda.write_text(f"#!/bin/sh\n{script}\n")
        fuda.chmod(0o755)
        words = [sys.executable, "-B", BENCH / "run_contest.py", "--fuda", fuda, *arguments]
        return subprocess.run(words, capture_output=True, text=True, cwd=self.folder)

    def test_the_table_and_the_json_hold_the_statistics(self):
        done = self.contest(STATS, "--json=out.json", "tarai", "2-4")
        self.assertRegex(done.stdout, r"2-4 +qsort +\d+ +2\.5 +3\n +total +\d+ +5\.0 +6\n")
        self.assertNotIn("emulation", done.stdout)
        self.assertEqual(done.stderr, "[1/2] 1-1 tarai\n[2/2] 2-4 qsort\n")
        report = json.loads((self.folder / "out.json").read_text())
        self.assertEqual([(each["program"], each["collection_seconds"]) for each in report["rows"]],
                         [("tarai", 0.0025), ("qsort", 0.0025)])

    def test_flags_reach_fuda_and_emulation_is_noted(self):
        done = self.contest(f'[ "$CPU $1 $2" = "other --native off" ] && {STATS}',
                            "--run=env CPU=other", "--flags=--native off", "tak")
        self.assertIn(measure.EMULATION_NOTE, done.stdout)

    def test_failures_are_reported_without_a_table(self):
        for script, name, message in [("echo wrong; exit 1", "tak", "status 1\nwrong"),
                                      ("true", "tak", "no line 'collection-microseconds"),
                                      (STATS, "tarry", "unknown row 'tarry'")]:
            done = self.contest(script, name)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn(message, done.stderr)

    def test_the_commands_take_turns(self):
        log = self.folder / "log"
        measure.alternate({name: measure.Command(["sh", "-c", f'printf {name} >> "$0"', str(log)])
                           for name in "ab"}, repeat=3)
        self.assertEqual(log.read_text(), "ababab")
