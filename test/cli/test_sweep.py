"""Every function, with every kind of value in every position, gives a value or a Lisp error.

It gives the same one in both check modes, and however it is called.
"""
import itertools

import calls
from calls import ERROR, LARGEST, LONGEST_CALL, THOROUGH


class EveryKind:
    def variations(self, function, successes):
        kinds = [code for code, kind in enumerate(self.dialect.kinds)
                 if kind != LARGEST or function.name not in self.dialect.counting]
        varied = {(0,) * count for count in range(LONGEST_CALL + 1)}
        for count in range(function.least, min(function.most, LONGEST_CALL) + 1):
            models = [call for call in successes if len(call) == count] or [(0,) * count]
            if count > max(function.least, 3) and function.most == LONGEST_CALL and not THOROUGH:
                continue
            for call, place, code in itertools.product(models, range(count), kinds):
                varied.add((*call[:place], code, *call[place + 1:]))
            if THOROUGH and count == 2:
                varied.update(itertools.product(kinds, kinds))
        return sorted(varied)

    def test_every_function(self):
        plan = {function: self.variations(function, successes)
                for function, successes in self.successes(6 if THOROUGH else 1).items()}
        first = self.answers(plan, "applied", "--checks", "explicit")
        self.assert_agree(first, [
            (function, call, answer if function.least <= len(call) <= function.most else ERROR)
            for function, call, answer in first])
        runs = [(way, []) for way in self.dialect.ways]
        if THOROUGH:
            runs += itertools.product(self.dialect.ways, [["--checks", "explicit"]])
        for way, flags in runs:
            with self.subTest(way=way, flags=flags):
                self.assert_agree(self.answers(plan, way, *flags), first)


class UtiLisp(EveryKind, calls.Sweep):
    dialect = calls.UtiLisp()


class Scheme(EveryKind, calls.Sweep):
    dialect = calls.Scheme()


class Deck(EveryKind, calls.Sweep):
    dialect = calls.Deck()
