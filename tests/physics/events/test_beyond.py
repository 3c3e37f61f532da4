"""The quasi-classical spectra, and the events past level 4,000."""

import numpy as np
import pytest
from scipy import integrate, special

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    WorkLimitError,
    events,
    synchrotron,
)
from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.lanes import lane, splat
from physics.kernels.maths.macdonald import macdonald
from physics.kernels.processes import quasi_classical
from physics.kernels.processes.quasi_classical import SOFT_EXCESS
from physics.units import ALPHA
from tests.physics.events.judging import assert_conserved, assert_counts, bin_nodes, bin_of
from tests.physics.helpers import close, energy

BEYOND = {"beyond": "quasi-classical"}


@uncached_kernel
def _spectra(b, n, k_perp, shares, out):
    for i in range(len(shares)):
        share = splat(shares[i])
        emission = quasi_classical.emission_spectrum(b, n, share, 1 - share)
        z = quasi_classical.pair_z(b, k_perp, share, 1 - share)
        pair = quasi_classical.pair_brackets(macdonald(z), share, 1 - share)
        factor = ALPHA / (np.sqrt(3) * np.pi) * np.exp(-lane(z, 0))
        for mode in range(2):
            out[0, mode, i], out[1, mode, i] = lane(emission[mode], 0), factor * lane(pair[mode], 0)


def spectra(b, shares, n=1.0, k_perp=1.0):
    """By process, mode and share."""
    out = np.empty((2, 2, shares.size))
    _spectra(float(b), float(n), float(k_perp), shares.ravel(), out)
    return out.reshape(2, 2, *shares.shape)


def emission_rates(b, n, edges):
    """By mode and bin of f, with the soft excess taken off the first."""
    roots, weights = bin_nodes(np.cbrt(edges), 40)
    rates = (spectra(b, roots**3, n=n)[0] * 3 * roots**2 * weights).sum(axis=-1)
    rates[:, 0] -= np.array(SOFT_EXCESS) * ALPHA * b * np.sqrt(2 * n * b) / (1 + 2 * n * b)
    return rates


@pytest.mark.parametrize("share", [1e-9, 1e-3, 0.3, 0.97])
def test_the_spectra_are_their_formulas(share):
    b, n, k_perp, rest, sign = 0.1, 5000, 2000, 1 - share, np.array([-1, 1])

    def tail(z):
        return integrate.quad(lambda t: special.kv(1 / 3, np.exp(t)) * np.exp(t), np.log(z), 7, epsabs=0)[0]

    found = spectra(b, np.array(share), n, k_perp)
    z = 2 * share / (3 * b * np.sqrt(2 * n * b) * rest)
    bracket = (rest + 1 / rest + sign) * special.kv(2 / 3, z) - tail(z)
    assert found[0] == close(ALPHA / (2 * np.sqrt(3) * np.pi * np.sqrt(1 + 2 * n * b)) * bracket, 1e-9)
    z = 2 / (3 * b * k_perp * share * rest)
    bracket = (share / rest + rest / share - sign) * special.kv(2 / 3, z) + tail(z)
    assert found[1] == close(ALPHA / (np.sqrt(3) * np.pi) * bracket, 1e-9)


@pytest.mark.parametrize(("b", "error"), [(0.01, 6e-3), (0.1, 5e-4), (3, 5e-4)])
def test_the_corrected_rate_joins_the_exact_one(b, error):
    exact = synchrotron.channels(b, Electron(4000))
    edges = np.r_[0, 0.01, 0.1, 1 - np.geomspace(0.5, 1e-8, 10)]
    assert emission_rates(b, 4000, edges).sum(axis=1) == close([exact.select(mode=m) for m in MODES], error)


def test_the_mean_share_of_a_pair_is_the_exact_one():
    """Averaged over the sawtooth, the spectrum's is 0.5% further from ½."""
    b, omega, (shares, widths) = 0.3, np.linspace(29, 31, 64), bin_nodes(np.linspace(0, 0.5, 9))
    electron, _ = events.pair(b, Photon(omega[:, None], np.pi / 2, "X"), size=(64, 8192), seed=1)
    ours = [np.average(0.5 - shares, weights=spectra(b, shares, k_perp=k)[1, 1] * widths) for k in omega]
    assert np.mean(ours) == close(np.abs(energy(b, electron) / omega[:, None] - 0.5).mean(), 6e-3)


@pytest.mark.parametrize(("b", "n"), [(0.01, 4001), (0.1, 4500), (1e-4, 10**8), (0.1, 10**12)])
def test_emission_follows_the_corrected_spectrum(b, n, notes):
    lepton = Positron(n)
    drawn = events.decay(b, lepton, **BEYOND, size=100_000, seed=1)
    share = drawn.photon.omega / energy(b, lepton)
    edges = np.r_[0, np.quantile(share, np.linspace(0.4, 0.95, 8)), 1 - 1e-12]
    assert_counts((drawn.photon.mode, bin_of(share, edges)), emission_rates(b, n, edges))
    assert_conserved(b, [lepton], drawn)


