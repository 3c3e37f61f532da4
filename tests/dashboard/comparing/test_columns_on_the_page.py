"""Choosing x for a whole file, and what a reload keeps of it."""

import json
from pathlib import Path

import pytest

from dashboard.comparing import kept
from dashboard.comparing.verdicts import verdicts
from dashboard.curves import Guess
from tests.dashboard.comparing.test_comparison import bench  # noqa: F401
from tests.dashboard.curves.test_faults import ERRORS, X, Y

LINES = Path(__file__).with_name("kept_version_1.jsonl").read_text(encoding="utf-8").splitlines()
KEPT = {file["case"]: file for file in map(json.loads, LINES)}


@pytest.fixture
def page(request):
    return request.getfixturevalue("bench")[:2]


def points(own):
    read = [curve.table.curve(curve.choice) for curve in own]
    return [(curve.x.tolist(), curve.y.tolist()) for curve in read]


def is_doubted(comparison):
    return any("not clear which column" in text for text in verdicts(comparison))


@pytest.mark.parametrize("first", ["theta (deg)", "snr"])
def test_x_is_the_one_column_whose_unit_fits_the_axis(page, first):
    comparison, load = page
    load(f"{first},E (mc2),sigma\n10,1,2\n20,3,6")
    assert ([1, 3], [2, 6]) in points(comparison.own) and not is_doubted(comparison)


def test_a_doubt_stands_under_the_ratio_until_x_is_chosen_and_the_choice_is_kept(page):
    comparison, load = page
    load(text := "f,omega,sigma\n1,5,2\n3,6,6")
    assert is_doubted(comparison) and points(comparison.own)[-1] == ([5, 6], [2, 6])
    load(text, x="f", replacing=comparison.own[0].upload)
    assert not is_doubted(comparison) and points(comparison.own) == [([1, 3], [5, 6]), ([1, 3], [2, 6])]
    upload = comparison.own[0].upload
    back = kept.restored(kept.record_of(upload, comparison.own), kept.packed(upload))
    assert points(back) == points(comparison.own) and not back[0].is_in_doubt


def test_another_y_brings_its_own_error_bars(page):
    comparison, load = page
    load("x,a,a_err,c,c_err,f\n1,2,0.1,3,0.2,4")
    errors = [comparison.own[0].with_column("y", y, "natural").choice.error_above for y in (1, 3, 5)]
    assert errors == [2, 4, None]


def restored(case):
    return kept.restored(KEPT[case]["record"], KEPT[case]["content"])


def test_version_1_keeps_the_visitor_s_choices():
    (curve,) = restored("chosen by hand")
    assert points([curve]) == [(X, Y)]
    assert (curve.x, curve.y, curve.against) == (Guess("MeV"), Guess("barn"), "X mode")
    (curve,) = restored("bins")
    assert points([curve]) == [(X, Y)] and "afresh" not in " ".join(curve.upload.reading.notes)
    assert curve.table.curve(curve.choice).error_above == pytest.approx([ERRORS[0] * 5] * 3)


@pytest.mark.parametrize(
    ("case", "xs", "unit"),
    [
        ("alternating_labels.csv", [[0.1, 0.2, 0.3]] * 2, Guess("keV")),
        ("channel_first.fits", [[10, 20, 30, 40]], Guess("keV")),
        ("index_twice.csv", [X], Guess("keV")),
        ("one_row.fits", [[10, 20, 30, 40]], Guess("keV")),
        ("stated_centre.csv", [[10, 200, 1000]], Guess("keV")),
    ],
)
def test_version_1_of_a_file_that_was_misread_opens_as_it_should(case, xs, unit):
    own = restored(case)
    assert [x for x, _ in points(own)] == xs and {curve.x for curve in own} == {unit}
