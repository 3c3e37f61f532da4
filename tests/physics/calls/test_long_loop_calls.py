"""Long calls of splitting and escape: their memory, their progress, and cancelling them."""

import tracemalloc

import numpy as np
import pytest

from physics import Photon, clear_caches, escape, one_thread, splitting, watch_progress
from tests.physics.helpers import close


class Cancelled(Exception):
    pass


def cancel_after(share):
    def watcher(fraction):
        if fraction > share:
            raise Cancelled

    return watch_progress(watcher)


def test_a_million_splitting_rates_start_in_little_memory():
    photon = Photon(np.linspace(0.1, 1.9, 10**6), np.pi / 2)
    splitting.rate(1, Photon(1, 1), selection="cp")
    tracemalloc.start()
    try:
        with pytest.raises(Cancelled), cancel_after(0):
            splitting.rate(1, photon, selection="cp")
        assert tracemalloc.get_traced_memory()[1] < 150e6
    finally:
        tracemalloc.stop()


def test_batches_of_splitting_keep_their_places_and_progress_evenly():
    b, omega, fractions = np.array([3.0, 0.01]), np.linspace(0.1, 1.9, 2500)[:, None], []
    with one_thread(), watch_progress(fractions.append):
        rates = splitting.rate(b, Photon(omega, 1.0, "X"), rtol=1e-2)
    assert rates[::600] == close(splitting.rate(b, Photon(omega[::600], 1.0, "X")), 1e-2)
    assert fractions[-1] == 1
    assert np.diff(fractions).min() > -1e-12
    assert np.diff(fractions).max() < 0.1


def test_the_fit_of_the_rates_counts_as_progress_and_can_be_cancelled():
    clear_caches()
    fractions = []
    with pytest.raises(Cancelled), cancel_after(0.01):
        escape.energy(5, 0.5, "X", rtol=1e-3)
    with watch_progress(fractions.append):
        escape.energy(5, 0.5, "X", rtol=1e-3)
    assert np.diff(fractions).min() > -1e-12
    assert 0.2 < np.median(fractions) < 0.8
    assert fractions[-1] == pytest.approx(1)


def test_an_escape_energy_does_not_depend_on_earlier_calls():
    clear_caches()
    alone = escape.energy(3, 0.5, "X", rtol=1e-3)
    escape.energy(200, 0.5, "X", rtol=1e-4)
    assert escape.energy([3, 200], 0.5, "X", rtol=1e-3)[0] == alone


def test_splitting_above_the_threshold_is_refused_as_not_computed():
    with pytest.raises(ValueError, match="that rate is not computed") as refusal:
        splitting.rate(10, Photon(2.5, np.pi / 2, "X"))
    assert "makes a pair" not in str(refusal.value)


@pytest.mark.parametrize("b", [0.1, 30])
def test_an_x_photon_s_rate_is_smooth_up_to_the_threshold(b):
    rates = splitting.rate(b, Photon([2 - 1e-9, 2 - 1e-12, np.nextafter(2, 0)], np.pi / 2, "X"))
    assert rates == close(rates[0], 1e-7)
