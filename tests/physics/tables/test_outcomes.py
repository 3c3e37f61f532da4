"""The cdfs of emission and pair creation: what a code draws from them, against sums, spectra and events."""

import numpy as np
import pandas as pd
import pytest
import xarray
from scipy import special

from physics import (
    MODES,
    SPINS,
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    WorkLimitError,
    events,
    pair_creation,
    synchrotron,
    tables,
)
from physics.kernels.maths.gauss import legendre_rule
from physics.tables import InterpolationWarning
from tests.physics.helpers import close

BEYOND = {"beyond": "quasi-classical"}
PAIRS = "one-photon-pair-creation"
PROMISE = 0.01
pytestmark = pytest.mark.filterwarnings("ignore::physics.ValidityWarning")


def chances(cdf):
    assert cdf.values.flat[-1] == 1
    return np.diff(cdf.values.ravel(), prepend=0).reshape(cdf.shape)


def draws(data, axis, count=4):
    """By bin: evenly spread draws."""
    low, high = (data[f"{axis}_{end}"].values.reshape(-1, 1) for end in ("from", "to"))
    spread = low + (high - low) * (np.arange(count) + 0.5) / count
    return spread if axis == "cos_theta" else np.floor(spread)


def mean(weights, values):
    """From weights by two bins, and values by bin, draw, bin and draw."""
    return np.sum(weights * np.nan_to_num(values).mean(axis=(1, 3))) / weights.sum()


def sampled_emission(b, n, data):
    """The means of `emission_measures`."""
    weights = chances(data.cdf).reshape(-1, *data.cdf.shape[-2:]).sum(axis=0)
    n_final, cosine = draws(data, "n_final")[:, :, None, None], draws(data, "cos_theta")
    excess, gamma = 2 * b * (n - n_final), np.sqrt(1 + 2 * n * b)
    omega = excess / (gamma + np.sqrt(1 + 2 * b * n_final + excess * cosine**2))
    return [mean(weights, each) for each in emission_measures(n, n_final, omega, cosine)]


def emission_measures(n, n_final, omega, cosine):
    return np.broadcast_arrays(omega, n_final, n - n_final, cosine, omega * cosine)


@pytest.mark.parametrize(
    ("b", "n"),
    [(1e-6, 1), (1e4, 1), (1, 64), (300, 65), (1e-6, 1000), (1e-3, 1000), (0.1, 1500), (300, 1000)],
)
def test_default_bins_give_the_mean_of_an_exact_emission(b, n):
    nodes, weights = legendre_rule(48)
    cosine, weights = ((1 + nodes) / 2) ** 3, weights * (1 + nodes) ** 2
    by_spin = [synchrotron.differential_channels(b, Electron(n, spin), np.arccos(cosine)) for spin in SPINS]
    rates = sum(each.values.sum(axis=(2, 3)) / (weights @ each.select()) for each in by_spin)
    omega = [synchrotron.photon_energy(b, Electron(n), np.arccos(cosine), level) for level in range(n)]
    expected = [
        np.average(each, weights=weights * rates.T)
        for each in emission_measures(n, np.arange(n)[:, None], np.array(omega), cosine)
    ]
    data = tables.table("synchrotron", b=b, n=n, cdf=True)
    assert sampled_emission(b, n, data) == close(expected, PROMISE)


@pytest.mark.parametrize(
    ("b", "n"), [(0.01, 4001), (1e-8, 10**10), (1e-8, 10**15), (0.1, 10**6), (300, 4001), (1e4, 10**15)]
)
def test_default_bins_give_the_mean_of_a_quasi_classical_emission(b, n):
    data = tables.table("synchrotron", b=b, n=n, cdf=True, **BEYOND).squeeze()
    omega, *others = sampled_emission(b, n, data)
    rate = synchrotron.rate(b, Electron(n), **BEYOND)
    assert omega == close(synchrotron.power(b, Electron(n), **BEYOND) / rate, PROMISE)
    assert chances(data.cdf).sum(axis=(1, 2)) == close(data.rate.values / rate, 2e-3)
    photon, lepton = events.decay(b, Electron(n), size=100_000, seed=1, **BEYOND)
    drawn = emission_measures(n, lepton.n, photon.omega, np.abs(np.cos(photon.theta)))
    for ours, theirs in zip(others, drawn[1:], strict=True):
        assert abs(ours - theirs.mean()) < PROMISE * ours + 4 * theirs.std() / np.sqrt(theirs.size)


