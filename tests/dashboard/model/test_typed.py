"""What a box takes."""

import pytest
from scipy import constants

from dashboard.model import Settings
from dashboard.model.lists import read_list
from dashboard.model.quantities import (
    ANGLE,
    CROSS_SECTION,
    ENERGY,
    FIELD,
    LEVEL,
    MOMENTUM,
    TEMPERATURE,
    pretty,
)
from dashboard.model.typed import read_amount, read_number

KEV, GAUSS = 510.99895, 4.414005e13


@pytest.mark.parametrize(
    "text",
    [
        "3×10^12",
        "3x10^12",
        "3 * 10**12",
        "3·10¹²",
        "3 X 10^{12}",
        "3e12",
        "3E+12",
        "0,3×10^(13)",
        " +30e11 ",
        "3000e9",
        "3×10ˆ12",
        "3×10ˆ 12",
        "3×10^^12",
        "3×10¹2",
        "3×10\N{COMBINING CIRCUMFLEX ACCENT}12",
        "3\N{THIN SPACE}∙\N{THIN SPACE}10 ¹²",
        "３ｅ１２",
        "3 e12",
        "3.0D+12",
        "\N{LEFT-TO-RIGHT MARK}3e12\N{ZERO WIDTH SPACE}",
    ],
)
def test_a_power_of_ten_in_any_spelling(text):
    assert read_number(text) == 3e12


@pytest.mark.parametrize("mark", " \N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}'’_,.")
def test_thousands_may_be_set_apart(mark):
    text, field = mark.join(["1", "000", "000", "000"]), Settings.param["b"]
    assert read_number(text) == 1e9 and read_number(f"−{text}") == -1e9
    assert field.read_typed(f"{text} T", "natural") == pytest.approx(1e13 / GAUSS)
    assert read_list(f"{text}; 2{text[1:]} T", FIELD, "astro") == pytest.approx([1e13 / GAUSS, 2e13 / GAUSS])
    assert read_number(f"12{mark}345{',' if mark == '.' else '.'}5") == 12345.5


def test_a_range_takes_such_numbers_too():
    assert read_list("1:10ˆ3:1 000", LEVEL, "natural", most=2000) == list(range(1, 1001))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10ˆ12", 1e12),
        ("10ˆ‑3", 1e-3),
        ("1 000,5", 1000.5),
        ("0.000 012 5", 1.25e-5),
        ("0,000\N{THIN SPACE}001", 1e-6),
        ("1.500", 1.5),
        ("10^-3", 1e-3),
        ("−10⁻³", -1e-3),
        ("10", 10),
        ("110", 110),
        (".5", 0.5),
        ("1.", 1),
        ("10^0.5", 10**0.5),
    ],
)
def test_a_bare_power_and_plain_numbers(text, value):
    assert read_number(text) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        "e5",
        "1e",
        "1 2",
        "3×",
        "3×10",
        "110^2",
        "2^3",
        "2³",
        "1 00",
        "1 0000",
        "1 000,000.5",
        "3 10^12",
        "1.234 10^5",
        "1e999",
        "10^999",
        "nan",
        "1.2.3",
        "<b>",
        "1 keV",
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="number"):
        read_number(text)


@pytest.mark.parametrize("system", ["natural", "astro"])
@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("1e8 T", FIELD, 1e12 / GAUSS),
        ("3×10^12 G", FIELD, 3e12 / GAUSS),
        ("37 keV", FIELD, 37 / KEV),
        ("2 B_Q", FIELD, 2),
        ("37keV", ENERGY, 37 / KEV),
        ("37 kev", ENERGY, 37 / KEV),
        ("2 MeV", ENERGY, 2e3 / KEV),
        ("10,000 eV", ENERGY, 10 / KEV),
        ("1,500,000 eV", ENERGY, 1500 / KEV),
        ("1,500.5 keV", ENERGY, 1500.5 / KEV),
        ("0,500 keV", ENERGY, 0.5 / KEV),
        ("2 meV", ENERGY, 2e-6 / KEV),
        ("5eV", ENERGY, 5e-3 / KEV),
        ("0.5 mc²", ENERGY, 0.5),
        ("0.5 mc^2", ENERGY, 0.5),
        ("1.4 GHz", ENERGY, 1.4e9 * constants.h / (constants.m_e * constants.c**2)),
        ("-1 MeV/c", MOMENTUM, -1e3 / KEV),
        ("60°", ANGLE, 60),
        ("1 rad", ANGLE, 57.29578),
        ("2 Mev", ENERGY, 2e3 / KEV),
        ("2 GeV/c", MOMENTUM, 2e6 / KEV),
        ("1000 mb", CROSS_SECTION, 1 / 0.66524587),
        ("5 μb", CROSS_SECTION, 5e-6 / 0.66524587),
        ("2 sigma_T", CROSS_SECTION, 2),
        ("60º", ANGLE, 60),
        ("3 TG", FIELD, 3e12 / GAUSS),
        ("1e-13 J", ENERGY, 1e-13 / (constants.m_e * constants.c**2)),
        ("1 barn", CROSS_SECTION, 1 / 0.66524587),
    ],
)
def test_a_unit_overrules_the_one_shown(text, quantity, value, system):
    assert read_amount(text, quantity, system) == pytest.approx(value, rel=1e-6, abs=0)


@pytest.mark.parametrize(("text", "meanings"), [("1,500", "1500 or 1.500"), ("5 mev", "MeV or meV")])
def test_what_could_mean_two_things_is_refused_with_both(text, meanings):
    with pytest.raises(ValueError, match=meanings):
        read_amount(text, ENERGY, "astro")


def test_a_unit_of_another_quantity_is_refused():
    with pytest.raises(ValueError, match=r"no unit of photon energy.*keV"):
        read_amount("3 T", ENERGY, "natural")
    with pytest.raises(ValueError, match="not a number"):
        read_amount("3 keV", LEVEL, "natural")


@pytest.mark.parametrize(
    ("text", "quantity"), [("5 mHz", ENERGY), ("5 mK", TEMPERATURE), ("5 Mb", CROSS_SECTION)]
)
def test_milli_and_mega_are_not_taken_for_each_other(text, quantity):
    with pytest.raises(ValueError, match="no unit of"):
        read_amount(text, quantity, "astro")


def test_a_box_takes_a_field_as_b_or_in_gauss_and_a_link_only_as_b():
    field = Settings.param["b"]
    assert field.read_typed("3×10^12", "natural") == pytest.approx(3e12 / GAUSS)
    assert field.read_typed("10", "astro") == 10
    assert field.how_read("10", "astro") == "“10” was read as b = 10." and not field.how_read("10", "natural")
    with pytest.raises(ValueError, match="between"):
        field.read("3e12")


@pytest.mark.parametrize("value", [4.414e12, -2.5e-7, 1234.0, 0.1])
def test_what_a_box_shows_it_also_takes(value):
    assert read_number(pretty(value)) == value
