"""Drawn events against the library's rates, which quadrature finds and no sampler touches."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    Thermal,
    compton,
    events,
    pair_creation,
    plasma,
    splitting,
    synchrotron,
)
from physics.events import Leptons, Photons
from tests.physics.events.judging import (
    UNLIKELY,
    assert_conserved,
    assert_counts,
    assert_mean,
    bin_nodes,
    bin_of,
)

COSINES = np.linspace(-1, 1, 9)


def in_mode(channels, mode, axis):
    return channels.values.sum(axis) if mode is None else channels.values.take(MODES.index(mode), axis)


@pytest.mark.parametrize(
    ("b", "lepton", "photon", "size"),
    [
        (0.2, Positron(pz=-0.4), Photon(0.7, 1.1), 40_000),
        (0.01, Electron(), Photon(0.25, 2.0, "O"), 10_000),  # 29 levels
        (10, Electron(), Photon(25, 0.0, "X"), 10_000),
        (1, Electron(), Photon(1.999, np.pi / 2, "O"), 10_000),  # beside the crossed pole
        (3, Electron(pz=0.5), Photon(4.5, 1.2), 5_000),  # on it
        (1e-4, Electron(), Photon(1e-4, 1.0), 10_000),
    ],
)
def test_scattering_by_level_spin_and_mode(b, lepton, photon, size, notes):
    drawn = events.scatter(b, lepton, photon, size=size, seed=1)
    assert {note.kind for note in notes} <= {"pair first"}
    expected = in_mode(compton.channels(b, lepton, photon, rtol=1e-3), photon.mode, 2)
    assert_counts((drawn.lepton.n, drawn.lepton.spin > 0, drawn.photon.mode), expected)
    assert_conserved(b, (lepton, photon), (drawn.lepton, drawn.photon))


@pytest.mark.parametrize(
    ("b", "lepton", "photon"),
    [
        (0.1, Electron(), Photon(0.14, 1.0, "O", phi=1.0)),
        (0.1, Positron(pz=0.3), Photon(0.4, 2.0, "X", phi=-8.0)),
        (1e-5, Electron(), Photon(3e-5, 0.0, "X", phi=0.5)),  # soft terms
    ],
)
def test_scattering_by_direction(b, lepton, photon):
    drawn, phis = events.scatter(b, lepton, photon, size=40_000, seed=2).photon, np.linspace(0, 2 * np.pi, 9)
    (cosine, along), (phi, around) = bin_nodes(COSINES), bin_nodes(phis)
    theta = np.arccos(cosine)[..., None, None]
    per_angle = [
        compton.differential_cross_section(b, lepton, photon, theta, phi, mode_final=mode) for mode in MODES
    ]
    expected = np.einsum("mikjl,ik,jl->mij", per_angle, along, around)
    assert_counts((drawn.mode, bin_of(np.cos(drawn.theta), COSINES), bin_of(drawn.phi, phis)), expected)


def test_photons_that_share_a_table_each_scatter_by_their_own_cross_section():
    random = np.random.default_rng(3)
    leptons, photon = Electron(pz=random.normal(0, 0.3, 20_000)), Photon(0.2, random.uniform(1, 1.3, 20_000))
    drawn = events.scatter(0.1, leptons, photon, seed=3)
    channels = compton.channels(0.1, leptons, photon, rtol=1e-3)
    for found, pick in ((drawn.lepton.n == 1, {"n_final": 1}), (drawn.photon.mode, {"mode_final": "X"})):
        assert_mean(found, channels.select(**pick) / channels.select())


@pytest.mark.parametrize(
    ("b", "thermal", "photon"),
    [
        (0.07, Thermal(0.01), Photon(0.066, 1.45, "X")),  # two peaks that nearly merge
        (0.07, Thermal(0.001), Photon(0.085, 0.0)),  # the line lies far out in the tail
        (0.66, Thermal(1e-8), Photon(1.2, np.pi, "X")),
        (0.01, Thermal(0.1, 100), Photon(1.0, 0.01, "O")),
        (0.01, Thermal(0.001, -100, charge=1), Photon(1e-4, np.pi / 2)),
        (10, Thermal(0.1, 0.5), Photon(1.9, np.pi / 2, "O")),
        (10, Thermal(0.1), Photon(1e-3, 1.0, "X")),
    ],
)
def test_the_target_in_a_plasma(b, thermal, photon):
    drawn = events.scatter(b, thermal, photon, size=20_000, seed=4)
    pz = np.quantile(drawn.target.pz[:1000], np.linspace(0, 1, 9))
    below = plasma.momentum_cdf(b, thermal, photon, pz[1:-1], rtol=1e-3)
    assert_counts([bin_of(drawn.target.pz[1000:], pz)], np.diff(np.r_[0, below, 1]))
    assert_conserved(b, (drawn.target, photon), (drawn.lepton, drawn.photon))


def test_a_soft_photon_meets_the_plasma_as_it_is():
    """Across B the O mode's (1 − v cosθ) σ is 1/γ², which weighs the Maxwell–Jüttner distribution."""
    drawn = events.scatter(1, Thermal(0.02), Photon(1e-6, np.pi / 2, "O"), size=150_000, seed=20)
    weight = integrate.quad(lambda y: np.exp((1 - np.cosh(y)) / 0.02) / np.cosh(y), 0, 3)[0]
    assert_mean(1 + drawn.target.pz**2, special.k1e(1 / 0.02) / weight)


