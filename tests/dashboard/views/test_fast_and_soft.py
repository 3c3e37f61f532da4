"""The pages for fast leptons, radio photons, and the narrow peaks of real intermediate leptons."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.drawing.ticks import ticks_of
from dashboard.views import pages
from physics import Electron, Photon, Positron, annihilation, collect_notes, compton
from tests.dashboard.support import by_label, sampled
from tests.physics.brute_force.compton import break_points
from tests.physics.helpers import boosted


@pytest.mark.parametrize("pz", [1e5, -1e6])
def test_the_spectrum_of_a_fast_lepton_is_that_at_rest_shifted(pz):
    seen = boosted(1, Photon(1.0, np.radians(60)), -np.arcsinh(pz))
    fast = by_label(sampled("compton", "spectrum", b=1, pz=pz).curves)["O mode"]
    rest = by_label(sampled("compton", "spectrum", b=1, theta=np.degrees(seen.theta)).curves)["O mode"]
    assert fast.x * seen.omega == pytest.approx(rest.x, rel=1e-9)
    assert fast.y == pytest.approx(rest.y, rel=1e-4)


def test_the_pattern_of_a_fast_lepton_fills_its_plot():
    for curve in sampled("compton", "pattern", pz=1e5, omega=1e-6).curves:
        total = compton.cross_section(0.1, Electron(pz=1e5), Photon(1e-6, np.radians(60)))
        theta = np.radians(curve.x)
        assert np.trapezoid(curve.y * np.sin(theta), theta) == pytest.approx(total, rel=0.1)


@pytest.mark.parametrize("units", ["natural", "astro"])
def test_the_momentum_axis_is_even_in_rapidity_out_to_a_million(units):
    result = sampled("compton", "spectrum", x="pz", omega=1e-7)
    x = compose(result, result.window, Look(units)).x
    assert (x.low / x.factor, x.high / x.factor) == pytest.approx((-1e6, 1e6))
    assert x.share(x.factor * np.sinh([0, 3])) == pytest.approx([0.5, 0.5 + 1.5 / np.arcsinh(1e6)])
    labels = list(ticks_of(x, 600, horizontal=True).labels.values())
    assert len(labels) >= 5 and labels[len(labels) // 2] == "0" and labels[0] == "−" + labels[-1]
    # With the lepton at p_z, the photon is at ω (E − p_z cosθ), and the line at b.
    lines = [mark.x for mark in result.landmarks if mark.label == "n = 1"]
    assert lines == pytest.approx([-1e6 / 1.5], rel=1e-6)
    assert lines[0] in result.curves[0].x


def test_the_controls_reach_fast_leptons_and_radio_photons():
    parameters = pages()["compton"]().parameters
    assert parameters["pz"].span == (-1e6, 1e6) and parameters["omega"].span[0] == 1e-14
    curves = by_label(sampled("compton", "spectrum", Window(x_range=(1e-14, 1e-9)), b=1).curves)
    assert curves["X mode"].x[0] == 1e-14
    assert curves["X mode"].y == pytest.approx(curves["X mode"].x ** 2, rel=1e-4, abs=0)
    assert curves["O mode"].y == pytest.approx(0.75, rel=1e-4)


@pytest.mark.parametrize(
    "values", [{"b": 0.1, "n": 1, "omega": 0.097}, {"b": 3, "omega": 2.6, "pz": 0.4}], ids=str
)
def test_the_pattern_has_a_point_on_each_peak_of_two_real_steps(values):
    result = sampled("compton", "pattern", **values)
    lepton, photon = Electron(values.get("n", 0), pz=values.get("pz", 0)), Photon(values["omega"], np.pi / 3)
    searched = np.degrees(
        np.concatenate([break_points(values["b"], lepton, photon, n) for n in (0, 1, 2)[: 2 + lepton.n]])
    )
    assert result.landmarks
    for mark in result.landmarks:
        assert np.abs(searched - mark.x).min() < 1e-6 and mark.x in result.curves[0].x
    assert "can miss" in " ".join(sampled("compton", "sky", **values).notes)


def test_the_annihilation_spectrum_of_an_excited_pair_reaches_its_peak():
    curve = by_label(sampled("annihilation", "photon_spectrum", b=1, n_electron=1).curves)["X mode"]
    pair, peak = (Electron(1, pz=0.3), Positron(pz=-0.3)), np.sqrt(3.09) - 1

    def depth(omega):
        with collect_notes():
            return -annihilation.two_photon_spectrum(1, *pair, omega, omega_min=0.01, mode_1="X", rtol=1e-3)

    highest = -minimize_scalar(depth, bounds=(peak - 0.01, peak + 0.002), options={"xatol": 1e-5}).fun
    assert curve.y[np.abs(curve.x - peak) < 0.01].max() == pytest.approx(highest, rel=0.03)
