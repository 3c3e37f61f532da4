"""The Landau states themselves: their energies, their size, and what a photon makes of them."""

from typing import ClassVar

from dashboard.model import Number, Ray, Tab, Values
from dashboard.model.quantities import ENERGY, MOMENTUM, NUMBER
from dashboard.views.landau.levels import absorbed, dispersion, spins
from dashboard.views.landau.overlaps import final_levels, harmonics, overlap
from dashboard.views.landau.size import density, lengths
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.feynman import graphs, particles


def _absorption(p: Values) -> graphs.Graphs:
    return graphs.absorption(
        particles.lepton(p.particle, p.n), particles.final(p.particle), particles.photon()
    )


class Landau(controls.LeptonPage):
    slug, title, order = "landau", "Landau levels", 16
    heads_menu = True

    n = controls.level(0, highest=100, span=(0, 30))
    pz = Number(0.0, MOMENTUM, (-10, 10), span=(-2, 2), doc="The lepton's motion along the field.")
    omega = Number(0.187, ENERGY, (1e-8, 1e3), log=True, span=(0.003, 30), doc="The energy of the photon.")
    theta = controls.angle(60)
    band = Number(
        0.06,
        NUMBER.called("bandwidth", "Δω/ω", r"\Delta\omega/\omega"),
        (0, 0.3),
        doc="The light's spread in energy. With none, it must hit a level within the level's own width.",
    )

    tabs: ClassVar = {
        "levels": Tab(
            "Energies",
            dispersion,
            beside=(spins, absorbed),
            summary="Motion across the field comes in steps. A photon is absorbed only if it lands on one.",
            formula=r"E = \sqrt{1 + 2nb + p_z^2}, \qquad (p_z,\,E) \to (p_z + \omega\cos\theta,\;E + \omega)",
            graphs=_absorption,
            explanation="The field takes up any momentum across itself, so only energy and pz must match. An "
            "orbit alone would have n = ½, 1½, …, and the spin adds or takes away ½. So each level holds two "
            "states, but the lowest only one, whose energy does not depend on the field.",
            first=("b", "omega", "theta", "n"),
            photons=(Ray("theta"),),
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "band"),
                "Lepton": ("n", "particle", "pz"),
            },
        ),
        "size": Tab(
            "Size",
            density,
            beside=(lengths,),
            summary="A state is a few magnetic lengths wide. A much longer wave sees it as a point.",
            formula=r"\psi^\dagger\psi = \frac{\sqrt{b}}{2}\left[\left(1 + \frac{s}{E_0}\right)\phi_{n-1}^2"
            r" + \left(1 - \frac{s}{E_0}\right)\phi_n^2\right]",
            symbols={
                r"\psi": "Dirac wave function; an electron's is shown",
                r"\dagger": "Hermitian conjugate",
                r"\phi": "oscillator function of x√b",
                "s": "spin, −1 or +1",
            },
            graphs=feynman.landau_state,
            explanation="In the paper's gauge a state is confined along x, and is a plane wave along y and "
            "z. It does not matter how fast it moves along the field. The magnetic length is 1/√b in units "
            "of ħ/mc, and a classical orbit has √(2n) times that radius.",
            first=("b", "n", "omega", "theta"),
            photons=(Ray("theta"),),
            controls={"Field": ("b",), "Lepton": ("n", "particle"), "Photon": ("omega", "theta")},
        ),
        "overlap": Tab(
            "Overlap",
            overlap,
            beside=(final_levels, harmonics),
            summary="A photon kicks the orbit sideways. From ω sinθ ≈ √b on, that changes its level.",
            formula=r"I^2 = \frac{n!}{n'!}\,x^{n' - n}\exp(-x)\,\left[L_n^{n' - n}(x)\right]^2, \qquad "
            r"x = \frac{k_\perp^2}{2b}",
            symbols={
                "I": "overlap; here n′ ≥ n",
                "L": "Laguerre polynomial",
                "x": "mean rise of the level",
                r"k_\perp": "momentum across the field, ω sinθ",
            },
            graphs=lambda p: _absorption(p.but(particle="electron")),
            explanation="Every vertex is made of these overlaps. The photon's polarisation lifts the lepton "
            "by one level, and the kick must do the rest. So the harmonics are weak in a weak field, and "
            "missing along it. The lowest level is enough only while x is small.",
            first=("b", "n", "omega", "theta"),
            photons=(Ray("theta"),),
            controls={"Field": ("b",), "Lepton": ("n",), "Photon": ("omega", "theta")},
        ),
    }
