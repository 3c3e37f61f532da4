"""Every line of the files in data/."""

import pytest

from tests.physics.helpers import close, evaluate, reference_values

CASES = [
    case
    for name in (
        "values",
        "fast_leptons",
        "plasma",
        "photon_loop",
        "collisions",
        "more_photons",
        "defaults",
        "populations",
    )
    for case in reference_values(name)
]


def name(case):
    return f"{case['line']}-{case['call']}"


@pytest.mark.parametrize("case", CASES, ids=name)
def test_reference_value(case, notes):
    assert evaluate("physics", case) == close(case["value"], case["rtol"])


@pytest.mark.parametrize(
    "case", [case for case in CASES if "on the line" in case.get("kind", "")][::5], ids=name
)
def test_widths_from_the_self_energy_give_the_same_lines(case):
    case = case | {"kwargs": case["kwargs"] | {"widths": "self-energy"}}
    assert evaluate("physics", case) == close(case["value"], case["rtol"])
