"""The curves of a power law, or of a visitor's own distribution."""

from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from dashboard.model import Axis, Expr, Landmark, Limit, LinePlot, Series, Values, X, evaluate, lib, styles
from dashboard.model.distribution import Distribution
from dashboard.model.quantities import MOMENTUM, Quantity
from dashboard.units import Unit
from dashboard.views.opacity.lines import (
    MEAN,
    by_mode,
    charge,
    costly_end,
    cut_off_marks,
    free_path_of,
    free_path_title,
)
from dashboard.views.shared.landmarks import cyclotron_lines, line_energy
from dashboard.views.shared.marker import marked
from dashboard.views.shared.paths import path_axis
from dashboard.views.shared.ranges import field_axis
from dashboard.views.shared.scattering import last_energy
from physics import grids

SHARE = Quantity(
    "share of the leptons per momentum",
    "f",
    "f",
    "per momentum",
    Unit("1/mc", "1/mc"),
    Unit("c/keV", r"c/\mathrm{keV}", 1 / MOMENTUM.astro.factor),
)
SIZE = MOMENTUM.called("size of the momentum", "|pz|", "|p_z|")

_NO_FILE = (
    "Choose a file of leptons, or paste a table. A link cannot carry a distribution: if you came by one, ask "
    "its sender for the file."
)
_LEVELS_A_LINE = 15  # that the fastest leptons may see open, for each of the lines shown
_MOST_LEVELS = 300
_RAREST = 1e-13  # of the commonest: leptons that are rarer do not set the range
_MOST_PEAKS = 4
_WIDE = 30  # a ratio of momenta that calls for a logarithmic axis
_FEW_POINTS = 60  # so many are marked


class _Leptons(NamedTuple):
    population: Expr
    ends: tuple[Any, Any]  # of the momenta that matter
    peaks: list[float]  # momenta at which the distribution may be narrow
    notes: list[str]


def _own(p: Values) -> Distribution:
    if p.distribution is None:
        raise ValueError(_NO_FILE)
    return p.distribution


def _sizes(p: Values) -> list[float]:
    """Of a power law's two momenta, in order."""
    if p.pz_min == p.pz_max:
        raise ValueError("The least and the top momentum are equal. Move them apart.")
    return sorted([p.pz_min, p.pz_max])


def _leptons(p: Values) -> _Leptons:
    if p.leptons == "power-law":
        slow, fast = _sizes(p)
        ends = (slow, fast) if p.heading > 0 else (-fast, -slow)
        notes = ["The least momentum is above the top one, so the two have changed places."] * (
            slow != p.pz_min
        )
        return _Leptons(lib.NonThermal(p.index, *ends, *charge(p)), ends, [], notes)
    own = _own(p)
    pz, density = own.pz, own.density
    common = np.flatnonzero(density > _RAREST * density.max())
    first, last = pz[np.clip([common[0] - 1, common[-1] + 1], 0, pz.size - 1)].tolist()
    peaks = np.flatnonzero((density > np.r_[0, density[:-1]]) & (density >= np.r_[density[1:], 0]))
    highest = pz[peaks[np.argsort(-density[peaks])[:_MOST_PEAKS]]].tolist()
    return _Leptons(lib.Tabulated(pz, density, *charge(p)), (first, last), highest, [])


def _lepton(p: Values, pz: float) -> Values:
    return p.but(n=0, pz=pz)


def _least_energy(p: Values, leptons: _Leptons, n: int) -> Expr:
    """At which any of the leptons reaches level n. It is one at an end."""
    return reduce(lib.np.minimum, (line_energy(_lepton(p, pz), n) for pz in leptons.ends))


def _most_levels(p: Values) -> int:
    return min(_LEVELS_A_LINE * p.lines, _MOST_LEVELS)


