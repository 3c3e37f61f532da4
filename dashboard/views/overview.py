"""Which process a photon meets first: scattering, splitting or pair creation."""

import math
from typing import Any, ClassVar, NamedTuple

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Lead,
    LinePlot,
    Page,
    Ray,
    Region,
    RegionMap,
    Series,
    Tab,
    Values,
    X,
    Y,
    lib,
    radians,
    styles,
)
from dashboard.model.presets import presets
from dashboard.model.quantities import ENERGY, FIELD, LENGTH, NUMBER
from dashboard.views.shared import controls
from dashboard.views.shared.landmarks import cyclotron_lines, line_energy
from dashboard.views.shared.thresholds import pair_thresholds, transverse_momentum
from physics import units

PATH = LENGTH.in_unit(LENGTH.astro)  # as the density is always per cm³
WINNER = NUMBER.called("number of the winning region", "region", r"\mathrm{region}")

_ENERGIES, _BOUNDS = (1e-3, 1e4), (1e-6, 1e6)
_LINES, _PAIR_LEVELS = 4, 12  # up to which the results are exact
_EDGE, _INFERRED_FROM = 2 - 1e-4, 1.9
_STEEP = 30  # e-folds of rate that one of energy counts for, at a threshold

np = lib.np


class _Rates(NamedTuple):
    """Where a process ends, its rate goes on with a value from near there."""

    scattering: Expr
    splitting: Expr
    pairs: Expr
    is_magnetic: Expr  # where scattering is exact
    pair_excess: Expr  # k⊥ over its threshold


def _at_rest(p: Values) -> Values:
    return p.but(n=0, pz=0, particle="electron")


def _photon(p: Values, omega: Any) -> Expr:
    return controls.photon(p.but(omega=omega), p.mode)


def _thermal(p: Values, wanted: Expr, otherwise: Expr) -> Expr:
    """The thermal cross section, which is costly, at the `wanted` points alone."""
    b, omega = ((each + 0 * p.omega)[wanted] for each in (p.b, p.omega))
    found = lib.plasma.scattering_cross_section(b, lib.Thermal(p.kT), _photon(p, omega), rtol=1e-2)
    return np.where(wanted, np.append(0, found)[np.cumsum(wanted)], otherwise)


def _rates(p: Values, *, for_winner: bool = False) -> _Rates:
    """`for_winner` leaves scattering rough where its rival is far ahead or far behind."""
    sine, ray = max(math.sin(math.radians(p.theta)), 1e-12), (p.b, p.omega, radians(p.theta))
    # An O photon's rate diverges at the threshold, so the rate beyond it is inferred from further off.
    below = np.where(p.omega < _EDGE / sine, p.omega, _INFERRED_FROM / sine)
    splitting = lib.splitting.rate(p.b, _photon(p, below), selection=p.selection, rtol=1e-2)

    first = (2 if p.mode == "O" else 1 + np.sqrt(1 + 2 * p.b)) / sine
    last = (1 + np.sqrt(1 + (2 * _PAIR_LEVELS + 1) * p.b)) / sine
    teeth = lib.pair_creation.one_photon_rate(p.b, _photon(p, np.clip(p.omega, first * (1 + 1e-4), last)))
    pairs = np.where(p.omega < last, teeth, lib.pair_creation.one_photon_mean_rate(p.b, _photon(p, p.omega)))

    lines = [line_energy(_at_rest(p), n) for n in (1, _LINES, _LINES + 1)]
    wanted = is_magnetic = p.omega <= np.minimum((lines[1] + lines[2]) / 2, _EDGE / sine)
    sigma, per_sigma = lib.published.klein_nishina(*ray), p.density * units.SIGMA_T_CM2 * units.LENGTH_CM
    if for_winner:
        sigma = sigma * np.where(is_magnetic, np.minimum(lib.published.magnetic_thomson(*ray, p.mode), 1), 1)
        lead = splitting / (per_sigma * sigma)
        wanted = wanted & (lead > 0.02) & (lead < np.where(p.omega > 0.2 * lines[0], 1e7, 100))
    return _Rates(per_sigma * _thermal(p, wanted, sigma), splitting, pairs, is_magnetic, p.omega / first)


def _leads(p: Values, **clicked: str) -> dict[str, Lead]:
    photon = {"theta": p.theta, "mode": p.mode}
    return {
        "scattering": Lead(
            "opacity", {"tab": "scattering", **photon, "kT": p.kT, "density": p.density}, **clicked
        ),
        "splitting": Lead(
            "vacuum", {"tab": "splitting", "theta": p.theta, "selection": p.selection}, **clicked
        ),
        "pair creation": Lead("pair-creation", {"tab": "one-photon", **photon, "shown": "path"}, **clicked),
    }


def _e_folds(rate: Expr, rival: Expr) -> Expr:
    return np.log(np.clip(rate / rival, 1e-30, 1e30))


