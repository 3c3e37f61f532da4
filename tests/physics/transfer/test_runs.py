"""Seeds, threads, progress, sums, sources, paths and bad input."""

import math
import pickle
import tracemalloc
import warnings
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

import physics
from physics import Thermal, ValidityWarning, WorkLimitError, one_thread, transfer, watch_progress
from physics._transport.transfer import forecast, walks
from physics.transfer import Cylinder, Planck, PowerLaw, Slab, Source

PLASMA, ALL = Thermal(0.012), (0, np.inf)
LINES = 0.08, PLASMA, Cylinder(1e-3, 4e-3), Source(PowerLaw(2, 0.05, 0.17), "volume")
EMPTY = 10, Thermal(1e-4), Slab(1e-20)
TRAPPED = 10, Thermal(1e-9), Slab(1e7), Source(1e-6, mode="O")
MANY_LINES = 0.001, Thermal(1e-6), Slab(1e-3), Source(PowerLaw(1, 0.01, 0.33))
BINS = [0.03, 0.07, 0.09, 0.2], [-1, 0, 1]


class Cancelled(Exception):
    pass


def test_a_seed_gives_one_result_whatever_the_threads_the_pauses_and_the_tables(monkeypatch):
    physics.clear_caches()
    first = transfer.spectrum(*LINES, *BINS, photons=600, seed=1)
    monkeypatch.setattr(walks, "_MICROSECONDS", 500)
    with one_thread():
        second = transfer.spectrum(*LINES, *BINS, photons=600, seed=1)
    assert np.array_equal(first.values, second.values)
    assert np.array_equal(first.errors, second.errors)
    assert first.energy == second.energy != transfer.spectrum(*LINES, *BINS, photons=600, seed=2).energy
    assert first.escaped.value == pytest.approx(1 + first.spawned.value, abs=1e-12)


def test_runs_add_up_as_one():
    seeds, model = np.random.default_rng(1), (*EMPTY, Source(0.1), ALL)
    first, second = (transfer.spectrum(*model, photons=count, seed=seeds) for count in (100, 300))
    both = first + pickle.loads(pickle.dumps(second))
    assert both.photons == 400
    assert both.values == pytest.approx((first.values + 3 * second.values) / 4)
    assert both.errors == pytest.approx(np.sqrt(both.values * (1 - both.values) / 399))
    assert both.polarisation.error == pytest.approx(2 * both.errors[..., 0])
    assert both.escaped == (1, 0)
    with pytest.raises(ValueError, match="share a seed"):
        both + first
    with pytest.raises(ValueError, match="differ in source and omega_edges"):
        first + transfer.spectrum(*EMPTY, Source(0.2), (0, 1), photons=1)


def test_progress_rises_to_one():
    fractions = []
    with watch_progress(fractions.append):
        transfer.spectrum(*LINES, *BINS, photons=600, seed=1)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert fractions == sorted(fractions)
    assert len(set(fractions)) > 3


@pytest.mark.parametrize("call", [transfer.spectrum, transfer.paths])
def test_one_trapped_photon_can_be_cancelled(call):
    fractions = []

    def cancel(fraction):
        fractions.append(fraction)
        if len(fractions) == 20:
            raise Cancelled

    options = {"omega_edges": ALL} if call is transfer.spectrum else {"most_points": 10**9}
    with pytest.raises(Cancelled), watch_progress(cancel):
        call(*TRAPPED, photons=1, seed=1, **options)
    assert not any(fractions)


@pytest.mark.parametrize(("model", "photons"), [(LINES, 10**13), (TRAPPED, 1), (MANY_LINES, 1000)])
def test_a_run_of_hours_says_so_as_it_begins(monkeypatch, model, photons):
    monkeypatch.setattr(forecast, "_TRIAL_SECONDS", 0.05)
    with (
        warnings.catch_warnings(),
        pytest.raises(ValidityWarning, match=r"roughly .* (minutes|hours|days|years)"),
    ):
        warnings.simplefilter("error")
        transfer.spectrum(*model, ALL, photons=photons, seed=1)


