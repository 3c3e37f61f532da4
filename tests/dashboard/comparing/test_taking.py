"""Taking curves from a figure, and the way that a file reaches the server."""

import base64
from dataclasses import replace
from html.parser import HTMLParser
from types import SimpleNamespace

import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.paper import OpenPage, Paper
from dashboard.comparing.taking import Taking
from dashboard.curves import read_text
from dashboard.tracing import Axis, Box, Panel, Sheet, Trace
from dashboard.ui.drawers import paper_drawing, paper_forms
from dashboard.ui.drawers.dropper import Dropper
from tests.dashboard.support import Loop, live_powers

LINE = Trace("line", "#ff0000", (np.array([[0.0, 100], [50, 50]]), np.array([[75.0, 25], [100, 0]])))
MARKERS = Trace(
    "data",
    "#0000ff",
    tuple(np.array([[[25.0, 50]], [[50, 50]], [[100, 50]]])),
    is_markers=True,
    bars=np.array([[50.0, 50], [50, 50], [100, 0]]),
)
UNREAD = Panel(Box(0, 0, 100, 100), Box(-10, -10, 110, 110), (LINE, MARKERS), x_ticks=(0.0, 50.0, 100.0))
READ = replace(UNREAD, x=Axis.from_ticks([(0, 0), (100, 4)]), y=Axis.from_ticks([(100, 0), (0, 8)]))


def taken(taking):
    return {curve.name: curve for curve in read_text(taking.as_text()).curves}


def test_nothing_is_taken_until_both_scales_are_given_in_full():
    taking, asked = Taking(UNREAD, b""), []
    x, y = taking.axes.values()
    for step in (
        lambda: taking.place_tick(0.8, 103),  # near a tick mark
        lambda: x.texts.__setitem__(0, "10^-1"),
        lambda: taking.place_tick(99.1, 103),
        lambda: x.texts.__setitem__(1, "ten"),
        lambda: x.texts.__setitem__(1, "10"),
        lambda: setattr(x, "log", True),
        lambda: (taking.place_tick(-3, 100), taking.place_tick(-3, 50), setattr(y, "texts", ["0", "0,5"])),
        lambda: setattr(y, "log", True),
        lambda: setattr(y, "log", False),
    ):
        asked.append(taking.why_not_ready())
        step()
    causes = "the first|Type|the second|Type|“ten”|linear or log|y axis|linear or log|positive"
    assert all(cause in text for cause, text in zip(causes.split("|"), asked, strict=True)), asked
    assert not taking.why_not_ready()
    line = taken(taking)["line"]
    assert line.x == pytest.approx([0.1, 1, 10**0.5, 10]) and line.y == pytest.approx([0, 0.5, 0.75, 1])


def test_curves_pieces_and_points_are_dropped_and_brought_back():
    taking = Taking(READ, b"")
    taking.switch_piece(0, 1)
    taking.drop_within(Box(40, 40, 60, 60))
    curves = taken(taking)
    assert curves["line"].x == pytest.approx([0]) and curves["data"].x == pytest.approx([1, 4])
    assert curves["data"].error_above == pytest.approx([0, 4])
    taking.bring_back()
    taking.ticked[1] = False
    taking.rename(0, "  X\nmode ")
    assert {name: curve.x.size for name, curve in taken(taking).items()} == {"X mode": 4}
    taking.ticked[0] = False
    assert taking.why_not_ready() == "Tick at least one curve."


def test_a_file_s_text_stays_text():
    text = '"><img src=x onerror=alert(1)>'
    panel = replace(UNREAD, traces=(replace(LINE, name=text),), x_title=text, y_title=text, notes=(text,))
    page, taking = OpenPage(1, Sheet(panel.view, (panel,), (text,)), b""), Taking(panel, b"")
    taking.place_tick(0, 0)
    taking.axes["x"].texts[0] = text
    comparison, tags, parser = Comparison(live_powers()[0]), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append(tag)
    for shown in (taking, None):
        paper = SimpleNamespace(
            file_name=text, name="", count=1, page=page, taking=shown, busy="", failure=""
        )
        markup = "".join(paper_forms.sections(paper, comparison).values()) + paper_drawing.overlay(paper)
        parser.feed(markup)
        assert "&lt;img src=x" in markup
    assert "img" not in tags


def test_a_damaged_paper_says_so():
    loop = Loop()
    paper = Paper("cut.pdf", b"%PDF-1.7\n%", loop.post)
    loop.run_until(lambda: not paper.busy)
    assert "damaged" in paper.failure and not paper.count


@pytest.mark.parametrize(
    ("head", "megabytes", "cause"), [(b"%PDF-1.7\n%", 31, "limit of 30 MB"), (b"1,2\n", 6, "limit of 5 MB")]
)
def test_a_file_past_its_limit_is_refused_at_its_first_part(head, megabytes, cause):
    refused = []
    dropper = Dropper(pytest.fail, lambda name, reason: refused.append(reason))
    assert not dropper.add("large", megabytes * 2**20, 0, base64.b64encode(head).decode())
    assert cause in refused[0]


def test_parts_are_joined_and_a_gap_is_noticed():
    files, refused = {}, {}
    dropper, part = Dropper(files.__setitem__, refused.__setitem__), base64.b64encode(b"1,2\n").decode()
    assert [dropper.add("whole", 8, start, part) for start in (0, 4)] == [True, False]
    assert [dropper.add("gap", 12, start, part) for start in (0, 8)] == [True, False]
    assert files == {"whole": b"1,2\n1,2\n"} and list(refused) == ["gap"]
