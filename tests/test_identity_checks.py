"""A seeded slice of `make bench ARGS=identities`, and that its verdicts can be trusted."""

import pytest

from benchmarks.identities import CHECKS
from benchmarks.identities.judging import Check, Verdict, run_draw
from physics import Electron, Photon, compton, grids, warm_up
from tests.physics.every_call import FUNCTIONS


def seeds_of(check):
    """Enough that every function of a family has its turn."""
    return range(max(check.draws // 40, 4) if check.draws > 12 else 1)


@pytest.mark.timeout(900)  # it may be the first to need each kernel
def test_the_slice_covers_every_function_and_misses_nothing():
    warm_up()
    outcomes = {
        f"{name}:{seed}": run_draw(name, seed) for name, check in CHECKS.items() for seed in seeds_of(check)
    }
    assert {draw: each.story for draw, each in outcomes.items() if each.verdict is Verdict.MISSED} == {}
    met = {draw: each for draw, each in outcomes.items() if each.verdict is Verdict.MET}
    assert set(CHECKS) - {draw.partition(":")[0] for draw in met} == set()
    public = {*FUNCTIONS, *(f"grids.{name}" for name in grids.__all__), "tables.table"}
    assert public - {name for each in met.values() for name in each.functions} == set()


def test_a_whole_run_has_twenty_thousand_draws():
    assert sum(check.draws for check in CHECKS.values()) >= 20_000


def verdict_of(monkeypatch, judge):
    monkeypatch.setitem(CHECKS, "made-up", Check(judge, 1))
    return run_draw("made-up", 0).verdict


def test_each_verdict(monkeypatch):
    def against_a_wrong_value(b, **options):
        return lambda trial: trial.agree(
            trial.ask(compton.cross_section, b, Electron(), Photon(1.0, 1.0), **options), 123.0, 1e-6
        )

    assert verdict_of(monkeypatch, against_a_wrong_value(1)) is Verdict.MISSED
    assert verdict_of(monkeypatch, against_a_wrong_value(1000)) is Verdict.MISSED  # of another matter
    assert verdict_of(monkeypatch, against_a_wrong_value(1, rtol=1e-15)) is Verdict.WARNED
    assert verdict_of(monkeypatch, against_a_wrong_value(1e-4)) is Verdict.REFUSED
    assert verdict_of(monkeypatch, against_a_wrong_value(-1)) is Verdict.MISSED
    assert verdict_of(monkeypatch, lambda trial: trial.agree(float("nan"), 1.0, 1e-6)) is Verdict.MISSED
    assert verdict_of(monkeypatch, lambda trial: trial.agree(1.0, float("inf"), 1e-6)) is Verdict.MISSED
    assert verdict_of(monkeypatch, lambda trial: trial.agree(0.0, 0.0, 1e-6)) is Verdict.EMPTY
    assert verdict_of(monkeypatch, lambda trial: trial.agree(1 + 1e-7, 1.0, 1e-6)) is Verdict.MET


def test_a_draw_is_replayed_by_its_name_and_seed():
    first, again, other = (run_draw("compton-frames", seed).story for seed in (4, 4, 8))
    assert first == again != other and first.startswith("compton.cross_section(b=")
