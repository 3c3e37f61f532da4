"""The curves of a hot plasma."""

from dataclasses import replace
from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Series,
    Values,
    X,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, DENSITY, RATE_PER_ENERGY, TEMPERATURE
from dashboard.views.shared.controls import lepton, main_curve, photon
from dashboard.views.shared.landmarks import cyclotron_lines, line_energy, line_width, zeros
from dashboard.views.shared.marker import marked
from dashboard.views.shared.paths import path_axis
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import Span
from dashboard.views.shared.scattering import few_lines, last_energy, spectrum_axis
from dashboard.views.shared.stretches import continued
from dashboard.views.shared.thresholds import transverse_momentum
from physics import MODES, units

MEAN = CROSS_SECTION.called("mean cross section", "⟨σ⟩", r"\langle\sigma\rangle")
ROSSELAND = CROSS_SECTION.called("Rosseland mean", "κ", r"\kappa")
EMISSIVITY = RATE_PER_ENERGY.called("emissivity", "dΓ/dω dcosθ", r"d\Gamma/d\omega\,d\cos\theta")

_MOST_LOWER_LEVELS = 12
_HOTTEST_ESTIMATED = 0.2


def cold(p: Values) -> Values:
    """The values of the one lepton that is left at kT = 0."""
    return p.but(n=0, pz=p.drift)


def plasma(p: Values) -> Expr:
    return lib.Thermal(p.kT, p.drift, p.levels, *([1] if p.particle == "positron" else []))


def _cut_offs(p: Values, span: Span, lower: int = 0) -> list[tuple[int, float, float]]:
    """For each line from this level: its number, the x of its cut-off, and the slope of ω sinθ there."""
    gaps = {
        line: (1 + 2 * (lower + line) * p.b) ** 0.5 - (1 + 2 * lower * p.b) ** 0.5
        for line in range(1, p.lines + 1)
    }
    if p.omega is X:  # there is nothing to search for
        sine = float(evaluate(transverse_momentum(p), 1.0))
        return [
            (line, gap / sine, sine) for line, gap in gaps.items() if span[0] * sine < gap < span[1] * sine
        ]
    return [
        (line, *place)
        for line, gap in gaps.items()
        for place in zeros(transverse_momentum(p) - gap + 0 * X, span)
    ]


def _cut_off_marks(p: Values, span: Span) -> list[Landmark]:
    across = p.but(n=0, pz=0, theta=90)
    marks: list[Landmark] = []
    for line, x, slope in _cut_offs(p, span):
        width = float(evaluate(line_width(across, line, 1 if p.particle == "positron" else -1), x))
        marks.append(
            Landmark(x, str(line) if marks else f"cut-off {line}", "line", width / abs(slope) if slope else 0)
        )
    return marks


def _by_mode(p: Values, shown: Any) -> list[Series]:
    """`shown` turns a cross section into what is drawn. Each mode goes its own way, so that is averaged."""
    hot = lib.plasma.scattering_channels(p.b, plasma(p), photon(p), rtol=p.rtol)
    by_mode = {mode: shown(hot.select(mode=mode)) for mode in MODES}
    parts = [Series(f"{m} mode", by_mode[m], styles.MODE[m]) for m in MODES if not p.mode]
    return [main_curve(p.mode, by_mode[p.mode] if p.mode else (by_mode["O"] + by_mode["X"]) / 2), *parts]


def _with_estimate(p: Values, plot: LinePlot, shown: Any) -> LinePlot:
    """The estimate is for a plasma at rest on the lowest level, and not too hot."""
    if p.x != "omega" or p.drift or p.levels != "lowest" or p.kT > _HOTTEST_ESTIMATED:
        return plot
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


def _x_axis(p: Values) -> Axis:
    return spectrum_axis(cold(p), lambda first: 0.2 * first)


