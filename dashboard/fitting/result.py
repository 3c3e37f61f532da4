"""What a fit gives."""

from dataclasses import dataclass, field

import numpy as np


class FitWarning(UserWarning):
    """A fit is poor, two of its parameters cannot be told apart, or points were left out."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit`.

    Attributes
    ----------
    values : dict
        Of the parameters that were varied, by name, in a link's units: natural units and degrees.
    errors : dict
        Their standard errors, in the same units. It is inf for one that the points do not fix at all.
    link : str
        The page, set to these values. No link holds the factor.
    against : str
        The label of our curve that was fitted.
    residuals : ndarray
        For each point in the curve's order, its distance above the fit, in units of its error bar or else of
        the scatter. NaN for a point that was left out.
    ratios : ndarray
        Each point's value over that of the fit, factor included.
    chi_square : float or None
        The sum of the squared residuals; None for a curve without error bars.
    degrees_of_freedom : int
        The points that count, less the parameters.
    scatter : float
        The relative distance from the fit within which 68% of the points lie.
    is_poor : bool
        Whether the points depart from the fit by more than their errors or their noise explain.
    notes : tuple of str
        All that should be known before the values are trusted. Empty for a sound fit.
    trials : int
        How often our curve was computed.
    """

    values: dict[str, float]
    errors: dict[str, float]
    link: str
    against: str
    residuals: np.ndarray = field(repr=False)
    ratios: np.ndarray = field(repr=False)
    chi_square: float | None
    degrees_of_freedom: int
    scatter: float
    is_poor: bool
    notes: tuple[str, ...]
    trials: int = field(repr=False)
