"""Refined energy axes, the warning for plain ones, and the distribution that Monte Carlo codes sample."""

import numpy as np
import pytest
from scipy import integrate

from physics import (
    Blackbody,
    Electron,
    Photon,
    Thermal,
    absorption,
    compton,
    inverse_compton,
    pair_creation,
    plasma,
    tables,
)
from physics.tables import InterpolationWarning

pytestmark = pytest.mark.filterwarnings("error::physics.tables.InterpolationWarning")


def between_nodes(data, axis="omega"):
    """A random energy in every interval that has a recorded error."""
    nodes, measured = data[axis].values, np.isfinite(data.interpolation_error.values[:-1])
    return (nodes[:-1] + np.random.default_rng(1).random(nodes.size - 1) * np.diff(nodes))[measured]


def worst_error(nodes, values, energies, exact):
    linear = np.interp(energies, nodes, values)
    assert (linear[exact == 0] == 0).all()
    return np.abs(linear[exact > 0] / exact[exact > 0] - 1).max()


@pytest.mark.parametrize(
    ("name", "function", "b", "top"),
    [
        ("compton", compton.cross_section, [1, 1.5], 1.6),
        ("compton", compton.cross_section, [1e-3], 2.5e-3),
        ("absorption", absorption.cross_section, [0.1], 0.25),
    ],
)
def test_a_refined_axis_meets_the_error_that_it_records(name, function, b, top):
    data = tables.table(name, b=b, omega=[top / 100, top], theta=[30, 80], refine=3e-3)
    nodes, energies, errors = data.omega.values, between_nodes(data), []
    for field, theta, mode in ((field, theta, mode) for field in b for theta in (30, 80) for mode in "OX"):
        exact = function(field, Electron(), Photon(energies, np.radians(theta), mode))
        values = data.cross_section.sel(b=field, theta=theta, mode=mode).values
        log_log = np.exp(np.interp(np.log(energies), np.log(nodes), np.log(values)))
        errors += [worst_error(nodes, values, energies, exact), np.abs(log_log / exact - 1).max()]
    assert energies.size == nodes.size - 1
    assert max(errors) <= data.attrs["interpolation_error_requested"] == 3e-3
    assert max(errors) == pytest.approx(data.attrs["interpolation_error_measured"], rel=0.2)


def test_thresholds_get_a_narrow_gap_and_accuracy_up_to_it():
    data = tables.table("one-photon-pair-creation", b=1, omega=[1, 3.3], theta=90, refine=1e-2)
    gaps = np.flatnonzero(np.isnan(data.interpolation_error.values))
    nodes, energies = data.omega.values, between_nodes(data)
    for side in (0, 1):
        np.testing.assert_allclose(nodes[gaps + side], [2, 1 + np.sqrt(3), 1 + np.sqrt(5)], rtol=1.01e-7)
    for mode in "OX":
        exact = pair_creation.one_photon_rate(1, Photon(energies, np.pi / 2, mode))
        assert worst_error(nodes, data.rate.sel(mode=mode).values.ravel(), energies, exact) <= 1e-2


def test_two_photon_thresholds():
    data = tables.table(
        "two-photon-pair-creation", b=1, omega_1=[0.5, 2], theta_1=0, omega_2=1, theta_2=180, refine=0.02
    )
    # Head-on, 4ω₁ω₂ is the pair's squared mass.
    gaps = data.omega_1.values[np.isnan(data.interpolation_error.values)]
    np.testing.assert_allclose(gaps, [1, (1 + np.sqrt(3)) ** 2 / 4], rtol=1.01e-7)
    assert data.attrs["interpolation_error_measured"] <= 0.02


def test_infinite_values_end_the_refinement():
    # Parallel photons have no flux to divide by.
    grid = {"b": 1, "omega_1": [1.5, 1.8], "theta_1": 90, "omega_2": 1, "theta_2": 90}
    with pytest.raises(ValueError, match=r"infinite at b = 1, omega_1 = 1\.5, theta_1 = 90"):
        tables.table("two-photon-pair-creation", **grid, refine=0.01)


@pytest.mark.parametrize(
    ("name", "grid", "message"),
    [
        (
            "compton",
            {"b": 1.5, "omega": "lin:0.1:1.2:9", "theta": [5, 90]},
            "a line at omega = 1 .b = 1.5, theta = 90",
        ),
        ("compton", {"b": [0.1, 1], "omega": 0.3, "theta": 60}, "moves across omega = 0.3"),
        ("one-photon-pair-creation", {"b": 1, "omega": [1, 5], "theta": 30}, "a threshold at omega = 4"),
        ("compton", {"b": 4, "omega": 0.1, "theta": np.pi / 3}, "radians"),
    ],
)
def test_a_grid_that_misleads_gets_a_warning(name, grid, message):
    with pytest.warns(InterpolationWarning, match=message):
        tables.describe(name, **grid)


