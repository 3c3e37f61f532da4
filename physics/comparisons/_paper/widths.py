"""Section IV A: the widths of the levels, and how they enter the propagator."""

from collections.abc import Iterator

import numpy as np

from physics import SPINS, Electron, Photon, absorption, compton, estimates, self_energy, synchrotron
from physics.comparisons._comparison import Array
from physics.comparisons._paper.claim import Check, Claim, Setting, Settings, Sides
from physics.comparisons._paper.measures import cyclotron_lines, deviations

_FIELDS = (1e-3, 100.0)
_SPIN_NAMES = ("spin −1", "spin +1")
_REGULATORS = {"mass": "mass shift", "energy": "energy shift", "running": "running width"}
_AREA_TOLERANCE = 0.02  # scattering into level 1 opens at the line, and adds 1% at b = 10
_WIDTHS_SHOWN = 2.5


def _widths(b: Array, at: Settings) -> Sides:
    return [(synchrotron.rate(b, Electron(at.n, s)), self_energy.rate(b, Electron(at.n, s))) for s in SPINS]


def _round_the_line(at: Settings) -> tuple[float, float]:
    line = at.b, Electron(), 0.0, 1
    centre, width = absorption.line_energy(*line), absorption.line_width(*line, spin_final=-1)
    return float(centre - _WIDTHS_SHOWN * width), float(centre + _WIDTHS_SHOWN * width)


def _line_shapes(omega: Array, at: Settings) -> Sides:
    collision = at.b, Electron(), Photon(omega, 0.0)
    absorbed = absorption.cross_section(*collision, profile="lorentz")
    return [(compton.cross_section(*collision, regulator=name, rtol=1e-4), absorbed) for name in _REGULATORS]


def _area_checks(at: Settings) -> Iterator[Check]:
    line = at.b, Electron(), 0.0, 1
    for name, words in _REGULATORS.items():
        ratio = estimates.line_area(*line, regulator=name, rtol=1e-4).value / absorption.line_strength(*line)
        yield Check(f"Area ratio, {words}", float(ratio), 1, _AREA_TOLERANCE, counts=name == "mass")


CLAIMS = (
    Claim(
        name="widths",
        title="Two routes give the same width",
        section="IV A",
        place="Fig. 5 and App. C",
        statement="On the mass shell, the imaginary part of the self-energy gives a level the same width as "
        "its synchrotron radiation does, for either spin. This is the paper's one plot.",
        equation=r"\Gamma = -\frac{1}{E}\,\mathrm{Im}\,(\bar u\,\Sigma\,u) = \Gamma_\mathrm{SR}",
        remark="The self-energy is the paper's App. C as printed, and shares no vertex with the rate of "
        "emission. We compute both anew, and took no number from the figure. The paper shows n = 1.",
        settings={"n": Setting(1, 1, 20)},
        x_quantity="b",
        y_quantity="rate",
        channels=_SPIN_NAMES,
        _span=_FIELDS,
        _sides=_widths,
        _checks=lambda at: deviations(_SPIN_NAMES, _widths(np.geomspace(*_FIELDS, 26), at)),
    ),
    Claim(
        name="mass-shift",
        title="The width belongs in the mass",
        section="IV A",
        place="Eqs. (66) and (67)",
        statement="The self-energy moves the propagator's pole, so the decay rate should shift the "
        "electron's mass, and not its energy as is customary.",
        equation=r"m \to m - \frac{i\,\Gamma}{2}",
        remark="We divide the line's area by its absorption strength, which needs no width. With Γ the "
        "level's rate at rest, as we read the paper, the mass shift makes the line too narrow and its area "
        "too large, by E₀ = √(1 + 2b). With E₀Γ/m in the mass, both shifts would agree. The photon travels "
        "along B.",
        settings={"b": Setting(1.0, 0.01, 10)},
        x_quantity="omega",
        y_quantity="cross section",
        channels=tuple(_REGULATORS.values()),
        _span=_round_the_line,
        _sides=_line_shapes,
        _checks=_area_checks,
        _features=lambda at: cyclotron_lines(at.b, 0.0, _round_the_line(at)[1]),
    ),
)
