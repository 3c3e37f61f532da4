"""The plots of annihilation, in the frame where the pair has no total momentum."""

import math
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
from dashboard.model.quantities import ANGLE, CROSS_SECTION, ENERGY, PER_ENERGY
from dashboard.views.shared.controls import accuracy, main_curve
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import field_axis
from dashboard.views.shared.real_intermediates import IN_A_CASCADE, peak_marks
from physics import MODES

PER_COSINE = CROSS_SECTION.called("differential cross section", "dσ/dcosθ", r"d\sigma/d\cos\theta")

_ONE, _TWO = styles.nth(0).but(width=2.2), styles.TOTAL
_MOST_PEAKS, _MOST_STEPS = 19, 41
_QUICK_LEVELS = 4  # of both leptons: the work grows as their square
_STRONG = 0.3
"""From this b on, one photon with a soft companion stands out in the two-photon distributions."""
_TOO_WEAK = "it falls exponentially as the field weakens, and is too small to draw here."
_TOO_SOFT = "the pair has too little energy for two photons, neither softer than the softest allowed."
_MOST_FOR_TOTAL, _MOST_FOR_SPECTRUM, _MOST_FOR_PATTERN = 120, 600, 6000
"""Of `_work`: each keeps one point to about a tenth of a second."""


def _pair(p: Values) -> tuple[Expr, Expr]:
    def lepton(kind: Expr, n: int, spin: Any, pz: Any) -> Expr:
        return kind(n, spin, pz) if n else kind(pz=pz)

    return (
        lepton(lib.Electron, p.n_electron, p.spin_electron, p.pz),
        lepton(lib.Positron, p.n_positron, p.spin_positron, -p.pz),
    )


def _energy(p: Values) -> Expr:
    """Of the whole pair."""
    return lib.kinematics.system(p.b, *_pair(p)).energy


def _limit(p: Values, most: float) -> Limit:
    virtual_levels = _energy(p) ** 2 / (8 * p.b)
    work = virtual_levels * (1 + p.n_electron + p.n_positron)
    reason = (
        "the sums over virtual levels would take too long. A stronger field or a slower pair needs fewer."
    )
    return Limit(work <= most, reason, for_speed=True)


def _why_none(p: Values) -> str:
    return (
        f"Two photons of at least {p.show(ENERGY, p.omega_min, 3)} each need more energy than the pair has."
    )


def _x_axis(p: Values, limit: Limit) -> Axis:
    if p.x == "b":
        return field_axis(p, limit, 0.04)
    if p.x == "pz":
        return p.axis("pz", (0.01, min(max(2, 4 * p.b**0.5), 100)))
    return p.axis("omega_min")


@marked
def crossover(p: Values) -> LinePlot:
    q = p.along(p.x)
    one = lib.annihilation.one_photon_channels(q.b, *_pair(q))
    two = lib.annihilation.two_photon_channels(q.b, *_pair(q), omega_min=q.omega_min, **accuracy(q))
    is_lowest = p.n_electron == p.n_positron == 0
    if p.split == "process":
        series = [
            Series("One photon", one.select(), _ONE, if_zero=_TOO_WEAK),
            Series("Two photons", two.select(), _TWO, if_zero=_TOO_SOFT),
        ]
    else:
        series = [
            Series(
                f"One photon, {m}",
                one.select(mode=m),
                styles.MODE[m].but(dash="dashed", width=2.2),
                if_zero=_TOO_WEAK,
            )
            for m in MODES[: 1 if is_lowest else 2]  # the lowest level makes no lone X photon
        ]
        series += [
            Series(f"Two photons, {m}{m}", two.select(mode_1=m, mode_2=m), styles.MODE[m], if_zero=_TOO_SOFT)
            for m in MODES
        ]
        mixed = two.select(mode_1="O", mode_2="X") + two.select(mode_1="X", mode_2="O")
        series.append(
            Series("Two photons, OX", mixed, styles.REFERENCE.but(dash="solid", width=1.8), if_zero=_TOO_SOFT)
        )
    names = ("lowest_level_annihilation", "dirac_annihilation") if is_lowest else ()
    limit = _limit(q, _MOST_FOR_TOTAL)
    return LinePlot(
        "One photon or two",
        _x_axis(p, limit),
        Axis(CROSS_SECTION, log=True, decades=7),
        series,
        crossing="crossover" if p.split == "process" else "",
        limit=limit,
        overlays=[published(name, q.b, q.pz, -q.pz, after=place) for place, name in enumerate(names)],
        points=64,
        costly_end="high" if p.x == "pz" else "low",
        first_points=2 if p.n_electron + p.n_positron > _QUICK_LEVELS else None,
    )


