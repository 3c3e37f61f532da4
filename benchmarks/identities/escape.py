"""Rays from a general solver of differential equations, and depths by plain quadrature along them."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, elementwise

from benchmarks.baseline.vertex import Array
from benchmarks.identities.drawing import mass
from benchmarks.identities.judging import Trial, UnjudgedError, check
from benchmarks.identities.quadrature import integral, mesh
from physics import Photon, escape, pair_creation, splitting
from tests.physics.brute_force.escape import RADIUS, ray

_FAR = 1e3  # stellar radii: the ODE is followed so far
_PROBES = np.r_[0, np.geomspace(1e-3, _FAR, 1500)]
_MOST_LEVELS = 150
_RAY_RTOL = 1e-8
_FITTED_RTOLS = 1e-3, 1e-6  # each tolerance and selection fits the splitting rate anew, for seconds


class Star(NamedTuple):
    b_pole: float
    colatitude: float
    compactness: float


def _star(trial: Trial, weakest: float = 1e-4) -> Star:
    northern = trial.pick(trial.log(1e-2, math.pi / 2), trial.even(0.1, math.pi / 2))
    compactness = trial.pick(0.0, 0.41, trial.even(0, 0.66))
    return Star(trial.field(weakest), trial.pick(northern, math.pi - northern), compactness)


def _along(star: Star) -> Callable[[Array], tuple]:
    return ray(star.b_pole, min(star.colatitude, math.pi - star.colatitude), star.compactness)


def _length_to(at: Callable[[Array], tuple], height: float | None) -> float:
    return _FAR if height is None else brentq(lambda length: at(length)[0] - 1 - height, 0, _FAR, xtol=1e-15)


def _slant(at: Callable[[Array], tuple], length: Array) -> tuple[Array, Array]:
    """The field, and k⊥ for a unit energy at infinity."""
    *_, b, theta, blueshift = at(length)
    return b, blueshift * np.sin(theta)


@check(150)
def rays_are_geodesics(trial: Trial) -> None:
    star, height = _star(trial), trial.log(1e-3, 300)
    at = _along(star)
    _, colatitude, b, theta, blueshift = at(_length_to(at, height))
    found = trial.ask(escape.ray, *star[:2], height, compactness=star.compactness)
    mirrored = star.colatitude > math.pi / 2
    expected = [math.pi - each if mirrored else each for each in (colatitude, theta)]
    trial.agree([found.b, found.blueshift], [b, blueshift], _RAY_RTOL)
    trial.agree(np.cos([found.colatitude, found.theta]), np.cos(expected), 0, _RAY_RTOL)


@check(120)
def splitting_depth_integrates(trial: Trial) -> None:
    """With the exact rate, for a photon that stays below the pair threshold."""
    star, rtol = _star(trial), trial.pick(*_FITTED_RTOLS)
    at, height = _along(star), trial.pick(None, trial.log(0.01, 10))
    end = _length_to(at, height)
    steepest = _slant(at, np.minimum(_PROBES, end))[1].max()
    omega = trial.pick(trial.log(1e-3, 2), trial.even(1, 1.99)) / steepest
    selection = trial.pick("dispersion", "cp") if rtol == max(_FITTED_RTOLS) else "dispersion"
    mode = trial.pick("X", trial.mode())

    def rates(length: Array) -> Array:
        *_, b, theta, blueshift = at(length)
        return splitting.rate(b, Photon(omega * blueshift, theta, mode), selection=selection, rtol=0.1 * rtol)

    options = {"height": height, "compactness": star.compactness, "selection": selection, "rtol": rtol}
    found = trial.ask(escape.optical_depth, *star[:2], omega, mode, **options)
    trial.agree(found, RADIUS * integral(rates, mesh(0, end, 0, 0.2), 0.1 * rtol), rtol)


def _crossings(at: Callable[[Array], tuple], omega: float, end: float) -> Array:
    """Where the ray meets the threshold of any two levels, up to where the rate has fallen for good."""
    probes = np.unique(np.minimum(_PROBES, end))
    b, slant = _slant(at, probes)
    k = omega * slant
    e_folds = np.where(k > 2, 8 / (3 * b * np.maximum(k, 2)), np.inf)
    matters = np.flatnonzero(e_folds < e_folds.min() + 30)
    if not matters.size:
        return probes[[0, -1]]
    probes, b, k = (each[: matters[-1] + 2] for each in (probes, b, k))
    highest = int(np.max(k * (k - 2) / (2 * b))) + 2
    if highest > _MOST_LEVELS:
        raise UnjudgedError("too many thresholds lie on the ray")
    low, high = np.triu_indices(highest)
    pair, step = np.nonzero(np.diff(k > mass(b, low[:, None]) + mass(b, high[:, None])))

    def gap(length: Array, low: Array, high: Array) -> Array:
        b, slant = _slant(at, length)
        return omega * slant - mass(b, low) - mass(b, high)

    roots = elementwise.find_root(gap, (probes[step], probes[step + 1]), args=(low[pair], high[pair])).x
    return np.unique(np.r_[0, roots, probes[-1]])


@check(200)
def pair_depth_integrates(trial: Trial) -> None:
    """Up to a height at which a few levels are open, and between all the thresholds on the way."""
    star, rtol, mode = _star(trial, 0.05), trial.rtol(1e-6), trial.mode()
    at, height = _along(star), trial.log(0.03, 2)
    end = _length_to(at, height)
    b, slant = _slant(at, end)
    omega = float((1 + mass(b, trial.log(0.05, 25))) / slant)

    def rates(length: Array) -> Array:
        *_, b, theta, blueshift = at(length)
        return pair_creation.one_photon_rate(b, Photon(omega * blueshift, theta, mode))

    options = {"height": height, "process": "pair creation", "compactness": star.compactness, "rtol": rtol}
    found = trial.ask(escape.optical_depth, *star[:2], omega, mode, **options)
    expected = integral(rates, _crossings(at, omega, end), 0.1 * rtol, singular=True)
    trial.agree(found, RADIUS * expected, rtol)


@check(100)
def depth_grows_with_height(trial: Trial) -> None:
    star, rtol = _star(trial), trial.pick(*_FITTED_RTOLS)
    process, mode = trial.pick(("pair creation", trial.mode()), ("pair creation", "O"), ("splitting", "X"))
    options = {"process": process, "compactness": star.compactness, "rtol": rtol}
    omega = escape.energy(*star[:2], mode, **options) * trial.pick(
        1 + trial.log(1e-7, 1e-2), trial.log(0.8, 3)
    )
    if math.isfinite(omega):
        heights = np.sort(trial.random.uniform(0, 3, 40))
        depths = trial.ask(
            escape.optical_depth, *star[:2], omega, mode, height=np.r_[heights, 1e9], **options
        )
        trial.holds(depths[1:] >= depths[:-1] * (1 - 2 * rtol), "the depth never falls")


@check(40)
def depth_grows_past_a_graze(trial: Trial) -> None:
    """In a strong field the ray of an O photon at its escape energy just touches the pair threshold."""
    star, rtol = _star(trial, 1), trial.pick(1e-3, 1e-4)
    options = {"process": "pair creation", "compactness": star.compactness, "rtol": rtol}
    omega = escape.energy(*star[:2], "O", **options) * (1 + trial.log(1e-7, 1e-3))
    depths = trial.ask(escape.optical_depth, *star[:2], omega, "O", height=np.linspace(0, 3, 600), **options)
    trial.holds(depths[1:] >= depths[:-1] * (1 - 2 * rtol), "the depth never falls")


@check(200)
def escape_energy_has_depth_one(trial: Trial) -> None:
    star, rtol, process = (
        _star(trial),
        trial.pick(*_FITTED_RTOLS),
        trial.in_turn(["splitting", "pair creation"]),
    )
    mode = trial.pick("X", None) if process == "splitting" else trial.mode()
    options = {"process": process, "compactness": star.compactness, "radius_km": trial.even(8, 15)}
    omega = trial.ask(escape.energy, *star[:2], mode, **options, rtol=rtol)
    if math.isfinite(omega):
        below, above = escape.optical_depth(
            *star[:2], omega * np.array([1 - rtol, 1 + rtol]), mode, **options, rtol=rtol
        )
        trial.holds(below <= 1 <= above, f"1 lies between {below:.9g} and {above:.9g}")
