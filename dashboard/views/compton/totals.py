"""The total cross section, and where a photon of one energy goes."""

import math
from collections.abc import Callable
from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    MapPlot,
    Overlay,
    Series,
    Values,
    X,
    Y,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import AZIMUTH, CROSS_SECTION, ENERGY, FINAL_ANGLE, PER_SOLID_ANGLE
from dashboard.views.shared.controls import SPIN_NAMES, accuracy, lepton, photon, rapidity
from dashboard.views.shared.ellipse import elliptical_photon, linear_only, main_curve, mode_curve, shaped
from dashboard.views.shared.landmarks import cyclotron_lines, is_along_field, line_energy
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import beam
from dashboard.views.shared.real_intermediates import IN_SCATTERING, UNRESOLVED, peak_marks
from dashboard.views.shared.scattering import detail, few_lines, published_totals, spectrum_axis
from dashboard.views.shared.sparse import only_where
from dashboard.views.shared.thresholds import photon_thresholds, transverse_momentum
from physics import MODES, OPEN_LIMIT, SPINS, kinematics

PER_COSINE = CROSS_SECTION.called("differential cross section", "dσ/dcosθ′", r"d\sigma/d\cos\theta'")

Select = Callable[..., Expr]
"""Gives the curve of the channel that its keywords name."""

_CLOSED = "level n′ opens only at the energy of line n′."
_NO_FLIP = "the lowest level does not have this spin, and no other is open."
_LEVELS_APART = 5
_LOWER_LEVELS, _HIGHER_LEVELS = (styles.Style(colour, "dotted", 2.2) for colour in ("grey", "ink"))
_QUICK_LEVELS, _REACH_ALONG_FIELD = 100, 10_000  # in ω_B, which along the field is the levels' spacing
_MOST_THRESHOLDS, _MOST_PEAKS = 45, 24
_APPROXIMATIONS: dict[str, tuple[styles.Style, dict[str, int]]] = {
    "Lowest level only": (styles.Style("green", width=7.5, alpha=0.5), {"n_final": 0, "n_virtual_max": 0}),
    "Lowest external level": (styles.Style("sky", width=3.2), {"n_final": 0}),
    "All levels": (styles.TOTAL.but(width=1.4), {}),
}


def _modes(p: Values) -> list[str | None]:
    """The incoming polarisations that get curves of their own."""
    return list(MODES) if p.mode is None and p.split in ("mode", "channel") else [p.mode]


def _split(p: Values, select: Select, highest: int) -> list[Series]:
    """The curves that the visitor asked for, where the lepton can end on levels up to `highest`."""
    if p.split == "mode":
        parts = [mode_curve(p, mode, select(mode=mode)) for mode in MODES if not p.mode]
        return [main_curve(p, select()), *parts]
    if p.split == "channel":
        pairs = [(mode, final) for mode in _modes(p) if mode for final in MODES]
        parts = [
            Series(f"{shaped(p, a)} → {b}", select(mode=a, mode_final=b), styles.channel(a, b))
            for a, b in pairs
        ]
        return [main_curve(p, select(), f"{p.mode} mode" if p.mode else ""), *parts]
    if p.split == "accuracy":
        return [
            Series(label, select(only=only), style, is_main=not only)
            for label, (style, only) in _APPROXIMATIONS.items()
        ]
    if p.split == "spin":
        parts = [
            Series(f"final spin {SPIN_NAMES[s]}", select(spin_final=s), styles.SPIN[s], if_zero=_NO_FLIP)
            for s in SPINS
        ]
    else:
        parts = _by_level(p, select, highest)
    return [*parts, main_curve(p, select(), "total")]


def _by_level(p: Values, select: Select, highest: int) -> list[Series]:
    """The levels near the lepton's one by one, and those on either side of them together."""
    first, stop = max(p.n - _LEVELS_APART + 2, 0), max(p.n + 2, _LEVELS_APART)
    parts = [
        Series(f"n′ = {n}", select(n_final=n), styles.nth(n), if_zero=_CLOSED) for n in range(first, stop)
    ]
    lower = Series(f"n′ < {first}", select(levels=slice(first)), _LOWER_LEVELS)
    higher = Series(f"n′ ≥ {stop}", select(levels=slice(stop, None)), _HIGHER_LEVELS, if_zero=_CLOSED)
    return [lower] * (first > 0) + parts + [higher] * (highest >= stop)


def _selector(p: Values, *angles: Expr) -> Select:
    """Of the total cross section or, with `angles`, the differential one. All parts share one pass."""
    given = p.b, lepton(p), elliptical_photon(p, p.mode), *angles
    function = lib.compton.differential_cross_section if angles else lib.compton.cross_section
    channels = lib.compton.differential_channels if angles else lib.compton.channels

    def select(only: dict[str, int] | None = None, levels: slice | None = None, **chosen: Any) -> Expr:
        if only:  # an approximation is then judged in the mode that is shown, and not in both
            return function(*given, **accuracy(p), **only)
        found = channels(
            p.b, lepton(p), elliptical_photon(p), *angles, **accuracy(p), by_level=p.split == "level"
        )
        if levels:
            found = lib.Channels(found.values[..., levels, :, :, :], found.axes, found.incoming)
        chosen = {"mode": p.mode} | chosen
        return found.select(**{name: value for name, value in chosen.items() if value is not None})

    return select


