"""A click on Overview opens a page that shows the same photon, with the same mean free path."""

import random

import numpy as np
import pytest

from dashboard.drawing.compose import compose
from dashboard.drawing.leads import lead_at
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.model import Lead, evaluate
from dashboard.views import pages
from physics import Photon, estimates, splitting, units
from tests.dashboard.support import sampled

pytestmark = pytest.mark.usefixtures("notes")

LOOK = Look("natural", 600, 500)
PATH_PLOTS = {"opacity": "free_path", "vacuum": "splitting", "pair-creation": "sawtooth"}
"""In the order of the processes."""


def arrived(lead, **before):
    page = pages()[lead.page]()
    page.arrive(Lead(lead.page, before | lead.values))
    return page


def contest_at(page, length=10.0, **values):
    photon = Photon(page.omega, np.radians(page.theta), values.get("mode", "X"))
    options = {"selection": values.get("selection", "dispersion"), "length_cm": length * 1e5}
    return estimates.contest(page.value("b"), 0.02, values.get("density", 1e17), photon, **options)


def marked_path(page):
    """In cm: that of the photon's own curve, or of the estimate that continues it."""
    plot = page.views[PATH_PLOTS[page.slug]](page.values())
    assert plot.x.picks == "omega" and plot.x.span[0] <= page.omega <= plot.x.span[1]
    assert plot.y.quantity.unit("natural").text == plot.y.quantity.unit("astro").text == "cm"
    own = [each.y for each in plot.series if each.is_main or each.label.endswith(("estimate", "averaged"))]
    return np.fmin.reduce(np.ravel(evaluate(own, np.array([page.omega])))) * units.LENGTH_CM


@pytest.mark.parametrize(
    ("clicks", "values"),
    [(200, {}), (100, {"mode": "O", "selection": "cp", "theta": 30, "density": 1e19, "length": 1e5})],
)
def test_seeded_clicks_arrive_at_their_mean_free_path(clicks, values):
    scene, chance = compose(sampled("overview", "winners", **values), Window(), LOOK), random.Random(1)
    opened = []
    while len(opened) < clicks:
        b, omega = scene.x.at(chance.random()), scene.y.at(chance.random())
        if lead := lead_at(scene, b, omega, LOOK):
            page = arrived(lead)
            assert [page.value("b"), page.omega] == pytest.approx([b, omega], rel=5e-3)
            rate = contest_at(page, **values)[list(PATH_PLOTS).index(page.slug)].value
            expected = units.LENGTH_CM / rate if rate else np.nan
            assert marked_path(page) == pytest.approx(expected, rel=0.02, nan_ok=True), lead.values
            opened.append((page.slug, np.isfinite(expected)))
    assert {slug for slug, _ in opened} == set(PATH_PLOTS)
    assert np.mean([has_path for _, has_path in opened]) > 0.95


@pytest.mark.parametrize(("b", "omega"), [(0.3, 600), (0.003, 0.3), (5, 0.005), (0.003, 30), (200, 0.002)])
def test_the_path_is_drawn_within_the_frame(b, omega):
    scene = compose(sampled("overview", "winners"), Window(), LOOK)
    lead = lead_at(scene, b, omega, LOOK)
    page, found = arrived(lead), sampled(lead.page, PATH_PLOTS[lead.page], **lead.values)
    frame, path = compose(found, Window(), LOOK), marked_path(page) / units.LENGTH_CM
    assert frame.x.shows(omega) and frame.y.shows(path)
    drawn = [np.exp(np.interp(np.log(omega), np.log(curve.x), np.log(curve.y))) for curve in found.curves]
    assert np.nanmin(np.abs(np.array(drawn) / path - 1)) < 0.02


@pytest.mark.parametrize("view", ["winners", "paths"])
def test_an_arrow_in_the_legend_opens_a_photon_of_its_region(view):
    keys = compose(sampled("overview", view, b=44.4, theta=30, density=1e24), Window(), LOOK).keys
    leads = {key.label.lower(): key.lead for key in keys if key.lead}
    for number, process in enumerate(estimates.PROCESSES):
        page = arrived(leads[process], b=44.4)
        assert page.slug == list(PATH_PLOTS)[number]
        assert contest_at(page, density=1e24).winner == number


def test_splitting_with_all_channels_arrives_at_their_total():
    scene = compose(sampled("overview", "winners", selection="cp"), Window(), LOOK)
    rate = splitting.rate(1, Photon(1.5, np.pi / 3, "X"), selection="cp")
    assert marked_path(arrived(lead_at(scene, 1, 1.5, LOOK))) == pytest.approx(units.LENGTH_CM / rate, 1e-3)


def test_a_photon_escapes_if_its_paths_are_longer_than_the_length():
    photon = Photon(5 / units.MC2_KEV, np.pi / 3, "X")
    path = units.LENGTH_CM / splitting.rate(4.939, photon)
    found = estimates.contest(4.939, 0.02, 1e17, photon, length_cm=[1e6, 0.9 * path, 1.1 * path])
    assert found.winner.tolist() == [estimates.ESCAPES, estimates.ESCAPES, 1]
    for length, label in ((10, "Escapes freely"), (1e8, "Splitting")):
        found = sampled(
            "overview", "winners", Window(x_range=(4.9, 5), y_range=(0.0097, 0.0099)), length=length
        )
        assert {found.plot.regions[int(cell)].label for cell in found.cells.flat} == {label}
