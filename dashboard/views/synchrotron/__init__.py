"""Synchrotron emission: which way a level decays, and the light that it gives."""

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
    Ray,
    Series,
    Strip,
    Tab,
    Values,
    X,
    lib,
    radians,
    styles,
)
from dashboard.model.lists import each_value
from dashboard.model.presets import preset_named
from dashboard.model.quantities import ANGLE, ENERGY, FINAL_LEVEL, NUMBER, RATE
from dashboard.views.shared import beyond, controls, events, feynman
from dashboard.views.shared.controls import SPIN_NAMES, lepton, main_curve
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published_widths
from dashboard.views.synchrotron.along import light_axis, light_landmarks
from dashboard.views.synchrotron.cascade import cascade_spectrum, one_cascade, why_no_cascade
from dashboard.views.synchrotron.circular import circular
from dashboard.views.synchrotron.falls import emitted_angles, landing_levels
from dashboard.views.synchrotron.levels import GOES_ON, ladder
from dashboard.views.synchrotron.two_photon import continuum, two_photon_share
from physics import MODES, SPINS

PER_COSINE = RATE.called("differential rate", "dΓ/dcosθ", r"d\Gamma/d\cos\theta")
POLARISATION = NUMBER.called("degree of linear polarisation", "Π", r"\Pi")

_POLARISATION_AXIS = Axis(POLARISATION, (-1.15, 1.15))
_MOST_DOTS = 60

_FOR_SCALE = ("Her X-1", "SGR 1935+2154")


def _degree(ordinary: Expr, extraordinary: Expr) -> Expr:
    """Rounded, so that circular polarisation gives 0 exactly."""
    return lib.np.round((extraordinary - ordinary) / (extraordinary + ordinary), 12)


def branching(p: Values) -> LinePlot:
    beyond.need_exact_level(p, GOES_ON)
    rates = lib.synchrotron.channels(p.b, lepton(p)).values.sum(axis=-1)
    series = [
        Series(
            f"to spin {SPIN_NAMES[spin]}",
            rates[..., column],
            styles.SPIN[spin].but(width=1.3),
            mark="line+points" if p.n <= _MOST_DOTS else "line",
            at=lib.np.arange(p.n),
            if_zero="the lowest level does not have this spin.",
        )
        for column, spin in enumerate(SPINS)
    ]
    return LinePlot("Branches", Axis(FINAL_LEVEL, whole=True), Axis(RATE, log=True), series)


def _exact_rates(q: Values) -> list[Series]:
    def rate(**mode: str) -> Expr:
        def at(values: Values) -> Expr:
            return lib.synchrotron.channels(values.b, lepton(values)).select(**mode)

        return beyond.exact_by_level(at, q) if q.n is X else at(q)

    series = [Series(f"{mode} mode", rate(mode=mode), styles.MODE[mode]) for mode in MODES]
    return [replace(each, optional=True) for each in (*series, main_curve(None, rate(), "total"))]


@marked
def emission(p: Values) -> LinePlot:
    q, by_level = p.along(p.rate_x), p.rate_x == "n"
    is_past = not by_level and p.n > beyond.LAST_LEVEL
    series = [] if is_past else _exact_rates(q)
    if by_level or is_past:
        series += [beyond.quasi_classical(q, f"{mode} mode", styles.MODE[mode], mode) for mode in MODES]
        series.append(replace(beyond.quasi_classical(q, "total"), is_main=is_past))
    overlays: list[Overlay] = published_widths(q, [p.spin] if p.spin else [])
    objects = [Landmark(preset_named(name).b, name) for name in _FOR_SCALE if p.rate_x == "b"]
    is_wide = by_level and beyond.needs_log_axis(p)
    return LinePlot(
        "Total rate",
        p.axis(p.rate_x, {"b": (1e-3, 30), "n": (1, 30)}.get(p.rate_x), log=is_wide or None),
        Axis(RATE, log=is_wide or not by_level),
        series,
        landmarks=beyond.join
        if by_level
        else lambda *span: [mark for mark in objects if span[0] < mark.x < span[1]],
        overlays=overlays,
        if_empty=beyond.TOO_SLOW,
        points=80,
    )


