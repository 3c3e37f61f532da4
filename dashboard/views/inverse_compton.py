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
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, FINAL_ENERGY, LENGTH, LORENTZ_FACTOR, RATE
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.sparse import only_where
from physics import grids

COOLING = RATE.called("cooling rate", "−dγ/dt", r"-d\gamma/dt")
DISTANCE = LENGTH.called("length", "ℓ", r"\ell").in_unit(LENGTH.astro)
UPSCATTERED = RATE.called("photons per time and ln ω′", "ω′ dΓ/dω′", r"\omega'\,d\Gamma/d\omega'")

# The kT/b in the lepton's frame up to which all final levels are summed. The work grows as its cube: with
# these a plot follows a slider, and with `_FURTHER` times these it takes a second or two.
_CURVES_REACH, _SPECTRUM_REACH, _FURTHER = 2.5, 1.5, 2
_HARDEST = 25  # in kT: the light has no harder photons that show
_NEARLY_ALL = 0.9999  # of its energy: a lepton gives more to too few photons to show, or to have digits
_OVERLAP = 0.7  # the bound starts a little before the curve ends, so that they join
_COOLS_ON_EVERY_LEVEL = 10  # the γ²(1 − v cosθ) from which exciting the lepton also leaves the photon harder
_BOUND = (
    "The bound keeps the lepton on level 0: the light opens too many levels there to sum them live. "
    "“Final levels” sets how far they are summed."
)
_GAP = "In a gap the light opens too many levels to sum them live, and so slow a lepton has no bound."
_ON_LEVEL_0 = "Only the scatterings that leave the lepton on level 0 are counted."
_HEATED = "Where the light overtakes the lepton, it pushes it on: the heating rate is +dγ/dt."
_TOO_MANY_LEVELS = "This light opens too many levels to sum them live. Raise the field, or lower kT."


def _lepton(p: Values) -> Expr:
    return lib.Electron(pz=lib.kinematics.momentum(p.b, p.gamma))


def _alone(p: Values) -> Expr:
    return lib.kinematics.system(p.b, _lepton(p))


def _edges(p: Values) -> tuple[Expr, Expr]:
    least, greatest = sorted((p.theta_min, p.theta_max))  # one slider may pass the other
    if least == greatest:
        raise ValueError("Between two equal angles there is no light. Move θ₁ and θ₂ apart.")
    return radians(least), radians(greatest)


def _average(p: Values, function: Expr, *more: Any) -> Expr:
    light, n_final = lib.Blackbody(p.kT, *_edges(p)), 0 if p.final == 0 else None
    return function(p.b, _lepton(p), light, *more, n_final=n_final, rtol=p.rtol)


def _published(p: Values, name: str, **options: Any) -> Overlay:
    return published(name, p.b, lib.kinematics.momentum(p.b, p.gamma), p.kT, *_edges(p), **options)


def _blueshift(p: Values) -> Expr:
    """Of the light that meets the lepton most nearly head-on."""
    return p.gamma * _alone(p).flux_factor(_edges(p)[1])


def _is_in_reach(p: Values, hottest: float) -> Expr:
    """Whether all final levels are taken: while the lepton sees kT under `hottest` times b."""
    return p.kT * _blueshift(p) <= hottest * (_FURTHER if p.final == "further" else 1) * p.b


def _has_bound(p: Values, name: str) -> Expr:
    """Whether the lowest final level's part is drawn: a slow lepton can gain energy on the others."""
    is_far = lib.np.logical_not(_is_in_reach(p, _OVERLAP * _CURVES_REACH))
    return is_far & (name == "rate" or _blueshift(p) * p.gamma >= _COOLS_ON_EVERY_LEVEL)


def _all_or_bound(p: Values, name: str) -> tuple[Expr, Expr]:
    """The average along x as far as it is in reach, and beyond that the lowest final level's part."""
    q, function = p.along(p.x), getattr(lib.inverse_compton, name)
    if p.final == 0:
        return _average(q, function), X * math.nan
    return (
        only_where(_is_in_reach(q, _CURVES_REACH), _average(q, function)),
        only_where(_has_bound(q, name), _average(q.but(final=0), function)),
    )


