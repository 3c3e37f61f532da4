"""Calls from several threads, progress, and cancellation."""

import os
import subprocess
import sys
import textwrap
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import physics
from physics import (
    Electron,
    Photon,
    Positron,
    annihilation,
    clear_caches,
    collect_notes,
    compton,
    set_threads,
    watch_progress,
)
from physics._calls import threads
from tests.physics.every_call import CALLS, call

SPECTRUM = Photon(np.geomspace(0.01, 1, 1500), 1.0)


def spectrum(b=0.1):
    return compton.cross_section(b, Electron(), SPECTRUM)


def test_calls_from_many_threads_give_what_they_give_alone():
    tasks = [(name, b) for b in (0.7, 1.5) for name in CALLS] * 2

    def work(task):
        clear_caches()
        with collect_notes() as notes:
            return call(task[0], b=np.linspace(task[1], 2, 4)).tolist(), notes

    alone = [work(task) for task in tasks]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, tasks)) == alone


def test_the_result_does_not_depend_on_the_number_of_threads():
    try:
        set_threads(1)
        serial = spectrum()
        set_threads(3)
        assert np.array_equal(spectrum(), serial)
    finally:
        set_threads(None)


def test_one_thread_asks_for_no_help_until_it_is_left(monkeypatch):
    asked = []
    monkeypatch.setattr(threads, "_threads", 2)
    monkeypatch.setattr(threads, "_ask_for_help", lambda assist, count: asked.append(count) or [])
    with physics.one_thread(), watch_progress(lambda _: None):
        spectrum()
    assert not any(asked)
    spectrum()
    assert any(asked)


def test_the_result_does_not_depend_on_earlier_calls():
    clear_caches()
    first = compton.cross_section(0.1, Electron(), Photon(0.0965, 1.0))
    clear_caches()
    spectrum()
    assert compton.cross_section(0.1, Electron(), Photon(0.0965, 1.0)) == first


def test_notes_stay_in_their_thread():
    barrier = threading.Barrier(2)

    def notes_at(b):
        with collect_notes() as notes:
            barrier.wait(timeout=60)
            spectrum(b)
            barrier.wait(timeout=60)
        return notes

    with ThreadPoolExecutor(2) as pool:
        ordinary, too_strong = pool.map(notes_at, [1, 400])
    assert ordinary == []
    assert len(too_strong) == 1


def test_progress_is_reported_in_the_calling_thread():
    reports = []
    with watch_progress(lambda fraction: reports.append((fraction, threading.get_ident()))):
        spectrum(0.03)
    fractions, threads = zip(*reports, strict=True)
    assert set(threads) == {threading.get_ident()}
    assert len(set(fractions)) > 2
    assert all(0 <= fraction <= 1 for fraction in fractions)


def test_helpers_rest_while_the_watcher_has_put_the_call_aside():
    aside, done_meanwhile, caller = threading.Event(), [], threading.current_thread()

    def work(task):
        if threading.current_thread() is not caller:
            aside.wait(10)
        done_meanwhile.append(task)
        return task

    def watcher(fraction):
        if fraction and not aside.is_set():
            aside.set()
            time.sleep(0.2)
            assert len(done_meanwhile) <= threads._CORES  # what each had begun

    with physics.watch_progress(watcher):
        assert threads.run(work, range(1000)) == list(range(1000))


def test_raising_from_the_callback_cancels_the_call_and_harms_nothing():
    def cancel(fraction):
        raise InterruptedError

    expected = spectrum()
    clear_caches()
    with pytest.raises(InterruptedError), watch_progress(cancel):
        spectrum()
    assert np.array_equal(spectrum(), expected)


def printed_by(script):
    prelude = (
        "import numpy as np\nfrom tests.physics.calls.test_threads import spectrum\nexpected = spectrum()\n"
    )
    command = [sys.executable, "-W", "ignore", "-c", prelude + textwrap.dedent(script)]
    return subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True, timeout=250)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the system cannot fork")
def test_a_forked_child_has_threads_of_its_own_and_keeps_no_arrays():
    done = printed_by("""
        import os, tracemalloc
        if os.fork() == 0:
            tracemalloc.start()
            same = all(np.array_equal(spectrum(), expected) for _ in range(20))
            print(same, tracemalloc.get_traced_memory()[0], flush=True)
            os._exit(0)
        os.wait()
    """)
    same, kept = done.stdout.split()
    assert same == "True"
    assert int(kept) < 4 * 2 * 1500 * 8 * 8  # four calls' values and errors, of the twenty


def test_a_thread_that_outlives_the_main_one_can_still_compute():
    done = printed_by("""
        import threading
        def later():
            threading.main_thread().join()
            print(np.array_equal(spectrum(), expected))
        threading.Thread(target=later).start()
    """)
    assert (done.stdout.strip(), done.stderr) == ("True", "")


def test_a_long_chunk_of_any_kernel_can_be_left_to_finish_alone():
    has_started, may_end = threading.Event(), threading.Event()

    def kernel(points, out):
        has_started.set()
        may_end.wait(60)

    def cancel(fraction):
        if has_started.is_set():
            raise InterruptedError

    with pytest.raises(InterruptedError), watch_progress(cancel):
        threads.over_points(kernel, (np.zeros(1),), (1,), microseconds=1e6)
    assert any(thread.name.startswith("attended") for thread in threading.enumerate())
    may_end.set()


def test_one_long_point_can_be_cancelled_and_its_kernel_stops():
    """Left alone it would take minutes."""
    running = []

    def impatient(fraction):
        running.extend(thread for thread in threading.enumerate() if thread.name.startswith("attended"))
        if len(running) > 3:
            raise KeyboardInterrupt

    pair = physics.Electron(pz=0.3), physics.Positron(pz=-0.3)
    with pytest.raises(KeyboardInterrupt), physics.watch_progress(impatient):
        physics.annihilation.two_photon_cross_section(1e-4, *pair, omega_min=0.01, rtol=1e-12)
    running[-1].join(60)
    assert not running[-1].is_alive()


def test_a_point_without_a_regulator_can_be_cancelled_however_cheap_it_seems():
    """So soft a photon leaves only rounding noise, which the integral refines until it has no more room."""
    before = set(threading.enumerate())

    def impatient(fraction):
        if any(thread.name.startswith("attended") for thread in set(threading.enumerate()) - before):
            raise InterruptedError

    with pytest.raises(InterruptedError), watch_progress(impatient), collect_notes():
        compton.cross_section(
            0.005, Electron(40, -1), Photon(np.linspace(1e-13, 2e-13, 8), 1.0), n_final=40, regulator="none"
        )


def test_ctrl_c_is_heard_within_one_costly_point(monkeypatch):
    """Python hears a signal only outside a kernel, so the caller must not be the one who runs it."""
    runners, kernel = [], threads.attended

    def noting(work, microseconds):
        def interrupted():
            runners.append(threading.current_thread())
            raise KeyboardInterrupt

        return kernel(interrupted, microseconds)

    monkeypatch.setattr(threads, "attended", noting)
    with pytest.raises(KeyboardInterrupt), physics.one_thread():
        annihilation.two_photon_cross_section(0.001, Electron(pz=3), Positron(pz=-3), omega_min=1e-3)
    assert runners and threading.current_thread() not in runners