def _distribution(p: Values, function: Expr, x: Expr) -> list[Series]:
    channels = function(p.b, *_pair(p), x, omega_min=p.omega_min, **accuracy(p))
    parts = [Series(f"{mode} mode", channels.select(mode_1=mode), styles.MODE[mode]) for mode in MODES]
    return [*parts, main_curve(None, parts[0].y + parts[1].y, "total")]


def _points(p: Values) -> int:
    """An excited lepton can radiate first, which puts peaks all over a distribution."""
    if p.b < 0.003:
        return 41
    return 241 if p.n_electron or p.n_positron else 91


def photon_spectrum(p: Values) -> LinePlot:
    energy = float(evaluate(_energy(p)))
    if 2 * p.omega_min >= energy:
        raise ValueError(_why_none(p))
    # The field broadens the line by about b. The ends rise as 1/ω.
    marks = [
        Landmark(energy / 2, kind="line", width=min(p.b, energy)),
        *(Landmark(end, kind="line", width=4 * p.omega_min) for end in (p.omega_min, energy - p.omega_min)),
    ]
    edges = peak_marks(
        evaluate(lib.kinematics.annihilation_peak_energies(p.b, *_pair(p))), IN_A_CASCADE, float
    )
    # In a weak field a pair on the lowest level gives nothing further from its line.
    reach = energy / 2 if p.n_electron or p.n_positron else min(energy / 2, 4 * p.b**0.5)
    return LinePlot(
        "Spectrum",
        Axis(ENERGY, (energy / 2 - reach, energy / 2 + reach), bounds=(p.omega_min, energy - p.omega_min)),
        Axis(PER_ENERGY, log=p.b > _STRONG or bool(edges), decades=5),
        _distribution(p, lib.annihilation.two_photon_spectrum_channels, X),
        landmarks=lambda low, high: marks + [mark for mark in edges if low < mark.x < high],
        most_landmarks=_MOST_PEAKS,
        limit=_limit(p, _MOST_FOR_SPECTRUM),
        points=_points(p),
    )


def photon_pattern(p: Values) -> LinePlot:
    # Beside a soft photon the other one leaves across B, as a lone photon would.
    energy = float(evaluate(_energy(p)))
    spike = Landmark(90, kind="line", width=math.degrees(2 * p.omega_min / energy))
    marks = [spike] * (p.b > _STRONG / 3)
    marks += peak_marks(evaluate(lib.kinematics.annihilation_peak_angles(p.b, *_pair(p))), IN_A_CASCADE)
    return LinePlot(
        "Direction",
        Axis(ANGLE, (0, 180), bounds=(0, 180)),
        Axis(PER_COSINE, log=p.b > _STRONG, decades=5),
        _distribution(p, lib.annihilation.two_photon_angular_channels, radians(X)),
        limit=_limit(p, _MOST_FOR_PATTERN),
        landmarks=(lambda *span: marks) if marks else None,
        most_landmarks=_MOST_STEPS,
        polar=p.drawn == "polar",
        if_empty=_why_none(p),
        points=_points(p),
    )
