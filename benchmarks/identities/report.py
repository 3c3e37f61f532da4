"""Runs the checks on every core and tabulates what came of them."""

import os
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

from threadpoolctl import threadpool_limits

from benchmarks.identities import CHECKS
from benchmarks.identities.judging import Outcome, Verdict, run_draw
from benchmarks.measure import duration, print_table
from physics import set_threads


def _keep_to_one_core() -> None:
    set_threads(1)
    threadpool_limits(1)


def _tell(name: str, seed: int, outcome: Outcome) -> None:
    print(f"\n{name}:{seed}: {outcome.verdict}\n{textwrap.indent(outcome.story, '    ')}", flush=True)


def replay(name: str, seed: int) -> int:
    """Prints the calls and the verdict of one draw, and returns 1 if it missed without a warning."""
    outcome = run_draw(name, seed)
    _tell(name, seed, outcome)
    return int(outcome.verdict is Verdict.MISSED)


def silent_misses(names: Sequence[str], share: float, first_seed: int, processes: int | None) -> int:
    """Runs this share of each check's draws, and returns how many missed without a warning."""
    draws = {
        name: range(first_seed, first_seed + max(round(share * CHECKS[name].draws), 1)) for name in names
    }
    everything: list[Outcome] = []
    missed: list[tuple[str, int, Outcome]] = []

    def row(title: str, outcomes: list[Outcome]) -> list[object]:
        counts, seconds = Counter(each.verdict for each in outcomes), sum(each.seconds for each in outcomes)
        return [title, len(outcomes), *(counts[verdict] for verdict in Verdict), duration(seconds)]

    def rows(pool: ProcessPoolExecutor) -> Iterator[list[object]]:
        pending = {name: pool.map(run_draw, [name] * len(seeds), seeds) for name, seeds in draws.items()}
        for name, seeds in draws.items():
            outcomes = list(pending[name])
            everything.extend(outcomes)
            missed.extend(
                (name, seed, each)
                for seed, each in zip(seeds, outcomes, strict=True)
                if each.verdict is Verdict.MISSED
            )
            yield row(f"`{name}`", outcomes)
        yield row("All", everything)

    pool = ProcessPoolExecutor(processes or os.cpu_count(), initializer=_keep_to_one_core)
    try:
        print_table("Random draws against identities", ["Check", "Draws", *Verdict, "CPU time"], rows(pool))
    finally:
        pool.shutdown(cancel_futures=True)
    met = {name for each in everything if each.verdict is Verdict.MET for name in each.functions}
    print(f"\n{len(met)} functions met a check.")
    for name, seed, outcome in missed:
        _tell(name, seed, outcome)
    return len(missed)