def test_low_levels_and_spins_have_their_own_rates_in_any_frame():
    data = tables.table(
        "synchrotron", b=2, n=[0, 3, 5], spin=SPINS, pz=[0, 7], lepton="positron", resolve="spin", cdf=True
    ).squeeze()
    assert not data.cdf.sel(n=0).any()
    point = data.sel(n=3, spin=-1, pz=7)
    assert point.n_final_from.values.tolist() == [0, 1, 2, 3, 3]
    rates = synchrotron.channels(2, Positron(3, -1)).values.T
    assert chances(point.cdf).sum(axis=-1)[..., :3] == close(rates / rates.sum(), 1e-5)


def pair_measures(b, k_perp, lower, higher):
    """Both levels, the smaller energy, how unevenly the energy is shared, and |p_z|."""
    energy = k_perp / 2 + b * (lower - higher) / k_perp
    pz = np.sqrt(np.maximum(energy**2 - 1 - 2 * b * lower, 0))
    skew = np.abs(k_perp / 2 - energy)
    return np.broadcast_arrays(
        np.minimum(lower, higher), np.maximum(lower, higher), k_perp / 2 - skew, skew, pz
    )


def sampled_pair(b, k_perp, data, count):
    lower = draws(data, "n_lower", count)[:, :, None, None]
    highest = np.ceil(((k_perp - np.sqrt(1 + 2 * b * lower)) ** 2 - 1) / (2 * b)) - 1
    higher = np.maximum(highest - draws(data, "gap", 6), 0)
    return [mean(chances(data.cdf), each) for each in pair_measures(b, k_perp, lower, higher)]


@pytest.mark.parametrize(
    ("b", "k_perp"), [(0.01, 2.1), (0.005, 3), (0.1, 10.7), (1, 13), (300, 30), (300, 500)]
)
def test_default_bins_give_the_mean_of_an_exact_pair(b, k_perp):
    data = tables.table(PAIRS, b=b, omega=2 * k_perp, theta=30, cdf=True).squeeze(["b", "omega", "theta"])
    rates = pair_creation.one_photon_channels(b, Photon(k_perp, np.pi / 2)).values.sum(axis=(1, 3))
    measures = pair_measures(b, k_perp, *np.indices(rates.shape[:2]))
    for index, mode in enumerate(MODES):
        expected = [np.average(each, weights=rates[..., index]) for each in measures]
        assert sampled_pair(b, k_perp, data.sel(mode=mode), 1) == close(expected, PROMISE)


def spectrum_means(b, k_perp, sign):
    """Of the smaller share and of its distance from ½, from SciPy's Bessel functions."""
    least = 8 / (3 * b * k_perp)
    t = np.linspace(0, np.arcsinh(np.sqrt(40 / least)), 4001)
    z, skew = least * np.cosh(t) ** 2, np.tanh(t) / 2
    steps = np.linspace(0, 1, 201) * np.arccosh(1 + 40 / z[:, None])
    tail = np.trapezoid(
        np.exp(least - z[:, None] * np.cosh(steps)) * np.cosh(steps / 3) / np.cosh(steps), steps
    )
    bracket = (4 * np.cosh(t) ** 2 - 2 + sign) * special.kve(2 / 3, z) * np.exp(least - z) + tail
    weights = bracket / np.cosh(t) ** 2
    return [np.trapezoid(weights * each) / np.trapezoid(weights) for each in (0.5 - skew, skew)]


