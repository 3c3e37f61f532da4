"""Annihilation into one photon and into two."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Ray, Tab
from dashboard.model.quantities import ENERGY, MOMENTUM
from dashboard.views.annihilation.plots import crossover, photon_pattern, photon_spectrum
from dashboard.views.shared import controls, feynman

LEAST_ENERGY = ENERGY.called("softest photon", "ωmin", r"\omega_\mathrm{min}")


class Annihilation(controls.MethodPage):
    slug, title, order = "annihilation", "Annihilation", 70
    group = "Pairs"

    x = Along({"b": "Field b", "pz": "Momentum pz", "omega_min": "Softest photon"}, picks=True)
    pz = Number(
        0.3, MOMENTUM, (1e-6, 1e3), log=True, span=(0.01, 30), doc="The electron's; the positron has −pz."
    )
    omega_min = Number(
        0.01,
        LEAST_ENERGY,
        (1e-7, 100),
        log=True,
        span=(1e-5, 0.5),
        doc="With a softer second photon, it counts as one.",
    )
    split = Choice(
        "Curves", {"process": "One and two photons", "mode": "Polarisation"}, doc="How each is taken apart."
    )
    drawn = controls.drawn()
    n_electron = controls.level(0, 0, 10, "The electron's level; 0 is the ground state.")
    spin_electron = controls.spin()
    n_positron = controls.level(0, 0, 10, "The positron's level; 0 is the ground state.")
    spin_positron = controls.spin()
    rtol = controls.tolerance(1e-3)

    tabs: ClassVar = {
        "crossover": Tab(
            "Crossover",
            crossover,
            beside=(photon_spectrum, photon_pattern),
            summary="A free pair makes two photons. In a strong field one is enough.",
            formula=r"\sigma_{1\gamma} = \frac{4\pi^2\alpha\,|J|^2}{b\,|v_- - v_+|}, \qquad "
            r"\frac{d\sigma_{2\gamma}}{d\omega\,d\cos\theta\,d\Delta\varphi} = "
            r"\frac{\alpha^2\,\omega\,|M|^2}{2b\,|v_- - v_+|}",
            graphs=feynman.annihilation,
            explanation="The leptons meet head-on along the field, and a boost along it changes no total. "
            "The two-photon total grows as ln(1/ωmin), because one-photon annihilation can always add a soft "
            "photon. The spectrum and the direction follow one photon of the two, and each "
            "integrates to that total.",
            controls={
                "Field": ("b",),
                "Pair": ("pz", "omega_min"),
                "Plot": ("x", "split", "drawn"),
                "Electron": ("n_electron", "spin_electron"),
                "Positron": ("n_positron", "spin_positron"),
                "Method": controls.METHOD,
            },
            first=("b", "pz", "omega_min", "x"),
            symbols={r"\theta": "angle of one photon to the field", r"\omega": "its energy"},
            photons=(Ray(outgoing=True),),
        )
    }

    def disabled(self) -> dict[str, str]:
        reasons = super().disabled()
        for name, spin in (("electron", "−1"), ("positron", "+1")):
            if self.value(f"n_{name}") == 0:
                reasons[f"spin_{name}"] = f"On n = 0 the spin is always {spin}."
        return reasons
