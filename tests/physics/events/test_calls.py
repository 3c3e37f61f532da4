"""What all draws share: shapes, seeds, refusals, progress and memory."""

import dataclasses
import itertools
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import physics
from physics import Electron, Photon, Positron, Thermal, ValidityWarning, WorkLimitError, events
from physics._transport import draws
from physics.events import Leptons, Photons
from tests.physics.events.judging import assert_conserved

CALLS = {
    "on a lepton": lambda b, **given: events.scatter(b, Electron(pz=0.2), Photon(1.1, 1.0), **given),
    "in a plasma": lambda b, **given: events.scatter(b, Thermal(0.01), Photon(0.6, 1.0), **given),
    "decay": lambda b, **given: events.decay(b, Positron(4), **given),
    "cascade": lambda b, **given: events.cascade(b, Electron(4), **given),
    "pair": lambda b, **given: events.pair(b, Photon(6, 1.0), **given),
    "split": lambda b, **given: events.split(b, Photon(1, 1.0), **given),
}
every_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def fields_of(drawn):
    parts = (vars(each) if dataclasses.is_dataclass(each) else {"parent": each} for each in drawn)
    return [value for part in parts for name, value in part.items() if name != "charge"]


def are_equal(one, other):
    return all(map(np.array_equal, fields_of(one), fields_of(other)))


@pytest.mark.parametrize("name", [name for name in CALLS if name != "cascade"])
@pytest.mark.parametrize(
    ("b", "size", "shape"),
    [
        (1, None, ()),
        (1, 3, (3,)),
        ([1, 2], None, (2,)),
        ([[1], [2]], (4, 2, 3), (4, 2, 3)),
        (1, 0, (0,)),
        ([], None, (0,)),
    ],
)
def test_every_field_has_the_shape_of_the_draw(name, b, size, shape):
    for field in fields_of(CALLS[name](b, size=size)):
        assert np.shape(field) == shape
        assert not field.flags.writeable if shape else type(field) in (int, float)