def _why_a_gap(p: Values) -> str:
    """If the loss has neither a value nor a bound somewhere along x."""
    q, x = p.along(p.x), _x_axis(p)
    assert x.span
    is_drawn = _is_in_reach(q, _CURVES_REACH) | _has_bound(q, "loss_rate")
    return "" if p.final == 0 or evaluate(is_drawn, grids.plain(*x.span, 100, log=True)).all() else _GAP


def _with_bound(
    label: str, side: str, both: Sequence[Expr], colour: int, *, is_main: bool = False, note: str = ""
) -> list[Series]:
    style = styles.nth(colour)
    return [
        Series(label, _positive(both[0]), style, optional=True, is_main=is_main, note=note),
        Series(
            f"{label}, {side} bound", _positive(both[1]), style.but(dash="dotted"), optional=True, note=_BOUND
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


def _points(p: Values) -> int:
    """The same for the rate and the lengths, so that the library works them out once."""
    return 30 if p.x == "b" else 36


@marked
def cooling(p: Values) -> LinePlot:
    q, losses = p.along(p.x), _all_or_bound(p, "loss_rate")
    return LinePlot(
        "Cooling rate",
        _x_axis(p),
        Axis(COOLING, log=True),
        [
            *_with_bound("Cooling rate", "lower", losses, 0, is_main=True, note=_why_a_gap(p)),
            _heating("Heating rate", losses[0], _HEATED),
        ],
        overlays=[
            _published(q, "resonant_thomson_loss", shown=True),
            _published(q, "klein_nishina_loss", shown=True, after=1),
        ],
        notes=[_ON_LEVEL_0] * (p.final == 0),
        if_empty=_TOO_MANY_LEVELS,
        points=_points(p),
        costly_end="low" if p.x == "b" else "high",
    )


@marked
def lengths(p: Values) -> LinePlot:
    q = p.along(p.x)
    speed, thomson = _alone(q).velocity, _published(q, "resonant_thomson_rate")
    losses, rates = (_all_or_bound(p, each) for each in ("loss_rate", "rate"))
    return LinePlot(
        "Cooling length",
        _x_axis(p),
        Axis(DISTANCE, log=True, keeps="least"),
        [
            *_with_bound(
                "To cool",
                "upper",
                [speed * (q.gamma - 1) / loss for loss in losses],
                0,
                is_main=True,
                note=_why_a_gap(p),
            ),
            _heating("To heat", speed * (q.gamma - 1) / losses[0]),
            *_with_bound("To scatter once", "upper", [speed / rate for rate in rates], 2),
        ],
        overlays=[replace(thomson, series=[replace(each, y=speed / each.y) for each in thomson.series])],
        if_empty=_TOO_MANY_LEVELS,
        points=_points(p),
        costly_end="low" if p.x == "b" else "high",
    )


def upscattered(p: Values) -> LinePlot:
    def sent_back(omega: Any) -> Expr:
        """What the lepton makes of a photon that it meets head-on."""
        return lib.kinematics.system(p.b, _lepton(p), lib.Photon(omega, math.pi)).photon_energy(0.0)

    on_line = lib.absorption.line_energy(p.b, _lepton(p), math.pi, 1)
    softest, edge, top = evaluate([on_line, sent_back(on_line), sent_back(_HARDEST * p.kT) + _HARDEST * p.kT])
    top = min(top, _NEARLY_ALL * p.gamma)
    marks = [
        Landmark(softest, kind="line", width=0.1 * softest),  # the line's photon, sent straight on
        Landmark(edge, "end of the line", "line", 0.03 * edge),
        Landmark(0.95 * top, kind="line", width=0.3 * top),  # the recoil ends the spectrum steeply
    ]
    is_whole = p.final == 0 or evaluate(_is_in_reach(p, _SPECTRUM_REACH))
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
        {None: "All", "further": "All, and further (slower)", 0: "The lowest only"},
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
            graphs=feynman.inverse_compton,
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
