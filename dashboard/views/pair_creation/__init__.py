"""Pair creation by one photon, by two, and by a lepton."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Ray, Switch, Tab, Values
from dashboard.model.quantities import ANGLE, AZIMUTH, ENERGY, LEVEL
from dashboard.views.pair_creation.births import born_levels, why_no_pairs
from dashboard.views.pair_creation.one_photon import birth_levels, birth_spectrum, sawtooth
from dashboard.views.pair_creation.trident import trident
from dashboard.views.pair_creation.two_photon import by_angle, by_azimuth, two_photon
from dashboard.views.shared import controls, events, feynman
from dashboard.views.shared.paths import shown_as


def _levels_shown(default: int, most: int) -> Number:
    doc = "The plot ends when this level has opened."
    return Number(
        default, LEVEL.called("levels shown", "N", "N"), (1, most), whole=True, span=(1, most // 10), doc=doc
    )


def _energy(index: str, subscript: str, default: float, doc: str) -> Number:
    quantity = ENERGY.called("energy", f"ω{subscript}", rf"\omega_{index}")
    return Number(default, quantity, (1e-7, 1e4), log=True, span=(0.01, 100), doc=doc)


def _angle(index: str, subscript: str, default: float) -> Number:
    quantity = ANGLE.called("angle", f"θ{subscript}", rf"\theta_{index}")
    return Number(default, quantity, (0, 180), doc="0° is along the field, 90° across it.")


class PairCreation(controls.MethodPage, events.EventsPage):
    slug, title, order = "pair-creation", "Pair creation", 60
    group = "Pairs"

    x = Along({"omega": "Energy ω", "b": "Field b", "theta": "Angle θ"}, picks=True)
    omega = Number(2.84, ENERGY, (1e-7, 1e6), log=True, span=(1, 100), doc="The energy of the photon.")
    theta = controls.angle(90)
    mode = controls.mode()
    split = Choice(
        "Curves",
        {"mode": "Photon's mode", "level": "Electron's level", "spin": "Spins of the pair"},
        doc="How the rate is taken apart.",
    )
    shown = shown_as()
    levels = _levels_shown(14, 2000)

    pair_x = Along(
        {
            "omega_1": "Energy ω₁",
            "b": "Field b",
            "theta_1": "Angle θ₁",
            "theta_2": "Angle θ₂",
            "delta_phi": "Azimuth Δφ",
        },
        picks=True,
    )
    omega_1 = _energy("1", "₁", 1.17, "The energy of photon 1.")
    theta_1 = _angle("1", "₁", 30)
    mode_1 = controls.mode()
    equal = Switch("Same energy as photon 1", True, doc="Switch off to give photon 2 its own.")
    omega_2 = _energy("2", "₂", 1.17, "The energy of photon 2.")
    theta_2 = _angle("2", "₂", 150)
    delta_phi = Number(180, AZIMUTH, (0, 360), doc="Round the field, from photon 1; 180° is opposite.")
    mode_2 = controls.mode()
    pair_split = Choice(
        "Curves",
        {"mode": "Modes of both photons", "total": "Total"},
        doc="An open mode is averaged in the total.",
    )
    pair_levels = _levels_shown(6, 400)

    trident_x = Along({"b": "Field b", "n": "Level n"}, picks=True)
    n = controls.level(3, 1, 16, "The level of the electron that decays.")
    spin = controls.spin()

    tabs: ClassVar = {
        "one-photon": Tab(
            "One photon",
            sawtooth,
            beside=(birth_levels, birth_spectrum),
            summary="The field lets a single photon make a pair. Each peak is a new pair of Landau levels.",
            formula=r"\Gamma = \frac{\alpha b}{\omega} \sum_{\mathrm{levels,\ spins},\ \pm p_z} "
            r"\frac{|J|^2}{|v_- - v_+|}, \qquad \omega\sin\theta > \sqrt{1 + 2n_-b} + \sqrt{1 + 2n_+b}",
            graphs=feynman.one_photon_pair,
            explanation="At a threshold the electron and the positron move together, so the rate diverges as "
            "one over a square root. A peak has no true height: it is drawn up to a third of a pixel from "
            "its threshold, and grows as you zoom. Hover over a tick at the foot to read its levels.",
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "mode"),
                "Plot": ("x", "split", "shown", "levels"),
            },
            first=("b", "omega", "theta", "mode"),
            photons=(Ray("theta", "mode"),),
        ),
        "two-photon": Tab(
            "Two photons",
            two_photon,
            beside=(by_angle, by_azimuth),
            summary="Two photons make a pair. The field makes a sawtooth of Breit–Wheeler’s cross section.",
            formula=r"\sigma = \frac{2\pi\alpha^2 b}{\omega_1\omega_2\,(1 - \cos\theta_{12})} "
            r"\sum_{\mathrm{levels,\ spins},\ \pm p_z} \frac{|M|^2}{|v_- - v_+|}",
            graphs=feynman.two_photon_pair,
            explanation="Two levels open when (ω₁ + ω₂)² − (ω₁cosθ₁ + ω₂cosθ₂)² passes the square of their "
            "summed energies. The field takes up momentum across it, so Δφ moves no threshold. The flux "
            "1 − cosθ₁₂ vanishes for parallel photons, and their cross section is infinite.",
            controls={
                "Field": ("b",),
                "Photon 1": ("omega_1", "theta_1", "mode_1"),
                "Photon 2": ("equal", "omega_2", "theta_2", "delta_phi", "mode_2"),
                "Plot": ("pair_x", "pair_split", "pair_levels"),
                "Method": controls.METHOD,
            },
            first=("b", "omega_1", "theta_1", "theta_2"),
            photons=(
                Ray("theta_1", "mode_1", symbol="θ₁"),
                Ray("theta_2", "mode_2", azimuth="delta_phi", symbol="θ₂"),
            ),
        ),
        "trident": Tab(
            "Trident",
            trident,
            summary="An electron on a high level falls, and makes a pair. The photon between is nearly "
            "always real.",
            formula=r"\Gamma = \frac{\alpha^2 b^2}{\pi} \sum_{\mathrm{levels,\ spins}} \int d p_z\,"
            r"\frac{W}{|v_- - v_+|}, \qquad E_0 > 3",
            symbols={"W": "squared amplitude of both diagrams"},
            graphs=feynman.trident,
            explanation="In a field without end, every synchrotron photon above its threshold makes a pair. "
            "That is nearly all of the trident rate, so a simulation that has both of those steps should "
            "add only the difference, which is shown below.",
            controls={"Field": ("b",), "Electron": ("n", "spin"), "Plot": ("trident_x",)},
        ),
        "events": Tab(
            "See it happen",
            born_levels,
            summary="Photons make pairs one by one, on random levels. Together they make the exact curve.",
            formula=events.FORMULA,
            symbols=events.SYMBOLS,
            graphs=feynman.one_photon_pair,
            explanation=f"{events.HOW_DRAWN} The positron's level has the same distribution.",
            controls={**events.GROUP, "Field": ("b",), "Photon": ("omega", "theta", "mode")},
            first=("count", "b", "omega", "theta"),
            photons=(Ray("theta", "mode"),),
        ),
    }

    def why_no_events(self, p: Values) -> str:
        return why_no_pairs(p)

    def disabled(self) -> dict[str, str]:
        return super().disabled() | ({"omega_2": "It follows photon 1."} if self.equal else {})
