"""A fast lepton in the light of a hot surface: how it cools, and the photons that it makes."""

from dataclasses import replace
from typing import Any, ClassVar

from dashboard.model import (
    Along,
    Axis,
    Choice,
    Expr,
    Landmark,
    Limit,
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
from dashboard.views.shared.published import published

COOLING = RATE.called("cooling rate", "−dγ/dt", r"-d\gamma/dt")
DISTANCE = LENGTH.called("length", "ℓ", r"\ell").in_unit(LENGTH.astro)
UPSCATTERED = RATE.called("photons per time and ln ω′", "ω′ dΓ/dω′", r"\omega'\,d\Gamma/d\omega'")


def _momentum(p: Values) -> Any:
    return (p.gamma**2 - 1) ** 0.5


def _edges(p: Values) -> tuple[Expr, Expr]:
    least, greatest = sorted((p.theta_min, p.theta_max))  # one slider may pass the other
    return radians(least), radians(greatest)


def _average(p: Values, function: Expr, *more: Any) -> Expr:
    lepton, light = lib.Electron(pz=_momentum(p)), lib.Blackbody(p.kT, *_edges(p))
    return function(p.b, lepton, light, *more, n_final=p.final, rtol=p.rtol)


def _thomson(p: Values, name: str, *, shown: bool = False) -> Overlay:
    return published(name, p.b, _momentum(p), p.kT, *_edges(p), shown=shown)


def _x_axis(p: Values) -> Axis:
    if p.x == "gamma":
        onset = p.b / (10 * p.kT)  # the light reaches the line from about this γ on
        return p.axis("gamma", (max(onset / 30, 2), min(max(onset * 300, 100), 1e6)))
    if p.x == "b":
        return p.axis("b", (max(min(p.gamma * p.kT / 10, 1), 1e-3), 100))
    return p.axis(p.x)


def _few_levels(p: Values) -> Limit | None:
    if p.final == 0:
        return None
    return Limit(p.gamma * p.kT <= 2 * p.b, "beyond, the light opens many final levels.", for_speed=True)


def cooling(p: Values) -> LinePlot:
    q = p.along(p.x)
    return LinePlot(
        "Cooling rate",
        _x_axis(p),
        Axis(COOLING, log=True),
        [Series("Cooling rate", _average(q, lib.inverse_compton.loss_rate), styles.nth(0), is_main=True)],
        overlays=[_thomson(q, "resonant_thomson_loss", shown=True)],
        limit=_few_levels(q),
        points=30 if p.x == "b" else 50,
        costly_end="low" if p.x == "b" else "high",
    )


def lengths(p: Values) -> LinePlot:
    q = p.along(p.x)
    speed, thomson = _momentum(q) / q.gamma, _thomson(q, "resonant_thomson_rate")
    loss, rate = _average(q, lib.inverse_compton.loss_rate), _average(q, lib.inverse_compton.rate)
    return LinePlot(
        "Cooling length",
        _x_axis(p),
        Axis(DISTANCE, log=True, keeps="least"),
        [
            Series("To cool", speed * (q.gamma - 1) / loss, styles.nth(0), is_main=True),
            Series("To scatter once", speed / rate, styles.nth(3)),
        ],
        overlays=[replace(thomson, series=[replace(each, y=speed / each.y) for each in thomson.series])],
        limit=_few_levels(q),
        points=24 if p.x == "b" else 32,
    )


def upscattered(p: Values) -> LinePlot:
    growth = p.gamma + _momentum(p)
    edge = growth * p.b / (1 + 2 * p.b)  # a photon on the line, sent straight back
    hardest = 25 * p.kT * growth
    top = 25 * p.kT + 0.5 * growth * 2 * hardest / (1 + 2 * hardest)
    return LinePlot(
        f"Scattered photons at {LORENTZ_FACTOR.equation(p.gamma, p.units, 3)}",
        Axis(FINAL_ENERGY, (p.kT, top), log=True, bounds=(1e-15, 1e12)),
        Axis(UPSCATTERED, log=True, decades=6),
        [
            Series(
                "All directions",
                X * _average(p, lib.inverse_compton.spectrum, X),
                styles.nth(0),
                is_main=True,
            )
        ],
        landmarks=lambda low, high: (
            [Landmark(edge, "end of the line", "line", 0.03 * edge)] * (low < edge < high)
        ),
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
        {0: "The lowest only", None: "All"},
        doc="The others add to the rate once the lepton sees light above the line, and take longer.",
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
            "recoil, and so cools too fast above b ≈ 0.1.",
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
