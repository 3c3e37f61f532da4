"""Try every plot at every preset and at both ends of every slider, and list the promises that it breaks.

They are those of tests/dashboard/views/promises.py: no dead end, parts that add up, and true lines.
"""

import argparse
import fnmatch
import sys
import time
from collections import Counter

import physics
from dashboard.views import pages
from tests.dashboard.views import promises

_FOR_SPLITS = 2  # the coarseness: sums need no fine grid


class _TooSlow(Exception):
    pass


def _broken(case: promises.Case, coarse: int, known: list, seconds: float) -> list[str]:
    deadline = time.process_time() + seconds

    def check(fraction: float) -> None:
        if time.process_time() > deadline:
            raise _TooSlow

    with physics.watch_progress(check), physics.collect_notes():
        return promises.broken(case, coarse=coarse, known=known)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pages", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="of the states, such as 'opacity * kT=*'")
    parser.add_argument("--seconds", type=float, default=60, help="of CPU time, after which a state is left")
    arguments, counts = parser.parse_args(), Counter[str]()
    physics.set_threads(1)
    for slug, tab in ((slug, tab) for slug, page in pages().items() for tab in page.tabs):
        for coarse, cases in ((0, promises.cases(slug, tab)), (_FOR_SPLITS, promises.split_cases(slug, tab))):
            known: list = []
            for case in cases:
                if not any(fnmatch.fnmatch(str(case), pattern) for pattern in arguments.patterns):
                    continue
                try:
                    faults = _broken(case, coarse, known, arguments.seconds)
                    counts["broken" if faults else "kept"] += 1
                except _TooSlow:
                    faults = [f"left after {arguments.seconds:g} s"]
                    counts["left"] += 1
                for fault in faults:
                    print(f"{case}: {fault}", flush=True)
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in ("kept", "broken", "left")))
    return int(counts["broken"] > 0)


if __name__ == "__main__":
    sys.exit(main())
