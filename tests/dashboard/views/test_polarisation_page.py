"""The page on polarised light, and measured points on it."""

import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.comparing.verdicts import verdicts
from dashboard.curves import read_text
from dashboard.drawing.diagrams import diagram_scene
from dashboard.drawing.marks import LINE_HEIGHT, width_of
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import sample
from dashboard.drawing.scene import Look
from dashboard.fitting import fit
from dashboard.model import evaluate
from dashboard.model.presets import presets
from dashboard.views.polarisation import Polarisation
from physics import polarisation
from physics.units import LENGTH_CM
from tests.dashboard.support import by_label, live_powers, sampled

WITH, WITHOUT = "Birefringent vacuum", "Plain vacuum"
PHASES = np.arange(0.05, 1, 0.1)


def swing(phases, obliquity=30, viewing=35):
    """The angle of the dipole on the sky, in degrees, with the pole nearest at phase ½."""
    eta, zeta, tau = np.radians(obliquity), np.radians(viewing), 2 * np.pi * (phases - 0.5)
    along = np.cos(eta) * np.sin(zeta) - np.sin(eta) * np.cos(zeta) * np.cos(tau)
    return np.degrees(np.arctan2(-np.sin(eta) * np.sin(tau), along))


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def laid_over(view, text, **values):
    live, settle = live_powers(Polarisation(tab="phase", **values), view)
    comparison = Comparison(live)
    comparison.load("measured.csv", text)
    settle(lambda: comparison.is_settled)
    return comparison


@pytest.mark.parametrize(("mode", "sign"), [("X", -1), ("O", 1)])
def test_the_strokes_of_a_magnetar_line_up_only_in_a_birefringent_vacuum(mode, sign):
    plot = sampled("polarisation", "image", mode=mode, surface=0.5).plot
    _, _, Q, _, _, plain, *_ = sample(plot.numbers).columns
    assert pytest.approx(0.5 * sign, abs=0.01) == Q and abs(plain.mean()) < 0.1
    strokes = next(each for each in plot.outlines if each.legend == "Electric field")
    wide, high = (np.nanmax(np.abs(np.diff(each))) for each in (strokes.x, strokes.y))
    assert (wide / high) ** -sign > 5  # the axis is upright, and X is across it
    assert "50% polarised in all" in [each.text for each in plot.captions]


@pytest.mark.parametrize("look", [Look(width=290, height=290), Look(width=900, height=440, zoom=1.4)])
def test_the_lines_of_a_caption_keep_apart_on_a_phone_and_on_a_projector(look):
    scene = diagram_scene(sampled("polarisation", "image").plot, Window(), look)
    name, degree = scene.labels[-2:]
    pixels = (scene.y.share(name.y) - scene.y.share(degree.y)) * look.height
    assert pixels == pytest.approx(LINE_HEIGHT * name.size * look.zoom)
    assert width_of(name.text, look) * name.size < look.width / 2 and scene.y.share(degree.y) > 0


def test_a_stroke_lies_where_its_ray_arrives_and_across_the_field_there():
    plot = sampled("polarisation", "image", inclination=90, compactness=0).plot
    strokes = [each for each in plot.outlines if each.legend == "Electric field"][1]
    points = (strokes.x + 1j * strokes.y).reshape(-1, 18)
    centres, directions = (points[:, 0] + points[:, 8]) / 2, points[:, 0] - points[:, 8]
    centres -= centres.mean()
    field = 3 * centres.imag * centres - 1j
    assert np.cos(np.angle(directions / field)) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("obliquity", [0, 20, 35, 90, 145, 170, 180])
@pytest.mark.parametrize("viewing", [35, 90, 160])
def test_the_angle_has_no_step(obliquity, viewing):
    (curve,) = sampled(
        "polarisation", "angle", obliquity=obliquity, viewing_angle=viewing, spin_angle=10
    ).curves
    x, y = curve.x[np.isfinite(curve.y)], curve.y[np.isfinite(curve.y)]
    assert np.cos(np.radians(2 * (y - 100 - swing(x, obliquity, viewing)))) == pytest.approx(1, abs=1e-9)
    assert np.abs(np.diff(y)).max() < 15 and -270 <= y.min() <= y.max() <= 380


