"""Sections IV C and IV D: pairs and two photons."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from physics import Electron, Photon, Positron, annihilation, pair_creation
from physics.comparisons._comparison import Array
from physics.comparisons._paper.claim import Check, Claim, Setting, Settings, Sides
from physics.comparisons._paper.measures import (
    FIELDS,
    MODERATE,
    STRONGEST,
    angle,
    closing_levels,
    power_law,
    slope,
)

_BEAMS = ("O + O", "O + X", "X + X", "along B")


def _created(at: Settings, beams: str, b: Array) -> Array:
    theta, modes = (0.0, (None, None)) if beams == "along B" else (at.theta, beams.split(" + "))
    head_on = Photon(at.omega, theta, modes[0]), Photon(at.omega, np.pi - theta, modes[1], np.pi)
    return np.asarray(pair_creation.two_photon_cross_section(b, *head_on))


def _creation(b: Array, at: Settings) -> Sides:
    yield power_law(b, partial(_created, at, _BEAMS[0]), 1)
    yield from ((_created(at, beams, b), np.nan) for beams in _BEAMS[1:])


def _creation_checks(at: Settings) -> Iterator[Check]:
    return (slope(beams, partial(_created, at, beams), STRONGEST, 1) for beams in _BEAMS)


def _annihilated(at: Settings, b: Array) -> Array:
    pair = Electron(pz=at.pz), Positron(pz=-at.pz)
    return np.asarray(annihilation.two_photon_cross_section(b, *pair, omega_min=at.omega_min, rtol=1e-3))


CLAIMS = (
    Claim(
        name="two-photon-creation",
        title="Two-photon pair creation grows as b",
        section="IV C",
        place="Eq. (108)",
        statement="As with one photon, the pair's phase space brings a factor b that Compton scattering "
        "lacks, so a strong field amplifies the cross section.",
        equation=r"\sigma \propto b",
        remark="The slope is d ln σ/d ln b, for equal photons that meet head-on. The paper's factor b is "
        "always there. But a photon with no electric field along B needs an excited virtual level, and that "
        "costs 1/b² or more.",
        settings={"omega": Setting(1.5, 1.1, 1.9), "theta": angle(60, 10, 90)},
        x_quantity="b",
        y_quantity="cross section",
        channels=_BEAMS,
        _span=FIELDS,
        _sides=_creation,
        _checks=_creation_checks,
        _features=lambda at: closing_levels(2 * at.omega),
    ),
    Claim(
        name="two-photon-annihilation",
        title="Two-photon annihilation falls as 1/b",
        section="IV D",
        place="Eq. (110)",
        statement="Annihilation into two photons has a factor 1/b that Compton scattering lacks, so a strong "
        "field suppresses it.",
        equation=r"\sigma \propto 1/b",
        remark="The slope is d ln σ/d ln b, for a pair on level 0 with opposite momenta. The law needs b ≫ "
        "2E². Our total also needs a least photon energy: a soft photon can join any one-photon "
        "annihilation, so without one it diverges, as a logarithm.",
        settings={"pz": Setting(0.5, 0.05, 2), "omega_min": Setting(0.01, 1e-4, 0.3)},
        x_quantity="b",
        y_quantity="cross section",
        channels=("two photons",),
        _span=FIELDS,
        _sides=lambda b, at: [power_law(b, partial(_annihilated, at), -1)],
        _checks=lambda at: [slope("", partial(_annihilated, at), each, -1) for each in (STRONGEST, MODERATE)],
    ),
)
