"""Roughly, the microseconds that one point takes. They decide only how a call is cut into chunks."""

from typing import Any

KINEMATICS = 0.02
SHARP_LINE = 0.02
RAY, SPLITTING_DEPTH, PAIR_DEPTH, SUMMED_PAIR_DEPTH, MEAN_PAIR_RATE = 8, 30, 700, 10_000, 30
QUASI_CLASSICAL_RATE = 40
CROSSED_LEVEL = 0.1
"""A virtual level of two crossed lines, at eight nodes."""
INTERPOLATED = 0.3
"""The share of its cost that a point on a curve keeps."""

_VERTEX, _LAGUERRE_STEP, _PAIR_OF_LEVELS = 0.1, 1e-3, 4e-4
_DECAY, _TRANSITION, _TRANSITION_STEP = 1, 0.25, 0.002
_TERM, _PAIR_OF_TERMS = 0.03, 3e-4
_LOOP, _CONTINUED_LEVEL, _CONTINUED_PAIR = 5, 5, 5e-3
_TWO_LINES = 10


def vertex(n: Any) -> Any:
    return _VERTEX + _LAGUERRE_STEP * n


def decay(n: Any) -> Any:
    """The rate of one level, summed over those below."""
    return _DECAY + n * (_TRANSITION + _TRANSITION_STEP * n)


def pair_rate(open_levels: Any) -> Any:
    return _VERTEX + _PAIR_OF_LEVELS * open_levels**2


def open_pairs(highest_level: Any) -> Any:
    """No cost, but the pairs of levels that are open: they fill the area under √n + √n′ = √highest."""
    return 1 + highest_level**2 / 6


def rows_of_nodes(beta: Any, poles: Any) -> Any:
    """No cost, but the rows of eight nodes that an integral over a scattered photon takes."""
    return (2 + beta) * (1 + poles**0.5)


def scattering(virtual_levels: Any) -> Any:
    """The amplitude to one final level at eight nodes, averaged over the azimuth."""
    return virtual_levels * (_TERM + _PAIR_OF_TERMS * virtual_levels)


def refractivity(open_levels: Any) -> Any:
    return _LOOP + open_levels * (_CONTINUED_LEVEL + _CONTINUED_PAIR * open_levels)


def splitting(e_folds: float) -> float:
    return _LOOP * (e_folds / 12) ** 2


def photon_exchange(degree: Any) -> Any:
    """Both diagrams, for one set of levels whose lower sum is `degree`."""
    return _TWO_LINES * (1 + degree / 12) ** 1.5


def coulomb(lower_level: Any) -> Any:
    return 1 + 0.02 * lower_level**2


def three_photons(virtual_levels: Any) -> Any:
    """All six orders to one final level, at eight points."""
    return 0.3 * virtual_levels**2
