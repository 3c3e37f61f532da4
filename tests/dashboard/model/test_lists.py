"""Lists and ranges, in boxes and in links."""

from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.model.links import apply_link, write_link
from dashboard.model.lists import Listed, each_value
from dashboard.views import pages
from dashboard.views.by_name import page_from

KEV, GAUSS = 510.99895, 4.414005e13
Compton = pages()["compton"]
PARAMETERS = Compton().parameters


@pytest.mark.parametrize(
    ("name", "text", "system", "values"),
    [
        ("theta", "10, 45, 80", "natural", [10, 45, 80]),
        ("theta", "10,45,80", "natural", [10, 45, 80]),
        ("theta", "10,100,170", "natural", [10, 100, 170]),
        ("theta", "30,60", "natural", [30, 60]),
        ("theta", " [10°; 45°; 45°;] ", "natural", [10, 45]),
        ("theta", "10:80:8", "natural", [10, 20, 30, 40, 50, 60, 70, 80]),
        ("theta", "0 to 80", "natural", [0, 20, 40, 60, 80]),
        ("theta", "80..0:3", "natural", [80, 40, 0]),
        ("theta", "89.9:90:3", "natural", [89.9, 89.95, 90]),
        ("theta", "45:45", "natural", [45]),
        ("b", "0.01:100", "natural", [0.01, 0.1, 1, 10, 100]),
        ("b", "lin:1:3:3", "natural", [1, 2, 3]),
        ("b", "1:10:3", "natural", [1, 3.16, 10]),
        ("b", "0,5; 1,5", "natural", [0.5, 1.5]),
        ("b", "0,5, 1,5", "natural", [0.5, 1.5]),
        ("b", "0.1,1", "natural", [0.1, 1]),
        ("b", "1e12, 1e13", "natural", [1e12 / GAUSS, 1e13 / GAUSS]),
        ("b", "10¹², 2×10¹³", "astro", [1e12 / GAUSS, 2e13 / GAUSS]),
        ("omega", "1, 2, 5 keV", "natural", [1 / KEV, 2 / KEV, 5 / KEV]),
        ("omega", "500 eV, 2, 5 keV, 7", "natural", [0.5 / KEV, 2 / KEV, 5 / KEV, 7 / KEV]),
        ("omega", "10 keV to 1 MeV:3", "natural", [10 / KEV, 100 / KEV, 1000 / KEV]),
        ("pz", "-1:1:3", "natural", [-1, 0, 1]),
        ("n", "0,1", "natural", [0, 1]),
        ("n", "2:5", "natural", [2, 3, 4, 5]),
        ("b", "0,5", "natural", [0.5]),
        ("b", "2,5", "natural", [2.5]),
        ("theta", "0,25", "natural", [0.25]),
        ("omega", "10,000 eV", "natural", [10 / KEV]),
    ],
)
def test_what_a_box_takes(name, text, system, values):
    found = PARAMETERS[name].read_typed(text, system)
    assert each_value(found) == pytest.approx(values, rel=1e-6)
    assert isinstance(found, Listed) == (len(values) > 1)


@pytest.mark.parametrize(
    ("name", "text", "why"),
    [
        ("theta", "10, abc", "“abc” is not a number"),
        ("theta", "10; ; 20", "not a number"),
        ("theta", "10, 200", "each must lie between 0° and 180°"),
        ("theta", "10, nan", "finite"),
        ("theta", "10,45", "could mean θ = 10.45°, or a list"),
        ("omega", "1,500", "could mean 1500 or 1.500"),
        ("theta", "10:80:13", "from 2 to 12"),
        ("theta", "10:80:2.5", "whole number"),
        ("theta", "10:80:" + "9" * 5000, "at most 12"),
        ("theta", "log:0:80", "positive"),
        ("theta", ",".join(map(str, range(1, 14))), "at most 12"),
        ("theta", "1," * 10**6, "at most 12"),
        ("theta", "10, 20 keV", "no unit of angle"),
        ("n", "1, 1.5", "whole number"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_list_names_its_fault(name, text, why):
    with pytest.raises(ValueError, match=why):
        PARAMETERS[name].read_typed(text, "natural")


def test_a_decimal_comma_that_could_be_a_list_gets_a_remark():
    assert "was read as b = 2.5" in PARAMETERS["b"].how_read("2,5", "natural")
    assert not PARAMETERS["b"].how_read("0,5", "natural") and not PARAMETERS["b"].how_read("2, 5", "natural")


def test_in_a_link_a_comma_parts_values_and_a_bad_list_spoils_nothing_else():
    page = Compton()
    notes = apply_link(page, {"theta": "10,45", "omega": "1,x", "b": "0,5"})
    assert each_value(page.theta) == (10, 45) and page.value("b") == 0.5
    assert len(notes) == 1 and "“x” is not a number" in notes[0]


@given(st.lists(st.floats(-1e6, 1e6) | st.integers(-999, 999), min_size=2, max_size=12, unique=True))
@settings(derandomize=True, database=None, deadline=None, max_examples=60)
def test_a_link_gives_back_any_list_also_in_a_pin(values):
    page = Compton(pz=Listed(values), theta=30)
    page.plot_options["spectrum"].pin(page.pinnable())
    page.update(pz=Listed(values[::-1]), theta=40)
    other = Compton()
    assert not apply_link(other, dict(parse_qsl(write_link(page)[1:])))
    assert other.pz == page.pz and other.plot_options["spectrum"].pins == page.plot_options["spectrum"].pins


@pytest.mark.parametrize(("link", "stacked"), [("theta=1,2&b=3,4", "b"), ("b=3,4&theta=1,2", "theta")])
def test_the_second_list_gets_the_panels_and_keeps_them(link, stacked):
    page = page_from(f"page=compton&{link}", {})
    page.update(theta=Listed([5, 6]), b=Listed([7, 8]))
    assert page.panels == page_from(write_link(page), {}).panels == stacked
    assert "panels" not in write_link(Compton(theta=Listed([1, 2])))
