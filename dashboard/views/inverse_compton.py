"""A fast lepton in the light of a hot surface: how it cools, and the photons that it makes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from dashboard.model import (
    Along,
    Axis,
    Choice,
    Expr,
    Landmark,
    LinePlot,
    Number,
    Overlay,
    Page,
    Ray,
    Series,
    Tab,
    Values,
    X,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, FINAL_ENERGY, LENGTH, LORENTZ_FACTOR, RATE
from dashboard.views.shared import controls
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.sparse import only_where

COOLING = RATE.called("cooling rate", "−dγ/dt", r"-d\gamma/dt")
DISTANCE = LENGTH.called("length", "ℓ", r"\ell").in_unit(LENGTH.astro)
UPSCATTERED = RATE.called("photons per time and ln ω′", "ω′ dΓ/dω′", r"\omega'\,d\Gamma/d\omega'")

# The work grows as the cube of kT/b in the lepton's frame. At these values a plot takes a second or two.
_CURVES_REACH, _SPECTRUM_REACH = 5, 1.5
_OVERLAP = 0.7  # the bound starts a little before the curve ends, so that they join
_COOLS_ON_EVERY_LEVEL = 10  # the γ²(1 − v cosθ) from which exciting the lepton also leaves the photon harder
_BOUND = "The bound keeps the lepton on level 0: the light opens too many levels there to sum them live."
_ON_LEVEL_0 = "Only the scatterings that leave the lepton on level 0 are counted."
_HEATED = "Where the light overtakes the lepton, it pushes it on: the heating rate is +dγ/dt."
_TOO_MANY_LEVELS = "This light opens too many levels to sum them live. Raise the field, or lower kT."


def _momentum(p: Values) -> Any:
    return (p.gamma**2 - 1) ** 0.5


def _edges(p: Values) -> tuple[Expr, Expr]:
    least, greatest = sorted((p.theta_min, p.theta_max))  # one slider may pass the other
    if least == greatest:
        raise ValueError("Between two equal angles there is no light. Move θ₁ and θ₂ apart.")
    return radians(least), radians(greatest)


def _average(p: Values, function: Expr, *more: Any) -> Expr:
    lepton, light = lib.Electron(pz=_momentum(p)), lib.Blackbody(p.kT, *_edges(p))
    return function(p.b, lepton, light, *more, n_final=p.final, rtol=p.rtol)


def _published(p: Values, name: str, **options: Any) -> Overlay:
    return published(name, p.b, _momentum(p), p.kT, *_edges(p), **options)


def _doppler(p: Values) -> Any:
    """γ(1 − v cosθ) of the light that meets the lepton most nearly head-on."""
    backward = math.sin(math.radians(max(p.theta_min, p.theta_max)) / 2) ** 2
    return 1 / (p.gamma + _momentum(p)) + 2 * _momentum(p) * backward


def _is_in_reach(p: Values, hardest: float) -> Any:
    """Whether all final levels are taken: while the lepton sees kT under `hardest` times b."""
    return p.kT * _doppler(p) <= hardest * p.b


def _all_or_bound(p: Values, name: str) -> tuple[Expr, Expr]:
    """The average along x as far as it is in reach, and beyond that the lowest final level's part."""
    q, function = p.along(p.x), getattr(lib.inverse_compton, name)
    if p.final == 0:
        return _average(q, function), X * math.nan
    is_in_reach = _is_in_reach(q, _CURVES_REACH)
    is_bound = lib.np.logical_not(_is_in_reach(q, _OVERLAP * _CURVES_REACH)) & (
        name == "rate" or _doppler(q) * q.gamma >= _COOLS_ON_EVERY_LEVEL
    )
    return (
        only_where(is_in_reach, p, p.x, lambda at: _average(at, function)),
        only_where(is_bound, p, p.x, lambda at: _average(at.but(final=0), function)),
    )


def _with_bound(
    label: str, side: str, both: Sequence[Expr], colour: int, *, is_main: bool = False
) -> list[Series]:
    style, note = styles.nth(colour), _BOUND if side == "lower" else ""
    return [
        Series(label, _positive(both[0]), style, optional=True, is_main=is_main),
        Series(
            f"{label}, {side} bound", _positive(both[1]), style.but(dash="dotted"), optional=True, note=note
        ),
    ]


def _positive(values: Expr) -> Expr:
    return lib.np.where(values < 0, math.nan, values)


def _heating(label: str, values: Expr, note: str = "") -> Series:
    """A negative loss, which a log axis cannot show."""
    gains = lib.np.where(values < 0, -values, math.nan)
    return Series(label, gains, styles.Style("vermilion", "dashed"), optional=True, note=note)


def _x_axis(p: Values) -> Axis:
    if p.x == "gamma":
        onset = p.b / (10 * p.kT)  # the light reaches the line from about this γ on
        return p.axis("gamma", (max(onset / 30, 2), min(max(onset * 300, 100), 1e6)))
    if p.x == "b":
        return p.axis("b", (max(min(p.gamma * p.kT / 10, 1), 1e-3), 100))
    return p.axis(p.x)


@marked
def cooling(p: Values) -> LinePlot:
    q, losses = p.along(p.x), _all_or_bound(p, "loss_rate")
    return LinePlot(
        "Cooling rate",
        _x_axis(p),
        Axis(COOLING, log=True),
        [
            *_with_bound("Cooling rate", "lower", losses, 0, is_main=True),
            _heating("Heating rate", losses[0], _HEATED),
        ],
        overlays=[
            _published(q, "resonant_thomson_loss", shown=True),
            _published(q, "klein_nishina_loss", shown=True, after=1),
        ],
        notes=[_ON_LEVEL_0] * (p.final == 0),
        if_empty=_TOO_MANY_LEVELS,
        points=30 if p.x == "b" else 50,
        costly_end="low" if p.x == "b" else "high",
    )