def winners(p: Values) -> RegionMap:
    q, leads = p.but(b=X, omega=Y), _leads(p, x="b", y="omega")
    rates = _rates(q, for_winner=True)
    splits = _e_folds(rates.splitting, rates.scattering)
    pairs = _e_folds(rates.pairs, np.maximum(rates.scattering, rates.splitting))
    beyond = _STEEP * np.log(np.maximum(transverse_momentum(q) / 2, 1e-30))
    regions = [
        Region(label, inside, styles.PROCESS[process].but(alpha=alpha), leads[process])
        for label, process, alpha, inside in (
            ("Scattering", "scattering", 0.3, 1.0),
            ("Splitting", "splitting", 0.5, splits),
            ("Splitting, inferred", "splitting", 0.3, np.minimum(splits, beyond)),
            ("Pair creation", "pair creation", 0.5, np.minimum(pairs, _STEEP * np.log(rates.pair_excess))),
        )
    ]
    return RegionMap(
        f"Which process wins for an {p.mode} photon?",
        Axis(FIELD, (1e-4, 300), log=True, bounds=(1e-4, 300), picks="b"),
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(WINNER),
        np.select([region.inside > 0 for region in regions[:0:-1]], [3, 2, 1], 0),
        regions=regions,
        follow=Series("Cyclotron line", line_energy(_at_rest(q), 1), styles.Style("blue", "dashed", 1.2)),
        marks=[
            Landmark(preset.b, preset.name, name=f"{preset.name}. {preset.source}") for preset in presets()
        ],
        cells=(54, 121),
    )


def paths(p: Values) -> LinePlot:
    q, leads = p.along("omega"), _leads(p, x="omega")
    rates, k = _rates(q), transverse_momentum(q)
    is_unrivalled = rates.splitting > np.maximum(rates.scattering, rates.pairs * (rates.pair_excess > 1))
    drawn: dict[str, dict[str, Any]] = {
        "scattering": {"y": 1 / rates.scattering, "valid": rates.is_magnetic},
        "splitting": {
            "y": np.where(
                ((k < _EDGE) | is_unrivalled) & (rates.splitting > 0), 1 / rates.splitting, math.nan
            ),
            "valid": k < _EDGE,
            "if_zero": "this photon cannot split.",
        },
        "pair creation": {
            "y": np.where((rates.pair_excess > 1) & (rates.pairs > 1e-60), 1 / rates.pairs, math.nan),
            "if_zero": "this photon makes no pairs.",
        },
    }
    series = [
        Series(process.capitalize(), style=styles.PROCESS[process].but(width=2.2), lead=leads[process], **how)
        for process, how in drawn.items()
    ]
    star = Series("10 km", 1e6 / units.LENGTH_CM, styles.REFERENCE.but(width=1.0), fitted=False)

    def landmarks(*span: float) -> list[Landmark]:
        lines = cyclotron_lines(_at_rest(q), _LINES, (span[0], span[1]))
        marks = [
            Landmark(line.x, "cyclotron line" * (line.label == "n = 1"), "line", line.width) for line in lines
        ]
        thresholds = pair_thresholds(p.b, k, (span[0], span[1]), 12)
        return marks + [Landmark(mark.x, mark.label, mark.kind) for mark in thresholds]

    return LinePlot(
        f"Mean free path at {FIELD.equation(p.b, p.units, 3)}",
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(PATH, (1e-10 / units.LENGTH_CM, 1e18 / units.LENGTH_CM), log=True),
        [*series, star],
        landmarks=landmarks,
        contest=True,
        points=260,
        notes=["Faint stretches are estimates: see “Formula”."],
    )


class Overview(Page):
    slug, title, order = "overview", "Overview", 15
    heads_menu = True
    opens_on = "SGR 1935+2154"

    theta = controls.angle(60)
    mode = controls.one_mode("O: electric field in the k–B plane. X: across it.")
    density = controls.density(1e17, "Of the electrons. Only scattering needs them.")
    kT = controls.temperature(0.02, "Of their motion along the field; it widens the lines.", hottest=0.2)
    selection = controls.selection()

    tabs: ClassVar = {
        "overview": Tab(
            "Overview",
            winners,
            beside=(paths,),
            summary="The process with the shortest mean free path takes the photon. Click one for its page.",
            formula=r"\frac{1}{\ell} = n_e\,\langle\sigma\rangle \qquad\text{or}\qquad \frac{\Gamma}{c}",
            symbols={r"\ell": "mean free path", "n_e": "density of electrons", "c": "speed of light"},
            explanation="Scattering needs electrons, and is strongest on the cyclotron line. Splitting and "
            "pair creation need only the field. Scattering is the thermal average, to 1%; past "
            f"{_LINES} lines or the pair threshold, Klein–Nishina stands in for it. Splitting is not "
            "computed above that threshold: it is inferred to win where its rate just below would. Past "
            f"level {_PAIR_LEVELS} the teeth of pair creation are averaged.",
            controls={"Field": ("b",), "Photon": ("theta", "mode", "selection"), "Plasma": ("density", "kT")},
            first=("b", "theta", "mode", "density"),
            photons=(Ray("theta", "mode"),),
        )
    }
