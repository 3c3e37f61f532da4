"""One comparison of the library with a published result, and its outcome."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from physics import collect_notes
from physics._calls.arguments import Array as Array

EXACT = 1e-8
"""The tolerance for a published result that is no approximation."""
KNOWN_BAND = 0.02
"""How far a known difference may move: twice the tolerance of the means that have one."""


@dataclass(frozen=True, eq=False)
class Curve:
    """One channel, as we compute it and as it is published.

    Attributes
    ----------
    label : str
        The channel's name, such as "O".
    ours, published : ndarray
        The two values at each x of the comparison, in natural units.
    error : ndarray or None
        The standard error of their difference, if it comes from Monte Carlo.
    """

    label: str
    ours: Array
    published: Array
    error: Array | None = None

    @property
    def residual(self) -> Array:
        """ours/published − 1, and 0 where a channel is closed in both."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.ours == self.published, 0.0, self.ours / self.published - 1)


@dataclass(frozen=True, eq=False)
class Comparison:
    """What is compared, and how closely it must agree. Nothing is computed before `compute`.

    Attributes
    ----------
    name, title : str
        Its key in `COMPARISONS`, and its heading.
    source : str
        Where the published result comes from.
    conditions : str
        The parameters that are held fixed, in words.
    tolerance : float
        The largest size of ours/published − 1 allowed. For an exact result it is 10⁻⁸. For a limit it is at
        most three times that limit's own error, and for Monte Carlo about four standard errors.
    x_quantity, y_quantity : str
        What is varied, and what is compared.
    x : ndarray
        The points, in natural units and radians.
    evaluate : callable
        Gives a `Curve` for each channel, at the points that it is passed.
    log_x, log_y, joined : bool
        How to draw it. `joined` says whether a line through the points means anything.
    known_difference : str
        How the two are known to differ, and why; empty if they agree.
    known_ratios : ndarray or None
        For a known difference, published/ours by curve and point. Each must stay within `KNOWN_BAND`.
    """

    name: str
    title: str
    source: str
    conditions: str
    tolerance: float
    x_quantity: Literal["b", "omega", "theta", "theta_final", "ellipticity", "n", "pz", "kT", "chi", "point"]
    y_quantity: Literal[
        "cross section",
        "cross section per cosine",
        "rate",
        "rate times gamma",
        "rate per energy",
        "refractivity",
        "three-particle cross section",
        "depth",
        "density",
        "probability",
        "radius",
        "Stokes parameter",
        "degree of polarisation",
    ]
    x: Array = field(repr=False)
    evaluate: Callable[[Array], Iterable[Curve]] = field(repr=False)
    log_x: bool = True
    log_y: bool = True
    joined: bool = True
    known_difference: str = ""
    known_ratios: Array | None = field(default=None, repr=False)

    def compute(self) -> "Result":
        """Evaluate both sides at every point."""
        # A comparison goes where its source goes, also where the library would warn.
        with collect_notes():
            return Result(self, self.x.copy(), tuple(self.evaluate(self.x)))


@dataclass(frozen=True, eq=False)
class Result:
    """The numbers of one comparison.

    Attributes
    ----------
    comparison : Comparison
        What was compared.
    x : ndarray
        The points, in natural units and radians.
    curves : tuple of Curve
        Both results in each channel.
    """

    comparison: Comparison
    x: Array
    curves: tuple[Curve, ...]

    @property
    def worst_deviation(self) -> float:
        """The largest size of ours/published − 1, over all points and channels."""
        return float(np.max(np.abs([curve.residual for curve in self.curves])))

    @property
    def drift(self) -> Array:
        """By curve and point, how far ours has moved from a known difference; 0 if there is none."""
        residuals, known = np.array([curve.residual for curve in self.curves]), self.comparison.known_ratios
        return np.zeros(residuals.shape) if known is None else np.abs((1 + residuals) * known - 1)

    @property
    def passed(self) -> bool:
        """Whether it is within its tolerance, and a known difference has not moved."""
        return bool(self.worst_deviation <= self.comparison.tolerance and self.drift.max() <= KNOWN_BAND)

    @property
    def verdict(self) -> Literal["agrees", "known difference", "disagrees"]:
        """One of "agrees", "known difference" and "disagrees"."""
        if not self.passed:
            return "disagrees"
        return "known difference" if self.comparison.known_difference else "agrees"
