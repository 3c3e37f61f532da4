"""Pins, hidden curves and an axis's own unit, on the Compton spectrum."""

from urllib.parse import parse_qsl

import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.curves import read_text
from dashboard.drawing.scene import Look
from dashboard.export.numbers import csv_text
from dashboard.live.plot import LivePlot
from dashboard.model.links import apply_link, write_link
from dashboard.views import pages
from physics import Electron, Photon, compton
from tests.dashboard.support import Loop, by_label, sampled


class Visit:
    def __init__(self, link="", view="spectrum"):
        self.page, self._loop = pages()["compton"](lines=2), Loop()
        assert apply_link(self.page, dict(parse_qsl(link.removeprefix("?")))) == []
        self.live = LivePlot(self.page, view, self._loop.post)
        self.comparison, self.options = Comparison(self.live), self.live.options
        self.live.active = True
        self.wait()

    def wait(self, also=lambda: True):
        self._loop.run_until(lambda: self.comparison.is_settled and also())
        return Picture.of(self.comparison)

    def load(self, text):
        self.comparison.load("mine.csv", text)
        self.wait(lambda: self.comparison.own)
        return self.comparison.ratios[-1]

    @property
    def scene(self):
        return self.wait().scene(Look(self.page.settings.units))


def table(name, mode):
    omega = np.geomspace(0.01, 0.05, 7)
    sigma = compton.cross_section(0.1, Electron(), Photon(omega, np.pi / 3, mode))
    return f"omega (mc2),{name}\n" + "".join(f"{x},{y}\n" for x, y in zip(omega, sigma, strict=True))


@pytest.mark.parametrize(
    ("link", "name", "mode", "against"),
    [
        ("", "mine", None, "Unpolarised"),
        ("split=level", "mine", None, "total"),
        ("", "sigma_X", "X", "X mode"),
        ("", "o-mode", "O", "O mode"),
        ("mode=O&split=channel", "mine", "O", "O mode"),
    ],
)
def test_a_right_curve_is_judged_right(link, name, mode, against):
    ratio = Visit(link).load(table(name, mode))
    assert (ratio.against, ratio.closer) == (against, "") and ratio.curve.y == pytest.approx(1, rel=1e-4)


def test_a_curve_of_another_mode_is_recognised():
    ratio = Visit().load(table("mine", "X"))
    assert (ratio.against, ratio.closer) == ("Unpolarised", "X mode")


def test_a_pin_keeps_each_style_and_has_one_entry():
    visit = Visit("split=channel&spectrum.pins=b:0.2;b:0.3;b:0.4,theta:30")
    live = {curve.series.label: curve.series.style for curve in visit.live.current.sampled.curves}
    for curve in visit.wait().pinned:
        own = live[curve.series.label.partition(" (")[0]]
        assert curve.series.style.but(alpha=1.0) == own and curve.series.style.alpha < 0.7
    pins = [key for key in visit.scene.keys if key.marker]
    assert [key.label for key in pins] == ["b = 0.2", "b = 0.3", "b = 0.4, θ = 30°"]
    assert len({key.marker for key in pins}) == 3
    visit.options.unpin("pin 1")
    assert [key.marker for key in visit.scene.keys if key.marker] == [key.marker for key in pins[1:]]


def test_a_pin_widens_the_range_and_comes_back_from_the_link():
    visit = Visit("mode=X")
    before = visit.scene.x
    visit.comparison.pin()
    visit.page.update(b=10)
    assert visit.scene.x.low == before.low and visit.scene.x.high > 10 * before.high
    assert "spectrum.pins=b:0.1" in write_link(visit.page) and not visit.live.options.is_zoomed
    (pinned,) = Visit(write_link(visit.page)).wait().pinned
    assert pinned.x[np.argmax(pinned.y)] == pytest.approx(0.2 / (1 + np.sqrt(1.15)))
    visit.options.hidden = ["pin 1"]
    assert visit.scene.x.low > before.low


def test_a_pin_covers_the_axis_or_says_why_not():
    visit = Visit("b=0.1&mode=X&spectrum.pins=b:0.05;b:0.2")
    picture, x = visit.wait(), visit.scene.x
    weak, strong = picture.pinned
    assert strong.x[0] <= x.low and strong.x[-1] == pytest.approx(x.high)
    assert weak.x[-1] < x.high and picture.notes()[0].startswith("Pinned (b = 0.05). Cut short at ω")


