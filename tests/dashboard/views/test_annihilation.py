import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from dashboard.views.annihilation import Annihilation
from tests.dashboard.support import by_label, sampled

ALPHA = 1 / 137.035999


def wunner(b, p):
    energy = np.hypot(1, p)
    return 3 * np.pi * np.exp(-2 * energy**2 / b) / (4 * ALPHA * b * energy * p)


def test_one_photon_is_wunners_and_overtakes_two_where_the_mark_says():
    result = sampled("annihilation", "crossover", pz=0.05)
    one, two = result.curves
    assert one.y == pytest.approx(wunner(one.x, 0.05), rel=1e-6, abs=0)
    assert two.y[0] == pytest.approx(3 / 4 / (2 * 0.05), rel=0.03)  # Dirac's limit
    (mark,) = result.landmarks
    assert wunner(mark.x, 0.05) == pytest.approx(np.interp(mark.x, two.x, two.y), rel=0.03)


def test_against_momentum():
    one, _ = sampled("annihilation", "crossover", x="pz", b=3).curves
    assert one.y == pytest.approx(wunner(3, one.x), rel=1e-6, abs=0)


def test_the_total_grows_by_the_soft_photon_factor():
    one, two = sampled("annihilation", "crossover", x="omega_min", b=3, pz=1, rtol=1e-6).curves
    v = 0.5**0.5
    factor = 2 * ALPHA / np.pi * ((1 + v**2) / (2 * v) * np.log((1 + v) / (1 - v)) - 1)
    assert (two.y[0] - two.y[10]) / np.log(two.x[10] / two.x[0]) == pytest.approx(one.y[0] * factor, rel=1e-2)


def test_the_polarisations_add_up():
    window, pair = Window(x_range=(3, 30)), {"n_electron": 1}
    one, two = sampled("annihilation", "crossover", window, **pair).curves
    parts = [curve.y for curve in sampled("annihilation", "crossover", window, split="mode", **pair).curves]
    assert sum(parts[:2]) == pytest.approx(one.y) and sum(parts[2:]) == pytest.approx(two.y)


@pytest.mark.parametrize("b", [0.1, 10])
def test_the_drawn_spectrum_and_pattern_each_integrate_to_the_total(b):
    total = sampled("annihilation", "crossover", Window(x_range=(b, 300)), b=b).curves[1].y[0]
    spectrum, pattern = (
        sampled("annihilation", view, b=b).curves for view in ("photon_spectrum", "photon_pattern")
    )
    for part in (slice(2), slice(2, 3)):  # the two modes, and their drawn sum
        assert sum(np.trapezoid(c.y, c.x) for c in spectrum[part]) == pytest.approx(total, rel=0.02)
        assert sum(-np.trapezoid(c.y, np.cos(np.radians(c.x))) for c in pattern[part]) == pytest.approx(
            total, rel=0.02
        )


def test_the_line_lies_at_the_energy_of_one_lepton():
    curve = by_label(sampled("annihilation", "photon_spectrum", b=0.02, pz=0.75).curves)["O mode"]
    assert curve.x[np.argmax(curve.y)] == pytest.approx(1.25)


def test_what_is_not_drawn_is_explained():
    assert "too little energy" in sampled("annihilation", "crossover", omega_min=2).notes[0]
    assert "more energy than the pair has" in sampled("annihilation", "photon_pattern", omega_min=2).notes[0]
    with pytest.raises(ValueError, match="too long"):
        sampled("annihilation", "crossover", x="pz", b=1e-4)


def test_only_an_excited_lepton_has_a_choice_of_spin():
    assert Annihilation(n_electron=1).disabled() == {"spin_positron": "On n = 0 the spin is always +1."}


def test_the_pattern_has_points_on_the_steps_of_a_cascade():
    drawn = sampled("annihilation", "photon_pattern", b=1, n_electron=1)
    curve, steps = drawn.curves[2], [mark.x for mark in drawn.landmarks if mark.name]
    slopes = np.diff(curve.y) / np.diff(curve.x)
    assert sorted(steps) == pytest.approx(curve.x[[slopes.argmax(), slopes.argmin()]], abs=0.1)
    total = sampled("annihilation", "crossover", Window(x_range=(1, 2)), b=1, n_electron=1).curves[1].y[0]
    assert -np.trapezoid(curve.y, np.cos(np.radians(curve.x))) == pytest.approx(total, rel=2e-3)