@marked
def pattern(p: Values) -> LinePlot:
    beyond.need_exact_level(p, GOES_ON)
    q = p.along(p.x)
    channels = lib.synchrotron.differential_channels(q.b, lepton(q), radians(q.theta))
    rates = {mode: channels.select(mode=mode) for mode in MODES}
    series = [Series(f"{mode} mode", rate, styles.MODE[mode]) for mode, rate in rates.items()]
    is_polar = p.x == "theta" and p.drawn == "polar"
    degree = Series("degree of polarisation", _degree(*rates.values()), styles.TOTAL.but(width=1.4))
    return LinePlot(
        "Angular pattern" if p.x == "theta" else f"Emission at θ = {p.show(ANGLE, p.theta)}",
        light_axis(p),
        Axis(PER_COSINE, log=p.x != "theta"),
        [*series, main_curve(None, channels.select(), "total")],
        landmarks=light_landmarks(p),
        below=None if is_polar else Strip(_POLARISATION_AXIS, [degree]),
        polar=is_polar,
        points=181,
    )


def _lines(p: Values) -> tuple[Expr, dict[str, Any]]:
    """The energy of the photon seen in each fall, and its rate in each mode."""
    beyond.need_exact_level(p, GOES_ON)
    ray = (p.b, lepton(p), radians(p.theta))
    rates = lib.synchrotron.differential_channels(*ray).values.sum(axis=1)
    energies = lib.np.array([lib.synchrotron.photon_energy(*ray, n) for n in range(p.n)])
    return energies, {mode: rates[..., column] for column, mode in enumerate(MODES)}


def _line_names(p: Values, suffix: str = "") -> list[str]:
    return [f"{p.n} → {n}{suffix}" for n in range(p.n)]


def line_spectrum(p: Values) -> LinePlot:
    energies, rates = _lines(p)
    # The X mode is mostly the taller, so it is the wider too, and the O mode shows within it.
    widths = {"X": 4.0, "O": 1.8} if p.n <= _MOST_DOTS else {"X": 1.0, "O": 1.0}
    series = [
        Series(
            f"{mode} mode",
            rates[mode],
            styles.MODE[mode].but(width=width),
            mark="stems",
            at=energies,
            names=_line_names(p),
        )
        for mode, width in widths.items()
    ]
    series.append(
        main_curve(None, rates["O"] + rates["X"], "total", mark="points", at=energies, names=_line_names(p))
    )
    return LinePlot(
        f"Lines at θ = {p.show(ANGLE, p.theta)}", Axis(ENERGY), Axis(PER_COSINE, log=True), series
    )


def polarisation(p: Values) -> LinePlot:
    energies, rates = _lines(p)
    mark: Any = "points" if p.n <= _MOST_DOTS else "line"
    series = Series(
        "Π = (X − O)/(X + O)", _degree(*rates.values()), mark=mark, at=energies, names=_line_names(p)
    )
    return LinePlot(
        "Linear polarisation of the lines",
        Axis(ENERGY),
        _POLARISATION_AXIS,
        [series],
        if_empty="Along the field only one line is seen. It is circularly polarised, so O and X are equal.",
    )


