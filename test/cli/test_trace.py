"""--trace writes a whole, well-nested timeline however the program ends."""
import json
import os
import signal
import subprocess
import unittest

from command import FUDA, SECONDS, FolderTest

CHURN = "(defun churn (rounds) (dotimes (i rounds) (vector 100)))\n"
TWO_CHILDREN = CHURN + """(starteval ('one (churn 200000)) ('other (churn 200000)))
(ccr (asonterm (self)))
(sleep 0.01)
"""
ENDLESS = CHURN + "(print 'started) (flush) (loop (churn 1000))"


class Trace(FolderTest):
    def events(self):
        return json.loads((self.folder / "trace.json").read_text())["traceEvents"]

    def names(self):
        return {event["name"] for event in self.events() if event["ph"] != "M"}

    def assert_nested(self, slices):
        ends = []
        times = [(round(each["ts"] * 1000), round(each["dur"] * 1000)) for each in slices]
        for start, length in sorted(times, key=lambda time: (time[0], -time[1])):
            while ends and ends[-1] <= start:
                ends.pop()
            self.assertLessEqual(start + length, ends[-1] if ends else start + length)
            ends.append(start + length)

    def test_each_worker_has_a_lane_of_nested_slices(self):
        status, _, errors = self.run_program(TWO_CHILDREN, "--workers=2", "--trace=trace.json")
        self.assertEqual((status, errors), (0, ""))
        events = self.events()
        lanes = {each["tid"]: each["args"]["name"]
                 for each in events if each["name"] == "thread_name"}
        self.assertEqual(lanes, {1: "worker 1", 2: "worker 2"})
        self.assertLessEqual({"work", "wait", "collect"}, self.names())
        self.assertEqual({each["args"]["process"] for each in events if each["name"] == "work"},
                         {1, 2, 3})
        for lane in lanes:
            self.assert_nested(each for each in events if each["tid"] == lane and each["ph"] == "X")

    def test_it_has_every_collection(self):
        _, _, errors = self.run_program(CHURN + "(churn 50000)", "--stats", "--trace", "trace.json")
        count = sum(event["name"] == "collect" for event in self.events())
        self.assertGreater(count, 0)
        self.assertIn(f"\ncollections: {count}\n", errors)

    def test_it_is_whole_on_every_way_out(self):
        endings = {"(car 5)": 1, "(quit)": 0, "(ccr nil)": 1,
                   "(starteval ('child (abend))) (loop)": 1}
        for program, status in endings.items():
            with self.subTest(program):
                self.assertEqual(self.run_program(program, "--trace", "trace.json")[0], status)
                self.assertIn("work", self.names())

    def test_it_is_valid_after_a_signal(self):
        (self.folder / "main.l").write_text(ENDLESS)
        for number, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
            with self.subTest(number.name), subprocess.Popen(
                    [*FUDA, "--trace", "trace.json", "main.l"], cwd=self.folder,
                    stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                    env=self.environment) as process:
                process.stdout.readline()
                process.send_signal(number)
                self.assertEqual(process.wait(SECONDS), status)
                self.assertEqual(self.events()[0]["name"], "process_name")

    def test_it_can_go_to_a_pipe(self):
        status, output, _ = self.run_program("1", "--trace", "/dev/stdout")
        self.assertEqual(status, 0)
        self.assertIn("work", [event["name"] for event in json.loads(output)["traceEvents"]])

    def test_a_file_that_cannot_be_written_is_an_error_before_the_program_runs(self):
        causes = {"no/such/folder.json": "No such file or directory", ".": "Is a directory"}
        if os.path.exists("/dev/full"):
            causes["/dev/full"] = "No space left on device"
        for path, cause in causes.items():
            self.assertEqual(self.run_program("(print 1)", "--trace", path),
                             (1, "", f"fuda: cannot write the trace to {path}: {cause}\n"))


if __name__ == "__main__":
    unittest.main()