def test_memory_does_not_grow_with_the_photons():
    def peak(photons):
        def cancel(fraction):
            if fraction * photons > 60_000:
                raise Cancelled

        tracemalloc.start()
        with pytest.raises(Cancelled), one_thread(), watch_progress(cancel):
            transfer.spectrum(*EMPTY, Source(0.1, theta_max=0), ALL, photons=photons, seed=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    transfer.spectrum(*EMPTY, Source(0.1), ALL, photons=1)
    assert peak(10**9) < 6e6  # less than the records of those 60,000


@pytest.mark.parametrize(
    ("spectrum", "density"),
    [
        (PowerLaw(4, 0.01, 0.3), lambda omega: omega**-4),
        (PowerLaw(-1, 1e-9, 1e9, 0.02), lambda omega: omega * math.exp(-omega / 0.02)),
        (Planck(0.02, 0.01, 0.3), lambda omega: omega**2 / math.expm1(omega / 0.02)),
    ],
)
@pytest.mark.parametrize(("law", "power"), [("isotropic", 0), ("lambert", 1)])
def test_a_source_leaves_an_empty_region_as_its_formula_says(spectrum, density, law, power):
    source, bins = (
        Source(spectrum, law=law, theta_min=0.3, theta_max=2.5),
        ([0.01, 0.02, 0.1, 0.2], [-1, 0.4, 1]),
    )

    def shares(function, edges, low, high):
        edges = np.clip(edges, low, high)
        parts = [quad(function, *pair, epsabs=0)[0] for pair in pairwise(edges)]
        return np.array(parts) / quad(function, low, high, epsabs=0)[0]

    energies = shares(density, bins[0], spectrum.omega_min, min(spectrum.omega_max, 2))
    angles = shares(lambda cos: abs(cos) ** power, bins[1], math.cos(2.5), math.cos(0.3))
    expected = np.multiply.outer(np.outer(energies, angles), [0.5, 0.5])
    assert transfer.source_spectrum(source, *bins) == pytest.approx(expected, rel=1e-6)
    result = transfer.spectrum(*EMPTY, source, *bins, photons=5000, seed=1)
    assert np.all(np.abs(result.values - expected) < 4.5 * result.errors)


@pytest.mark.parametrize("spectrum", [0.1, PowerLaw(1e25, 0.1, 1), Planck(1e-30, 0.1, 1)])
def test_one_energy_and_a_cone_on_edges_are_binned_as_numpy_does(spectrum):
    source = Source(spectrum, mode="X", theta_min=1, theta_max=1)
    bins, expected = ([0.05, 0.1, 0.2], [0, math.cos(1)]), [[[0, 0]], [[0, 1]]]
    assert transfer.source_spectrum(source, *bins).tolist() == expected
    assert transfer.spectrum(*EMPTY, source, *bins, photons=10).values.tolist() == expected


def test_paths_run_along_their_photons_from_the_source_to_a_wall():
    model = 0.08, PLASMA, Cylinder(1e-3, 4e-3), Source(0.152)
    paths = transfer.paths(*model, photons=20, seed=1)
    assert [path.family for path in paths if not path.is_spawned] == list(range(20))
    assert any(path.is_spawned for path in paths)
    for path in paths:
        steps, photon, (x, y, z) = np.diff(path.points, axis=0), path.photon[:-1], path.points[-1]
        sine = np.sin(photon.theta)
        directions = np.c_[sine * np.cos(photon.phi), sine * np.sin(photon.phi), np.cos(photon.theta)]
        assert steps == pytest.approx(np.linalg.norm(steps, axis=1)[:, None] * directions, abs=1e-15)
        assert path.fate == "escaped"
        assert max(math.hypot(x, y) / 1e-3, abs(z / 2e-3 - 1)) == pytest.approx(1)
        others = [each.points[1:] for each in paths if each.family == path.family and each is not path]
        assert path.is_spawned == any((points == path.points[0]).all(axis=1).any() for points in others)
    (cut,) = transfer.paths(*TRAPPED, photons=1, most_points=7, seed=1)
    assert (cut.fate, len(cut.points)) == ("inside", 7)


def test_photons_past_the_pair_threshold_are_counted_with_a_warning():
    with pytest.warns(ValidityWarning, match="converted"):
        result = transfer.spectrum(*EMPTY, Source(1e6, theta_min=1, theta_max=2), ALL, photons=10)
    assert (result.converted, result.escaped, result.values.sum()) == ((1, 0), (0, 0), 0)


def test_too_many_lines_are_refused():
    with pytest.raises(WorkLimitError, match="open Landau levels"):
        transfer.spectrum(0.07, Thermal(0.01, 100), Slab(1e-3), Source(0.2), ALL)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Slab(-1), "tau = -1"),
        (lambda: Slab([1, 2]), "tau has shape"),
        (lambda: Slab(np.inf), "tau = inf"),
        (lambda: Cylinder(1, 0), "height = 0"),
        (lambda: PowerLaw(np.nan, 1, 2), "index = nan"),
        (lambda: PowerLaw(1, 2, 1), "omega_min = 2"),
        (lambda: PowerLaw(1, 1, 2, -1), "cutoff = -1"),
        (lambda: Planck(0, 1, 2), "kT = 0"),
        (lambda: Source("flat"), "spectrum = 'flat'"),
        (lambda: Source(1, "top"), "place = 'top'"),
        (lambda: Source(1, law="beam"), "law = 'beam'"),
        (lambda: Source(1, mode=2), "mode = 2"),
        (lambda: Source(1, theta_max=90), "theta_max = 90"),
        (lambda: Source(1, theta_min=2, theta_max=1), "theta_min = 2"),
        (lambda: Source(1, "bottom", theta_min=np.pi / 2), "emits upwards"),
    ],
)
def test_a_bad_region_or_source_is_refused_by_name(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"b": [1, 2]}, "b has shape"),
        ({"b": 0}, "b = 0"),
        ({"thermal": Thermal([0.01, 0.02])}, "kT has shape"),
        ({"thermal": Thermal(0.01, levels="thermal")}, "levels = 'thermal'"),
        ({"thermal": physics.Electron()}, "thermal = Electron.*type Thermal"),
        ({"thermal": physics.NonThermal(2, 1, 10)}, "thermal = NonThermal.*type Thermal"),
        ({"thermal": physics.Tabulated([0, 1], [1, 1])}, "(?s)thermal = Tabulated.*type Thermal"),
        ({"region": 1e-3}, "region = 0.001"),
        ({"region": Cylinder(1), "source": Source(0.1, "bottom")}, "finite height"),
        ({"source": PowerLaw(1, 1, 2)}, "source = PowerLaw"),
        ({"omega_edges": 50}, "omega_edges has shape"),
        ({"omega_edges": [1, 2, 2]}, "omega_edges has 2 after 2"),
        ({"omega_edges": [0, np.nan]}, "omega_edges = nan"),
        ({"cos_edges": [0, 90]}, "cos_edges = 90"),
        *(({"photons": value}, "photons = ") for value in (0, 2.5, True, None, np.inf)),
        ({"seed": -1}, "seed = -1"),
    ],
)
def test_a_bad_argument_is_refused_by_name(change, message):
    good = dict(zip(("b", "thermal", "region", "source"), LINES, strict=True), omega_edges=ALL)
    with pytest.raises(ValueError, match=message):
        transfer.spectrum(**good | change)