def _few_levels(p: Values, leptons: _Leptons) -> Limit:
    levels = _most_levels(p)
    advice = " Raise “Lines shown” to go on." * (levels < _MOST_LEVELS)
    reason = f"the fastest leptons would see the photon open more than {levels} levels.{advice}"
    return Limit(p.omega <= _least_energy(p, leptons, levels + 1) * (1 + 1e-9), reason, for_speed=True)


def _x_axis(p: Values, leptons: _Leptons) -> Axis:
    """Along ω, from below the first line of any lepton to the last shown of the one that sees it softest."""
    if p.versus == "b":
        return field_axis(p, _few_levels(p.along("b"), leptons))
    if p.versus != "omega":
        return p.axis(p.versus)
    softest = np.sinh(np.arctanh(np.clip(np.cos(np.radians(p.theta)), -1 + 1e-15, 1 - 1e-15)))
    last = last_energy(_lepton(p, float(np.clip(softest, *leptons.ends))))
    first, *stops = evaluate([*(_least_energy(p, leptons, n) for n in (1, _most_levels(p) + 1)), last])
    return p.axis("omega", (0.2 * first, min(stops)))


def _plot(p: Values, title: str, y: Axis, shown: Any, points: int, *, is_labelled: bool) -> LinePlot:
    """`shown` turns a cross section into what is drawn."""
    q, leptons = p.along(p.versus), _leptons(p)

    def landmarks(start: float, stop: float) -> list[Landmark]:
        span = start, stop
        edges = (cyclotron_lines(_lepton(q, pz), p.lines, span) for pz in {*leptons.ends, *leptons.peaks})
        cut_offs = [mark if is_labelled else replace(mark, label="") for mark in cut_off_marks(q, span)]
        return cut_offs + [replace(line, label="") for lines in edges for line in lines]

    return LinePlot(
        title,
        _x_axis(p, leptons),
        y,
        by_mode(q, leptons.population, shown),
        landmarks=landmarks,
        limit=_few_levels(q, leptons),
        points=points,
        costly_end=costly_end(p.versus),
    )


@marked
def population_spectrum(p: Values) -> LinePlot:
    title = "Non-thermal scattering, per lepton"
    return _plot(p, title, Axis(MEAN, log=True), lambda sigma: sigma, 200, is_labelled=True)


@marked
def population_path(p: Values) -> LinePlot:
    return _plot(p, free_path_title(p), path_axis(), free_path_of(p), 100, is_labelled=False)


def _power_law(p: Values) -> LinePlot:
    slow, fast = _sizes(p)
    power, e_folds = 1 - p.index, np.log(fast / slow)
    total = slow * float(np.expm1(power * e_folds) / power if power else e_folds)
    f = (X / slow) ** -p.index / total
    return LinePlot(
        "The leptons",
        Axis(SIZE, (slow / 2, 2 * fast), log=True),
        Axis(SHARE, log=True),
        [Series("Power law", f, styles.nth(0), is_main=True, at=grids.plain(slow, fast, 100, log=True))],
        notes=_leptons(p).notes,
    )


def _table(own: Distribution) -> LinePlot:
    pz, density = own.pz, own.density / own.density.max()
    f, span = density / np.trapezoid(density, pz), (float(pz[0]), float(pz[-1]))
    is_log = span[0] > 0 and span[1] > _WIDE * span[0]
    x = Axis(MOMENTUM, span, log=is_log, asinh=span[0] <= 0 and max(map(abs, span)) > _WIDE)
    between = np.union1d(pz, grids.plain(*span, 200, **x.spacing))  # a curved axis bends the straight pieces
    line = Series(f"“{own.name}”", lib.np.interp(X, pz, f), styles.nth(0), at=between, is_main=True)
    knots = [Series("Its points", f, styles.nth(0), mark="points", at=pz)] * (pz.size <= _FEW_POINTS)
    return LinePlot("The leptons", x, Axis(SHARE, log=is_log), [line, *knots], notes=own.remarks)


def population(p: Values) -> LinePlot:
    return _power_law(p) if p.leptons == "power-law" else _table(_own(p))