def _cold_curves(p: Values) -> list[Series]:
    one = lib.compton.channels(p.b, lepton(cold(p)), photon(p), rtol=p.rtol)
    # 1 − v cosθ, in a form that keeps its digits for a fast flow.
    growth, half = lib.np.exp(lib.np.arcsinh(p.drift)), radians(p.theta) / 2
    flux = (growth * lib.np.sin(half) ** 2 + lib.np.cos(half) ** 2 / growth) / lib.np.hypot(1, p.drift)
    return [
        Series(f"{m}, cold", flux * one.select(mode=m), styles.MODE[m].but(width=1.0, alpha=0.45))
        for m in ([p.mode] if p.mode else MODES)
    ]


@marked
def spectrum(p: Values) -> LinePlot:
    q = p.along(p.x)

    def landmarks(*span: float) -> list[Landmark]:
        lines = [] if p.x == "kT" else cyclotron_lines(cold(q), p.lines, (span[0], span[1]))
        unlabelled = [Landmark(line.x, kind="line", width=line.width) for line in lines]
        return _cut_off_marks(q, (span[0], span[1])) + unlabelled

    exact = LinePlot(
        "Scattering by a hot plasma, per lepton",
        _x_axis(p),
        Axis(MEAN, log=True),
        [*_by_mode(q, lambda sigma: sigma), *_cold_curves(q)],
        landmarks=landmarks,
        limit=few_lines(cold(q)),
        points=200 if p.levels == "lowest" else 80,
        costly_end="high" if p.x == "omega" else None,
    )
    return _with_estimate(p, exact, lambda sigma: sigma)


@marked
def free_path(p: Values) -> LinePlot:
    q, per_length = p.along(p.x), p.density * units.SIGMA_T_CM2 * units.LENGTH_CM

    def path(sigma: Expr) -> Expr:
        return 1 / (per_length * sigma)

    exact = LinePlot(
        f"Mean free path at {DENSITY.equation(p.density, p.units, 2)}",
        _x_axis(p),
        path_axis(),
        _by_mode(q, path),
        landmarks=lambda *span: (
            [Landmark(mark.x, kind="line", width=mark.width) for mark in _cut_off_marks(q, span)]
            + [
                Landmark(line.x, kind="line", width=max(line.width, 1e-2 * line.x * p.kT**0.5))
                for line in (cyclotron_lines(cold(q), p.lines, span) if p.x != "kT" else [])
            ]
        ),
        limit=few_lines(cold(q)),
        points=100 if p.levels == "lowest" else 40,
        costly_end="high" if p.x == "omega" else None,
    )
    return _with_estimate(p, exact, path)


def _sharp_lines(p: Values, title: str, y: Axis, function: Any, **options: str) -> LinePlot:
    q = p.but(omega=X, levels="thermal", particle="electron")
    first, last = evaluate([line_energy(cold(q), 1), last_energy(cold(q))])
    filled = range(min(int(10 * p.kT / p.b), _MOST_LOWER_LEVELS) + 1)

    def landmarks(*span: float) -> list[Landmark]:
        ends = [(lower, *each) for lower in filled for each in _cut_offs(q, (span[0], span[1]), lower)]
        return [
            *(Landmark(x, kind="closing", name=f"Cut-off of {n + line} → {n}") for n, line, x, _ in ends),
            *cyclotron_lines(cold(q), p.lines, (span[0], span[1])),
        ]

    return LinePlot(
        title,
        replace(p.axis("omega", (0.4 * first, last)), picks=None),
        y,
        [
            Series(f"{m} mode", function(p.b, plasma(q), photon(q, m), **options), styles.MODE[m])
            for m in MODES
        ],
        landmarks=landmarks,
        points=300,
        costly_end="high",
    )


def emission(p: Values) -> LinePlot:
    y = Axis(EMISSIVITY, log=True, decades=6)
    return _sharp_lines(p, "Cyclotron emission, per lepton", y, lib.plasma.emissivity)


def line_absorption(p: Values) -> LinePlot:
    y = Axis(MEAN, log=True, decades=6)
    return _sharp_lines(p, "Absorption, per lepton", y, lib.plasma.absorption_cross_section, profile="sharp")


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