def test_a_cascade_has_its_rows_in_order(monkeypatch):
    monkeypatch.setattr("physics._transport.decay.BATCH", 100)
    b, leptons = np.array([[0.5], [0.01]]), Leptons([0, 9, 1, 30], -1, [0.0, 1.0, -2.0, 3.0])
    drawn = events.cascade(b, leptons, size=(20, 2, 4), seed=1)
    assert np.all(np.diff(drawn.parent) >= 0)
    assert set(drawn.parent) == {index for index in range(160) if index % 4}
    is_first = np.r_[True, np.diff(drawn.parent) > 0]
    assert np.array_equal(drawn.lepton.n == 0, np.r_[is_first[1:], True])
    start = leptons[drawn.parent % 4]
    n, pz = (
        np.where(is_first, getattr(start, name), np.roll(getattr(drawn.lepton, name), 1))
        for name in ("n", "pz")
    )
    assert_conserved(b[drawn.parent // 4 % 2, 0], [Leptons(n, None, pz)], drawn[:2])


@pytest.mark.parametrize("size", [None, 0, 5])
def test_a_cascade_from_the_lowest_level_has_no_rows(size):
    assert [field.shape for field in fields_of(events.cascade(1, Electron(), size=size))] == [(0,)] * 8


@every_call
def test_a_seed_gives_the_same_events_whatever_the_threads_and_caches(call):
    b = np.r_[np.full(draws.BATCH + 100, 1.0), np.linspace(1.1, 2, 5)]
    physics.clear_caches()
    with physics.one_thread():
        alone = call(b, seed=5)
    assert are_equal(alone, call(b, seed=5))
    # No stream serves twice.
    spread = next(field for field in fields_of(alone) if field.dtype == float)
    assert not np.array_equal(spread[:100], spread[draws.BATCH :][:100])


@every_call
def test_seeds_act_as_in_numpy(call):
    generator = np.random.default_rng(7)
    first, second = (call(1, size=50, seed=generator) for _ in range(2))
    assert are_equal(first, call(1, size=50, seed=7))
    assert not are_equal(first, second)
    assert not are_equal(call(1, size=50), call(1, size=50))


@every_call
def test_progress_rises_to_one_and_can_cancel(call):
    fractions = []
    with physics.watch_progress(fractions.append):
        call([1, 2], size=(2000, 2))
    assert fractions[0] == 0 and fractions[-1] == 1 and np.all(np.diff(fractions) >= 0)

    def cancel(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with physics.watch_progress(cancel), pytest.raises(KeyboardInterrupt):
        call(1, size=3 * 10**6)


@pytest.mark.parametrize("name", ["decay", "cascade"])
def test_memory_is_that_of_the_result_and_a_constant(name):
    def spare(size):
        tracemalloc.start()
        _drawn = CALLS[name](1, size=size)
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return peak - held

    CALLS[name](1, size=1000)
    assert spare(400_000) < 1.3 * spare(100_000)


@every_call
@pytest.mark.parametrize(
    ("b", "given", "words"),
    [
        (1, {"size": 10**13}, "GB of memory is free"),
        (1, {"size": (10**10, 10**10)}, "GB of memory is free"),
        (1, {"size": -1}, "size = -1"),
        (1, {"size": 1e3}, "size = 1000.0"),
        ([1, 2], {"size": 3}, r"size = 3: the arguments have shape \(2,\)"),
        ([[1], [2]], {"size": 2}, "must broadcast"),
        (1, {"seed": -1}, "seed = -1"),
        (1, {"seed": 0.5}, "seed = 0.5"),
        (0, {}, "b = 0"),
        ([1, np.nan], {}, "b = nan"),
    ],
)
def test_a_bad_draw_is_refused(call, b, given, words):
    with pytest.raises(ValueError, match=words):
        call(b, **given)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: events.decay(1, Electron()), "lowest level cannot decay"),
        (lambda: events.decay(1, Leptons([3, 0], -1, 0)), "lowest level cannot decay"),
        (lambda: events.cascade(1e-4, Electron(4000), size=10**8), "GB of memory is free"),
        (lambda: events.pair(1, Photon([5, 2], np.pi / 2)), "ω sinθ = 2: pair creation is closed"),
        (lambda: events.pair(1, Photon(100, 0)), "closed"),
        (lambda: events.pair(4, Photons(3, np.pi / 2, [0, 1])), "the X mode needs ω sinθ above 4"),
        (lambda: events.split(1, Photon(1, 1, "O")), "mode = 'O'.* closed.*X → OO"),
        (lambda: events.split(1, Photon(1, 1), mode_1="X"), "mode_1 = 'X'.* closed"),
        (lambda: events.split(1, Photon(1, np.pi)), "closed for a photon along B"),
        (lambda: events.split(1, Photon([1, 3], 1.5)), "only below the pair threshold"),
        (lambda: events.split(1, Photon(1, 1), selection="all"), "selection = 'all'"),
        (lambda: events.split(1, Photon(1, 1), rtol=0), "rtol = 0"),
        (lambda: events.scatter(1, Electron(1), Photon(1, 1)), "n = 1: the target must be on level 0"),
        (lambda: events.scatter(1, Thermal(0.1, levels="thermal"), Photon(1, 1)), "levels = 'thermal'"),
        (lambda: events.scatter(1, Photon(1, 1), Electron()), "target = Photon"),
        (lambda: events.scatter(1, Electron(pz=[1, 2]), Photon([1, 2, 3], 1)), r"pz \(2,\), omega \(3,\)"),
        (lambda: events.scatter(1, Electron(), Photon(1, 1, ellipticity=0.1)), "ellipticity = 0.1"),
        (lambda: events.pair(1, Photon(9, 1, ellipticity=0.1)), "ellipticity = 0.1"),
        (lambda: events.split(1, Photon(1, 1, ellipticity=0.1)), "ellipticity = 0.1"),
        (lambda: events.decay(1, Thermal(1)), "lepton = Thermal"),
        (lambda: Photons(1, 1, [0, 2]), "mode = 2"),
        (lambda: Photons(1, 1, "Z"), "mode = 'Z'"),
        (lambda: Photons([1, 2], 1, [0, 1, 0]), "do not broadcast"),
        (lambda: Leptons([1.5], -1, 0), "n = 1.5"),
        (lambda: Leptons(-1, -1, 0), "n = -1"),
        (lambda: Leptons(np.inf, -1, 0), "n = inf"),
        (lambda: Leptons(1, [1, 0], 0), "spin = 0"),
        (lambda: Leptons([1, 0], -1, 0, charge=1), r"the positron has only \+1"),
    ],
)
def test_what_is_closed_or_wrong_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_work_limit_names_the_points_within_it():
    omega = np.full((2, draws.BATCH), 0.01)
    omega[1, 7] = 10
    with pytest.raises(WorkLimitError, match="limit is 400") as raised:
        events.scatter(0.001, Thermal(0.001), Photon(omega, 1.0))
    assert np.array_equal(raised.value.within, omega < 1)


