import numpy as np
import pytest

from physics import Electron, Thermal, events, tallies, transfer


def test_a_bin_has_its_share_per_width_and_the_binomial_error():
    found = tallies.histogram([0, 0.5, 1, 3, 7], [0, 1, 3])  # the 7 is outside, and still a trial
    assert found.density == pytest.approx([0.4, 0.2])
    assert found.error == pytest.approx(np.sqrt(0.4 * 0.6 / 5) / np.array([1, 2]))


def test_rows_of_one_trial_count_together_in_the_error():
    found = tallies.histogram([1, 1, 1, 1, 9], [0, 2], trial=[4, 4, 4, 7, 8])
    assert found.density * 2 == pytest.approx([np.mean([3, 1, 0])])
    assert found.error * 2 == pytest.approx([np.std([3, 1, 0]) / np.sqrt(3)])


def test_more_cascades_keep_the_earlier_ones_and_repeat_none():
    few, many = (tallies.in_rounds(events.cascade, 1, Electron(4), count=n, seed=3) for n in (150, 1001))
    assert np.array_equal(np.unique(many.parent), np.arange(1001))
    assert np.array_equal(many.photon.omega[many.parent < 150], few.photon.omega)
    assert np.unique(many.photon.omega).size == many.parent.size
    last = many.lepton[many.lepton.n == 0]
    assert np.bincount(many.parent, many.photon.omega) + np.hypot(1, last.pz) == pytest.approx(3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tallies.histogram([], [0, 1]), "values is empty"),
        (lambda: tallies.histogram([1], [1, 1]), "rising"),
        (lambda: tallies.histogram([1, 2], [0, 3], trial=[0]), "trial has 1"),
        (lambda: tallies.in_rounds(events.decay, 1, Electron(1), count=0, seed=1), "count = 0"),
        (lambda: tallies.in_rounds(events.decay, 1, Electron(1), count=1, seed=1.5), "seed = 1.5"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def precise(**options):
    model = 0.08, Thermal(0.012), transfer.Slab(1e-6), transfer.Source(transfer.PowerLaw(1, 0.01, 0.04))
    options = {"error": 0.03, "most_work": 1e6, "seed": 1} | options
    return tallies.until_precise(transfer.spectrum, *model, np.geomspace(0.01, 0.04, 11), **options)


def test_a_run_stops_with_the_first_round_that_reaches_the_error():
    """A tenth of the photons falls in each bin, so its relative error is 3/√N."""
    found = precise()
    assert (found.result.photons, found.is_precise, found.progress) == (16_000, True, 1)
    assert found.error == pytest.approx(3 / 16_000**0.5, rel=0.03)


def test_a_pause_changes_no_run():
    paused = precise(rounds=2)
    assert paused.result.photons == 250 and paused.progress < 1
    assert np.array_equal(precise(earlier=paused).result.values, precise().result.values)


def test_a_run_ends_when_its_work_is_spent():
    found = precise(most_work=3000)
    assert (found.result.photons, found.is_precise, found.progress) == (4000, False, 1)


@pytest.mark.parametrize("name", ["error", "most_work", "rounds"])
def test_a_run_that_could_not_end_is_refused(name):
    with pytest.raises(ValueError, match=name):
        precise(**{name: 0})
