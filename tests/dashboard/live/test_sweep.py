import itertools

import pytest

from dashboard.live import sweep as module
from dashboard.live.sweep import Sweep, usual_ends
from dashboard.model import Number
from dashboard.model.links import write_link
from dashboard.model.quantities import ANGLE, ENERGY, LEVEL
from tests.dashboard.support import live_powers


@pytest.fixture
def playing(monkeypatch):
    """A sweep of b whose frames take a second each, and the function that shows one and returns its value."""
    monkeypatch.setattr(module, "monotonic", itertools.count().__next__)
    live, settle = live_powers()
    sweep = Sweep(live.page, ["b", "x", "omega", "theta"], [live])
    sweep.active = True
    sweep.play()
    settle(lambda: sweep.frame)

    def frame():
        settle(lambda: not sweep._is_drawing or not sweep.playing)
        sweep.step()
        settle()
        return live.page.value(sweep.chosen)

    return sweep, live, frame


def test_it_goes_to_and_fro_and_every_value_is_drawn(playing):
    _, live, frame = playing
    values = []
    for _ in range(50):
        values.append(frame())
        assert live.result.values.b == values[-1]
    top, bottom = values.index(1), values.index(0.01)
    assert values[:top] == sorted(values[:top]) and values[0] == pytest.approx(
        0.1 * 100 ** (1 / 30), rel=5e-3
    )
    assert values[top:bottom] == sorted(values[top:bottom], reverse=True) and values[-1] > 0.01


def test_the_frame_holds_the_whole_sweep_and_is_no_part_of_the_state(playing):
    _, live, frame = playing
    held = live.window
    assert held.x_range == (0.1, 10) and held.y_range[0] < 0.01 * 0.1**2 and held.y_range[1] > 1 * 10**2
    frame()
    assert live.window == held
    assert "range" not in write_link(live.page) and "hold_axes=0" in write_link(live.page)


def test_no_step_is_taken_before_the_last_is_drawn(playing):
    sweep, live, _ = playing
    sweep.step()
    b, frame = live.page.value("b"), sweep.frame
    sweep.step()
    assert b > 0.1 and (live.page.value("b"), sweep.frame) == (b, frame)


def test_other_controls_stay_free_and_the_swept_one_ends_it(playing):
    sweep, live, frame = playing
    live.page.update(theta=10)
    assert frame() > 0.1 and sweep.playing
    live.page.update(b=5)
    assert frame() == 5 and not sweep.playing and live.window.y_range is None


def test_a_pause_keeps_the_picture_until_a_control_moves(playing):
    sweep, live, frame = playing
    b = frame()
    sweep.pause()
    live.page.update(theme="dark")
    assert frame() == b and live.window.y_range
    live.options.x_range = (2, 3)
    live.page.update(theta=10)
    frame()
    assert (live.window.x_range, live.window.y_range) == ((2, 3), None)


@pytest.mark.parametrize("action", [lambda page: page.update(x="b"), lambda page: page.reset()])
def test_it_ends_when_it_cannot_go_on(playing, action):
    sweep, live, _ = playing
    action(live.page)
    assert not sweep.playing and live.window.y_range is None


def test_the_visitor_chooses_the_parameter_and_the_ends(playing):
    sweep, live, frame = playing
    assert list(sweep.choices) == ["b", "theta"]  # ω runs along x
    sweep.choose("theta", (90, 30))
    sweep.play()
    assert [frame(), frame(), frame()] == [62, 64, 66] and live.page.value("b") == 0.1
    sweep.choose("theta", (30, 30))
    with pytest.raises(ValueError, match="must differ"):
        sweep.play()


def test_closing_lets_the_axes_go(playing):
    sweep, live, _ = playing
    sweep.active = False
    assert not sweep.playing and live.window.y_range is None


@pytest.mark.parametrize(
    ("number", "value", "ends"),
    [
        (Number(1, ENERGY, (1e-7, 1e4), log=True, span=(1e-3, 50), doc=""), 0.2, (0.01, 1)),
        (Number(1, ENERGY, (1e-7, 1e4), log=True, span=(1e-3, 50), doc=""), 9000, (10, 50)),
        (Number(1, ANGLE, (0, 180), doc=""), 60, (0, 180)),
        (Number(1, LEVEL, (1, 50), whole=True, doc=""), 3, (1, 11)),
        (Number(1, LEVEL, (1, 50), whole=True, doc=""), 50, (40, 50)),
    ],
)
def test_the_usual_ends(number, value, ends):
    assert usual_ends(number, value) == ends
