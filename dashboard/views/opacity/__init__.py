"""A photon in a hot plasma: Doppler-broadened lines, their emission, Rosseland means, and other leptons."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, OwnFile, Page, Ray, Tab
from dashboard.model.quantities import MOMENTUM, NUMBER
from dashboard.views.opacity.lines import emission, free_path, line_absorption, rosseland, spectrum
from dashboard.views.opacity.non_thermal import population, population_path, population_spectrum
from dashboard.views.opacity.redistribution import scattered
from dashboard.views.shared import controls, ellipse, feynman
from dashboard.views.shared.scattering import lines_shown

_SYMBOLS = {
    "f": "share of the leptons at this momentum",
    "v": "velocity of a lepton along the field",
    "k": "Boltzmann's constant",
    "T": "temperature, in the plasma's own frame",
}
_POWER_LAW = ("index", "pz_min", "pz_max", "heading")


class Opacity(Page):
    slug, title, order = "opacity", "Opacity", 23
    group = "Scattering"
    opens_on = "Her X-1"

    x = Along(
        {"omega": "Energy ω", "b": "Field b", "theta": "Angle θ", "kT": "Temperature kT"} | ellipse.ALONG,
        picks=True,
    )
    omega = controls.energy(0.074)
    theta = controls.angle(60)
    mode = controls.mode()
    ellipticity = ellipse.control()
    kT = controls.temperature(0.01, "Of the motion along the field, in the plasma's own frame.")
    drift = Number(
        0.0,
        NUMBER.called("drift", "γβ", r"\gamma\beta"),
        (-1e6, 1e6),
        asinh=True,
        doc="The flow along the field.",
    )
    levels = Choice(
        "Levels filled",
        {"lowest": "The lowest only", "thermal": "All, thermally"},
        doc="Near a neutron star, cooling empties the upper levels faster than collisions fill them.",
    )
    particle = controls.particle()
    density = controls.density(1e22, "It sets the mean free path.")
    lines = lines_shown(4)
    rtol = controls.tolerance(1e-3)

    versus = Along({"omega": "Energy ω", "b": "Field b", "theta": "Angle θ"} | ellipse.ALONG, picks=True)
    leptons = Choice(
        "Leptons",
        {"power-law": "A power law", "file": "From your file"},
        doc="Their momenta along the field. All are on the lowest level.",
    )
    distribution = OwnFile("Distribution", doc="Two columns: the momentum along the field, and dN/dp.")
    index = Number(2.0, NUMBER.called("index", "s", "s"), (-5, 10), doc="dN/dp falls as this power of p.")
    pz_min = Number(
        0.1,
        MOMENTUM.called("least momentum", "p₁", "p_1"),
        (1e-4, 1e5),
        log=True,
        span=(1e-3, 1e3),
        doc="That of the slowest leptons.",
    )
    pz_max = Number(
        5.0,
        MOMENTUM.called("top momentum", "p₂", "p_2"),
        (1e-3, 1e6),
        log=True,
        span=(1e-2, 1e4),
        doc="That of the fastest leptons.",
    )
    heading = Choice("Direction", {1: "Along the field", -1: "Against it"}, doc="In which the leptons move.")

    tabs: ClassVar = {
        "scattering": Tab(
            "Scattering",
            spectrum,
            beside=(scattered, free_path),
            summary="Leptons that move along the field smear each line out, but never beyond its cut-off.",
            formula=r"\langle\sigma\rangle = \int d p_z\,f\,(1 - v\cos\theta)\,\sigma, \qquad "
            r"f \propto \exp(-E/kT), \qquad \omega\sin\theta = E_0 - 1 \;\;\text{at a cut-off}",
            symbols=_SYMBOLS,
            graphs=feynman.thermal_scattering,
            explanation="Only motion along the field shifts a line, so it is sharpest at 90°. No lepton sees "
            "a photon softer than ω sinθ, so above the cut-off none resonates.",
            first=("b", "theta", "kT", "drift"),
            photons=(ellipse.INCOMING, Ray(outgoing=True, symbol="θ′")),
            controls={
                "Field": ("b",),
                "Photon": ("theta", "omega", "mode", "ellipticity"),
                "Plasma": ("kT", "drift", "density", "levels", "particle"),
                "Plot": ("x", "lines"),
                "Method": ("rtol",),
            },
        ),
        "non-thermal": Tab(
            "Non-thermal",
            population_spectrum,
            beside=(population, population_path),
            summary="Over a wide range of energies, some fast lepton sees the photon on a line.",
            formula=r"\langle\sigma\rangle = \int d p_z\,f\,(1 - v\cos\theta)\,\sigma, \qquad "
            r"f \propto |p_z|^{-s} \;\;\text{or your own}",
            symbols=_SYMBOLS | {"s": "index of the power law"},
            graphs=lambda p: feynman.thermal_scattering(p.but(levels="lowest")),
            explanation="The few leptons that resonate do nearly all of the scattering, so the spectrum maps "
            "their distribution. Its steps are the lines of the slowest and the fastest.",
            first=("b", "theta", "leptons", "distribution"),
            photons=(ellipse.INCOMING,),
            controls={
                "Field": ("b",),
                "Power law": _POWER_LAW,
                "Photon": ("theta", "omega", "mode", "ellipticity"),
                "Plasma": ("leptons", "distribution", "density", "particle"),
                "Plot": ("versus", "lines"),
                "Method": ("rtol",),
            },
        ),
        "emission": Tab(
            "Emission",
            emission,
            beside=(line_absorption,),
            summary="With its levels filled thermally, a plasma emits in the lines in which it absorbs.",
            formula=r"\frac{d\Gamma}{d\omega\,d\cos\theta} = \frac{\omega^2}{4\pi^2}\,\exp(-\omega/kT)\,"
            r"\langle\sigma\rangle",
            symbols=_SYMBOLS | {r"\sigma": "cross section of absorption"},
            graphs=feynman.thermal_lines,
            explanation="This is Kirchhoff's law, per lepton and for a plasma at rest. The lines have no "
            "width of their own here, so each pair of levels ends in a spike at its cut-off.",
            first=("b", "theta", "kT", "drift"),
            photons=(Ray("theta", outgoing=True, ellipticity="ellipticity"),),
            controls={
                "Field": ("b",),
                "Photon": ("theta", "ellipticity"),
                "Plasma": ("kT", "drift", "particle"),
                "Plot": ("lines",),
            },
        ),
        "rosseland": Tab(
            "Rosseland means",
            rosseland,
            summary="Heat leaks out in the X mode, so a strong field makes a cool plasma transparent.",
            formula=r"\frac{1}{\kappa} = \frac{15}{4\pi^4}\int d x\,\frac{x^4\exp x}{(\exp x - 1)^2}"
            r"\int_0^1 d\cos\theta\;s\;\frac12\sum_{\mathrm{modes}}\frac{1}{\langle\sigma\rangle}",
            symbols={
                r"\kappa": "Rosseland mean of scattering, per lepton",
                "x": "ω/kT",
                "s": "3 cos²θ for a flux along the field, and (3/2) sin²θ across it",
            },
            graphs=feynman.cool_scattering,
            explanation="The mean is ruled by the photons that get furthest. It counts scattering alone, by "
            "leptons on the lowest level and in the two linear modes, and is computed to 1%.",
            controls={"Field": ("b",)},
        ),
    }

    def disabled(self) -> dict[str, str]:
        if self.leptons == "file":
            return super().disabled() | dict.fromkeys(_POWER_LAW, "The leptons come from your file.")
        return super().disabled() | {"distribution": "The leptons have a power law."}
