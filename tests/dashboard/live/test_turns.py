import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboard.live import turns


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
