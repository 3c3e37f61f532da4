import pytest

from dashboard.model import Settings
from dashboard.model.presets import presets
from dashboard.model.quantities import CROSS_SECTION, ENERGY, FIELD, pretty
from dashboard.views import pages
from tests.dashboard.support import Powers


def test_pages_share_the_field_but_visitors_share_nothing():
    settings = Settings()
    one, other, stranger = pages()["compton"](settings), pages()["resonances"](settings), pages()["compton"]()
    one.update(b=3.0, theta=10)
    one.plot_options["spectrum"].log_x = False
    assert (other.value("b"), other.theta) == (3.0, 60)
    assert (stranger.value("b"), stranger.theta, stranger.plot_options["spectrum"].log_x) == (0.1, 60, None)


def test_reset_keeps_only_the_units_and_the_look():
    page = Powers(b=5, omega=3, units="astro", theme="dark")
    page.plot_options["powers"].x_range = (1, 2)
    page.reset()
    assert (page.value("b"), page.omega, page.plot_options["powers"].x_range) == (0.1, 1.0, None)
    assert (page.settings.units, page.settings.theme) == ("astro", "dark")


def test_controls_that_cannot_apply_say_why():
    assert Powers(x="b").disabled() == {"b": "It runs along x."}
    assert "+1" in pages()["compton"](particle="positron").disabled()["spin"]
    assert pages()["compton"](n=1).disabled() == {}


def test_values_note_what_a_view_reads():
    values = Powers().values()
    assert values.along("omega").b == 0.1
    assert values.used() == {"b": 0.1}
    assert values.agrees_with(Powers(omega=2).values()) and not values.agrees_with(Powers(b=2).values())


def test_typed_values_are_in_the_units_shown():
    assert Powers().parameters["omega"].read_typed("510,9990", "astro") == pytest.approx(1, rel=1e-6)
    with pytest.raises(ValueError, match=r"between 0\.511 keV and 5\.11×10⁴ keV"):
        Powers().parameters["omega"].read("0.1", "astro")


def test_quantities_are_written_with_their_units():
    assert FIELD.equation(1, "astro", 3) == "B = 4.41×10¹³ G"
    assert FIELD.equation(0.25, "natural") == "b = 0.25"
    assert CROSS_SECTION.amount(1, "astro", 3) == "6.65×10⁻²⁵ cm²"
    assert ENERGY.tex_label("astro", -3) == r"\omega\;\;[10^{-3}\,\mathrm{keV}]"
    assert (pretty(-1234.5, 2), pretty(float("inf"))) == ("−1200", "∞")


def test_presets_have_the_fields_of_their_sources():
    fields = {preset.name: preset.b for preset in presets()}
    assert fields["Her X-1"] == pytest.approx(37 / 511, rel=1e-3)
    assert fields["SGR 1806−20"] == pytest.approx(1.96e15 / 4.414e13, rel=1e-3)
