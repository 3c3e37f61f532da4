"""A seeded slice of `make bench ARGS=identities`, and that its verdicts can be trusted."""

from functools import cache

from benchmarks.identities import CHECKS
from benchmarks.identities.judging import Check, Verdict, run_draw
from physics import Electron, Photon, compton

SHARE = 0.01
FEWEST = 8  # every function of a family gets its turn


@cache
def outcomes_of(name):
    draws = CHECKS[name].draws
    return [run_draw(name, seed) for seed in range(max(int(SHARE * draws), FEWEST) if draws >= 100 else 3)]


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
