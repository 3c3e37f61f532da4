"""The page of the Landau states."""

import numpy as np
import pytest

from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")


def line(b, n, theta):
    """For an electron at rest on level 0."""
    return 2 * n * b / (1 + np.sqrt(1 + 2 * n * b * np.sin(np.radians(theta)) ** 2))


def shot(**values):
    plot = sampled("landau", "dispersion", **values).plot
    return plot, next(segment for segment in plot.segments if segment.arrow)


@pytest.mark.parametrize(("b", "n", "theta"), [(1e-4, 1, 60), (0.1, 2, 150), (10, 3, 10), (0.01, 77, 90)])
def test_on_a_line_the_arrow_ends_on_that_level(b, n, theta):
    plot, arrow = shot(b=b, theta=theta, omega=line(b, n, theta), band=0)
    assert plot.title == f"The photon hits level {n}"
    (hit,) = [outline for outline in plot.outlines if outline.legend == "Level that is hit"]
    assert hit.y == pytest.approx(np.sqrt(1 + 2 * n * b + hit.x**2), rel=1e-14)
    assert arrow.end[1] ** 2 - arrow.end[0] ** 2 - 1 == pytest.approx(2 * n * b, rel=1e-9)


@pytest.mark.parametrize(
    ("factor", "band", "title"),
    [
        (1.02, 0.06, "hits level 1"),
        (1.02, 0.02, "overshoots level 1 by 2%"),
        (0.9, 0.06, "falls short of level 1 by 10%"),
        (1e-3, 0.3, "falls short of level 1 by 99.9%"),
    ],
)
def test_a_hit_needs_the_line_within_the_band(factor, band, title):
    assert shot(b=0.1, theta=60, omega=factor * line(0.1, 1, 60), band=band)[0].title == f"The photon {title}"


def test_a_harmonic_along_the_field_is_not_absorbed():
    assert "not absorbed" in shot(b=0.1, theta=0, omega=0.2)[0].notes[0]
    assert not shot(b=0.1, theta=0, omega=0.1)[0].notes


@pytest.mark.parametrize("pz", [-10, -0.5, 0, 2])
@pytest.mark.parametrize(("b", "omega"), [(1e-4, 1e-3), (0.1, 0.003), (0.1, 1), (300, 30)])
@pytest.mark.parametrize(("n", "theta"), [(0, 0), (0, 100), (30, 180)])
def test_the_whole_arrow_is_in_view(pz, b, omega, n, theta):
    plot, arrow = shot(b=b, pz=pz, omega=omega, n=n, theta=theta)
    for x, y in (arrow.start, arrow.end):
        assert plot.x.span[0] < x < plot.x.span[1] and plot.y.span[0] < y < plot.y.span[1]


@pytest.mark.parametrize(("particle", "spin"), [("electron", "spin −1"), ("positron", "spin +1")])
def test_the_ground_state_has_the_spin_of_the_charge(particle, spin):
    rungs = sampled("landau", "spins", particle=particle).plot.segments
    assert [each.legend for each in rungs if each.legend and each.start[1] == 1] == [spin]
    assert list(by_label(sampled("landau", "density", particle=particle).curves)) == [spin]


@pytest.mark.parametrize(("b", "n"), [(1e-4, 0), (0.1, 3), (300, 100)])
def test_the_plot_holds_the_whole_density(b, n):
    for curve in sampled("landau", "density", b=b, n=n).curves:
        assert np.trapezoid(curve.y, curve.x) == pytest.approx(1, abs=2e-3)


def test_the_lengths_cross_where_the_kick_is_root_b():
    (crossing,) = sampled("landau", "lengths", omega=2, theta=30).landmarks
    assert crossing.x == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize(("n", "omega"), [(0, 1e-6), (0, 0.5), (0, 4), (30, 0.1), (30, 2.4), (100, 1)])
def test_the_bars_hold_the_whole_state(n, omega):
    (bars,) = sampled("landau", "final_levels", b=0.1, theta=90, n=n, omega=omega).curves
    assert bars.y.sum() == pytest.approx(1, abs=1e-3)
    assert bars.x @ bars.y == pytest.approx(n + omega**2 / 0.2, rel=2e-3, abs=1e-6)


def test_in_a_weak_field_the_harmonics_are_the_overlaps():
    areas, overlaps = sampled("landau", "harmonics", b=1e-4).curves
    assert areas.y == pytest.approx(overlaps.y, rel=2e-3, abs=0)
