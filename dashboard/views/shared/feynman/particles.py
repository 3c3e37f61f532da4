"""The labels of a diagram's lines."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import Any

from dashboard.model.feynman import Particle
from dashboard.model.lists import each_value
from dashboard.views.shared.controls import SPIN_NAMES

_SYMBOLS = {"electron": "e⁻", "positron": "e⁺"}
_LOWEST_SPIN = {"electron": -1, "positron": 1}
_MOST_LISTED = 5

Levels = float | Iterable[int] | None
"""A control's value, which may be a list; several levels; or None for any."""


def _listed(n: float | Iterable[int]) -> list[int]:
    return sorted({int(each) for each in (n if isinstance(n, Iterable) else each_value(n))})


def _level_text(levels: list[int] | None, name: str) -> str:
    if levels is None:
        return f"any {name}"
    first, *_, last = levels * 2
    if len(levels) > 2 and last - first + 1 == len(levels):
        return f"{name} = {first}…{last}"
    if len(levels) > _MOST_LISTED:
        return f"{len(levels)} levels, {first} to {last}"
    return f"{name} = {', '.join(map(str, levels))}"


def _spin_rows(kind: str, levels: list[int] | None, spin: int | None) -> list[str]:
    """The lowest level has one spin, whatever the control says."""
    lowest = _LOWEST_SPIN[kind]
    if levels == [0]:
        spin = lowest
    if spin is None:
        return ["either spin"]
    has_exception = spin != lowest and levels is not None and 0 in levels
    return [f"spin {SPIN_NAMES[spin]}", *[f"({SPIN_NAMES[lowest]} on level 0)"] * has_exception]


def lepton(kind: Any = "electron", n: Levels = None, spin: int | None = None, name: str = "n") -> Particle:
    """An external one, whose level is called `name`."""
    levels = None if n is None else _listed(n)
    return Particle(kind, (f"{_SYMBOLS[kind]}, {_level_text(levels, name)}", *_spin_rows(kind, levels, spin)))


def final(kind: Any = "electron", n: Levels = None) -> Particle:
    return lepton(kind, n, name="n′")


def virtual(kind: Any = "electron", n: Levels = None) -> Particle:
    """Its levels and spins are summed in the amplitude."""
    if n is None:
        return Particle(kind, ("all levels,", "both spins"))
    levels = _listed(n)
    return Particle(kind, (_level_text(levels, "n″"), "one spin" if levels == [0] else "both spins"))


def photon(mode: str | None = None, name: str = "γ") -> Particle:
    return Particle("photon", (f"{name}, {mode} mode" if mode else f"{name}, O or X",), mode)


def bare(particle: Particle) -> Particle:
    """Named, but with nothing said of its state."""
    name = particle.label[0].partition(",")[0] if particle.label else ""
    return replace(particle, label=(name,) * name.startswith(("e", "γ")), mode=None)


def raised(n: float, steps: float) -> list[int]:
    """The levels that lie so many above n. Both may be lists."""
    return [level + step for level, step in product(_listed(n), _listed(steps))]


def below(n: float | None) -> range | None:
    return None if n is None else range(_listed(n)[-1])
