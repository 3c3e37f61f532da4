"""How long a run will take, from its first half second."""

import math

import numpy as np

from physics._calls.validity import warn
from physics._transport.transfer.model import Model

_TRIAL_SECONDS = 0.5  # of the processor
LONG_SECONDS = 3600
_TRAPPED = 50_000  # scatterings. A photon with fewer may yet leave in one flight, through a line's wing
_UNITS = (("years", 365.25 * 86_400), ("days", 86_400), ("hours", 3600), ("minutes", 60), ("seconds", 1))


def in_words(seconds: float) -> str:
    unit, length = next((each for each in _UNITS if seconds >= 2 * each[1]), _UNITS[-1])
    return f"{float(f'{seconds / length:.2g}'):g} {unit}"


class Forecast:
    def __init__(self, model: Model, photons: int) -> None:
        self._walls, self._photons, self._seconds, self._done = model.walls, photons, 0.0, 0
        self.scatterings, self.threads = 0, 1

    def count(self, seconds: float, families: int, scatterings: int) -> None:
        self._seconds += seconds
        self._done += families
        self.scatterings += scatterings

    @property
    def fraction_done(self) -> float:
        return self._done / self._photons

    def _scatterings_ahead(self, packet: np.void) -> float:
        """Those that a random walk of its flights so far would need to reach a wall."""
        (radius, bottom, top), z = self._walls, packet["z"]
        across = (radius**2 - packet["x"] ** 2 - packet["y"] ** 2) / 2
        along = (z - bottom) * (top - z) if math.isfinite(top) else math.inf
        return float(3 * min(across, along) * packet["scatterings"] / packet["squares"])

    def seconds(self, in_flight: list[np.void], on_tables: float) -> float | None:
        """On the clock, for the whole run. None while it is too early to tell."""
        if self._seconds < _TRIAL_SECONDS and self._done < self._photons:
            return on_tables / self.threads if on_tables > LONG_SECONDS else None
        trapped = [packet for packet in in_flight if packet["scatterings"] > _TRAPPED]
        work = 1 + sum(map(self._scatterings_ahead, trapped)) / max(self.scatterings, 1)
        on_flights = self._seconds * work * self._photons / max(self._done + len(trapped), 1)
        return (on_tables + on_flights) / self.threads

    def warn_if_long(self, seconds: float | None) -> bool:
        if seconds is None or seconds < LONG_SECONDS:
            return False
        warn(
            "long run",
            f"This run will take roughly {in_words(seconds)}, for photons = {self._photons:,}. Fewer "
            "photons, a smaller tau or fewer lines would be quicker. Ctrl-C cancels it.",
            seconds=seconds,
        )
        return True
