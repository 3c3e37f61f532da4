import threading
from types import SimpleNamespace

import numpy as np
import pytest

from dashboard.live import previews, turns, warm_up, workers
from dashboard.live.workers import Failure, Worker
from physics import Electron, Photon, compton, synchrotron
from tests.dashboard.support import Loop


@pytest.fixture
def harness(monkeypatch):
    monkeypatch.setattr(turns, "is_crowded", lambda: False)
    loop, results = Loop(), []
    worker = Worker(loop.post, lambda result, final: results.append((result, final)), lambda fraction: None)
    yield worker, results, lambda: loop.run_until(lambda: results and results[-1][1])
    worker.cancel()


def endless(started):
    """A job that only a newer request can end: it calls the library for ever."""

    def job(coarse):
        started.set()
        while True:
            compton.cross_section(0.1, Electron(), Photon(np.linspace(0.1, 0.5, 200), 1.0))

    return job


def test_a_quick_job_is_drawn_and_only_the_newest_waiting_one_follows(harness):
    worker, results, finish = harness
    started, release = threading.Event(), threading.Event()
    worker.request(lambda coarse: started.set() or (release.wait() and "first"))
    started.wait()
    for name in ("second", "third"):
        worker.request(lambda coarse, name=name: name)
    release.set()
    finish()
    assert results == [("first", False), ("third", True)]


def test_a_long_job_gives_way_to_a_newer_one(harness):
    worker, results, finish = harness
    started = threading.Event()
    worker.request(endless(started))
    started.wait()
    worker.request(lambda coarse: "newer")
    finish()
    assert {result for result, _ in results} == {"newer"}


def test_a_long_job_does_not_hold_up_another_visitor(harness):
    worker, results, finish = harness
    started, other = threading.Event(), Worker(Loop().post, None, None)
    other.request(endless(started))
    started.wait()
    worker.request(lambda coarse: compton.cross_section(1e-4, Electron(), Photon(1e-6, np.pi / 2, "O")))
    finish()
    other.cancel()
    assert results[-1][0] == pytest.approx(1, rel=1e-3)  # Thomson scattering


def test_a_slow_job_is_drawn_coarsely_first(harness, monkeypatch):
    worker, results, finish = harness
    for name in ("PATIENCE", "_EARLY", "_NEXT_PREVIEW"):
        monkeypatch.setattr(previews, name, 0.0)
    asked = []

    def job(coarse):
        asked.append(coarse)
        for _ in range(1 if coarse else 5):
            compton.cross_section(0.1, Electron(), Photon(np.linspace(0.1, 0.5, 200), 1.0))
        return coarse

    worker.request(job)
    finish()
    assert results == [(4, False), (3, False), (2, False), (1, False), (0, True)]
    assert asked == [0, 4, 3, 2, 1]  # the full job is begun once, and goes on after each preview


def test_a_preview_s_time_counts_also_where_it_makes_no_call(harness, monkeypatch):
    worker, _, finish = harness
    now = [0.0]
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: now[0]))

    def job(coarse):
        now[0] += 0.1 if coarse else 0.05
        if not coarse:
            compton.cross_section(0.1, Electron(), Photon(np.linspace(0.1, 0.5, 200), 1.0))
        asked.append(coarse)
        return coarse

    asked = []
    worker.request(job)
    finish()
    assert asked == [4, 0]  # and no finer ones, one after another, before any is shown


def test_while_the_server_warms_up_a_side_plot_waits_only_for_the_main_plots_first_picture(
    harness, monkeypatch
):
    main, _, _ = harness
    monkeypatch.setattr(warm_up, "is_compiling", lambda: True)
    monkeypatch.setattr(workers, "_WHILE_COMPILING", 600)
    loop, results, slow = Loop(), [], endless(threading.Event())
    side = Worker(loop.post, lambda result, final: results.append(result), lambda fraction: None, main)
    main.request(lambda coarse: coarse or slow(coarse))
    side.request(lambda coarse: "side")
    loop.run_until(lambda: results)
    assert results == ["side"]


def test_a_preview_that_is_refused_does_not_end_the_job(harness, monkeypatch):
    worker, results, finish = harness
    for name in ("PATIENCE", "_EARLY", "_NEXT_PREVIEW"):
        monkeypatch.setattr(previews, name, 0.0)

    def job(coarse):
        if coarse > 1:
            raise ValueError("Too few points lie within the limit.")
        for _ in range(5):
            synchrotron.rate(1, Electron(1))
        return coarse

    worker.request(job)
    finish()
    assert results == [(1, False), (0, True)]


def test_a_preview_is_not_drawn_if_the_job_is_quick_after_all(harness, monkeypatch):
    worker, results, finish = harness
    monkeypatch.setattr(previews, "_EARLY", 0.0)
    for name in ("PATIENCE", "_NEXT_PREVIEW"):
        monkeypatch.setattr(previews, name, 1e6)
    asked = []
    worker.request(lambda coarse: asked.append(coarse) or (synchrotron.rate(1, Electron(1)) and coarse))
    finish()
    assert (asked, results) == ([0, 4], [(0, True)])


def test_a_job_that_is_slow_for_the_crowd_is_computed_once(harness, monkeypatch):
    worker, results, finish = harness
    for name, value in (("PATIENCE", 1e-5), ("_EARLY", 1e-5), ("_CROWDED", 1e9)):
        monkeypatch.setattr(previews, name, value)
    monkeypatch.setattr(turns, "is_crowded", lambda: True)

    def job(coarse):
        compton.cross_section(0.1, Electron(), Photon(np.linspace(0.1, 0.5, 200), 1.0))
        return coarse

    worker.request(job)
    finish()
    assert results == [(0, True)]


def test_in_a_crowd_a_side_plot_waits_for_the_main_one(monkeypatch):
    monkeypatch.setattr(turns, "is_crowded", lambda: True)
    monkeypatch.setattr(workers, "_HEAD_START", 0.0)
    monkeypatch.setattr(workers, "_IN_A_CROWD", 600.0)
    loop, results, side_has_begun = Loop(), [], threading.Event()
    main = Worker(loop.post, lambda result, final: results.append(result), lambda fraction: None)
    side = Worker(loop.post, lambda result, final: results.append(result), lambda fraction: None, main)
    main.request(lambda coarse: "overtaken" if side_has_begun.wait(0.3) else "main")
    side.request(lambda coarse: side_has_begun.set() or "side")
    loop.run_until(lambda: len(results) == 2)
    assert results == ["main", "side"]


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (lambda coarse: float("many"), "could not convert string to float: 'many'"),
        (lambda coarse: {}["key"], "This could not be computed (KeyError: 'key')."),
    ],
)
def test_an_error_becomes_a_message(harness, job, message):
    worker, results, finish = harness
    worker.request(job)
    finish()
    assert results == [(Failure(message), True)]