@marked
def lengths(p: Values) -> LinePlot:
    q = p.along(p.x)
    speed, thomson = _momentum(q) / q.gamma, _published(q, "resonant_thomson_rate")
    losses, rates = (_all_or_bound(p, each) for each in ("loss_rate", "rate"))
    return LinePlot(
        "Cooling length",
        _x_axis(p),
        Axis(DISTANCE, log=True, keeps="least"),
        [
            *_with_bound(
                "To cool", "upper", [speed * (q.gamma - 1) / loss for loss in losses], 0, is_main=True
            ),
            _heating("To heat", speed * (q.gamma - 1) / losses[0]),
            *_with_bound("To scatter once", "upper", [speed / rate for rate in rates], 2),
        ],
        overlays=[replace(thomson, series=[replace(each, y=speed / each.y) for each in thomson.series])],
        if_empty=_TOO_MANY_LEVELS,
        points=24 if p.x == "b" else 32,
        costly_end="low" if p.x == "b" else "high",
    )


def upscattered(p: Values) -> LinePlot:
    growth = p.gamma + _momentum(p)
    edge = growth * p.b / (1 + 2 * p.b)  # a photon on the line, sent straight back
    hardest = 25 * p.kT * growth
    top = 25 * p.kT + 0.5 * growth * 2 * hardest / (1 + 2 * hardest)
    marks = [
        Landmark(p.b / growth, kind="line", width=0.1 * p.b / growth),  # the line's photon, sent straight on
        Landmark(edge, "end of the line", "line", 0.03 * edge),
        Landmark(0.95 * top, kind="line", width=0.3 * top),  # the recoil ends the spectrum steeply
    ]
    is_whole = p.final == 0 or _is_in_reach(p, _SPECTRUM_REACH)
    photons = X * _average(p if is_whole else p.but(final=0), lib.inverse_compton.spectrum, X)
    series = Series("All directions", photons, styles.nth(0), is_main=True)
    if not is_whole:
        series = Series("All directions, lower bound", photons, styles.nth(0).but(dash="dotted"), note=_BOUND)
    return LinePlot(
        f"Scattered photons at {LORENTZ_FACTOR.equation(p.gamma, p.units, 3)}",
        Axis(FINAL_ENERGY, (p.kT, top), log=True, bounds=(1e-15, 1e12)),
        Axis(UPSCATTERED, log=True, decades=6),
        [series],
        landmarks=lambda low, high: [mark for mark in marks if low < mark.x < high],
        notes=[_ON_LEVEL_0] * (p.final == 0),
        points=26,
    )


class InverseCompton(Page):
    slug, title, order = "inverse-compton", "Inverse Compton", 26
    group = "Scattering"
    opens_on = "4U 0142+61"

    x = Along({"gamma": "Lorentz factor γ", "b": "Field b", "kT": "Temperature kT"}, picks=True)
    gamma = Number(1000.0, LORENTZ_FACTOR, (1.01, 1e6), log=True, doc="Of a lepton that moves up the field.")
    kT = controls.temperature(1e-3, "Of the surface whose light the lepton meets.", hottest=0.02)
    theta_min = Number(
        0, ANGLE.called("light from", "θ₁", r"\theta_1"), (0, 180), doc="Light at 0° travels with the lepton."
    )
    theta_max = Number(
        90,
        ANGLE.called("light up to", "θ₂", r"\theta_2"),
        (0, 180),
        doc="90° just above the surface, and less further out. For a falling lepton take 90° to 180°.",
    )
    final = Choice(
        "Final levels",
        {None: "All", 0: "The lowest only"},
        doc="The higher ones open once the lepton sees light above the line. Leaving them out is quicker.",
    )
    rtol = controls.tolerance(1e-3)

    tabs: ClassVar = {
        "cooling": Tab(
            "Cooling",
            cooling,
            beside=(lengths, upscattered),
            summary="A lepton that is fast enough sees soft light at the cyclotron line, and turns it into "
            "hard X-rays and gamma rays.",
            formula=r"-\frac{d\gamma}{d t} = \frac{1}{2\pi^2}\int d\cos\theta\,(1 - v\cos\theta)\int "
            r"\frac{\omega^2\,d\omega}{\exp(\omega/kT) - 1}\;\sigma\,\langle\omega' - \omega\rangle",
            symbols={
                r"\gamma": "Lorentz factor of the lepton",
                "t": "time",
                "v": "velocity of the lepton",
                "k": "Boltzmann's constant",
                "T": "temperature of the light",
            },
            explanation="The line is met where γω(1 − v cosθ) = b. The resonant Thomson limit leaves out the "
            "recoil, and so cools too fast above b ≈ 0.1. Far above the line the field hardly matters, and "
            "the cooling tends to that of Klein and Nishina.",
            first=("b", "kT", "gamma", "theta_max"),
            photons=(Ray("theta_max", symbol="θ₂"), Ray(outgoing=True, symbol="θ′")),
            controls={
                "Field": ("b",),
                "Light": ("kT", "theta_min", "theta_max"),
                "Lepton": ("gamma",),
                "Plot": ("x",),
                "Method": ("final", "rtol"),
            },
        )
    }
