import cmath
import math
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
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


def corners(group):
    return [complex(*map(float, pair.split(","))) for pair in group.find("polyline").get("points").split()]


def anticlockwise_area(points):
    """On the screen, where y runs down."""
    return -sum((one.conjugate() * other).imag for one, other in pairwise(points)) / 2


@pytest.mark.parametrize("ellipticity", [20, -45, 70])
@pytest.mark.parametrize("angle", [0, 120])
def test_an_ellipse_has_the_shape_and_the_sense_of_its_mode(angle, ellipticity):
    svg = sketch(Photon(Ray("theta"), angle, ellipticity=ellipticity))
    paths = [corners(group) for group in svg.findall("g")]  # O and X on the photon, and then in the key
    positive = [anticlockwise_area(path) * ellipticity > 0 for path in paths]
    assert positive == [True, False, True, False]
    width, height = (np.ptp(part(paths[2])) for part in (np.real, np.imag))
    assert width / height == pytest.approx(abs(math.tan(math.radians(ellipticity))), rel=0.03)
    assert f"O: {'anti' * (ellipticity > 0)}clockwise" in svg.get("aria-label")


def test_at_a_right_angle_the_modes_are_linear_again():
    svg = sketch(Photon(Ray("theta"), 60, "O", ellipticity=90))
    assert "O: linear" in svg.get("aria-label") and not svg.findall("g/polygon")
