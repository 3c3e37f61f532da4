"""The curves of a hot plasma."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Series,
    Values,
    X,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, DENSITY, RATE_PER_ENERGY, TEMPERATURE
from dashboard.views.shared.controls import lepton, photon
from dashboard.views.shared.ellipse import elliptical_photon, is_elliptical, main_curve, mode_curve, shaped
from dashboard.views.shared.landmarks import (
    cyclotron_lines,
    is_along_field,
    line_energy,
    line_width,
    lines_where,
    numbered,
)
from dashboard.views.shared.marker import marked
from dashboard.views.shared.paths import path_axis
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import Span
from dashboard.views.shared.scattering import few_lines, last_energy, spectrum_axis
from dashboard.views.shared.stretches import allows, continued
from dashboard.views.shared.thresholds import energy_for, transverse_momentum
from physics import MODES, kinematics, units

MEAN = CROSS_SECTION.called("mean cross section", "⟨σ⟩", r"\langle\sigma\rangle")
ROSSELAND = CROSS_SECTION.called("Rosseland mean", "κ", r"\kappa")
EMISSIVITY = RATE_PER_ENERGY.called("emissivity", "dΓ/dω dcosθ", r"d\Gamma/d\omega\,d\cos\theta")

_MOST_LOWER_LEVELS = 12
_HOTTEST_ESTIMATED = 0.2
_QUICK_POINTS = 300
_ABSORPTION_FIRST = (
    "Scattering by so many levels is slow. Until it is computed, the dashed curves show absorption, which is "
    "nearly all of it within the lines."
)
_NO_ESTIMATE = "No estimate goes on to the marker: it holds for the linear modes, at χ = 0°."


def cold(p: Values) -> Values:
    """The values of the one lepton that is left at kT = 0."""
    return p.but(n=0, pz=p.drift)


def charge(p: Values) -> list[int]:
    """The leptons' last argument, unless it has its default."""
    return [1] if p.particle == "positron" else []


def plasma(p: Values) -> Expr:
    return lib.Thermal(p.kT, p.drift, p.levels, *charge(p))


def _cut_off(p: Values, line: int) -> Expr:
    """The greatest ω sinθ that can lift a lepton by so many levels: its line across the field, at rest."""
    return line_energy(p.but(n=0, spin=None, pz=0, theta=90), line)


def cut_off_marks(p: Values, span: Span) -> list[Landmark]:
    if p.omega is X:  # there is nothing to search for
        top = min(span[1], energy_for(p, evaluate(_cut_off(p, p.lines + 1)) * (1 - 1e-9)))
        listed = computed(lib.plasma.cut_offs(p.b, radians(p.theta), top))
        marks = [
            Landmark(each.omega, str(each.n), "line", each.width, listed_by=listed)
            for each in evaluate(listed)
            if each.omega > span[0]
        ]
    else:
        across, spin = p.but(n=0, pz=0, theta=90), 1 if p.particle == "positron" else -1
        marks = [
            mark
            for n in range(1, p.lines + 1)
            for mark in lines_where(
                transverse_momentum(p) - _cut_off(p, n), line_width(across, n, spin), span, label=str(n)
            )
        ]
    return numbered(marks, "cut-off")


def by_mode(p: Values, leptons: Expr, shown: Any) -> list[Series]:
    """`shown` turns a cross section into what is drawn."""
    return _curves(p, lib.plasma.scattering_channels(p.b, leptons, elliptical_photon(p), rtol=p.rtol), shown)


def costly_end(along: str) -> Literal["low", "high"] | None:
    """Where the photon opens the most levels."""
    return "high" if along == "omega" else "low" if along == "b" else None


def _curves(p: Values, channels: Expr, shown: Any) -> list[Series]:
    """Each mode goes its own way, so what is `shown` is averaged."""
    curves = {mode: shown(channels.select(mode=mode)) for mode in MODES}
    parts = [mode_curve(p, m, curves[m]) for m in MODES if not p.mode]
    return [main_curve(p, curves[p.mode] if p.mode else (curves["O"] + curves["X"]) / 2), *parts]


