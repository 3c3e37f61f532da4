"""The paper's claims: each verdict, and the numbers on which it rests."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from physics import Electron, Photon, published
from physics.comparisons import CLAIMS, Check, Finding
from physics.comparisons._paper.measures import deviation_of_pattern
from physics.units import ALPHA
from tests.physics.brute_force import compton as brute_force

EXACT = pytest.approx(0, abs=1e-11)
CLOSED = pytest.approx(np.nan, nan_ok=True)


def near(value, rel=5e-3):
    return pytest.approx(value, rel=rel, abs=0)


def slope(power, scale, low, high):
    """Of b^power exp(−scale/b), which is how both closed forms for the lowest level depend on b."""
    return near(power + scale * (1 / low - 1 / high) / np.log(high / low), 1e-9)


# A plain number is a recorded result, which shows only that nothing has moved.
FINDINGS = {
    "loops": ("holds", [near(1.14), near(1.34)]),
    "boosts": ("holds", [EXACT] * 4),
    "moving-level": ("holds", [EXACT] * 2),
    "one-photon-creation": ("holds with conditions", [slope(1, 4.5, 100, 300), slope(1, 4.5, 3, 10), CLOSED]),
    "lowest-pair": ("holds", [EXACT]),
    "one-photon-annihilation": ("holds with conditions", [slope(-1, 2.5, 100, 300), slope(-1, 2.5, 3, 10)]),
    "lowest-annihilation": ("holds", [EXACT]),
    "absorption": ("holds", [EXACT]),
    "widths": ("holds", [EXACT] * 2),
    "mass-shift": ("differs", [near(np.sqrt(3)), near(1), near(1)]),
    "crossing": ("holds", [EXACT] * 2),
    "lowest-level": ("holds with conditions", [near(0.987, 1e-3), near(1, 1e-3), 0, near(1 / 2000)]),
    "virtual-sum": ("holds", [near(-0.88), near(-0.54), near(-3e-5, 0.03), near(-2.2e-10, 0.03), EXACT]),
    "highest-level": ("holds", [5]),
    "mushtukov": ("not compared", [near(2.5e-7, 0.02)]),
    "two-photon-creation": ("holds with conditions", [near(1.01), near(-0.98), near(-2.96), near(-0.97)]),
    "two-photon-annihilation": ("holds with conditions", [near(-0.987, 2e-3), near(-0.648)]),
    "lowest-level-formula": ("holds", [EXACT]),
    "proper-time": ("holds with conditions", [EXACT, near(0.746)]),
    "amplitudes": ("holds with conditions", [EXACT, near(1.229)]),
}


def numbers(name, **settings):
    return [check.found for check in CLAIMS[name].test(**settings).checks]


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_has_its_verdict_and_its_numbers(name):
    assert (CLAIMS[name].test().verdict, numbers(name)) == FINDINGS[name]


@pytest.mark.parametrize("name", [name for name, (verdict, _) in FINDINGS.items() if verdict == "holds"])
def test_a_claim_that_holds_does_so_at_both_ends_of_every_setting(name):
    claim = CLAIMS[name]
    for setting, (_, *ends) in claim.settings.items():
        assert [claim.test(**{setting: end}).verdict for end in ends] == ["holds"] * 2, setting


@pytest.mark.parametrize("name", ["proper-time", "amplitudes"])
def test_only_the_printed_sign_parts_the_paper_s_amplitudes_from_ours(name):
    claim = CLAIMS[name]
    assert claim.test(as_printed=True).verdict == "differs"
    for setting in claim.settings.keys() - {"as_printed"}:
        for end in claim.settings[setting][1:]:
            assert numbers(name, **{setting: end})[0] == EXACT, setting


def test_the_sign_drops_out_of_the_paper_s_own_check_along_the_field():
    assert CLAIMS["proper-time"].test(theta=0, as_printed=True).verdict == "holds"


@pytest.mark.parametrize(("b", "verdict"), [(0.01, "holds"), (0.1, "differs"), (10, "differs")])
def test_the_mass_shift_is_off_by_the_level_s_energy(b, verdict):
    """Scattering into level 1 opens at the line, and in a strong field adds an area of order α."""
    assert numbers("mass-shift", b=b) == near([np.sqrt(1 + 2 * b), 1, 1], 2 * ALPHA * min(b, 1) + 1e-4)
    assert CLAIMS["mass-shift"].test(b=b).verdict == verdict


def test_a_loop_nears_its_quasi_classical_size():
    """For large χ that is 1.46 α χ^⅔, and it is approached as n^−⅓."""
    (curve,) = CLAIMS["loops"].compare([125, 1000], b=300)
    low, high = curve.ours / curve.published
    assert curve.published == near(ALPHA * 300 * np.cbrt([250, 2000]), 1e-12)
    assert 2 * high - low == near(1.46, 0.01)


def test_the_lowest_level_fails_near_the_field_as_the_thomson_limit_says():
    b, theta = 100, np.radians(5)
    full, _, extraordinary = CLAIMS["lowest-level"].compare(0.01, b=b, theta=theta)
    assert full.ours - full.published == near((0.01 / b * np.cos(theta)) ** 2, 0.05)
    assert (extraordinary.ours, extraordinary.published) == (near((0.01 / b) ** 2, 0.05), 0)


def test_the_last_final_level_is_the_likeliest_where_the_claim_opens():
    (curve,) = CLAIMS["highest-level"].compare(np.arange(8))
    assert curve.ours.argmax() == 5 and not curve.ours[6:].any()


def test_recoil_alone_parts_us_from_the_non_relativistic_amplitude():
    assert numbers("mushtukov", b=1e-4)[0] == near(1000 * numbers("mushtukov", b=1e-7)[0], 0.01)


def test_the_amplitudes_curves_are_those_of_explicit_dirac_matrices():
    curves = CLAIMS["amplitudes"].compare(2.0, n=1, n_final=2)
    arguments = 0.9, Electron(1), Photon(1.7, np.pi / 3, "O"), 2.0, np.pi / 4
    expected = brute_force.differential_cross_section(*arguments, n_final=2, mode_final="X", regulator="none")
    assert (curves[1].label, curves[1].ours, curves[1].published) == ("O → X", *[near(expected, 1e-8)] * 2)


def test_a_verdict_follows_its_numbers():
    met, missed = Check("met", 1.05, 1, 0.1), Check("missed", 1.2, 1, 0.1)
    closed, aside = replace(met, found=np.nan), replace(missed, counts=False)
    cases = [(aside, met), (met, missed), (missed, closed), (aside,)]
    assert [Finding(each).verdict for each in cases] == [
        "holds",
        "holds with conditions",
        "differs",
        "not compared",
    ]
    assert [Finding(each).deciding for each in cases] == [met, missed, missed, aside]


def test_a_wrong_formula_changes_the_verdict(monkeypatch):
    right = published.first_level_width
    monkeypatch.setattr(published, "first_level_width", lambda *args, **more: 1.001 * right(*args, **more))
    assert CLAIMS["moving-level"].test().verdict == "holds with conditions"


def test_a_weak_channel_cannot_hide_behind_a_strong_one():
    strong, weak = np.array([1.0, 0.0]), np.array([1e-6, 0.0])
    assert deviation_of_pattern([(strong, strong), (weak, 1.5 * weak)]) == near(0.5)


def test_a_closed_level_gives_no_verdict():
    assert CLAIMS["amplitudes"].test(omega=0.1, n_final=3).verdict == "not compared"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"field": 1}, "field = 1.*settings.*b, omega"),
        ({"b": 1e-3}, "b = 0.001.*from 0.2 to 30"),
        ({"b": np.nan}, "b.*nan"),
        ({"b": [1, 2]}, "b"),
        ({"theta": 60}, "theta = 60.*radians"),
        ({"n": 1.5}, "n = 1.5"),
        ({"as_printed": "no"}, "as_printed"),
    ],
)
def test_a_bad_setting_is_named(settings, message):
    with pytest.raises(ValueError, match=message):
        CLAIMS["amplitudes"].test(**settings)


def test_the_manual_gives_each_claim_its_verdict():
    manual = (Path(__file__).parents[3] / "docs" / "paper.md").read_text("utf-8")
    rows = re.findall(r"^\| ([^|]+) \| `([\w-]+)` \|[^|]+\| ([\w ]+) \|", manual, re.MULTILINE)
    assert rows == [(claim.section, name, FINDINGS[name][0]) for name, claim in CLAIMS.items()]
