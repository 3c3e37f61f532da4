from urllib.parse import parse_qsl

import pytest

from dashboard.model.links import apply_link, write_link
from dashboard.views import pages


def state(page):
    options = {name: options.chosen() for name, options in page.plot_options.items()}
    return {name: page.value(name) for name in page.parameters}, options


def in_order(page):
    """The leading parameters decide which others there are."""
    yield from page.leading
    yield from [name for name in page.parameters if name not in page.leading]


@pytest.mark.parametrize("slug", pages())
def test_a_link_restores_every_parameter(slug):
    page, restored = pages()[slug](), pages()[slug]()
    for name in in_order(page):
        parameter = page.parameters[name]
        if hasattr(parameter, "options"):
            page.update(**{name: list(parameter.options)[-1]})
        elif hasattr(parameter, "limits"):
            low, high = parameter.limits
            page.update(**{name: high if parameter.whole else low + (high - low) / 3})
        elif name not in page.file_names:
            page.update(**{name: not page.value(name)})
    for options in page.plot_options.values():
        options.update(log_x=False, x_range=(-1 / 3, 2e-7), overlays=[])
    assert apply_link(restored, dict(parse_qsl(write_link(page)[1:]))) == []
    assert state(restored) == state(page)


@pytest.mark.parametrize("text", ["1e-6", "1e-06", "0.000001"])
def test_a_choice_among_numbers_takes_any_spelling(text):
    page = pages()["compton"]()
    assert apply_link(page, {"rtol": text}) == [] and page.rtol == 1e-6


def test_a_link_of_the_first_version_keeps_its_meaning():
    page = pages()["compton"]()
    link = "v=1&b=2.5&units=astro&omega=0.3&theta=45&mode=x&n=2.0&spin=+1"
    link += "&spectrum.x_range=0.1:2&spectrum.log_y=0"
    assert apply_link(page, dict(parse_qsl(link))) == []
    assert (page.value("b"), page.omega, page.theta, page.mode, page.n, page.spin) == (
        2.5,
        0.3,
        45,
        "X",
        2,
        1,
    )
    assert (page.plot_options["spectrum"].x_range, page.plot_options["spectrum"].log_y) == ((0.1, 2), False)


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("b", "nan", "finite"),
        ("b", "inf", "finite"),
        ("b", "-1", "between"),
        ("b", "", "not a number"),
        ("n", "1.5", "whole"),
        ("mode", "Z", "any, O, X"),
        ("hold_axes", "maybe", "0 or 1"),
        ("spectrum.x_range", "2:1", "rising"),
        ("spectrum.x_range", "0.1:0.10000000000000002", "rising"),
        ("spectrum.overlays", "klein", "did you mean klein_nishina"),
        ("spectrum.name", "x", "no such parameter"),
        ("nowhere.log_x", "1", "no such parameter"),
        ("settings", "1", "no such parameter"),
        ("v", "2", "version 2"),
    ],
)
def test_a_bad_value_gets_a_note_and_the_others_apply(key, text, cause):
    page = pages()["compton"]()
    (note,) = apply_link(page, {"omega": "0.5", key: text, "theta": "10"})
    assert cause in note
    assert state(page) == state(pages()["compton"](omega=0.5, theta=10))


def test_a_lessons_scale_stays_in_the_link_when_another_quantity_is_along_x():
    page, restored = pages()["lessons"](), pages()["lessons"]()
    apply_link(page, {"lesson": "her-x-1", "x": "theta", "spectrum.log_x": "0"})
    assert not apply_link(restored, dict(parse_qsl(write_link(page).lstrip("?"))))
    assert restored.plot_options["spectrum"].log_x is False
