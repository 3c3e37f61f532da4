import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboard.live import turns
from dashboard.live.workers import Worker
from tests.dashboard.support import Loop


@pytest.fixture(autouse=True)
def one_at_once(monkeypatch):
    turns.wait_for_quiet(30)
    monkeypatch.setattr(turns, "AT_ONCE", 1)
    monkeypatch.setattr(turns, "_SILENCE", 60)


def visit(log, name):
    with turns.turn():
        log.append(name)


def test_a_job_waits_for_a_place():
    log = []
    with ThreadPoolExecutor() as threads, turns.turn():
        threads.submit(visit, log, "second")
        threading.Event().wait(0.1)
        log.append("first")
    assert log == ["first", "second"]


def test_a_long_job_lets_a_later_one_pass_and_then_goes_on():
    log = []
    with ThreadPoolExecutor() as threads, turns.turn() as turn:
        threads.submit(visit, log, "short")
        while not log:
            turn.wait()
        log.append("long")
    assert log == ["short", "long"]


def test_a_job_that_never_calls_in_holds_up_no_other(monkeypatch):
    monkeypatch.setattr(turns, "_SILENCE", 0.05)
    log = []
    with ThreadPoolExecutor() as threads, turns.turn():
        threads.submit(visit, log, "second").result()
        log.append("silent")
    assert log == ["second", "silent"]


def test_in_a_queue_main_plots_pass_side_plots_and_a_newer_job_takes_the_place_of_one_not_begun():
    log, loop = [], Loop()

    def job(name):
        return lambda coarse: log.append(name)

    def worker(after=None):
        return Worker(loop.post, lambda result, final: None, lambda fraction: None, after)

    side, first, second = worker(after=worker()), worker(), worker()
    with turns.turn():
        for count, (each, name) in enumerate([(side, "side"), (first, "outdated"), (second, "second")], 2):
            each.request(job(name))
            while len(turns._turns) < count:
                threading.Event().wait(0.01)
        first.request(job("first"))
    while len(log) < 3:
        threading.Event().wait(0.01)
    assert sorted(log) == ["first", "second", "side"]
    assert log.index("second") < log.index("side")