@pytest.mark.parametrize(("target", "size"), [(Electron(), 5000), (Thermal(1e-9), 400)])
def test_ordinary_photons_across_the_field_feel_no_line(target, size):
    """Their shared table does. They scatter as off a dipole along B, with ⟨cos²θ′⟩ = 1/5."""
    photons = Photon(1e-4 * np.linspace(0.99, 1.01, size), np.pi / 2, "O")
    drawn = events.scatter(1e-4, target, photons, seed=19)
    assert_mean(np.cos(drawn.photon.theta) ** 2, 0.2)


def test_each_event_has_its_own_field_plasma_and_photon():
    b, thermal = np.array([0.05, 0.06])[:, None], Thermal([0.01, 0.02, 0.01], [0, 0.1, -0.2])
    omega, theta = np.array([0.1, 0.101, 0.06]), np.array([1.0, 1.0, 2.0])
    drawn = events.scatter(b, thermal, Photons(omega, theta, 1), size=(8000, 2, 3), seed=5)
    part, whole = (
        plasma.scattering_cross_section(b, thermal, Photon(omega, theta, "X"), n_final=n, rtol=1e-3)
        for n in (0, None)
    )
    for index in np.ndindex(2, 3):
        on_lowest = np.count_nonzero(drawn.lepton.n[:, *index] == 0)
        assert stats.binomtest(on_lowest, 8000, (part / whole)[index]).pvalue > UNLIKELY


@pytest.mark.parametrize(
    ("b", "lepton"),
    [(0.3, Positron(6, 1, 2.0)), (1e-3, Electron(3, 1)), (0.05, Electron(300, -1)), (2e27, Electron(5, 1))],
)
def test_decay_by_level_spin_and_mode(b, lepton, notes):
    drawn = events.decay(b, lepton, size=100_000, seed=6)
    assert "tolerance" not in {note.kind for note in notes}
    assert_counts(
        (drawn.lepton.n, drawn.lepton.spin > 0, drawn.photon.mode), synchrotron.channels(b, lepton).values
    )
    assert_conserved(b, [lepton], (drawn.lepton, drawn.photon))


def test_decay_by_direction_with_each_spin_half_of_the_time():
    drawn, phis = events.decay(0.5, Electron(2, pz=0.8), size=200_000, seed=7), np.linspace(0, 2 * np.pi, 5)
    (cosine, weights), expected = bin_nodes(COSINES), 0
    for lepton in (Electron(2, spin, 0.8) for spin in (-1, 1)):
        rates = synchrotron.differential_channels(0.5, lepton, np.arccos(cosine)).values
        expected += np.einsum("iknsm,ik->inm", rates, weights) / synchrotron.rate(0.5, lepton)
    cells = bin_of(np.cos(drawn.photon.theta), COSINES), drawn.lepton.n, drawn.photon.mode
    assert_counts((*cells, bin_of(drawn.photon.phi, phis)), expected[..., None] * np.ones(4))


def test_leptons_that_each_have_their_own_field():
    b = np.random.default_rng(8).uniform(0.01, 3, 20_000)
    rates = synchrotron.channels(b, Electron(4, 1))
    assert_mean(
        events.decay(b, Electron(4, 1), seed=8).lepton.n == 3, rates.select(n_final=3) / rates.select()
    )


def test_a_cascade_visits_each_state_as_often_as_the_rates_say():
    b, top, size = 0.4, 6, 50_000
    visits = np.zeros((top + 1, 2))
    visits[top, 1] = 1
    for n, spin in ((n, spin) for n in range(top, 0, -1) for spin in (0, 1)):
        rates = synchrotron.channels(b, Positron(n, 2 * spin - 1)).values.sum(axis=-1)
        visits[:n] += visits[n, spin] * rates / rates.sum()
    drawn = events.cascade(b, Positron(top, 1, 3.0), size=size, seed=9)
    for n, spin in ((n, spin) for n in range(1, top) for spin in (0, 1)):
        is_there = (drawn.lepton.n == n) & (drawn.lepton.spin == 2 * spin - 1)
        assert_mean(np.bincount(drawn.parent, is_there, size), visits[n, spin])


