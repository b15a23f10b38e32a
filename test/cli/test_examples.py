"""The programs in examples/ under many interleavings. test/run.py runs them as Lisp tests too."""
import re
import unittest

from command import ROOT, FolderTest

RACE = ROOT / "examples/race.l"
SEEDS = [("--seed", str(seed)) for seed in range(1, 21)]


def expected_output(example):
    return "".join(re.findall(r"; expect: (.*\n)", example.read_text()))


class Examples(FolderTest):
    def test_the_sound_ones_give_the_same_result_in_any_order(self):
        sound = sorted(set(ROOT.glob("examples/*")) - {RACE})
        self.assertGreaterEqual(len(sound), 7)
        for example in sound:
            expected = expected_output(example)
            for flags in [*SEEDS[:4], ("--scheduler", "interleave", "--quantum", "1"),
                          ("--scheduler", "threads", "--workers", "4")]:
                with self.subTest(example.name, flags=flags):
                    self.assertEqual(self.fuda(*flags, str(example)), (0, expected, ""))

    def test_those_with_futures_give_the_same_result_under_each_strategy(self):
        for example in sorted(ROOT.glob("examples/*.scm")):
            for strategy in ("etc", "ltc"):
                with self.subTest(example.name, strategy=strategy):
                    self.assertEqual(self.fuda("--strategy", strategy, str(example)),
                                     (0, expected_output(example), ""))

    def test_a_seed_finds_the_race_and_replays_it(self):
        runs = {seed: self.fuda(*seed, str(RACE)) for seed in SEEDS}
        failing = [seed for seed, (status, _, _) in runs.items() if status == 1]
        self.assertTrue(failing)
        cured = RACE.read_text().replace("    (pay-in 1)", "    (cr (pay-in 1))")
        for seed in failing[:3]:
            self.assertRegex(runs[seed][1], r"^balance: [1-3]?\d\n$")
            self.assertEqual(self.fuda(*seed, str(RACE)), runs[seed])
            self.assertEqual(self.run_program(cured, *seed), (0, "balance: 40\n", ""))


if __name__ == "__main__":
    unittest.main()
