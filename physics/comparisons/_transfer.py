"""Monte Carlo transfer against exact results. Each run is seeded, and small enough to wait for.

None of them is a line's shape, for which we have no outside result.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import physics
from physics import MODES, Thermal
from physics.comparisons import _chandrasekhar
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve

_WEAK, _COLD = 1e-4, Thermal(1e-9)
_ALL = (0, math.inf)
_MU_EDGES = np.array([0, 0.35, 0.55, 0.72, 0.87, 1])
_LINE, _HOT = 0.06, 0.01
_LINE_EDGES = _LINE * np.linspace(0.68, 1.24, 8)

_Transfer = partial(Comparison, log_x=False, log_y=False)


def _conditions(own: str) -> str:
    return f"{own}. No outside code has checked the shapes of our cyclotron lines"


def _run(
    b: float, thermal: Thermal, region: Any, source: Any, *edges: Any, photons: int, seed: int = 0
) -> Any:
    return physics.transfer.spectrum(b, thermal, region, source, *edges, photons=photons, seed=seed)


def atmosphere(mu_edges: Array, tau: float, photons: int) -> Iterator[Curve]:
    """At ω = b/√3 a cold plasma scatters by Rayleigh's law. Both faces count."""
    slab, source = physics.transfer.Slab(tau), physics.transfer.Source(_WEAK / math.sqrt(3))
    result = _run(_WEAK, _COLD, slab, source, _ALL, np.union1d(-mu_edges, mu_edges), photons=photons)
    down, up = np.split(result.values[0].T, 2, axis=1)
    ours = up + down[:, ::-1]
    return map(Curve, MODES, ours, _chandrasekhar.shares(mu_edges), np.sqrt(ours * (1 - ours) / photons))


def _mean_path(omega: Array) -> Iterator[Curve]:
    slab, sources = (
        physics.transfer.Slab(0.5),
        (physics.transfer.Source(each, "bottom", "lambert") for each in omega),
    )
    runs = [_run(_WEAK, _COLD, slab, each, _ALL, photons=8000, seed=i) for i, each in enumerate(sources)]
    ours, errors = np.transpose([run.scatterings for run in runs])
    across = omega**2 * (omega**2 + _WEAK**2) / (omega**2 - _WEAK**2) ** 2
    yield Curve("scatterings", ours, 2 * slab.tau * (1 + 2 * across) / 3, errors)


def boosted_column(drift: float, photons: int, seed: int) -> Any:
    """A cone on the first line's wing, and the two halves of the sky; all as the plasma sees them."""
    boost, theta = math.exp(math.asinh(drift)), 1.0
    plus, minus = 0.09 * (1 + math.cos(theta)) * boost, 0.09 * (1 - math.cos(theta)) / boost
    cone = 2 * math.atan(math.sqrt(minus / plus))
    source = physics.transfer.Source((plus + minus) / 2, theta_min=cone, theta_max=cone)
    column, across = physics.transfer.Cylinder(5e-4 * math.hypot(1, drift)), drift / math.hypot(1, drift)
    return _run(0.1, Thermal(0.005, drift), column, source, _ALL, (-1, across, 1), photons=photons, seed=seed)


def _boosts(drifts: Array) -> Iterator[Curve]:
    at_rest = boosted_column(0.0, 6000, 0)
    runs = [boosted_column(drift, 3000, 1 + i) for i, drift in enumerate(drifts)]
    for mode, name in enumerate(MODES):
        ours, errors = np.transpose([(run.values[0, 1, mode], run.errors[0, 1, mode]) for run in runs])
        expected = np.full(drifts.size, at_rest.values[0, 1, mode])
        yield Curve(name, ours, expected, np.hypot(errors, at_rest.errors[0, 1, mode]))


def _conservation(omega: Array) -> Iterator[Curve]:
    model = 1.0, Thermal(0.005), physics.transfer.Slab(0.2)
    runs = [_run(*model, physics.transfer.Source(each), _ALL, photons=100) for each in omega]
    ours = [run.escaped.value + run.converted.value - run.spawned.value for run in runs]
    yield Curve("photons", np.array(ours), np.ones(omega.size))


def _wien(_: Array) -> Iterator[Curve]:
    limits = 0.5 * _LINE, 1.6 * _LINE
    source = physics.transfer.Source(physics.transfer.PowerLaw(-2, *limits, _HOT), "bottom", "lambert")
    result = _run(_LINE, Thermal(_HOT), physics.transfer.Slab(3e-4), source, _LINE_EDGES, photons=16_000)
    x = np.append(_LINE_EDGES, limits) / _HOT
    below = -(x * x + 2 * x + 2) * np.exp(-x)
    half = np.diff(below[:-2]) / (below[-1] - below[-2]) / 2
    return map(Curve, MODES, result.values[:, 0].T, (half, half), result.errors[:, 0].T)


COMPARISONS = (
    _Transfer(
        name="chandrasekhar-atmosphere",
        title="Compton transfer: Chandrasekhar's polarised atmosphere",
        source="Chandrasekhar, Radiative Transfer, table XXIV, computed again from his H functions",
        conditions=_conditions(
            "A cold slab of depth 8 at ω = b/√3, lit in the middle: the share of 12,000 photons in each bin"
        ),
        tolerance=0.18,
        x_quantity="theta",
        y_quantity="probability",
        x=np.arccos((_MU_EDGES[:-1] + _MU_EDGES[1:]) / 2),
        evaluate=lambda _: atmosphere(_MU_EDGES, 8.0, 12_000),
    ),
    _Transfer(
        name="mean-path",
        title="Compton transfer: the mean path",
        source="Cauchy's mean chord, which scattering leaves unchanged: 2τ times the mean cross section",
        conditions=_conditions(
            "b = 0.0001, a cold slab of depth ½, lit by Lambert's law: the mean scatterings of 8,000 photons"
        ),
        tolerance=0.11,
        x_quantity="omega",
        y_quantity="depth",
        x=_WEAK * np.array([0.2, 0.4, 0.55, 0.65, 0.75]),
        evaluate=_mean_path,
    ),
    _Transfer(
        name="boosted-column",
        title="Compton transfer: a boosted column",
        source="Lorentz invariance: our own run of the same column at rest",
        conditions=_conditions(
            "b = 0.1, kT = 0.005, a cone in the first line, and the plasma's drift as p_z: the share of "
            "3,000 photons that leave forwards in the plasma's frame"
        ),
        tolerance=0.13,
        x_quantity="pz",
        y_quantity="probability",
        x=np.array([-100, -30, 0.5, 50]),
        evaluate=_boosts,
    ),
    _Transfer(
        name="photons-conserved",
        title="Compton transfer: no photon is lost",
        source="Counting: escaped + converted − spawned = 1",
        conditions=_conditions(
            "b = 1, kT = 0.005, a slab of depth 0.2, through the lines and the pair threshold"
        ),
        tolerance=EXACT,
        x_quantity="omega",
        y_quantity="probability",
        x=np.array([0.8, 1.3, 1.7, 2.2]),
        evaluate=_conservation,
    ),
    _Transfer(
        name="wien-in-a-line",
        title="Compton transfer: Wien's law in a line",
        source="Detailed balance: light of the plasma's own temperature leaves as it came",
        conditions=_conditions(
            "b = 0.06, kT = 0.01, a slab of depth 0.0003, lit by Lambert's law: the share of 16,000 photons "
            "in each bin"
        ),
        tolerance=0.22,
        x_quantity="omega",
        y_quantity="probability",
        x=(_LINE_EDGES[:-1] + _LINE_EDGES[1:]) / 2,
        evaluate=_wien,
    ),
)
