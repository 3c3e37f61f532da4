"""Answers that are numbers: how they are typed, and which are right."""

import pytest
from scipy import constants

from dashboard.lessons.numbers import AnswerUnit, RightNumber

THOMSON_CM2 = 1e4 * constants.value("Thomson cross section")
MC2_JOULE = constants.m_e * constants.c**2


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        *(("keV", typed, 36.5) for typed in ("36.5", "36,5", "36,5 kev", "0.0365 MeV", "36 500 eV")),
        *(("keV", typed, 36.5) for typed in ("ω = 36.5 keV.", "≈36.5", "about 36.5 keV", " 3.65e1keV ")),
        ("keV", "0.1 mc^2", 0.1 * MC2_JOULE / constants.e / 1e3),
        ("G", "3,2×10ˆ8 T", 3.2e12),
        ("B_Q", "4.414e13 G", 0.999999),
        ("σT", "1 barn", 1e-24 / THOMSON_CM2),
        ("cm²/sr", "2 sigmaT/sr", 2 * THOMSON_CM2),
        ("s⁻¹", "3e16/s", 3e16),
        ("s^-1", "3e16 1/s", 3e16),
        ("s⁻¹", "1 mc²/hbar", MC2_JOULE / constants.hbar),
        ("fs", "1.7e-17 s", 0.017),
        ("s", "1 ħ/mc²", constants.hbar / MC2_JOULE),
        ("mm", "0.11 cm", 1.1),
        ("mc", "511 keV", 1.000002),
        ("°", "1 rad", 57.29578),
        ("MK", "5e7 K", 50),
        ("%", "94", 94),
        ("", "94 %", 0.94),
        ("", "22 times", 22),
        ("", "−4/3", -4 / 3),
    ],
)
def test_any_unit_that_fits_is_taken(unit, typed, value):
    assert AnswerUnit(unit).read(typed) == pytest.approx(value, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("unit", "typed", "cause"),
    [
        ("G", "37 keV", "it is an energy, and the answer is a magnetic field. Try G, T"),
        ("keV", "3 furlongs", "its unit is unknown, and the answer is an energy"),
        ("", "3 cm", "it is a length, and the answer is a plain number. Leave the unit out"),
        ("keV", "1,500", "could mean 1500 or 1.500"),
        ("keV", "5 mev", "could mean MeV or meV"),
        ("eV", "1e305 TeV", "not a finite number"),
        *(("keV", typed, "not a number") for typed in ("", "keV", "30-40", "30 40", "<b>")),
        ("keV", "30 keV or 40 keV", "its unit is unknown"),
        ("", "1/0", "its unit is unknown"),
    ],
)
def test_what_is_no_answer_is_refused_with_the_cause(unit, typed, cause):
    with pytest.raises(ValueError, match=cause):
        AnswerUnit(unit).read(typed)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_tolerance_is_relative_and_holds_its_ends(sign):
    right = RightNumber(sign * 3e-20, 0.1)
    admitted = [right.admits(sign * each) for each in (2.69e-20, 2.7e-20, 3.3e-20, 3.31e-20, -3e-20, 0)]
    assert admitted == [False, True, True, False, False, False]
