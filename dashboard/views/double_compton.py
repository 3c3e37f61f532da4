"""Compton scattering with one more photon."""

from typing import Any, ClassVar

from dashboard.model import (
    Along,
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Number,
    Page,
    Ray,
    Series,
    Strip,
    Tab,
    Values,
    X,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, AZIMUTH, ENERGY, FIELD, NUMBER, PER_ENERGY_AND_TWO_ANGLES
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.landmarks import lines_where
from dashboard.views.shared.marker import marked
from dashboard.views.shared.ranges import Span, field_axis, spacing_over
from physics import MODES, grids

OVER_LAW = NUMBER.called("O mode over the soft-photon law", "O/law", r"\mathrm{O/law}")

_MOST_LEVELS = 140  # each has two lines, and a plot resolves 300
_FEW_LEVELS = 16  # an axis of the field opens on those
_WEAKEST = 1e-9
_SOFT = 1e-9  # of ω: an extra photon that can always exist
_NO_LAW = (
    "it is zero, and has no ratio, if the electron gets no recoil along the field or the extra photon goes "
    "along it. Change an angle."
)


def _collision(p: Values) -> Expr:
    return lib.kinematics.system(p.b, lib.Electron(), controls.photon(p))


def _channels(p: Values) -> Expr:
    angles = map(radians, (p.theta_1, p.phi_1, p.theta_2, p.phi_2))
    arguments = p.b, lib.Electron(), controls.photon(p, p.mode), p.omega_1, *angles
    return lib.double_compton.differential_channels(*arguments, by_level=False, n_final=0, rtol=1e-3)


def _soft_law(p: Values) -> Expr:
    angles = map(radians, (p.theta_1, p.theta_2, p.phi_2))
    return lib.estimates.soft_photon_cross_section(p.b, controls.photon(p, p.mode), p.omega_1, *angles)


def _lines(p: Values, span: Span) -> list[Landmark]:
    """Where the electron is on a level: after the incoming photon alone, or before either last one."""
    first, theta_2 = _collision(p), radians(p.theta_2)
    after_extra = first.after_emitting(p.omega_1, radians(p.theta_1))
    states = first, after_extra, first.after_emitting(after_extra.photon_energy(theta_2), theta_2)
    probes = grids.plain(*span, 257, **spacing_over(span))
    reached = [evaluate(state.highest_level + 0 * X, probes) for state in states]
    marks = []
    for n in range(1, min(int(reached[0].max()), _MOST_LEVELS) + 1):
        energy, name = lib.kinematics.rest_energy(p.b, n), f"The electron stops on level {n}"
        width = lib.synchrotron.rate(p.b, lib.Electron(n, 1))
        for state, levels in zip(states, reached, strict=True):
            if levels.min() < n <= levels.max():
                marks += lines_where(state.mass - energy, width, span, name=name)
    return marks


def _few_levels(p: Values, most: int = _MOST_LEVELS) -> Limit:
    # The open levels go as 1/b, so any field tells which would do.
    per_field = evaluate(_collision(p.but(b=_WEAKEST)).highest_level) * _WEAKEST
    weakest = FIELD.equation(1.06 * per_field / most, p.units, 2)
    return Limit(
        _collision(p).highest_level <= most,
        f"levels above n = {most} would be open. Lower the energy, or choose {weakest} or more.",
        for_speed=True,
    )


def _plot(p: Values, title: str, along: str, x: Axis, *, with_ratio: bool) -> LinePlot:
    q = p.along(along)
    by_mode = {mode: _channels(q).select(mode=p.mode, mode_1=mode) for mode in MODES}
    law = Series("Soft-photon law", _soft_law(q), styles.REFERENCE, if_zero=_NO_LAW)
    with_ratio = with_ratio and evaluate(_soft_law(p.but(b=1, omega_1=_SOFT * p.omega))) != 0
    return LinePlot(
        title,
        x,
        Axis(PER_ENERGY_AND_TWO_ANGLES, log=True, decades=8),
        [
            *(Series(f"Extra photon {mode}", by_mode[mode], styles.MODE[mode]) for mode in MODES),
            controls.main_curve(None, by_mode["O"] + by_mode["X"], "total"),
            law,
        ],
        landmarks=lambda *span: _lines(q, (span[0], span[1])),
        below=Strip(Axis(OVER_LAW, (0, 2.2)), [Series("Ratio", by_mode["O"] / law.y, styles.MODE["O"])])
        if with_ratio
        else None,
        limit=_few_levels(q),
        if_empty="The extra photon cannot have so much energy. Lower ω₁.",
        points=160,
    )


@marked
def extra_photon(p: Values) -> LinePlot:
    if p.x == "b":
        x = field_axis(p, _few_levels(p.along("b"), _FEW_LEVELS))
    else:
        last = evaluate(_collision(p).photon_energy(radians(p.theta_1)))
        x = p.axis("omega_1", (1e-4 * last, 0.995 * last))
    return _plot(p, "The extra photon", p.x, x, with_ratio=True)


def extra_pattern(p: Values) -> LinePlot:
    title = f"Its direction, at ω₁ = {p.show(ENERGY, p.omega_1, 3)}"
    return _plot(p, title, "theta_1", p.axis("theta_1", (1, 179)), with_ratio=False)


def _angle(kind: Any, index: int, default: float, doc: str) -> Number:
    name, letter, tex = ("angle", "θ", r"\theta") if kind is ANGLE else ("azimuth", "φ", r"\varphi")
    quantity = kind.called(name, letter + "₁₂"[index - 1], f"{tex}_{index}")
    return Number(default, quantity, (0, 180 if kind is ANGLE else 360), doc=doc)


class DoubleCompton(Page):
    slug, title, order = "double-compton", "Double Compton", 27
    group = "Scattering"
    opens_on = "4U 0142+61"

    x = Along({"omega_1": "Energy ω₁", "b": "Field b"}, picks=True)
    omega = Number(
        0.6, ENERGY, (1e-4, 100), log=True, span=(0.01, 10), doc="The energy of the incoming photon."
    )
    theta = controls.angle(50)
    mode = controls.mode()
    omega_1 = Number(
        0.05,
        ENERGY.called("energy", "ω₁", r"\omega_1"),
        (1e-9, 100),
        log=True,
        span=(1e-5, 10),
        doc="Of the extra photon.",
    )
    theta_1 = _angle(ANGLE, 1, 80, "Of the extra photon to the field.")
    phi_1 = _angle(AZIMUTH, 1, 60, "Round the field, from the incoming photon.")
    theta_2 = _angle(ANGLE, 2, 120, "Of the scattered photon, which takes the energy that is left.")
    phi_2 = _angle(AZIMUTH, 2, 150, "Round the field, from the incoming photon.")

    tabs: ClassVar = {
        "spectrum": Tab(
            "Spectrum",
            extra_photon,
            beside=(extra_pattern,),
            summary="The recoil shakes off one more photon. It is most often soft, and then in the O mode.",
            formula=r"\frac{d\sigma}{d\omega_1\,d\Omega_1\,d\Omega_2} \to \frac{d\sigma}{d\Omega_2}\;"
            r"\frac{\alpha}{8\pi^2\omega_1}\left(\frac{v_f\sin\theta_1}{1 - v_f\cos\theta_1}\right)^2",
            symbols={r"\Omega": "solid angle of an outgoing photon"},
            graphs=feynman.double_compton,
            explanation="The electron starts at rest, and starts and ends on the lowest level. It can move "
            "only along the field, so a soft photon has its electric vector in the k–B plane. The ½ for two "
            "identical photons is included. Narrow lines are two-step processes: a scattering to a higher "
            "level, and the emission that follows.",
            controls={
                "Field": ("b",),
                "Incoming photon": ("omega", "theta", "mode"),
                "Extra photon": ("omega_1", "theta_1", "phi_1"),
                "Scattered photon": ("theta_2", "phi_2"),
                "Plot": ("x",),
            },
            first=("b", "omega", "theta", "theta_1"),
            photons=(
                Ray("theta", "mode"),
                Ray("theta_1", outgoing=True, azimuth="phi_1", symbol="θ₁"),
                Ray("theta_2", outgoing=True, azimuth="phi_2", symbol="θ₂"),
            ),
        )
    }
