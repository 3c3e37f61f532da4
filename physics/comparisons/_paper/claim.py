"""One claim of the paper, the checks that test it, and the verdict that follows from them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics import collect_notes
from physics._calls import arguments as check
from physics.comparisons._comparison import EXACT, Array, Curve

Settings = SimpleNamespace
Sides = Iterable[tuple[ArrayLike, ArrayLike]]
"""Ours and the paper's, for each channel of a claim."""

Verdict = Literal["holds", "holds with conditions", "differs", "not compared"]


class Setting(NamedTuple):
    """A parameter of a claim's test, in natural units and radians.

    Attributes
    ----------
    default : float
        Where the claim is tested unless told otherwise. For a level it is an int, and for a switch a bool.
    low, high : float
        The range for which the test is made.
    """

    default: float
    low: float = 0
    high: float = 1


class Feature(NamedTuple):
    """A place along x where the curves are sharp, or which the claim names.

    Attributes
    ----------
    x : float
        The place.
    label : str
        Its name, if the claim needs one.
    kind : {"line", "threshold", "closing", "mark"}
        A threshold is open towards greater x, and a closing towards less.
    width : float
        A line's full width at half maximum.
    """

    x: float
    label: str = ""
    kind: Literal["line", "threshold", "closing", "mark"] = "mark"
    width: float = 0.0


@dataclass(frozen=True)
class Check:
    """One number, and what the claim says that it should be.

    Attributes
    ----------
    case : str
        What was measured.
    found : float
        The number. It is NaN where there is nothing to measure, as in a closed channel.
    claimed, tolerance : float
        The check passes if `found` lies within `tolerance` of `claimed`.
    counts : bool
        Whether it bears on the verdict. The others are given for comparison.
    """

    case: str
    found: float
    claimed: float = 0.0
    tolerance: float = EXACT
    counts: bool = True

    @property
    def passed(self) -> bool:
        """Whether the number is as claimed."""
        return bool(abs(self.found - self.claimed) <= self.tolerance)


@dataclass(frozen=True)
class Finding:
    """What the test of a claim has found.

    Attributes
    ----------
    checks : tuple of Check
        The numbers.
    """

    checks: tuple[Check, ...]

    @property
    def deciding(self) -> Check:
        """The first check that counts and fails; or else the first that counts."""
        return min(self.checks, key=lambda each: (not each.counts, each.passed))

    @property
    def verdict(self) -> Verdict:
        """It "holds" if all checks that count pass, "differs" if none does, and "holds with conditions" if
        some do. Where no check counts, it is "not compared"."""
        passed = [each.passed for each in self.checks if each.counts]
        if not passed:
            return "not compared"
        return "holds" if all(passed) else "holds with conditions" if any(passed) else "differs"


@dataclass(frozen=True, eq=False, kw_only=True)
class Claim:
    """A statement of Kiuru 2026, and its test. Nothing is computed before a method is called.

    Every method takes any of the `settings` by name, and raises `ValueError` for one outside its range.

    Attributes
    ----------
    name, title : str
        Its key in `CLAIMS`, and its heading.
    section, place : str
        The paper's section, and the equations or the figure there.
    statement, equation : str
        The claim in our own words, and in TeX.
    remark : str
        How it is tested, and what explains a condition or a difference.
    settings : mapping of str to Setting
        The parameters that can be changed.
    x_quantity, y_quantity : str
        What runs along the curves, and what they show.
    channels : tuple of str
        The names of the curves.
    """

    name: str
    title: str
    section: str
    place: str
    statement: str
    equation: str
    remark: str
    settings: Mapping[str, Setting]
    x_quantity: Literal["b", "omega", "theta_final", "n", "n_final", "n_virtual_max", "pz", "rapidity"]
    y_quantity: Literal[
        "cross section",
        "cross section per cosine",
        "cross section per solid angle",
        "rate",
        "loop",
        "omega",
    ]
    channels: tuple[str, ...]
    _span: tuple[float, float] | Callable[[Settings], tuple[float, float]] = field(repr=False)
    _sides: Callable[[Array, Settings], Sides] = field(repr=False)
    _checks: Callable[[Settings], Iterable[Check]] = field(repr=False)
    _features: Callable[[Settings], Iterable[Feature]] = field(default=lambda at: (), repr=False)

    def span(self, **settings: Any) -> tuple[float, float]:
        """The range of x that the curves are meant for."""
        at = self._completed(settings)
        with collect_notes():
            return self._span(at) if callable(self._span) else self._span

    def features(self, **settings: Any) -> list[Feature]:
        """The lines, thresholds and named places of the curves."""
        with collect_notes():
            return list(self._features(self._completed(settings)))

    def compare(self, x: ArrayLike, **settings: Any) -> tuple[Curve, ...]:
        """Ours and the paper's at each x, for each channel. Where the paper has no curve, it is NaN."""
        points = check.real("x", x)
        # A claim is followed to where the paper takes it, also where the library would warn.
        with collect_notes():
            sides = list(self._sides(points.ravel(), self._completed(settings)))
        return tuple(
            Curve(label, *(np.broadcast_to(side, points.size).reshape(points.shape) for side in both))
            for label, both in zip(self.channels, sides, strict=True)
        )

    def test(self, **settings: Any) -> Finding:
        """Compute the numbers on which the verdict rests."""
        with collect_notes():
            return Finding(tuple(self._checks(self._completed(settings))))

    def _completed(self, given: Mapping[str, Any]) -> Settings:
        values = {name: setting.default for name, setting in self.settings.items()}
        for name, value in given.items():
            if name not in values:
                raise ValueError(
                    f"{name} = {value!r}: the settings of {self.name!r} are {', '.join(values)}."
                )
            default, low, high = self.settings[name]
            if isinstance(default, bool):
                values[name] = check.flag(name, value)
                continue
            is_level = isinstance(default, int)
            values[name] = (
                check.level(name, value) if is_level else check.single(name, check.real(name, value))
            )
            if not low <= values[name] <= high:
                unit = " radians" * name.endswith(("theta", "phi"))
                raise ValueError(
                    f"{name} = {value!r}: {self.name!r} is tested from {low:g} to {high:g}{unit}."
                )
        return Settings(**values)


class Untested(NamedTuple):
    """A statement of the paper for which we have no test.

    Attributes
    ----------
    section : str
        The paper's section.
    statement, reason : str
        What it says, and why we could not compare.
    """

    section: str
    statement: str
    reason: str
