"""Every page with all its controls at random: how soon its main plot shows something, and gives way."""

import argparse
import fnmatch
import queue
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import physics
from benchmarks.measure import best_time, duration, print_table
from dashboard.drawing.sampled import Window
from dashboard.live.plot import compute
from dashboard.live.workers import Worker
from dashboard.model import Choice, Number, OwnFile, Page
from dashboard.model.distribution import MOST_POINTS, Distribution
from dashboard.model.links import write_link
from dashboard.model.parameters import Control
from dashboard.views import pages
from dashboard.views.lessons import Lessons

_EACH_TAB = 48  # fewer cannot tell 98% from 99%
_EACH_PAGE = 240  # at most, or the many small tabs of `paper` would be two fifths of all
_FIRST_PICTURE, _GIVING_WAY = 40, 10
"""The goals, in default spectra."""


def _job(page: Page) -> Callable[[int], object]:
    return partial(compute, page.stage.views[page.shown_plots[0]], page.stage.values(), Window(), None)


def _distribution(chance: random.Random) -> Distribution:
    """A beam, as a visitor's file might hold it."""
    pz = np.geomspace(0.1, 10, round(10 * (MOST_POINTS / 10) ** chance.random()))
    points = np.array([pz * 10 ** chance.uniform(-1, 2), np.exp(-(np.log(pz) ** 2))], "<f8")
    return Distribution(f"{pz.size} points", points.tobytes())


def _any_value(control: Control, chance: random.Random) -> Any:
    if isinstance(control, Number):
        value = control.value_at(chance.uniform(*map(control.position, control.span)))
        return round(value) if control.whole else float(np.clip(value, *control.span))
    if isinstance(control, OwnFile):
        return _distribution(chance)
    return chance.choice(list(control.options) if isinstance(control, Choice) else [False, True])


def _settings(kind: type[Page], tab: str, seed: int) -> Iterator[Page]:
    """One page, set anew each time. A lesson opens at any step. A setting that comes again is left out."""
    page, chance, seen = kind(), random.Random(f"{kind.slug} {tab} {seed}"), set()
    if len(kind.tabs) > 1:
        page.update(tab=tab)
    for _ in range(min(_EACH_TAB, _EACH_PAGE // max(len(kind.tabs), 1))):
        if isinstance(page, Lessons):
            for name in page.leading:
                page.update(**{name: _any_value(page.parameters[name], chance)})
        for name in page.stage.open_tab.control_names:
            page.update(**{name: _any_value(page.parameters[name], chance)})
        if (link := write_link(page)) not in seen:
            seen.add(link)
            yield page


def _times(page: Page, patience: float) -> tuple[float, float]:
    """Until the first result or message; and then until a newer request is taken up."""
    posted: queue.Queue[Callable[[], None]] = queue.Queue()
    results: list[tuple[object, bool]] = []
    worker: Worker[object] = Worker(posted.put, lambda *result: results.append(result), lambda _: None)

    def wait_for(condition: Callable[[], object], most: float) -> float:
        started = time.perf_counter()
        while not condition() and time.perf_counter() - started < most:
            try:
                posted.get(timeout=0.002)()
            except queue.Empty:
                continue
        return time.perf_counter() - started

    worker.request(_job(page))
    first = wait_for(lambda: results, patience)
    wait_for(lambda: any(final for _, final in results), 0.05)  # into the next refinement, if there is one
    worker.request(lambda _: "newer")
    return first, wait_for(lambda: ("newer", True) in results, 60)


def _tabs(patterns: Sequence[str]) -> list[tuple[type[Page], str]]:
    return [
        (kind, tab)
        for slug, kind in pages().items()
        for tab in kind.tabs or ["steps"]
        if any(fnmatch.fnmatch(slug, each) or fnmatch.fnmatch(f"{slug}/{tab}", each) for each in patterns)
    ]


def _hot_plasmas(unit: float) -> Iterator[list[object]]:
    for b, kT in ((0.074, 0.09), (0.01, 0.03), (0.3, 0.35)):
        page = pages()["opacity"]()
        page.update(b=b, kT=kT, levels="thermal")
        yield [b, kT, *(f"{each / unit:.0f}" for each in _times(page, 20))]


def at_random(patterns: Sequence[str] = ("*",), seed: int = 0) -> None:
    for part in ("transfer", "events"):
        physics.warm_up(part)
    unit = best_time(partial(_job(pages()["compton"]()), 0))
    goals, found, late = np.array([_FIRST_PICTURE, _GIVING_WAY]), defaultdict(list), []
    for kind, tab in _tabs(patterns):
        for page in _settings(kind, tab, seed):
            times = np.array(_times(page, max(3 * _FIRST_PICTURE * unit, 1.2))) / unit
            found[f"`{kind.slug}`, `{tab}`"].append(times)
            if (times > goals).any():
                late.append([*times.round().astype(int), f"`{write_link(page)}`"])
    every = np.vstack(list(found.values()))
    rows = (
        [name, len(times), *np.c_[(times > goals).sum(axis=0), times.max(axis=0)].round().astype(int).ravel()]
        for name, times in ({name: np.array(each) for name, each in found.items()} | {"All": every}).items()
        if name == "All" or (times > goals).any()
    )
    header = [
        "Page and tab",
        "Settings",
        f"First picture after {_FIRST_PICTURE}",
        "Worst",
        f"Gives way after {_GIVING_WAY}",
        "Worst",
    ]
    print_table(
        "A plasma with all levels filled", ["b", "kT", "First picture", "Gives way"], _hot_plasmas(unit)
    )
    print_table("The settings that were late", ["First picture", "Gives way", "Link"], late)
    print_table(f"Random settings, in default spectra of {duration(unit)}", header, rows)
    in_time, gives_way = (every <= goals).mean(axis=0)
    print(
        f"\n{in_time:.1%} show a first picture within {_FIRST_PICTURE} default spectra, and "
        f"{np.mean(unit * every[:, 0] < 1):.1%} within a second. "
        f"{gives_way:.1%} give way within {_GIVING_WAY}.",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.settings", description=__doc__)
    parser.add_argument(
        "patterns", nargs="*", default=["*"], help="of pages, such as 'compton' or 'p*/events'"
    )
    parser.add_argument("--seed", type=int, default=0, help="another gives other settings")
    arguments = parser.parse_args()
    if unknown := [pattern for pattern in arguments.patterns if not _tabs([pattern])]:
        parser.error(f"no page matches {unknown[0]!r}: choose from {', '.join(pages())}")
    physics.warm_up()
    at_random(arguments.patterns, arguments.seed)


if __name__ == "__main__":
    main()
