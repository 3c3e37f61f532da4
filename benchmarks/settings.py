"""Every page with all its controls at random: how soon its main plot shows something, and gives way."""

import queue
import random
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.measure import best_time, duration, print_table
from dashboard.drawing.sampled import Window
from dashboard.live.plot import compute
from dashboard.live.workers import Worker
from dashboard.model import Choice, Number, Page
from dashboard.views import pages

_EACH_TAB = 48  # fewer cannot tell 98% from 99%
_FIRST_PICTURE, _GIVING_WAY = 40, 10
"""The goals, in default spectra."""


def _job(page: Page) -> Callable[[int], object]:
    return partial(compute, page.open_tab.main, page.values(), Window(), None)


def _shuffled(kind: type[Page], tab: str, chance: random.Random) -> Page:
    page = kind()
    if len(kind.tabs) > 1:
        page.update(tab=tab)
    for name in page.open_tab.control_names:
        control = page.parameters[name]
        if isinstance(control, Number):
            value = control.value_at(chance.uniform(*map(control.position, control.span)))
            page.update(**{name: round(value) if control.whole else float(np.clip(value, *control.span))})
        elif name not in page.file_names:
            page.update(
                **{
                    name: chance.choice(
                        list(control.options) if isinstance(control, Choice) else [False, True]
                    )
                }
            )
    return page


def _times(page: Page, patience: float) -> tuple[float, float]:
    """Until the first result or message; and then until a newer request is taken up."""
    posted: queue.Queue[Callable[[], None]] = queue.Queue()
    results: list[object] = []
    worker: Worker[object] = Worker(posted.put, lambda result, _: results.append(result), lambda _: None)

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
    time.sleep(0.05)  # into the next refinement, if there is one
    worker.request(lambda _: "newer")
    return first, wait_for(lambda: "newer" in results, 60)


def at_random() -> None:
    unit, chance = best_time(partial(_job(pages()["compton"]()), 0)), random.Random(0)
    found = {
        f"`{slug}`, `{tab}`": np.array(
            [
                _times(_shuffled(kind, tab, chance), max(3 * _FIRST_PICTURE * unit, 1.2))
                for _ in range(_EACH_TAB)
            ]
        )
        / unit
        for slug, kind in pages().items()
        for tab in kind.tabs
        if slug != "validation"
    }
    goals = np.array([_FIRST_PICTURE, _GIVING_WAY])
    rows = (
        [name, len(times), *np.c_[(times > goals).sum(axis=0), times.max(axis=0)].round().astype(int).ravel()]
        for name, times in (found | {"All": np.vstack(list(found.values()))}).items()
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
    print_table(f"Random settings, in default spectra of {duration(unit)}", header, rows)
    seconds = unit * np.vstack(list(found.values()))[:, 0]
    print(f"\n{np.mean(seconds < 1):.1%} show a first picture within a second.", flush=True)