def _with_estimate(p: Values, plot: LinePlot, shown: Any) -> LinePlot:
    """The estimate is for a plasma at rest on the lowest level, and not too hot."""
    if p.x != "omega" or p.drift or p.levels != "lowest" or p.kT > _HOTTEST_ESTIMATED:
        return plot
    if is_elliptical(p):
        is_past = not p.read_as("omega", lambda omega: bool(allows(few_lines(cold(p.along("omega"))), omega)))
        return replace(plot, notes=[*plot.notes, *[_NO_ESTIMATE] * is_past])
    q = p.along("omega")
    series = [
        Series(
            f"{mode} mode, estimate",
            shown(lib.estimates.scattering_cross_section(p.b, p.kT, photon(q, mode)).value),
            styles.MODE[mode].but(dash="dashed", width=1.4),
            if_zero="it is not known here.",
        )
        for mode in ([p.mode] if p.mode else MODES)
    ]
    note = (
        f"Past {p.lines} lines the curves are estimates, which can step over narrow lines; in a gap there is "
        "none. Raise “Lines shown” for exact ones."
    )
    return continued(p, plot, series, note)


def _absorption_first(p: Values, plot: LinePlot, shown: Any) -> LinePlot:
    """Each filled level takes its own integral, so even one point can take minutes. Its lines take none."""
    if p.levels == "lowest":
        return plot
    q = p.along(p.x)
    lines = lib.plasma.absorption_channels(q.b, plasma(q), elliptical_photon(q), profile="sharp")
    quick = [
        replace(each, label=f"{each.label}, absorption", style=each.style.but(dash="dashed"), is_main=False)
        for each in _curves(q, lines, shown)
    ]

    def landmarks(*span: float) -> list[Landmark]:
        """A line without a width is infinite on its cut-off, so the grid must keep clear of that."""
        ends = {mark.x for mark in cut_off_marks(q, (span[0], span[1]))}
        marks = plot.landmarks(*span) if plot.landmarks else []
        return [replace(mark, kind="closing") if mark.x in ends else mark for mark in marks]

    preview = replace(
        plot,
        y=replace(plot.y, decades=6),
        series=[*quick, *plot.series[len(quick) :]],
        landmarks=landmarks,
        notes=[_ABSORPTION_FIRST, *plot.notes],
        points=_QUICK_POINTS,
    )
    return replace(plot, preview=lambda _: preview)


def _x_axis(p: Values) -> Axis:
    return spectrum_axis(cold(p), lambda first: 0.2 * first)


def _cold_curves(p: Values) -> list[Series]:
    one = lib.compton.channels(p.b, lepton(cold(p)), elliptical_photon(p), rtol=p.rtol)
    flux = lib.kinematics.system(p.b, lepton(cold(p))).flux_factor(radians(p.theta))
    return [
        Series(f"{shaped(p, m)}, cold", flux * one.select(mode=m), styles.MODE[m].but(width=1.0, alpha=0.45))
        for m in ([p.mode] if p.mode else MODES)
    ]


def spectrum(p: Values) -> LinePlot:
    return _absorption_first(p, _spectrum(p), lambda sigma: sigma)


@marked
def _spectrum(p: Values) -> LinePlot:
    q = p.along(p.x)

    def landmarks(*span: float) -> list[Landmark]:
        lines = [] if p.x == "kT" else cyclotron_lines(cold(q), p.lines, (span[0], span[1]))
        unlabelled = [replace(line, label="") for line in lines]
        return cut_off_marks(q, (span[0], span[1])) + unlabelled

    exact = LinePlot(
        "Scattering by a hot plasma, per lepton",
        _x_axis(p),
        Axis(MEAN, log=True),
        [*by_mode(q, plasma(q), lambda sigma: sigma), *_cold_curves(q)],
        landmarks=landmarks,
        limit=few_lines(cold(q)),
        points=200 if p.levels == "lowest" else 80,
        costly_end=costly_end(p.x),
    )
    return _with_estimate(p, exact, lambda sigma: sigma)