def stays_along_field(p: Values) -> bool:
    """There the lowest level has one line, and no count of lines need end the plot."""
    return is_along_field(p.along(p.x)) and p.n == 0


def _along_field(p: Values) -> list[Series]:
    """0 → 0 at any energy, and the other final levels as far as they are quick."""
    q = p.along(p.x)
    is_quick = q.omega < line_energy(q, _QUICK_LEVELS)

    def select(**picks: Any) -> Expr:
        if picks.get("only") or picks.get("n_final") == 0:
            return _selector(q)(only=picks.get("only") or {"n_final": 0})
        return only_where(is_quick, _selector(q)(**picks))

    lowest = Series("n′ = 0", select(n_final=0), styles.nth(0))
    return _split(q, select, _QUICK_LEVELS) + [lowest] * (p.split not in ("level", "accuracy"))


def _first_line_at_rest(p: Values) -> float:
    """The energy that the lepton sees, so that its motion only shifts the range."""
    theta = kinematics.boosted_angle(math.radians(p.theta), rapidity(p))
    return evaluate(line_energy(p.but(pz=0, theta=math.degrees(theta)), p.n + 1))


def total_axis(p: Values) -> Axis:
    return spectrum_axis(p, lambda first: first * min(0.1, 0.01 / _first_line_at_rest(p)))


def total_landmarks(p: Values) -> Callable[[float, float], list[Landmark]]:
    q = p.along(p.x)

    def landmarks(start: float, stop: float) -> list[Landmark]:
        thresholds = photon_thresholds(q.b, transverse_momentum(q), (start, stop), _MOST_THRESHOLDS)
        return cyclotron_lines(q, p.lines, (start, stop)) + thresholds

    return landmarks


@marked
def spectrum(p: Values) -> LinePlot:
    q = p.along(p.x)
    notes = ["The two approximations are meant for a lepton on n = 0."] * (p.split == "accuracy" and p.n > 0)
    if stays_along_field(p):
        p, series, limit = p.but(lines=_REACH_ALONG_FIELD), _along_field(p), None
        notes.append(f"Where over {_QUICK_LEVELS} final levels are open, only n′ = 0 is drawn.")
    else:
        series, limit = _split(q, _selector(q), p.n + p.lines), few_lines(q)
    return LinePlot(
        "Total cross section",
        total_axis(p),
        Axis(CROSS_SECTION, log=True),
        series,
        landmarks=total_landmarks(p),
        limit=limit,
        overlays=published_totals(q, _modes(p), for_scale=True),
        notes=notes,
        points=round(360 * detail(p)) if limit else 360,
    )


def _published_patterns(p: Values) -> list[Overlay]:
    rays = (p.b, p.omega, radians(p.theta), radians(X))
    overlays = [published("klein_nishina_differential", *rays, pz=p.pz)]
    if p.n == 0:
        resolved = ("lowest_level_differential", "proper_time_differential")
        overlays += [
            linear_only(p, published(name, *rays, modes=_modes(p), pz=p.pz), _modes(p)) for name in resolved
        ]
        overlays.append(linear_only(p, published("along_field_differential", *rays, pz=p.pz), [p.mode]))
    return overlays


def _collision(p: Values) -> kinematics.System:
    return evaluate(lib.kinematics.system(p.b, lepton(p), photon(p)))


def peaks_of(p: Values) -> list[Landmark]:
    return peak_marks(
        evaluate(lib.kinematics.scattering_peak_angles(p.b, lepton(p), photon(p))), IN_SCATTERING
    )


def open_levels(p: Values) -> int:
    """How many the page's photon opens. More than the library sums is an error that says what to do."""
    count = int(_collision(p).highest_level)
    if count > OPEN_LIMIT:
        raise ValueError(
            f"At ω = {p.show(ENERGY, p.omega, 3)}, {count:,} levels are open, and this plot takes "
            f"{OPEN_LIMIT}. Choose a lower energy."
        )
    return count


def final_angles(p: Values) -> Axis:
    return Axis(FINAL_ANGLE, beam(_collision(p).rapidity), bounds=(0, 180))


def pattern(p: Values) -> LinePlot:
    points, peaks = 181 if open_levels(p) < 100 else 61, peaks_of(p)
    return LinePlot(
        f"At ω = {p.show(ENERGY, p.omega, 3)}",
        final_angles(p),
        Axis(PER_COSINE, log=bool(peaks)),
        _split(p, _selector(p, radians(X)), open_levels(p)),
        landmarks=lambda low, high: [peak for peak in peaks if low < peak.x < high],
        most_landmarks=_MOST_PEAKS,
        overlays=_published_patterns(p),
        polar=p.drawn == "polar",
        points=points,
    )


def sky(p: Values) -> MapPlot:
    # The cost of a cell grows as the square of the open levels.
    rows = min(max(1200 // (1 + open_levels(p)), 12), 60)
    return MapPlot(
        "All directions",
        Axis(AZIMUTH, (-180, 180), bounds=(-180, 180)),
        final_angles(p),
        Axis(PER_SOLID_ANGLE),
        lib.compton.differential_cross_section(
            p.b, lepton(p), elliptical_photon(p, p.mode), radians(Y), radians(X), **accuracy(p)
        ),
        cells=(3 * rows // 2, rows),
        notes=[UNRESOLVED] * bool(peaks_of(p)),
    )
