"""Settings at which a plot is easily left blank, cut or misleading."""

import re

import numpy as np
import pytest

from dashboard.comparing.own_curves import curves_of
from dashboard.comparing.sources import Source
from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from physics import Blackbody, Electron, Photon, inverse_compton, pair_creation
from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")


def advised_field(text):
    return float(re.search(r"b = ([\d.]*\d)", text)[1])


@pytest.mark.parametrize(
    "values",
    [
        {"process": "coulomb", "n": 6},
        {"process": "moller", "n": 4, "levels": 3},
        {"process": "bhabha", "levels": 7},
    ],
)
def test_the_levels_of_a_collision_add_up_to_the_total(values):
    *parts, total = sampled("collisions", "by_level", rtol=1e-3, **values).curves
    assert sum(part.y for part in parts) == pytest.approx(total.y, rel=1e-9)
    assert f"n′ = {values.get('n', 0) + 1}" in by_label(parts)


@pytest.mark.parametrize("values", [{"process": "bhabha", "b": 4.939}, {"process": "coulomb", "b": 0.001}])
def test_the_weak_field_tab_names_a_field_in_which_it_has_points(values):
    found = sampled("collisions", "by_angle", **values)
    assert (found.curves[0].y > 0).any()
    better = sampled("collisions", "by_angle", **values | {"b": advised_field(found.notes[0])})
    assert (by_label(better.curves)["In the field"].y > 0).sum() >= 5


@pytest.mark.parametrize("values", [{"b": 0.03}, {"b": 0.07241, "omega": 1.26}])
@pytest.mark.parametrize("view", ["extra_photon", "extra_pattern"])
def test_double_compton_is_drawn_in_a_pulsar_s_field(view, values):
    assert (by_label(sampled("double-compton", view, **values).curves)["total"].y > 0).all()


def test_double_compton_names_a_field_in_which_it_is_drawn():
    with pytest.raises(ValueError, match="Lower the energy") as refusal:
        sampled("double-compton", "extra_pattern", b=1e-4)
    assert sampled("double-compton", "extra_pattern", b=advised_field(str(refusal.value))).curves[0].y.any()


def test_the_soft_photon_law_is_drawn_only_where_it_means_something():
    found = sampled("double-compton", "extra_photon", theta=90, theta_2=90)
    assert not found.below and any("has no ratio" in note for note in found.notes)
    assert not by_label(sampled("double-compton", "extra_pattern", omega_1=0.7).curves)[
        "Soft-photon law"
    ].y.any()


def test_heating_is_drawn_and_named():
    found = sampled("inverse-compton", "cooling", gamma=3, theta_max=20, x="b")
    heating = by_label(found.curves)["Heating rate"]
    light = Blackbody(1e-3, 0, np.radians(20))
    loss = inverse_compton.loss_rate(heating.x[-1], Electron(pz=8**0.5), light, rtol=1e-3)
    assert heating.y[-1] == pytest.approx(-loss, rel=1e-2)
    assert compose(found, Window(), Look()).y.shows(heating.y.max())


@pytest.mark.parametrize("view", ["cooling", "lengths", "upscattered"])
def test_equal_angles_are_named_as_the_cause_of_no_light(view):
    with pytest.raises(ValueError, match="equal angles"):
        sampled("inverse-compton", view, theta_min=90)


@pytest.mark.parametrize("name", ["first-level-width", "weak-field-widths", "one-photon-annihilation"])
def test_a_comparison_shows_all_its_points(name):
    found = sampled("validation", "overlay", comparison=name)
    frame = compose(found, Window(), Look()).y
    assert all(frame.shows(curve.y[curve.y > 0]).all() for curve in found.curves)


def test_the_levels_of_a_pair_add_up_to_the_total():
    *parts, higher, total = sampled("pair-creation", "sawtooth", split="level", b=1).curves
    photon = Photon(total.x[-1], np.pi / 2)
    rates = [pair_creation.one_photon_rate(1, photon, n_electron=n) for n in range(len(parts), 16)]
    assert higher.y[-1] == pytest.approx(sum(rates), rel=1e-9)
    assert sum(part.y for part in parts) + higher.y == pytest.approx(total.y, rel=1e-9)


def test_lines_without_a_width_do_not_stretch_the_colours():
    tops = [
        compose(
            sampled("resonances", "landscape", regulator=name, lines=2), Window(), Look()
        ).raster.scale.high
        for name in ("none", "running")
    ]
    assert tops[0] < 1e4 * tops[1]


def test_a_path_exported_in_natural_lengths_is_still_read():
    plot = sampled("pair-creation", "sawtooth", shown="path").plot
    text = "ω [mc²],ℓ [ħ/mc]\n3,1e6\n3.1,2e6\n"
    (curve,) = curves_of(Source.of("export", text, plot.x.quantity, plot.y.quantity, "natural").read())
    assert curve.points(0, 0.1).y == pytest.approx([1e6, 2e6])
