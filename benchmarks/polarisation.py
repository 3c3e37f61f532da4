"""The polarisation of a whole star, in units of the cold Compton spectrum."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import best_time, duration, print_table
from physics import polarisation

_STARS = {"magnetar": (10, 1.0, 0.008), "X-ray pulsar": (0.07, 0.3, 0.008), "optical light": (0.1, 0.6, 4e-6)}
_IMAGE = np.sqrt((np.arange(100) + 0.5) / 100), 2.4 * np.arange(100)
_WHOLE_STAR, _FIRST_PICTURE = 50, 5
"""The goals."""


def _jobs() -> list[tuple[str, Callable[[], object], object]]:
    star = polarisation.from_star
    return [
        *((f"A whole star: {name}", partial(star, *each), _WHOLE_STAR) for name, each in _STARS.items()),
        ("A first value: rtol 1e-02", partial(star, *_STARS["magnetar"], rtol=1e-2), _FIRST_PICTURE),
        (
            "An image of 100 points",
            partial(polarisation.from_point, *_STARS["magnetar"], *_IMAGE),
            _FIRST_PICTURE,
        ),
        ("50 phases: rtol 1e-02", partial(star, 10, np.linspace(0.3, 1.4, 50), 0.008, rtol=1e-2), ""),
    ]


def against_the_cold_spectrum() -> None:
    cold = cold_spectrum_time()
    times = ((title, best_time(work), goal) for title, work, goal in _jobs())
    rows = ([title, duration(seconds), f"{seconds / cold:.1f}", goal] for title, seconds, goal in times)
    print_table(
        f"Polarisation; the cold spectrum takes {duration(cold)}", ["Job", "Time", "Ratio", "Goal"], rows
    )