@pytest.mark.parametrize(("b", "k_perp", "mode"), [(0.1, 40, None), (0.01, 300, "X"), (1, 1e4, "O")])
def test_pairs_follow_their_spectrum(b, k_perp, mode, notes):
    photon = Photon(k_perp, np.pi / 2, mode)
    drawn = events.pair(b, photon, **BEYOND, size=100_000, seed=2)
    edges = np.r_[0, 1e-3, 0.01, np.linspace(0.1, 0.9, 9), 0.99, 0.999, 1]
    nodes, weights = bin_nodes(edges, 40)
    rates = (spectra(b, nodes, k_perp=k_perp)[1] * weights).sum(axis=-1)
    expected = rates.sum(axis=0) if mode is None else rates[MODES.index(mode)]
    assert_counts([bin_of(energy(b, drawn.electron) / k_perp, edges)], expected)
    assert_conserved(b, [photon], drawn)


def assert_alike(exact, beyond, error):
    """Means of the two sides of the join, within their noise and `error` of their spread."""
    for one, other in zip(exact, beyond, strict=True):
        noise = np.std(one) * np.sqrt(1 / one.size + 1 / other.size)
        assert abs(one.mean() - other.mean()) < 4.5 * noise + error * np.std(one)


def test_angles_and_spins_of_emission_join(notes):
    def measures(n, size):
        photon, lepton = events.decay(3, Electron(n), **BEYOND, size=size, seed=3)
        return photon.omega, photon.mode, np.abs(lepton.pz), lepton.spin * photon.omega

    assert_alike(measures(4000, 20_000), measures(4001, 100_000), 0.01)


@pytest.mark.parametrize("mode", MODES)
def test_momenta_and_spins_of_pairs_join(mode, notes):
    def measures(k_perp):
        electron, positron = events.pair(0.3, Photon(k_perp, np.pi / 2, mode), **BEYOND, size=30_000, seed=4)
        skew = energy(0.3, electron) / k_perp - 0.5
        return (
            np.abs(skew),
            np.abs(electron.pz),
            electron.spin,
            electron.spin * positron.spin,
            electron.spin * skew,
        )

    assert_alike(measures(49.95), measures(50.05), 0.02)


def test_a_cascade_crosses_the_limit_on_whole_levels():
    lepton = Electron(10**12, pz=-3e7)
    with pytest.warns(ValidityWarning, match="quasi-classical.* 1%"):
        drawn = events.cascade(1e-2, lepton, **BEYOND, size=2, seed=5)
    for rows in (drawn.parent == parent for parent in range(2)):
        states = drawn.lepton[rows]
        assert np.all(np.diff(states.n) < 0) and states.n[-1] == 0 and 0 < np.mean(states.n > 4000) < 1
        assert_conserved(1e-2, [states[:-1]], (states[1:], drawn.photon[rows][1:]))


def test_below_the_limit_the_option_changes_nothing():
    assert events.decay(1, Electron(30), **BEYOND, size=9, seed=6) == events.decay(
        1, Electron(30), size=9, seed=6
    )
    assert events.pair(1, Photon(9, 1), **BEYOND, size=9, seed=6) == events.pair(
        1, Photon(9, 1), size=9, seed=6
    )


def test_quasi_classical_leptons_go_in_again(notes):
    electron, _ = events.pair(0.1, Photon([5, 3000], 1.0), **BEYOND, size=(200, 2), seed=7)
    excited = electron[electron.n > 0]
    assert excited.n.min() < 4000 < excited.n.max()
    assert_conserved(0.1, [excited], events.decay(0.1, excited, **BEYOND, seed=8))


@pytest.mark.parametrize(
    ("process", "arguments", "options", "error", "words"),
    [
        (events.decay, (0.1, Electron(4001)), {}, WorkLimitError, "4001 Landau levels.*beyond="),
        (events.cascade, (0.1, Electron(4001)), {}, WorkLimitError, "limit is 4000"),
        (events.pair, (0.1, Photon(30, 1.5)), {}, WorkLimitError, "open Landau levels"),
        (events.decay, (1e-3, Electron(5000)), BEYOND, WorkLimitError, "level 5000 has γ = 3.32"),
        (events.cascade, (1e-3, Electron(10**6)), BEYOND, WorkLimitError, "level 4001 has γ = 3 "),
        (events.pair, (1e-3, Photon(6, 1.5)), BEYOND, WorkLimitError, "needs γ"),
        (events.pair, (1e-3, Photon(1e12, 1.5)), BEYOND, WorkLimitError, "limit is 4611"),
        (events.decay, (0.1, Electron(5000, -1)), BEYOND, ValueError, "spin = -1.*None"),
        (events.decay, (0.1, Electron(5)), {"beyond": "classical"}, ValueError, "beyond = 'classical'"),
    ],
)
def test_what_is_refused(process, arguments, options, error, words):
    with pytest.raises(error, match=words):
        process(*arguments, **options)