def test_the_degree_is_that_of_the_surface_times_that_of_the_star():
    curves = by_label(sampled("polarisation", "degree", b=1, surface=0.4, pole_phase=0.25).curves)
    for label, has_vacuum in ((WITH, True), (WITHOUT, False)):
        expected = -0.4 * polarisation.from_star(1, np.radians([5, 65]), 0.008, vacuum=has_vacuum)
        assert evaluate(curves[label].series.y, np.array([0.25, 1.75])) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize(
    ("header", "turn", "whole"),
    [
        ("phase,PD (%),PD_err (%),PA (deg),PA_err (deg)", 1, 100),
        ("phase,pd_pct,pd_err_pct,pa_deg,pa_err_deg", 1, 100),
        ("Phase (deg),Polarization degree [%],Error [%],Polarization angle [deg],Error [deg]", 360, 100),
        ("phase [rad],PD,PD_err,PA,PA_err", 2 * np.pi, 100),
        ("phase [turns],degree,degree_err,angle,angle_err", 1, 1),
        ("PHASE,PD,dPD,EVPA,dEVPA", 1, 1),
    ],
)
def test_one_file_of_measurements_gives_each_plot_its_own_points(header, turn, whole):
    ones, angles = np.ones(PHASES.size), 90 + swing(PHASES) + 2
    degrees = 0.3 + 0.1 * PHASES
    text = table(
        header, turn * PHASES, whole * degrees, 0.03 * whole * ones, (angles + 90) % 180 - 90, 4 * ones
    )
    for view, expected, error in (("degree", degrees, 0.03), ("angle", angles, 4)):
        (points,) = Picture.of(
            laid_over(view, text, units="astro" if turn == 1 else "natural", surface=0.4)
        ).own
        assert (points.x, points.y) == (pytest.approx(PHASES), pytest.approx(expected))
        assert points.bars == pytest.approx(expected + np.array([[-error], [error]]))


def test_angles_are_compared_by_their_difference():
    comparison = laid_over("angle", table("phase,PA", PHASES, (swing(PHASES) + 2) % 180), mode="O")
    assert "median difference 2° over 10 points; worst 2°" in verdicts(comparison)[0]
    assert not Picture.of(comparison).ratios


def test_an_error_that_is_called_relative_stays_so():
    (curve,) = read_text(table("phase,PD (%),rel. error (%)", [0.1, 0.2], [40, 50], [10, 10])).curves
    assert curve.error_above == pytest.approx([4, 5])


def test_a_fit_finds_the_geometry_from_angles_that_wrap():
    phases = np.arange(0.02, 1, 0.04)
    text = table("phase,PA (deg),error", phases, (swing(phases, 20, 50) + 95) % 180 - 90, 1 + 0 * phases)
    link = "page=polarisation&tab=phase&viewing_angle=50&mode=O"
    found = fit(read_text(text).curves[0], link, ["obliquity", "spin_angle"], plot="angle")
    assert found.values["obliquity"] == pytest.approx(20, abs=0.01)
    assert found.values["spin_angle"] % 180 == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize("x", ["density", "omega"])
def test_the_modes_turn_circular_and_change_places_in_view(x):
    result = sampled("polarisation", "shape", tab="modes", x=x)
    (resonance,), (ordinary, _) = [mark for mark in result.landmarks if "vacuum" in mark.label], result.curves
    assert (
        np.nanmin(ordinary.y) < -40 and np.nanmax(ordinary.y) > 40 and np.abs(ordinary.y[[0, -1]]).max() < 6
    )
    ordinary, extraordinary = sampled("polarisation", "indices", tab="modes", x=x).curves
    assert (ordinary.y - extraordinary.y)[[0, -1]].prod() < 0
    _, scattered = sampled("polarisation", "scattering", tab="modes", x=x).curves
    assert scattered.x[scattered.y.argmax()] == pytest.approx(resonance.x, rel=0.01)


@pytest.mark.parametrize("preset", presets(), ids=lambda preset: preset.name)
def test_against_energy_every_object_has_its_resonance_at_the_chosen_energy(preset):
    result = sampled("polarisation", "indices", tab="modes", x="omega", b=preset.b_pole, omega=0.01)
    assert [mark.x for mark in result.landmarks if "vacuum" in mark.label] == pytest.approx([0.01])


def test_against_energy_the_density_can_be_ones_own():
    result = sampled("polarisation", "indices", tab="modes", x="omega", b=0.01, tuned=False, density=1e18)
    # ω_p² = αb²ω²/15π
    omega = np.sqrt(60 * np.pi**2 * 1e18 * LENGTH_CM**3) / 0.01
    assert [mark.x for mark in result.landmarks if mark.label] == pytest.approx([omega], rel=5e-3)


def test_the_page_says_why_there_is_no_resonance():
    result = sampled("polarisation", "indices", tab="modes", b=0.001)
    assert not result.landmarks and "no vacuum resonance" in result.notes[0]


def test_lai_and_hos_formula_is_offered():
    result = sampled("polarisation", "conversion", tab="modes", theta=45)
    (ours,), (theirs,) = result.curves, result.overlays
    assert theirs.valid.any() and theirs.y[theirs.valid] == pytest.approx(ours.y[theirs.valid], rel=0.04)
