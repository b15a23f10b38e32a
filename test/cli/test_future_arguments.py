"""Every function answers for a future, determined or not, as it does for the future's value."""
import itertools
import re

import calls
from calls import (DETERMINED, DETERMINED_PARTS, LARGEST, THOROUGH, UNDETERMINED,
                   UNDETERMINED_PARTS)

# These tell a future from its value, or see the processes that determine the futures here.
KNOWING = {"determine!", "processes", "end-processes"}


def plain(call):
    return tuple(code % 100 for code in call)


class Transparency:
    def wrappings(self, code):
        has_parts = re.match(r"\((list|cons|vector) ", self.dialect.kinds[code])
        return [DETERMINED, UNDETERMINED] + [DETERMINED_PARTS, UNDETERMINED_PARTS] * bool(has_parts)

    def variations(self, function, successes):
        varied = set()
        for call in successes:
            varied.add(tuple(code + self.wrappings(code)[-1] for code in call))
            for place, code in enumerate(call):
                is_varied = THOROUGH or len(call) == 1
                kinds = range(len(self.dialect.kinds)) if is_varied else [code]
                for kind in kinds:
                    if self.dialect.kinds[kind] == LARGEST:
                        continue
                    varied.update((*call[:place], kind + wrapping, *call[place + 1:])
                                  for wrapping in self.wrappings(kind))
        return sorted(varied)

    def test_every_function(self):
        plan = {function: self.variations(function, successes)
                for function, successes in self.successes(8 if THOROUGH else 3).items()
                if function.name not in KNOWING}
        # The same number of calls, since one call may alter what the next one sees.
        twins = {function: list(map(plain, calls)) for function, calls in plan.items()}
        expected = self.answers(twins, "applied")
        runs = [("applied", []), ("on-variables", [])]
        if THOROUGH:
            runs = itertools.product(self.dialect.ways, [[], ["--checks", "explicit"]])
        for way, flags in runs:
            with self.subTest(way=way, flags=flags):
                # With one thread, a future stays undetermined until something waits for it.
                answers = self.answers(plan, way, "--scheduler", "interleave", *flags)
                self.assert_agree(answers, expected)


class UtiLisp(Transparency, calls.Sweep):
    dialect = calls.UtiLisp()


class Scheme(Transparency, calls.Sweep):
    dialect = calls.Scheme()