@every_call
def test_a_strong_field_warns(call, notes):
    call(400)
    assert notes[0].kind == "strong field"


def test_a_ceiling_that_is_too_low_warns(monkeypatch):
    ladder = physics._transport.decay._ladder(1.0, np.array([3]), 4).copy()
    ladder["ceilings"] *= 0.5
    monkeypatch.setattr("physics._transport.decay._ladder", lambda *_: ladder)
    with pytest.warns(ValidityWarning, match="biased"):
        events.decay(1, Electron(3), size=1000)


def test_particles_are_frozen_copies():
    omega = np.array([1.0, 2.0])
    photons = Photons(omega, 1, "x")
    omega[0] = 5
    assert photons == Photons([1, 2], 1.0, 1) and photons[0] == Photons(1, 1, 1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        photons.mode = 0


@pytest.mark.parametrize(("b", "pz"), list(itertools.product([1e-8, 1e-3, 300], [0, -1e6, 1e20])))
def test_conservation_at_the_extremes(b, pz, notes):
    lepton, angles = Electron(7, pz=pz), np.array([0, 1e-9, 1, np.pi / 2, np.pi])
    assert_conserved(b, [lepton], events.decay(b, lepton, size=50, seed=1))
    omega = np.array([1e-6, 1, 1.5])[:, None] * min(b, 1) / (1 + 2 * abs(pz))
    for target in (Electron(pz=pz), Thermal(1e-3, pz)):
        photon = Photon(np.maximum(omega, 1e-30), angles)
        drawn = events.scatter(b, target, photon, size=(10, 3, 5), seed=2)
        assert_conserved(b, (drawn.target, photon), drawn[:2])
    assert "tolerance" not in {note.kind for note in notes}


def test_exactly_at_the_pair_threshold_the_photon_scatters_by_annihilation(notes):
    """The pair is made at rest, and its positron meets the target: the photon leaves across B."""
    drawn = events.scatter(1, Electron(), Photon(2, np.pi / 2, "O"), size=200, seed=1)
    assert np.abs(np.cos(drawn.photon.theta)).max() < 1e-3 and not drawn.lepton.n.any()


ON_DEMAND = """
import sys, physics
print("physics.events" in sys.modules, physics.events.__name__)
physics.warm_up("events")
modules = [module for name, module in sys.modules.items() if name.startswith("physics.kernels.transport.")]
kernels = [each for module in modules for each in vars(module).values() if hasattr(each, "targetoptions")]
print({len(each.signatures) for each in kernels if each.targetoptions.get("nogil")})
"""


def test_events_are_imported_and_compiled_only_on_demand():
    folder = Path(physics.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", ON_DEMAND], cwd=folder, text=True).split() == [
        "False",
        "physics.events",
        "{1}",
    ]
