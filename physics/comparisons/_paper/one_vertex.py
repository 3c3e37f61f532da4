"""Section III: the processes with one photon."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from physics import (
    SPINS,
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    kinematics,
    pair_creation,
    published,
    synchrotron,
)
from physics.comparisons._comparison import Array
from physics.comparisons._paper.claim import Check, Claim, Feature, Setting, Settings, Sides
from physics.comparisons._paper.measures import (
    FIELDS,
    MODERATE,
    STRONGEST,
    angle,
    closing_levels,
    deviation,
    deviations,
    power_law,
    slope,
)

_MOMENTA = (-30.0, 30.0)
_STEPS, _STEP = np.linspace(-6, 6, 81, retstep=True)
_PAIR_ENERGIES, _PAIR_MOMENTA = (1.8, 6.0), (0.01, 2.0)
_LINES = 12


def _emitted(b: float, spin: int, pz: Array) -> Array:
    """The differential rate, integrated in the moving frame.

    The rule is the trapezoid in t, where the photon's rapidity less the lepton's is sinh(t)/E₀.
    """
    rest = kinematics.rest_energy(b, 1)
    rapidity = np.arcsinh(pz / rest)[:, None] + np.sinh(_STEPS) / rest
    theta = 2 * np.arctan(np.exp(-rapidity))
    per_cosine = synchrotron.differential_rate(b, Electron(1, spin, pz[:, None]), theta)
    return (per_cosine * np.sin(theta) ** 2) @ (np.cosh(_STEPS) * _STEP / rest)


def _moving_level(pz: Array, at: Settings) -> Sides:
    return [(_emitted(at.b, spin, pz), published.first_level_width(at.b, spin, pz=pz)) for spin in SPINS]


def _moving_level_checks(at: Settings) -> Iterator[Check]:
    pz, rest = np.array([0, -30, -1, 0.3, 3, 30]), kinematics.rest_energy(at.b, 1)
    ours, theirs = np.array(list(_moving_level(pz, at))).transpose(1, 0, 2)
    yield Check("Deviation from Γ(0) E₀/E", deviation(ours, ours[:, :1] * rest / np.hypot(rest, pz)))
    yield Check("Deviation from Herold et al.", deviation(ours, theirs))


def _creation_rate(at: Settings, mode: str, b: Array) -> Array:
    return np.asarray(pair_creation.one_photon_rate(b, Photon(at.omega, np.pi / 2, mode)))


def _creation(b: Array, at: Settings) -> Sides:
    return power_law(b, partial(_creation_rate, at, "O"), 1), (_creation_rate(at, "X", b), np.nan)


def _creation_checks(at: Settings) -> Iterator[Check]:
    for mode, fields in (("O", STRONGEST), ("O", MODERATE), ("X", STRONGEST)):
        yield slope(mode, partial(_creation_rate, at, mode), fields, 1)


def _lowest_pair(omega: Array, at: Settings) -> Sides:
    ours = pair_creation.one_photon_rate(at.b, Photon(omega, np.pi / 2, "O"), n_electron=0, n_positron=0)
    yield ours, published.lowest_level_pair_creation(at.b, omega, np.pi / 2, "O")


def _annihilated(pz: Array | float, b: Array | float) -> Array:
    return np.asarray(annihilation.one_photon_cross_section(b, Electron(pz=pz), Positron(pz=-pz)))


def _lowest_annihilation(pz: Array, at: Settings) -> Sides:
    yield _annihilated(pz, at.b), published.lowest_level_annihilation(at.b, pz, -pz)


def _line_energies(levels: Array, at: Settings) -> Sides:
    ours = [absorption.line_energy(at.b, Electron(at.n), at.theta, n) for n in levels.tolist()]
    rest, gap = np.sqrt(1 + 2 * at.n * at.b), 2 * at.b * (levels - at.n)
    yield ours, gap / (rest + np.sqrt(rest**2 + gap * np.sin(at.theta) ** 2))


def _line_checks(at: Settings) -> Iterator[Check]:
    levels = at.n + np.arange(1, _LINES + 1)
    ((omega, _),) = np.array(list(_line_energies(levels, at)))
    n_ssa = ((omega * np.sin(at.theta)) ** 2 + 2 * omega * np.sqrt(1 + 2 * at.n * at.b)) / (2 * at.b) + at.n
    yield Check(f"Distance from a whole number, worst of {_LINES} lines", float(np.abs(n_ssa - levels).max()))


CLAIMS = (
    Claim(
        name="moving-level",
        title="A moving level decays more slowly",
        section="III A",
        place="Eqs. (56) and (57)",
        statement="Motion along the field only slows a level's clock. The rate at rest is the one that "
        "Herold, Ruder & Wunner found in 1982.",
        equation=r"\Gamma(p_z) = \frac{E_0}{E}\,\Gamma(0)",
        remark="We integrate the light of a moving electron on n = 1 over all directions, in the frame in "
        "which it moves. The formula is in its customary form, which we have not checked against the "
        "original paper.",
        settings={"b": Setting(1.0, 1e-3, 100)},
        x_quantity="pz",
        y_quantity="rate",
        channels=("spin −1", "spin +1"),
        _span=_MOMENTA,
        _sides=_moving_level,
        _checks=_moving_level_checks,
    ),
    Claim(
        name="one-photon-creation",
        title="One-photon pair creation grows as b",
        section="III B",
        place="Eq. (59)",
        statement="The pair's phase space brings one factor of b more than synchrotron radiation has, so a "
        "strong field makes pairs faster.",
        equation=r"\Gamma \propto b",
        remark="The slope is d ln Γ/d ln b, for a photon across the field. The amplitude depends on b too, "
        "by exp(−ω²/2b), so the law needs b ≫ ω²/2. An X photon must put one lepton on n = 1, which a "
        "strong field moves out of reach.",
        settings={"omega": Setting(3.0, 2.1, 5)},
        x_quantity="b",
        y_quantity="rate",
        channels=("O", "X"),
        _span=FIELDS,
        _sides=_creation,
        _checks=_creation_checks,
        _features=lambda at: closing_levels(at.omega),
    ),
    Claim(
        name="lowest-pair",
        title="Pairs on the lowest level: the known rate",
        section="III B",
        place="after Eq. (60)",
        statement="With both leptons on level 0, the rate of one-photon pair creation is the one known "
        "before, as in Kostenko & Thompson 2018.",
        equation=r"\Gamma = \frac{4\alpha b\,\exp(-\omega^2/2b)}{\omega^2\sqrt{\omega^2 - 4}}",
        remark="The photon is in the O mode and travels across the field. The formula is in its customary "
        "form, which we have not checked against the original paper.",
        settings={"b": Setting(10.0, 0.3, 300)},
        x_quantity="omega",
        y_quantity="rate",
        channels=("O",),
        _span=_PAIR_ENERGIES,
        _sides=_lowest_pair,
        _checks=lambda at: deviations([""], _lowest_pair(np.linspace(*_PAIR_ENERGIES, 30), at)),
        _features=lambda at: [Feature(2.0, "pair threshold", "threshold")],
    ),
    Claim(
        name="one-photon-annihilation",
        title="One-photon annihilation falls as 1/b",
        section="III C",
        place="Eq. (62)",
        statement="Averaging over the two guiding centres brings a factor 1/b, so a strong field suppresses "
        "annihilation into one photon.",
        equation=r"\sigma \propto 1/b",
        remark="The slope is d ln σ/d ln b, for a pair on level 0 with opposite momenta. The amplitude adds "
        "exp(−2E²/b), so the cross section first rises, up to b = 2E², and the law holds well above that.",
        settings={"pz": Setting(0.5, *_PAIR_MOMENTA)},
        x_quantity="b",
        y_quantity="cross section",
        channels=("one photon",),
        _span=FIELDS,
        _sides=lambda b, at: [power_law(b, partial(_annihilated, at.pz), -1)],
        _checks=lambda at: [
            slope("", partial(_annihilated, at.pz), each, -1) for each in (STRONGEST, MODERATE)
        ],
    ),
    Claim(
        name="lowest-annihilation",
        title="Annihilation on the lowest level: the known result",
        section="III C",
        place="after Eq. (62)",
        statement="With both leptons on level 0, the cross section of one-photon annihilation is the one "
        "known since Wunner 1979.",
        equation=r"\sigma = \frac{3\pi\,\exp(-2E^2/b)}{4\alpha b\,E\,p_z}",
        remark="The leptons have opposite momenta, and σ is in units of σT. The formula is in its customary "
        "form, which we have not checked against the original paper.",
        settings={"b": Setting(10.0, 0.3, 300)},
        x_quantity="pz",
        y_quantity="cross section",
        channels=("one photon",),
        _span=_PAIR_MOMENTA,
        _sides=_lowest_annihilation,
        _checks=lambda at: deviations([""], _lowest_annihilation(np.geomspace(*_PAIR_MOMENTA, 30), at)),
    ),
    Claim(
        name="absorption",
        title="Absorption needs a whole level",
        section="III D",
        place="Eqs. (64) and (65)",
        statement="A lepton can swallow a photon only if that lands it on a level: the number that energy "
        "and momentum give must be whole.",
        equation=r"n' = n + \frac{\omega^2\sin^2\theta + 2\omega\sqrt{1 + 2nb}}{2b}",
        remark="We put the energies of the library's lines, for an electron at rest, into the paper's "
        "formula. The paper leaves each line a δ function, and the page on absorption gives it its natural "
        "width.",
        settings={"b": Setting(0.1, 1e-3, 100), "theta": angle(60, 1, 179), "n": Setting(0, 0, 10)},
        x_quantity="n_final",
        y_quantity="omega",
        channels=("lines",),
        _span=lambda at: (at.n + 1, at.n + _LINES),
        _sides=_line_energies,
        _checks=_line_checks,
    ),
)