@pytest.mark.parametrize(
    ("b", "photon"),
    [
        (2, Photon(7, 0.9)),
        (0.3, Photon(5, 2.0, "X")),
        (0.02, Photon(3, np.pi / 2, "O")),
        (1, Photon(25, 1.5)),
    ],
)
def test_pairs_by_levels_spins_and_root(b, photon):
    electron, positron = events.pair(b, photon, size=400_000, seed=10)
    expected = in_mode(pair_creation.one_photon_channels(b, photon), photon.mode, -1)
    is_ahead = electron.pz / np.sqrt(1 + 2 * b * electron.n) > positron.pz / np.sqrt(1 + 2 * b * positron.n)
    states = electron.n, electron.spin > 0, positron.n, positron.spin > 0, is_ahead
    assert_counts(states, expected[..., None] * np.ones(2))
    by_levels = expected.sum(axis=(1, 3))  # one cell shows a bias that thousands would hide
    assert_mean(electron.n == positron.n, np.trace(by_levels) / by_levels.sum())
    assert_conserved(b, [photon], (electron, positron))


def test_pairs_of_photons_that_all_differ():
    random = np.random.default_rng(11)
    b, omega, mode = (
        random.uniform(0.5, 2, 20_000),
        random.uniform(3.5, 6, 20_000),
        random.integers(2, size=20_000),
    )
    electron, _ = events.pair(b, Photons(omega, 1.4, mode), seed=11)
    part, whole = (
        np.choose(
            mode, [pair_creation.one_photon_rate(b, Photon(omega, 1.4, m), n_electron=n) for m in MODES]
        )
        for n in (0, None)
    )
    assert_mean(electron.n == 0, part / whole)


def test_a_pair_rate_that_underflows_still_has_its_events():
    """As b → 0 the overlaps' squares go as β^2(n + n′)/n!n′!: the highest open sum wins, split binomially."""
    photon = Photon(2 + 4.5e-5, np.pi / 2, "O")
    assert pair_creation.one_photon_rate(1e-5, photon) == 0
    electron, positron = events.pair(1e-5, photon, size=50_000, seed=12)
    assert np.mean(electron.n + positron.n == 4) > 0.999
    assert_counts([electron.n], [1, 4, 6, 4, 1])
    assert_conserved(1e-5, [photon], (electron, positron))


@pytest.mark.parametrize(
    ("b", "photon", "options"),
    [
        (1, Photon(1.2, 1.0, "X"), {}),
        (10, Photon(1.999, np.pi / 2), {"selection": "cp"}),
        (10, Photon(3, 0.7, "O"), {"selection": "cp", "mode_1": "X", "rtol": 1e-3}),
        (0.1, Photon(1.9, 2.0), {"selection": "cp", "low_frequency": True}),
    ],
)
def test_splitting_by_share_and_modes(b, photon, options):
    first, second = events.split(b, photon, **options, size=100_000, seed=13)
    edges, expected = photon.omega * np.linspace(0, 1, 13), np.zeros((2, 2, 12))
    nodes, weights = bin_nodes(edges)
    for one, two in np.ndindex(2, 2):
        if options.get("mode_1") in (None, MODES[one]):
            modes = {"mode_1": MODES[one], "mode_2": MODES[two]}
            expected[one, two] = (splitting.spectrum(b, photon, nodes, **options | modes) * weights).sum(
                axis=1
            )
    assert_counts((first.mode, second.mode, bin_of(first.omega, edges)), expected)
    assert_conserved(b, [photon], (first, second))


def test_splitting_in_fields_too_many_for_tables():
    b, photon = np.geomspace(0.1, 30, 100), Photon(np.linspace(1.9, 0.1, 100), np.pi / 2)
    first, _ = events.split(b, photon, selection="cp", rtol=1e-2, size=(15, 100), seed=13)
    part, whole = (splitting.rate(b, photon, mode_1=m, selection="cp", rtol=1e-2) for m in ("X", None))
    assert_mean(first.mode, part / whole)


def test_events_go_in_again():
    """A photon makes a pair, which radiates; those photons scatter, and then split."""
    b = 0.2
    electron, positron = events.pair(b, Photon(6, 1.0), size=300, seed=14)
    emitted = events.cascade(b, positron, seed=15)
    assert emitted.lepton.charge == 1
    assert set(emitted.parent) == set(np.flatnonzero(positron.n))
    after = events.decay(b, electron[electron.n > 0], seed=16)
    assert_conserved(b, [electron[electron.n > 0]], after)
    soft = emitted.photon[emitted.photon.omega < 0.5]
    targets = Leptons(0, -1, np.linspace(-1, 1, soft.omega.size))
    scattered = events.scatter(b, targets, soft, seed=17)
    assert_conserved(b, (targets, soft), scattered[:2])
    parents = scattered.photon[scattered.photon.mode == 1]
    assert_conserved(b, [parents], events.split(b, parents, seed=18))
