import cmath
import math
from xml.etree import ElementTree

import pytest

from dashboard.model import Ray
from dashboard.ui.controls.sketch import Photon, drawing


def heading(line):
    """Degrees clockwise from B, from a line's first point to its last."""
    first, *_, last = (complex(*map(float, pair.split(","))) for pair in line.get("points").split())
    return math.degrees(cmath.phase((last - first) * 1j))


def sketch(*photons):
    return ElementTree.fromstring(drawing(photons, "light"))


@pytest.mark.parametrize("outgoing", [False, True])
@pytest.mark.parametrize("angle", [0, 20, 90, 170])
def test_a_photon_travels_at_its_angle_and_the_o_mode_lies_across_it(angle, outgoing):
    svg = sketch(Photon(Ray("theta", outgoing=outgoing), angle))
    assert heading(svg.find("polyline[@class='field']")) == 0
    assert heading(svg.find("polyline[@class='photon']")) == pytest.approx(angle, abs=0.5)
    assert (heading(svg.find("g[@class='mode-O']/polyline")) - angle) % 180 == pytest.approx(90, abs=0.5)


@pytest.mark.parametrize(("mode", "drawn"), [(None, "OX"), ("O", "O"), ("X", "X")])
def test_only_the_chosen_mode_is_drawn(mode, drawn):
    *on_photon, _, _ = sketch(Photon(Ray("theta"), 60, mode)).findall("g")  # the last two are the key
    assert "".join(mark.get("class")[-1] for mark in on_photon) == drawn


def test_photons_half_a_turn_apart_can_meet_head_on():
    svg = sketch(Photon(Ray("a"), 30), Photon(Ray("b", symbol="θ₂"), 150, azimuth=180))
    first, second = map(heading, svg.findall("polyline[@class='photon']"))
    assert first - second == pytest.approx(180, abs=0.5) and "θ₂ = 150°" in svg.get("aria-label")