@pytest.mark.parametrize(("b", "k_perp"), [(1e-4, 10), (0.01, 11), (0.1, 30), (300, 1600), (0.1, 1e6)])
def test_default_bins_give_the_mean_of_a_quasi_classical_pair(b, k_perp):
    data = tables.table(PAIRS, b=b, omega=k_perp, theta=90, cdf=True, **BEYOND).squeeze()
    for mode, sign in zip(MODES, (1, -1), strict=True):
        sampled = sampled_pair(b, k_perp, data.sel(mode=mode), 2)
        assert np.array(sampled[2:4]) / k_perp == close(spectrum_means(b, k_perp, sign), PROMISE)
    one, other = events.pair(b, Photon(k_perp, np.pi / 2, "X"), size=50_000, seed=2, **BEYOND)
    drawn = np.minimum(one.n, other.n), np.maximum(one.n, other.n), np.abs(one.pz)
    errors = PROMISE, PROMISE, 0.4 / k_perp + PROMISE  # each rounds p_z to whole levels in its own way
    for ours, theirs, error in zip(np.take(sampled, [0, 1, 4]), drawn, errors, strict=True):
        assert abs(ours - theirs.mean()) < error * ours + 4 * theirs.std() / np.sqrt(theirs.size)


@pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
def test_spins_ellipticity_and_closed_modes_of_pairs():
    data = tables.table(
        PAIRS, b=1, omega=[1, 2.5, 6], theta=90, ellipticity=[0, 30], resolve="spin", cdf=True
    )
    data = data.squeeze()
    assert data.cdf.sel(ellipticity=0).max(data.cdf.dims[3:]).values.tolist() == [[0, 0], [1, 0], [1, 1]]
    photon = Photon(6, np.pi / 2, ellipticity=np.radians(30))
    rates = pair_creation.one_photon_channels(1, photon).values[..., 0]
    found = chances(data.cdf.sel(omega=6, ellipticity=30, mode="O"))
    # Level 1 leaves its partner the levels up to 8.
    assert found[:, :, 1, 8 - 5] == close(2 * rates[1, :, 5] / rates.sum(), 1e-7)


def test_a_number_of_bins_warns_if_it_is_too_few():
    with pytest.warns(InterpolationWarning, match="With 8 bins"):
        data = tables.table("synchrotron", b=1, n=[3, 100], cdf=8)
    assert data.cdf.shape == (1, 2, 2, 8, 8) and data.n_final_to.values[0, :, -1].tolist() == [3, 100]
    assert tables.table("synchrotron", b=1, n=3, cdf=40).sizes["cos_theta_bin"] == 40


def test_files_hold_the_same(tmp_path):
    request = {"b": [0.1, 1], "n": [2, 5000], "cdf": True} | BEYOND
    with pytest.warns(ValidityWarning, match="the (rate|cdf) is quasi-classical"):
        data = tables.table("synchrotron", **request)
    assert "the cdf is quasi-classical" in data.attrs["warnings"]
    for name in ("table.nc", "table.csv"):
        tables.write(tmp_path / name, "synchrotron", **request)
    xarray.testing.assert_equal(xarray.load_dataset(tmp_path / "table.nc"), data)
    rows = pd.read_csv(tmp_path / "table.csv", comment="#")
    assert rows.cdf.values == close(data.cdf.values.ravel(), 1e-12)
    assert np.all(rows.n_final_to == data.n_final_to.broadcast_like(data.cdf).values.ravel())


@pytest.mark.parametrize(
    ("process", "arguments", "error", "words"),
    [
        ("synchrotron", {"b": 1, "n": 5000}, WorkLimitError, "--beyond"),
        ("synchrotron", {"b": 1, "n": 10**16} | BEYOND, WorkLimitError, "levels up to 1e"),
        (PAIRS, {"b": 1, "omega": 1e9, "theta": 90} | BEYOND, WorkLimitError, "levels up to 1e"),
        ("synchrotron", {"b": 1, "n": 5, "cdf": "lin:0:180:5"}, ValueError, "number of bins for each axis"),
    ],
)
def test_what_is_refused(process, arguments, error, words):
    with pytest.raises(error, match=words):
        tables.describe(process, **{"cdf": True} | arguments)
