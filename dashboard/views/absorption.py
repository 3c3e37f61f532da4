"""Cyclotron absorption, and how far Compton scattering agrees with it."""

from dataclasses import replace
from typing import Any, ClassVar

from dashboard.model import (
    Along,
    Axis,
    Choice,
    Expr,
    LinePlot,
    Series,
    Strip,
    Switch,
    Tab,
    Values,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, FINAL_LEVEL, LINE_STRENGTH, NUMBER
from dashboard.views.shared import controls, ellipse, feynman
from dashboard.views.shared.controls import SPIN_NAMES, accuracy, lepton
from dashboard.views.shared.ellipse import elliptical_photon, shaped
from dashboard.views.shared.landmarks import cyclotron_lines, is_along_field
from dashboard.views.shared.marker import marked
from dashboard.views.shared.scattering import (
    detail,
    few_lines,
    line_chosen,
    line_close_up,
    lines_shown,
    spectrum_axis,
)
from physics import MODES

AGREEMENT = NUMBER.called("relative difference", "absorption/Compton − 1", r"\Delta\sigma/\sigma")

_BROADER = "The absorption lines are the broader: only they include the decay of the lower level."
_WRONG_WAY = "along the field, light that turns against the lepton is not absorbed."

Part = tuple[str, styles.Style, dict[str, str | int]]


def _parts(p: Values) -> list[Part]:
    """The label, the style and the channel of each curve."""
    if p.split == "mode":
        return [
            (shaped(p, f"{mode} mode"), styles.MODE[mode], {"mode": mode}) for mode in MODES if not p.mode
        ]
    return [
        (f"to spin {name}", styles.SPIN[s], _mode(p) | {"spin_final": s}) for s, name in SPIN_NAMES.items()
    ]


def _mode(p: Values) -> dict[str, str | int]:
    return {"mode": p.mode} if p.mode else {}


def _why_zero(p: Values) -> str:
    return _WRONG_WAY * (is_along_field(p) and ellipse.is_elliptical(p))


def _if_empty(p: Values) -> str:
    return f"Nothing to draw: {_why_zero(p) or 'every value in this range is zero.'}"


def _main(p: Values, y: object, **drawn: Any) -> Series:
    return ellipse.main_curve(p, y, "total" * (p.split == "spin"), if_zero=_why_zero(p), **drawn)


def _curves(p: Values) -> tuple[list[Series], list[Series]]:
    """Absorption, a band for Compton scattering, and their relative differences."""
    absorbed = lib.absorption.channels(p.b, lepton(p), elliptical_photon(p), profile=p.shape, n_max=0)
    series = [
        Series(label, absorbed.select(**channel), style, if_zero=_why_zero(p))
        for label, style, channel in _parts(p)
    ]
    series.insert(0, _main(p, absorbed.select(**_mode(p))))
    if not p.compton:
        return series, []
    scattered: Expr = lib.compton.channels(
        p.b, lepton(p), elliptical_photon(p), by_level=False, **accuracy(p)
    )
    differences = []
    # The absorbing level is virtual in scattering, so its spin is no channel there.
    for mode in (p.mode or MODES) if p.split == "mode" else [p.mode]:
        channel, suffix = ({"mode": mode}, shaped(p, f", {mode}")) if mode else ({}, "")
        style, total = styles.MODE[mode if p.split == "mode" else None], scattered.select(**channel)
        series.append(Series(f"Compton{suffix}", total, style.but(width=5.0, alpha=0.3)))
        differences.append(
            Series(f"Difference{suffix}", absorbed.select(**channel) / total - 1, style.but(width=1.2))
        )
    return series, differences


def _x_axis(p: Values) -> Axis:
    """Only the range of the lines: far from them scattering is not absorption."""
    axis = spectrum_axis(p, lambda first: first / 2)
    if p.x != "b" or axis.span is None:
        return axis
    return replace(axis, span=(axis.span[0], min(3 * (p.lines + 1) * axis.span[0], 300)))


@marked
def spectrum(p: Values) -> LinePlot:
    q = p.along(p.x)
    series, differences = _curves(q)
    return LinePlot(
        "Absorption lines",
        _x_axis(p),
        Axis(CROSS_SECTION, log=True),
        series,
        landmarks=lambda *span: cyclotron_lines(q, p.lines, span),
        limit=few_lines(q),
        if_empty=_if_empty(p),
        below=Strip(Axis(AGREEMENT, (-1.1, 1.1)), differences) if differences else None,
        notes=[_BROADER] * (p.compton and p.n > 0),
        points=120 if p.x == "b" else round(360 * detail(p)),  # each b needs its own widths
    )


def profile(p: Values) -> LinePlot:
    plot = line_close_up(p, Axis(CROSS_SECTION), lambda near: _curves(near)[0])
    return replace(plot, if_empty=_if_empty(p))


def strengths(p: Values) -> LinePlot:
    levels = range(p.n + 1, p.n + p.lines + 1)
    drawn: dict[str, Any] = {"mark": "line+points", "at": list(levels)}

    def areas(channel: dict[str, str | int]) -> list[Expr]:
        state = channel | ellipse.option(p)
        return [lib.absorption.line_strength(p.b, lepton(p), radians(p.theta), n, **state) for n in levels]

    series = [
        Series(label, areas(part), style.but(width=1.3), if_zero=_why_zero(p), **drawn)
        for label, style, part in _parts(p)
    ]
    named = (
        lib.np.sum([each.y for each in series], axis=0) / (2 if p.split == "mode" else 1)
        if series
        else areas(_mode(p))
    )
    series.insert(0, _main(p, named, **drawn))
    return LinePlot(
        "Areas",
        Axis(FINAL_LEVEL, whole=True),
        Axis(LINE_STRENGTH, log=True, decades=25),
        series,
        notes=["Along the field only the first line absorbs."] * (p.theta in (0, 180)),
        if_empty=_if_empty(p),
    )


class Absorption(controls.LeptonPage, controls.MethodPage):
    slug, title, order = "absorption", "Absorption", 50
    group = "Transitions"

    x = Along(
        {"omega": "Energy ω", "b": "Field b", "theta": "Angle θ", "pz": "Momentum pz"} | ellipse.ALONG,
        picks=("b", "theta", "pz", "ellipticity"),
    )
    omega = controls.energy(0.185)
    theta = controls.angle(60)
    mode = controls.mode()
    ellipticity = ellipse.control()
    split = Choice(
        "Curves", {"mode": "Photon's mode", "spin": "Final spin"}, doc="How the cross section is taken apart."
    )
    compton = Switch(
        "Lay Compton scattering over it", True, doc="The lower panel is their relative difference."
    )
    shape = Choice(
        "Line shape",
        {"natural": "Natural", "lorentz": "Lorentzian"},
        doc="Below its centre a natural line falls as ω². A Lorentzian's tail can exceed all scattering.",
    )
    line = line_chosen()
    lines = lines_shown(5)

    tabs: ClassVar = {
        "lines": Tab(
            "Lines",
            spectrum,
            beside=(profile, strengths),
            summary="A photon lifts the lepton to a higher level. Near a line, scattering is just that.",
            formula=r"\int\sigma\,d\omega = \frac{4\pi^2\alpha\,|J|^2}"
            r"{\omega\,(1 - v_i\cos\theta)(1 - v_f\cos\theta)}, \qquad "
            r"\mathrm{FWHM} = \frac{\Gamma_i + \Gamma_f}{1 - v_f\cos\theta}",
            graphs=feynman.absorption,
            explanation="Each line is a Lorentzian of this area and width, which falls off as ω² below its "
            "centre, as a damped oscillator's does. In its core, scattering is absorption followed by "
            "emission, and the two agree. Between the lines only scattering is observed.",
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "mode", "ellipticity"),
                "Plot": ("x", "split", "compton", "line", "lines", "shape"),
                "Lepton": controls.LEPTON,
                "Compton's method": controls.METHOD,
            },
            first=("b", "theta", "mode", "line"),
            photons=(ellipse.INCOMING,),
        )
    }

    def disabled(self) -> dict[str, str]:
        unused = () if self.compton else controls.METHOD
        return super().disabled() | dict.fromkeys(unused, "It applies to Compton scattering alone.")