@pytest.mark.parametrize("omega", ["log:0.01:0.5:10", "lin:0.7:0.76:1000"])
def test_a_grid_below_the_lines_or_fine_enough_gets_none(omega):
    assert "warnings" not in tables.table("compton", b=1, omega=omega, theta=90).attrs


def test_sampling_the_cdf_recovers_the_differential_cross_section():
    b, omega, theta, count = 0.5, 1.2, 50, 400_000
    data = tables.table("compton", b=b, omega=omega, theta=theta, cdf=True).squeeze().sel(mode="X")
    cdf, cosines = data.cdf.values, data.cos_theta_final.values
    assert data.cdf.dims == ("n_final", "mode_final", "cos_theta_final")
    assert (cdf.flat[0], cdf.flat[-1]) == (0, 1) and (np.diff(cdf.ravel()) >= 0).all()

    draws = np.random.default_rng(7).random(count)
    upper = np.searchsorted(cdf.ravel(), draws, side="right")
    level, mode, node = np.unravel_index(upper, cdf.shape)
    fraction = (draws - cdf.flat[upper - 1]) / (cdf.flat[upper] - cdf.flat[upper - 1])
    sampled = cosines[node - 1] + fraction * (cosines[node] - cosines[node - 1])

    edges, fine = np.linspace(-1, 1, 11), np.linspace(-1, 1, 11)[:-1, None] + np.linspace(0, 0.2, 41)
    photon = Photon(omega, np.radians(theta), "X")
    assert level.max() == 3
    for n, index in np.ndindex(cdf.shape[:2]):
        density = compton.differential_cross_section(
            b, Electron(), photon, np.arccos(fine.clip(-1, 1)), n_final=n, mode_final="OX"[index]
        )
        expected = count * integrate.simpson(density, x=fine) / data.cross_section.item()
        observed = np.histogram(sampled[(level == n) & (mode == index)], edges)[0]
        assert (np.abs(observed - expected) <= 4 * np.sqrt(expected + 1)).all()


@pytest.mark.filterwarnings("ignore:.*two-step:physics.ValidityWarning")
@pytest.mark.parametrize(("omega", "theta"), [(1.99, 90), (2.6, 70), (30, 1)])
def test_the_cdf_gives_each_channel_its_share_even_where_the_pattern_has_peaks(omega, theta):
    with pytest.warns(InterpolationWarning, match="do not follow"):
        data = tables.table("compton", b=3, omega=omega, theta=theta, cdf=16, resolve="level,spin,mode")
    shares = data.cdf.isel(cos_theta_final=-1) - data.cdf.isel(cos_theta_final=0)
    expected = data.cross_section / data.cross_section.sum(["n_final", "spin_final", "mode_final"])
    np.testing.assert_allclose(shares, expected, atol=1e-5)


@pytest.mark.parametrize(
    ("name", "function", "options"),
    [
        ("thermal-scattering", plasma.scattering_cross_section, {"rtol": 1e-4}),
        ("thermal-absorption", plasma.absorption_cross_section, {"profile": "sharp"}),
    ],
)
def test_a_thermal_spectrum_is_refined_through_its_cut_offs(name, function, options):
    data = tables.table(name, b=0.1, kT=0.02, omega=[0.06, 0.22], theta=80, refine=3e-3, **options)
    energies = between_nodes(data)
    exact = function(0.1, Thermal(0.02), Photon(energies, np.radians(80), "X"), **options)
    values = data[function.__name__].sel(mode="X").values.ravel()
    assert worst_error(data.omega.values, values, energies, exact) <= 3e-3


def test_an_upscattered_spectrum_is_refined():
    options = {"n_final": 0, "rtol": 1e-3}
    grid = {"b": 1, "kT": 1e-3, "pz": 200, "omega_final": [20, 140]}
    data = tables.table("inverse-compton-spectrum", **grid, refine=0.1, **options)
    energies = between_nodes(data, "omega_final")
    exact = inverse_compton.spectrum(1, Electron(pz=200), Blackbody(1e-3), energies, **options)
    assert worst_error(data.omega_final.values, data.spectrum.values.ravel(), energies, exact) <= 0.1


def test_momenta_drawn_from_the_table_are_those_that_resonate():
    b, omega, theta = 0.1, 0.11, np.radians(30)
    grid = {"b": b, "kT": 0.02, "omega": omega, "theta": 30, "rtol": 1e-4}
    cdf = tables.table("scatterer-momentum", **grid).momentum_cdf.sel(mode="X").squeeze()
    drawn = np.interp(np.random.default_rng(1).random(1000), np.maximum.accumulate(cdf.values), cdf.pz)
    seen = absorption.line_energy(b, Electron(pz=drawn), theta, 1)
    assert np.mean(np.abs(seen / omega - 1) < 0.01) > 0.95