class Synchrotron(events.EventsPage):
    slug, title, order = "synchrotron", "Synchrotron", 40
    group = "Transitions"

    particle = controls.particle()
    n = controls.level(5, 1, beyond.HIGHEST_LEVEL, "The level that radiates; n = 0 is stable.", span=(1, 50))
    spin = Choice("Spin", {**SPIN_NAMES, None: "Average"}, doc="+1 is along the field, −1 against it.")
    pz = controls.momentum()
    rate_x = Along({"b": "Field b", "n": "Level n", "pz": "Momentum pz"}, picks=True)
    x = Along({"theta": "Angle θ", "b": "Field b", "pz": "Momentum pz"}, picks=True)
    theta = controls.angle(60, "The observer's angle to the field.")
    drawn = controls.drawn()
    softest = Number(
        1e-3,
        NUMBER.called("softest photon, over the line", "ωmin/ω", r"\omega_\mathrm{min}/\omega"),
        (1e-6, 0.3),
        log=True,
        doc="With a softer second photon, it counts as one.",
    )

    tabs: ClassVar = {
        "ladder": Tab(
            "Ladder",
            ladder,
            beside=(branching, emission),
            summary="A lepton falls to a lower Landau level and emits a photon. A thicker arrow is likelier.",
            formula=r"\Gamma_{n \to n'} = \sum_\mathrm{mode} \int d\cos\theta\;"
            r"\frac{\alpha\,\omega\,|J|^2}{1 - v_f\cos\theta}",
            graphs=feynman.emission,
            explanation="Each level has both spins, but for n = 0, where an electron has only −1 and a "
            "positron only +1.",
            controls={"Field": ("b",), "Lepton": controls.LEPTON, "Plot": ("rate_x",)},
            first=("b", "n", "spin"),
            photons=(Ray(outgoing=True),),
        ),
        "light": Tab(
            "The light",
            pattern,
            beside=(line_spectrum, circular),
            below=(polarisation,),
            summary="Where the photons go, and the lines that an observer at one angle sees.",
            formula=r"\frac{d\Gamma}{d\cos\theta} = \frac{\alpha\,\omega\,|J|^2}{1 - v_f\cos\theta}, \qquad "
            r"\Pi = \frac{\Gamma_\mathrm{X} - \Gamma_\mathrm{O}}{\Gamma_\mathrm{X} + \Gamma_\mathrm{O}}"
            r", \qquad \frac{V}{I} = \frac{\Gamma_+ - \Gamma_-}{\Gamma_+ + \Gamma_-}",
            symbols={
                "V": "Stokes parameter of circular polarisation",
                "I": "the whole rate",
                r"\Gamma_+": "rate in positive helicity",
                r"\Gamma_-": "rate in negative helicity",
            },
            graphs=feynman.emission,
            explanation="Rates count photons, not energy. Π is +1 if the "
            "electric field lies wholly across B. V/I is +1 if it turns anticlockwise as the light "
            "comes towards you, as an electron's does up the field.",
            controls={
                "Field": ("b",),
                "Observer": ("theta",),
                "Lepton": controls.LEPTON,
                "Plot": ("x", "drawn"),
            },
            first=("b", "n", "theta", "pz"),
            photons=(Ray("theta", outgoing=True),),
        ),
        "two-photon": Tab(
            "Two photons",
            continuum,
            beside=(two_photon_share,),
            summary="Now and then a fall by one level makes two photons, which share the line's energy.",
            formula=r"\frac{d\Gamma}{d\omega_1\,d\cos\theta_1\,d\cos\theta_2\,d\Delta\varphi} = "
            r"\frac{\alpha^2\,\omega_1\omega_2\,|M|^2}{8\pi^2\,(1 - v_f\cos\theta_2)}",
            graphs=feynman.two_photon_emission,
            explanation="The lepton is at rest along the field. The continuum rises at both ends, where one "
            "of the photons is soft. Falls by two levels or more are left out: nearly all of those are "
            "cascades, and a simulation that emits one photon at a time would count them twice.",
            controls={
                "Field": ("b",),
                "Observer": ("theta",),
                "Lepton": ("n", "spin", "particle", "softest"),
            },
            first=("b", "n", "spin", "theta"),
            photons=(Ray("theta", outgoing=True),),
        ),
        "events": Tab(
            "See it happen",
            emitted_angles,
            beside=(landing_levels,),
            summary="Leptons on one level each emit a photon, at random. Together they make the exact curve.",
            formula=events.FORMULA,
            symbols=events.SYMBOLS,
            graphs=feynman.emission,
            explanation=events.HOW_DRAWN,
            controls={**events.GROUP, "Field": ("b",), "Lepton": controls.LEPTON},
            first=("count", "b", "n", "spin"),
            photons=(Ray(outgoing=True),),
        ),
        "cascade": Tab(
            "Cascade",
            one_cascade,
            beside=(cascade_spectrum,),
            summary="A lepton emits photon after photon, down to the lowest level. Many make a spectrum.",
            graphs=feynman.emission,
            explanation="Each press shows another lepton, and adds cascades to the spectrum. A photon also "
            "kicks the lepton along the field, so its energy is not quite the step between two rungs. The "
            "band is one standard error. The photons are not followed, though some would make pairs.",
            controls={**events.GROUP, "Field": ("b",), "Lepton": controls.LEPTON},
            first=("count", "b", "n", "spin"),
            photons=(Ray(outgoing=True),),
        ),
    }

    def why_no_events(self, p: Values) -> str:
        return why_no_cascade(p) if self.open_tab.main is one_cascade else beyond.why_too_slow(p.b, p.n)

    def disabled(self) -> dict[str, str]:
        reasons = super().disabled() | (
            {} if self.x == "theta" else {"drawn": "Only an angle can run round."}
        )
        if min(each_value(self.n)) > beyond.LAST_LEVEL and self.rate_x != "n":
            reasons["spin"] = f"Past {beyond.JOIN} it is averaged."
        return reasons