def test_the_range_keeps_the_visitor_s_points_when_the_field_moves():
    visit = Visit()
    visit.load(table("mine", None))
    visit.page.update(b=3)
    assert visit.scene.x.low == pytest.approx(0.01)


@pytest.mark.parametrize("pins", ["b:0", "q:1", "b", ";" * 9, "theme:dark"])
def test_a_bad_pin_in_a_link_gets_a_note(pins):
    page = pages()["compton"]()
    (note,) = apply_link(page, {"spectrum.pins": pins, "theta": "10"})
    assert "spectrum.pins" in note and page.theta == 10


def test_a_hidden_curve_leaves_the_plot_and_the_files_but_not_the_legend():
    visit = Visit("spectrum.hidden=X mode;Unpolarised")
    assert {stroke.name for stroke in visit.scene.strokes if "mode" in stroke.name} == {"O mode"}
    assert [key.label for key in visit.scene.keys if key.hidden] == ["Unpolarised", "X mode"]
    assert visit.scene.y.low > 0.1
    written = read_text(csv_text(visit.wait(), visit.page, visit.live.current.values))
    assert [curve.name for curve in written.curves] == ["O mode", "Klein–Nishina"]
    visit.options.hidden = ["a;b", "100%", "c&d, e"]
    assert Visit(write_link(visit.page)).options.hidden == visit.options.hidden


def test_each_axis_takes_its_own_unit():
    scene = Visit(
        "units=astro&spectrum.unit_y=natural&spectrum.unit_x=MeV&mode=O&theta=90&spectrum.x_range=1e-4:2e-4"
    ).scene
    (stroke,) = [stroke for stroke in scene.strokes if stroke.name == "O mode"]
    assert (scene.x.text, scene.y.text) == ("ω [MeV]", "σ [σT]")
    assert (stroke.x[0], stroke.y[0]) == pytest.approx((5.10999e-5, 1), rel=1e-3)


def test_in_cyclotron_energies_a_zoom_stays_and_a_pin_has_its_own():
    visit = Visit("b=0.001&mode=X&spectrum.unit_x=omega_B&spectrum.x_range=0.5:1.5&spectrum.pins=same")
    visit.page.update(b=0.002)
    scene = visit.scene
    assert (scene.x.text, scene.x.low, scene.x.high) == ("ω/ωB", pytest.approx(0.5), pytest.approx(1.5))
    peaks = [stroke.x[np.nanargmax(stroke.y)] for stroke in scene.strokes if stroke.name.startswith("X mode")]
    assert peaks == pytest.approx([1, 1], rel=1e-3)
    assert scene.ranges()["x_range"] == pytest.approx((0.5, 1.5))


@pytest.mark.parametrize("unit", ["astro", "omega_B"])
def test_an_export_with_renamed_curves_and_a_pin_comes_back_with_the_ratio_one(unit):
    visit = Visit(f"spectrum.pins=theta:20&spectrum.unit_x={unit}&spectrum.names=X mode:this work;pin 1:then")
    text = csv_text(visit.wait(), visit.page, visit.live.current.values)
    visit.load(text)
    assert {"this work", "X mode (then)"} < {curve.choice.name for curve in visit.comparison.own}
    assert len(visit.comparison.ratios) == len(read_text(text).curves)
    for ratio in visit.comparison.ratios:
        assert ratio.curve.y == pytest.approx(1, rel=1e-3)
    visit.options.switch(next(c.identity for c in visit.comparison.own if c.label == "O mode (yours)"))
    assert [key.label for key in visit.scene.keys if key.hidden] == ["O mode (yours)"]


def test_the_magnetar_map_labels_its_threshold_and_keeps_its_cells_away():
    result = sampled("resonances", "landscape", b=4.939)
    threshold = by_label(result.edges)["pair threshold"]
    assert threshold.y[1:-1] * np.sin(np.radians(threshold.x[1:-1])) == pytest.approx(2)
    scene = Picture(result, result.window, [], [], []).scene(Look())
    assert {"pair threshold", "n = 1", "n = 2"} <= {label.text for label in scene.labels}
    assert max(scene.y.share(label.y) for label in scene.labels) < 0.97
    # Across B, the steps from cell to cell near the threshold are the same in neighbouring columns.
    middle = np.log(result.cells[: int(180 * scene.y.share(2.2)), 24:32])
    assert np.ptp(middle.max(axis=0)) < 0.2
