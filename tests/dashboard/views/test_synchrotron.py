from functools import partial

import numpy as np
import pytest

from dashboard.model.typed import read_number
from physics import Electron, synchrotron
from tests.dashboard.support import by_label, sampled
from tests.physics.brute_force.common import integrate

ALPHA = 1 / 137.035999


def arrows(**values):
    return [segment for segment in sampled("synchrotron", "ladder", **values).plot.segments if segment.arrow]


def share(arrow):
    return read_number(arrow.label.removesuffix("%")) / 100 if arrow.label.endswith("%") else np.nan


def test_the_ladder_has_an_arrow_for_each_state_below():
    found = arrows(b=1, n=3)
    levels = np.sqrt([5, 3, 1, 5, 3])  # spin +1 has no n = 0
    assert [arrow.end[1] for arrow in found] == pytest.approx(levels)
    assert {arrow.start[1] for arrow in found} == {np.sqrt(7)}
    assert sorted(found, key=share) == sorted(found, key=lambda arrow: arrow.style.width)


@pytest.mark.parametrize("values", [{"n": 5}, {"n": 200, "b": 1}, {"n": 200, "b": 1e-4}])
def test_the_arrows_carry_the_whole_rate(values):
    assert sum(map(share, arrows(**values))) == pytest.approx(1, abs=0.01)


def test_in_a_weak_field_a_lepton_falls_one_level_at_the_classical_rate():
    kept, flipped = sampled("synchrotron", "branching", b=1e-4, n=4).curves
    assert kept.y[3] == pytest.approx(4 / 3 * ALPHA * 1e-8 * 4, rel=2e-3)
    assert kept.y[:3].sum() + flipped.y.sum() < 2e-3 * kept.y[3]


def test_a_quarter_of_cyclotron_light_is_ordinary():
    ordinary, _, total = sampled("synchrotron", "emission", rate_x="n", b=1e-4).curves
    assert ordinary.y / total.y == pytest.approx(0.25, rel=0.01)


def test_the_weak_field_pattern_is_that_of_a_rotating_dipole():
    result = sampled("synchrotron", "pattern", b=1e-4, n=1)
    curves, cosine = by_label(result.curves), np.cos(np.radians(result.curves[0].x))
    assert curves["X mode"].y / (ALPHA * 1e-8 / 2) == pytest.approx(1, rel=1e-3)
    assert curves["O mode"].y / (ALPHA * 1e-8 / 2) == pytest.approx(cosine**2, abs=1e-3)
    assert result.below[0].y == pytest.approx((1 - cosine**2) / (1 + cosine**2), abs=1e-3)


def test_the_narrow_beam_of_a_fast_lepton_is_resolved():
    fast, at_rest = (sampled("synchrotron", "pattern", b=1, n=1, pz=pz).curves[-1] for pz in (300, 0))
    rates = [-np.trapezoid(curve.y, np.cos(np.radians(curve.x))) for curve in (fast, at_rest)]
    assert rates[0] / rates[1] == pytest.approx(np.sqrt(3 / (3 + 300**2)), rel=0.05)


def test_across_the_field_the_lines_lie_at_the_differences_of_the_levels():
    for view in ("line_spectrum", "polarisation"):
        curve = sampled("synchrotron", view, b=1, n=4, theta=90).curves[0]
        assert curve.x == pytest.approx(3 - np.sqrt([1, 3, 5, 7]))
        assert curve.series.names[0] == "4 → 0"


def test_the_fundamental_has_the_classical_polarisation():
    degree = sampled("synchrotron", "polarisation", b=1e-4, n=2, theta=60).curves[0].y[-1]
    assert degree == pytest.approx((1 - 0.25) / (1 + 0.25), rel=1e-3)
    assert "circularly" in sampled("synchrotron", "polarisation", theta=0).notes[0]


def test_the_continuum_is_the_integral_over_the_other_photon_in_the_strongest_field(notes):
    curve = sampled("synchrotron", "continuum", b=1000, n=1, spin=None, theta=3).curves[0]
    omega = curve.x[curve.y > 0][::10]

    def pattern(cosine, energy):
        return synchrotron.two_photon_differential_rate(
            1000, Electron(1), energy, np.radians(3), np.arccos(cosine), None, mode_1="O"
        )

    expected = [2 * integrate(partial(pattern, energy=each), [-1, 0, 1], 1e-6) for each in omega]
    assert curve.y[curve.y > 0][::10] == pytest.approx(expected, rel=1e-3, abs=0)
