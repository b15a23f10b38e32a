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

BENCH = Path(__file__).resolve().parents[2] / "bench"
sys.path.insert(0, str(BENCH))

import compare  # noqa: E402
import measure  # noqa: E402
import rows  # noqa: E402
import systems  # noqa: E402

STATS = "echo 'minor-collections: 9\ncollections: 3\ncollection-microseconds: 2500' >&2"


def row(name):
    return rows.select_rows([name], [])[0]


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
    def test_each_systems_own_startup_is_discounted(self):
        result = compare.without_startup(row("tak"), {"fuda": 1.5, "chez": 5.0},
                                         {"fuda": 0.5, "chez": 2.0})
        self.assertEqual(result.ratios, {"chez": 3.0})

    def test_a_run_shorter_than_startup_is_an_error(self):
        with self.assertRaisesRegex(measure.BenchError, "1-4 tak on chez"):
            compare.without_startup(row("tak"), {"chez": 1.0}, {"chez": 1.0})

    def test_the_mean_leaves_out_extra_and_missing_programs(self):
        results = [compare.Comparison(row("tarai"), {"fuda": 1, "chez": 2, "lua": 3}),
                   compare.Comparison(row("boyer"), {"fuda": 2, "chez": 16}),
                   compare.Comparison(row("fib"), {"fuda": 1, "chez": 100, "lua": 100})]
        table = compare.format_comparisons(results, ["chez", "lua"])
        self.assertRegex(table, r"boyer +2000 +8\.00 +-\n")
        self.assertRegex(table, r"geometric mean +4\.00 +3\.00\n +rows in the mean +2 +1")

    def test_a_missing_peer_is_skipped_with_a_notice(self):
        absent = systems.Peer("absent", ["no-such-lisp"], systems.SCHEME, [])
        present = systems.Peer("present", ["no-such-lisp", "sh"], systems.SCHEME, [])
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(compare.installed([absent, present]), [present])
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
