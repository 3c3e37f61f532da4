"""A seeded share of the states in promises.py. `python -m benchmarks.pages` tries them all."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tests.dashboard.support import sampled
from tests.dashboard.views import promises
from tests.dashboard.views.test_every_page import TABS

pytestmark = pytest.mark.usefixtures("notes")

STATES, SPLITS = 3, 2  # of each tab


@pytest.mark.parametrize(("slug", "tab"), [each for each in TABS if each != ("validation", "overview")])
def test_a_plot_keeps_its_promises(slug, tab):
    chance = random.Random(f"{slug} {tab}")
    states, splits = promises.cases(slug, tab), promises.split_cases(slug, tab)
    for case in chance.sample(states, min(STATES, len(states))):
        assert not promises.broken(case), case
    for case in chance.sample(splits, min(SPLITS, len(splits))):
        assert not promises.broken(case, coarse=2), case


@pytest.mark.parametrize(
    "case",
    [
        promises.Case("escape", "", "escape_energy", {"compactness": 0.63}),
        promises.Case("escape", "", "escape_energy", {"compactness": 0.66}),
        promises.Case("escape", "", "depth", {"b": 1e-4}),
        promises.Case("inverse-compton", "", "upscattered", {"gamma": 1e6}),
    ],
    ids=str,
)
def test_a_plot_keeps_its_promises_where_a_curve_turns_or_ends_abruptly(case):
    assert not promises.broken(case)


def test_a_false_line_and_a_missing_part_are_noticed():
    found = sampled("compton", "spectrum", split="level")
    assert not [*promises.false_lines(found), *promises.wrong_sums(found)]
    every_tenth = [curve.only(np.arange(0, curve.x.size, 10)) for curve in found.curves]
    assert list(promises.false_lines(replace(found, curves=every_tenth, overlays=[])))
    assert list(promises.wrong_sums(replace(found, curves=found.curves[1:])))