def free_path_title(p: Values) -> str:
    return f"Mean free path at {DENSITY.equation(p.density, p.units, 2)}"


def free_path_of(p: Values) -> Callable[[Expr], Expr]:
    """From a cross section."""
    per_length = p.density * units.SIGMA_T_CM2 * units.LENGTH_CM
    return lambda sigma: 1 / (per_length * sigma)


def free_path(p: Values) -> LinePlot:
    return _absorption_first(p, _free_path(p), free_path_of(p))


@marked
def _free_path(p: Values) -> LinePlot:
    q, path = p.along(p.x), free_path_of(p)
    exact = LinePlot(
        free_path_title(p),
        _x_axis(p),
        path_axis(),
        by_mode(q, plasma(q), path),
        landmarks=lambda *span: (
            [replace(mark, label="") for mark in cut_off_marks(q, span)]
            + [
                Landmark(line.x, kind="line", width=max(line.width, 1e-2 * line.x * p.kT**0.5))
                for line in (cyclotron_lines(cold(q), p.lines, span) if p.x != "kT" else [])
            ]
        ),
        limit=few_lines(cold(q)),
        points=100 if p.levels == "lowest" else 40,
        costly_end=costly_end(p.x),
    )
    return _with_estimate(p, exact, path)


def _sharp_lines(p: Values, title: str, y: Axis, function: Any, **options: str) -> LinePlot:
    q = p.but(omega=X, levels="thermal")
    first, last = evaluate([line_energy(cold(q), 1), last_energy(cold(q))])
    channels = function(p.b, plasma(q), elliptical_photon(q), **options)
    filled = range(min(int(10 * p.kT / p.b), _MOST_LOWER_LEVELS) + 1)

    def landmarks(*span: float) -> list[Landmark]:
        falls = [(n, line) for n in filled for line in range(1, p.lines + 1) if not is_along_field(p)]
        masses, per_k_perp = kinematics.rest_energy(p.b, np.arange(len(filled) + p.lines)), energy_for(p, 1.0)
        ends = [(n, line, float(masses[n + line] - masses[n]) * per_k_perp) for n, line in falls]
        return [
            *(
                Landmark(x, kind="closing", name=f"Cut-off of {n + line} → {n}")
                for n, line, x in ends
                if span[0] < x < span[1]
            ),
            *cyclotron_lines(cold(q), p.lines, (span[0], span[1])),
        ]

    return LinePlot(
        title,
        replace(p.axis("omega", (0.4 * first, last)), picks=None),
        y,
        [mode_curve(p, m, channels.select(mode=m)) for m in MODES],
        landmarks=landmarks,
        if_empty="The plasma is too cold to reach these lines. Raise its temperature, or lower the field.",
        points=300,
        costly_end="high",
    )


def emission(p: Values) -> LinePlot:
    y = Axis(EMISSIVITY, log=True, decades=6)
    return _sharp_lines(p, "Cyclotron emission, per lepton", y, lib.plasma.emissivity_channels)


def line_absorption(p: Values) -> LinePlot:
    y = Axis(MEAN, log=True, decades=6)
    return _sharp_lines(p, "Absorption, per lepton", y, lib.plasma.absorption_channels, profile="sharp")


def rosseland(p: Values) -> LinePlot:
    hottest = min(0.4 * p.b, 0.06 * min(p.b, 1) ** 0.25)  # hotter photons open many levels
    along, across = (lib.plasma.rosseland_means(p.b, lib.Thermal(X), rtol=1e-2)[index] for index in range(2))
    return LinePlot(
        "Rosseland means of scattering, per lepton",
        Axis(TEMPERATURE, (hottest / 100, hottest), log=True, bounds=(1e-6, 1)),
        Axis(ROSSELAND, log=True),
        [
            Series("Flux along the field", along, styles.nth(0), is_main=True),
            Series("Flux across it", across, styles.nth(3).but(dash="dashed")),
        ],
        overlays=[published("cool_rosseland_mean", p.b, X, shown=True)],
        limit=Limit(1.5 * hottest >= X, "a hotter plasma takes minutes.", for_speed=True),
        points=16,
    )
