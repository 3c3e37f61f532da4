"""Transfer against exact results, beyond those of `physics.comparisons`. Each allows 4.5 standard errors."""

import math

import numpy as np
import pytest

from physics import Photon, Thermal, collect_notes, plasma, transfer
from physics._transport.transfer import sources
from physics.comparisons import _chandrasekhar
from physics.comparisons._transfer import boosted_column
from physics.transfer import Cylinder, PowerLaw, Slab, Source

WEAK, COLD, ALL = 1e-4, Thermal(1e-9), (0, np.inf)


def assert_agrees(value, error, expected):
    assert np.all(np.abs(value - expected) <= 4.5 * error), (value, error, expected)


def test_the_h_functions_give_chandrasekhars_table():
    o, x = _chandrasekhar.intensities(np.array([0, 0.5, 1]))
    assert o + x == pytest.approx([0.41441, 0.86637, 1.26938], abs=1e-4)
    assert (x[0] - o[0]) / (x[0] + o[0]) == pytest.approx(0.11713, abs=1e-5)
    assert _chandrasekhar.shares(np.array([0, 0.3, 1])).sum() == pytest.approx(1, abs=1e-6)


def test_a_cold_slab_in_isotropic_light_gives_it_back_unpolarised():
    edges = np.array([0, 0.3, 0.6, 0.8, 1])
    source, photons = Source(0.7 * WEAK, "bottom", "lambert"), 12_000
    result = transfer.spectrum(
        WEAK, COLD, Slab(0.3), source, ALL, np.union1d(-edges, edges), photons=photons, seed=1
    )
    expected = np.diff(edges**2)[:, None] / 2
    assert_agrees(result.values[0, 4:] + result.values[0, 3::-1], np.sqrt(expected / photons), expected)


def test_the_mean_path_in_a_cylinder_lit_from_the_side_is_its_diameter(monkeypatch):
    emit = sources.emit

    def from_the_side(source, energies, walls, has_azimuth, stream, count):
        packets, weights = emit(source, energies, walls, has_azimuth, stream, count)
        radius, turn = np.sqrt(stream.random(count)), 2 * np.pi * stream.random(count)
        cos, omega = radius * np.cos(turn), packets["omega"]
        packets["x"], packets["phi"] = (
            -walls.radius,
            np.arctan2(radius * np.sin(turn), np.sqrt(1 - radius**2)),
        )
        packets["cos"], packets["plus"], packets["minus"] = cos, omega * (1 + cos), omega * (1 - cos)
        return packets, weights

    monkeypatch.setattr(sources, "emit", from_the_side)
    result = transfer.spectrum(WEAK, COLD, Cylinder(1.2), Source(WEAK / 3**0.5), ALL, photons=15_000, seed=2)
    assert_agrees(*result.scatterings, 2.4)


def test_a_boost_changes_no_count():
    at_rest, *moving = (boosted_column(drift, 2000, seed) for seed, drift in enumerate((0, 0.5, -100)))
    for run in moving:
        error = math.hypot(run.scatterings.error, at_rest.scatterings.error)
        assert_agrees(run.scatterings.value, error, at_rest.scatterings.value)


@pytest.mark.parametrize(
    ("b", "kT", "drift", "omega", "theta", "mode"),
    [
        (0.01, 0.001, 0.0, 0.0099, 1.5, "O"),
        (0.01, 0.001, -100.0, 5e-5, 0.0, "X"),
        (0.08, 0.012, 0.5, 0.09, 1.0, "X"),
        (10.0, 0.1, 100.0, 0.05, np.pi / 2, "O"),
        (10.0, 0.1, 0.0, 1.99, np.pi / 2, "O"),
        (10.0, 1e-20, 0.5, 1e-6, 0.0, "O"),
    ],
)
def test_the_unscattered_share_follows_the_librarys_opacity(b, kT, drift, omega, theta, mode):
    thermal, depth = Thermal(kT, drift), 0.3
    length = depth / plasma.scattering_cross_section(b, thermal, Photon(omega, theta, mode), rtol=1e-3)
    region, place = (
        (Cylinder(length * math.sin(theta)), "centre") if theta else (Cylinder(1e-9, length), "bottom")
    )
    source = Source(omega, place, mode=mode, theta_min=theta, theta_max=theta)
    own = [omega, math.nextafter(omega, 9)], [math.cos(theta) - 1e-12, min(math.cos(theta) + 1e-12, 1)]
    with collect_notes() as notes:
        result = transfer.spectrum(b, thermal, region, source, *own, photons=3000, seed=3)
    assert {note.kind for note in notes} <= {"converted"}
    assert_agrees(*result.both_modes, math.exp(-depth))


def test_light_relaxes_to_wiens_law_in_a_drifting_plasma():
    """Over the plasma's own time, and in a part of the O mode, whose flights are short."""
    kT, drift, means = 0.05, 0.5, []
    for path in transfer.paths(
        3, Thermal(kT, drift), Cylinder(1e12), Source(0.01), photons=16, most_points=6000, seed=4
    ):
        photon, lengths = path.photon[500:-1], np.linalg.norm(np.diff(path.points, axis=0), axis=1)[500:]
        doppler = math.hypot(1, drift) - drift * np.cos(photon.theta)
        times = lengths * doppler * (photon.mode == 0) * (np.sin(photon.theta) > 0.5 * doppler)
        means.append(np.average(photon.omega * doppler, weights=times) / kT)
    error = np.std(means, ddof=1) / 4
    assert error < 0.05
    assert_agrees(np.mean(means), error, 3)


def test_the_errors_are_the_scatter_between_seeds():
    """With weights, and with families of several photons in one bin."""
    model = 0.1, Thermal(0.002), Slab(2e-3), Source(PowerLaw(3, 0.12, 0.3), theta_min=1.2, theta_max=1.2)
    runs = [transfer.spectrum(*model, [0, 0.12, 0.3], photons=200, seed=seed) for seed in range(120)]
    assert runs[0].spawned.value > 0
    for mean in (
        lambda run: (run.values, run.errors),
        lambda run: run.both_modes,
        lambda run: run.polarisation,
        lambda run: run.spawned,
        lambda run: run.energy,
    ):
        values, errors = np.moveaxis([mean(run) for run in runs], 1, 0)
        assert np.std(values, axis=0, ddof=1) == pytest.approx(np.sqrt(np.mean(errors**2, axis=0)), rel=0.25)
