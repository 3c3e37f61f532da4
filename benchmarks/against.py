"""The library's speed, and its start, over those of another checkout.

Both run this checkout's benchmarks in turns, on one thread and by CPU time, so a busy machine matters little.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.measure import duration, print_table
from benchmarks.timed_calls import CALLS

_HERE = Path(__file__).resolve().parents[1]
_TURNS = 7
_ALLOWED, _ALLOWED_AT_THE_START = 1.1, 1.25

# A process starts in the checkout that it measures, and so imports that one's library.
_START = """
import time, physics
physics.compton.cross_section(0.1, physics.Electron(), physics.Photon(0.1, 1.0))
print(time.process_time())
physics.warm_up()
print(time.process_time())
"""
_SERVE = f"""
import sys, physics
sys.path.insert(0, {str(_HERE)!r})
from benchmarks.timed_calls import serve
serve()
"""

_Times = tuple[str, float, float, float]  # a name, our seconds, theirs, and the ratio allowed


def python(script: str, checkout: Path, cache: str | None) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    if cache:
        environment["MAGNETIC_QED_CACHE"] = cache
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-c", script], cwd=checkout, env=environment, stdin=pipe, stdout=pipe, text=True
    )


def answer(process: subprocess.Popen[str], question: int | None = None) -> float:
    assert process.stdin and process.stdout
    if question is not None:
        print(question, file=process.stdin, flush=True)
    if not (line := process.stdout.readline()):
        sys.exit("One of the checkouts could not run a benchmark: its error is above.")
    return float(line)


def _starts(state: str, sides: list[tuple[Path, str | None]]) -> Iterator[_Times]:
    """Side by side, so that both meet the same machine."""
    with python(_START, *sides[0]) as ours, python(_START, *sides[1]) as theirs:
        for goal in ("the first Compton cross section", "every process"):
            yield f"A {state} start, up to {goal}", answer(ours), answer(theirs), _ALLOWED_AT_THE_START


def _calls(sides: list[tuple[Path, str | None]]) -> Iterator[_Times]:
    with python(_SERVE, *sides[0]) as ours, python(_SERVE, *sides[1]) as theirs:
        for index, name in enumerate(CALLS):
            turns = [(answer(ours, index), answer(theirs, index)) for _ in range(_TURNS)]
            yield name, min(turn[0] for turn in turns), min(turn[1] for turn in turns), _ALLOWED


def compare(other: Path, cold: bool) -> int:
    """Prints the table, and returns how many rows are too slow. Unless `cold`, nothing is compiled anew."""
    slow = []

    def rows(sides: list[tuple[Path, str | None]]) -> Iterator[list[object]]:
        for part in (
            _starts("cold", sides) if cold else (),
            _starts("warm", sides) if cold else (),
            _calls(sides),
        ):
            for name, ours, theirs, allowed in part:
                if ours > allowed * theirs:
                    slow.append(name)
                yield [name, duration(ours), duration(theirs), f"{ours / theirs:.2f}", allowed]

    with ExitStack() as stack:
        sides = [
            (checkout, stack.enter_context(tempfile.TemporaryDirectory()) if cold else None)
            for checkout in (_HERE, other.resolve())
        ]
        header = ["Job", "This checkout", "The other", "Ratio", "Allowed"]
        print_table(f"CPU time on one thread, against {other}", header, rows(sides))
    print(f"\nToo slow: {'; '.join(slow)}." if slow else "\nEvery ratio is within its limit.")
    return len(slow)
