"""Choosing x for a whole file, and what a reload keeps of it."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest

from dashboard.comparing.own_curves import curves_of
from dashboard.comparing.picture import Picture
from dashboard.comparing.verdicts import verdicts
from dashboard.curves import Guess
from dashboard.export.numbers import csv_text
from dashboard.state.older_curves import migrated
from tests.dashboard.comparing.test_comparison import bench  # noqa: F401
from tests.dashboard.curves.test_faults import ERRORS, X, Y

LINES = Path(__file__).with_name("kept_version_1.jsonl").read_text(encoding="utf-8").splitlines()
KEPT = {file["case"]: file for file in map(json.loads, LINES)}


@pytest.fixture
def page(request):
    return request.getfixturevalue("bench")


def points(own):
    read = [curve.table.curve(curve.choice) for curve in own]
    return [(curve.x.tolist(), curve.y.tolist()) for curve in read]


def is_doubted(comparison):
    return any("not clear which column" in text for text in verdicts(comparison))


@pytest.mark.parametrize("first", ["theta (deg)", "snr"])
def test_x_is_the_one_column_whose_unit_fits_the_axis(page, first):
    comparison, load, _ = page
    load(f"{first},E (mc2),sigma\n10,1,2\n20,3,6")
    assert ([1, 3], [2, 6]) in points(comparison.own) and not is_doubted(comparison)


def test_a_doubt_stands_under_the_ratio_until_x_is_chosen(page):
    comparison, load, wait = page
    load("f,omega,sigma\n1,5,2\n3,6,6")
    assert is_doubted(comparison) and points(comparison.own)[-1] == ([5, 6], [2, 6])
    comparison.read_again(comparison.own[0], x="f")
    wait()
    assert not is_doubted(comparison) and points(comparison.own) == [([1, 3], [5, 6]), ([1, 3], [2, 6])]


def test_another_y_brings_its_own_error_bars(page):
    comparison, load, _ = page
    load("x,a,a_err,c,c_err,f\n1,2,0.1,3,0.2,4")
    for y, error in ((3, 4), (5, None), (1, 2)):
        comparison.choose(comparison.own[0], y_column=y)
        assert comparison.own[0].choice.error_above == error


def test_choices_stand_when_the_file_is_read_again(page):
    comparison, load, wait = page
    load("x;mine\n1,500;2\n2,500;4")
    comparison.choose(comparison.own[0], x_unit="MeV", against="square")
    for decimal, x in ((",", [1.5, 2.5]), (None, [1.5, 2.5])):
        comparison.read_again(comparison.own[0], decimal=decimal)
        wait()
        (curve,) = comparison.own
        assert (points([curve])[0][0], curve.x.guess.unit, curve.against) == (x, "MeV", "square")
        assert "assumed" not in curve.x.origin


def test_tables_with_one_header_keep_apart_and_one_added_twice_is_there_once(page):
    comparison, load, _ = page
    for factor, xs in ((1.1, (1, 2)), (3, (1, 2)), (3, (1, 2)), (5, (1, 2, 3))):
        load("E (mc2),mine\n" + "".join(f"{x},{factor * 2 * x}\n" for x in xs))
    assert [curve.label for curve in comparison.own] == ["mine", "mine (2)", "mine (3)"]
    live = comparison.live
    rows = pd.read_csv(
        io.StringIO(csv_text(Picture.of(comparison), live.page, live.current.values)), comment="#"
    )
    assert list(rows.filter(like="ratio").median()) == pytest.approx([1.1, 3, 5])


@pytest.mark.parametrize(
    ("header", "reason"),
    [
        ("theta (deg),sigma", "degrees, which is no unit of photon energy"),
        ("E (keV),kappa (cm^2/g)", "cm^2/g"),
    ],
)
def test_a_stated_unit_is_never_overruled(page, header, reason):
    comparison, load, wait = page
    load(f"{header}\n1,2\n2,4")
    assert not comparison.own_curves() and not comparison.ratios and reason in verdicts(comparison)[0]
    comparison.choose(comparison.own[0], x_unit="mc²", y_unit="σ_T")
    wait()
    assert comparison.ratios[0].curve.y == pytest.approx(1)


def restored(case):
    return list(curves_of(migrated(KEPT[case]["record"], KEPT[case]["content"])[0]))


@pytest.mark.parametrize("damage", [{"version": 3}, {"curves": [{}]}, {"curves": []}, {"decimal": 5}])
def test_a_damaged_record_is_refused(damage):
    with pytest.raises(ValueError, match=r"later release|damaged|decimal"):
        migrated(KEPT["bins"]["record"] | damage, KEPT["bins"]["content"])


def test_version_1_keeps_the_visitor_s_choices():
    (curve,) = restored("chosen by hand")
    assert points([curve]) == [(X, Y)]
    assert (curve.x.guess, curve.y.guess, curve.against) == (Guess("MeV"), Guess("barn"), "X mode")
    (curve,) = restored("bins")
    assert points([curve]) == [(X, Y)] and not migrated(KEPT["bins"]["record"], KEPT["bins"]["content"])[1]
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
    assert [x for x, _ in points(own)] == xs and {curve.x.guess for curve in own} == {unit}
