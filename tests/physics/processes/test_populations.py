"""Power laws and tables of leptons, and the scattering to one angle: against limits and identities."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from astropy import units as u

from benchmarks.identities.quadrature import integral
from physics import (
    Electron,
    NonThermal,
    Photon,
    Positron,
    Tabulated,
    Thermal,
    WorkLimitError,
    absorption,
    compton,
    events,
    kinematics,
    plasma,
    tables,
)
from tests.physics.brute_force.compton import final_energy
from tests.physics.helpers import boosted, close

B = 0.3
PHOTON = Photon(0.33, 1.1, "X", ellipticity=0.4)
POWER_LAW = NonThermal(1.7, 0.05, 4)
TABLE = Tabulated([-1.5, -0.4, 0, 0.2, 0.9, 3], [1, 2, 0, 0, 5, 0.5])
AVERAGES = {
    "scattering": plasma.scattering_cross_section,
    "one level": partial(plasma.scattering_cross_section, n_final=1, mode_final="O"),
    "absorption": plasma.absorption_cross_section,
    "sharp lines": partial(plasma.absorption_cross_section, profile="sharp"),
    "one sharp line": partial(plasma.absorption_cross_section, profile="sharp", n_final=2),
    "momenta": partial(plasma.momentum_cdf, pz=0.3),
    "one angle": partial(plasma.differential_cross_section, theta_final=2.0),
    "redistribution": partial(plasma.redistribution, omega_final=[0.03, 0.2, 0.3], theta_final=2.0),
}
each_average = pytest.mark.parametrize("average", AVERAGES.values(), ids=AVERAGES)
each_population = pytest.mark.parametrize("leptons", [POWER_LAW, TABLE], ids=["power law", "table"])


def maxwellian(thermal, count):
    low, high = np.arcsinh(kinematics.thermal_momenta(thermal, 45))
    y = np.linspace(low, high, count)
    return Tabulated(
        np.sinh(y), np.exp((1 - np.cosh(y - np.arcsinh(thermal.drift))) / thermal.kT), thermal.charge
    )


def mirrored(leptons):
    if isinstance(leptons, Tabulated):
        return replace(leptons, pz=-leptons.pz[::-1], density=leptons.density[::-1])
    return replace(leptons, pz_min=-leptons.pz_max, pz_max=-leptons.pz_min)


def test_the_lines_of_a_power_law_are_resolved():
    """Plain geometric grids of 200, 201 and 1,000 momenta give 57, 2,449 and 298 here."""
    photon = Photon(3 * u.keV, 120 * u.deg, "X")
    assert plasma.scattering_cross_section(0.05, NonThermal(2, 1, 100), photon) == close(1769.3, 3e-5)


@each_average
def test_a_tabulated_maxwellian_is_thermal(average):
    thermal = Thermal(0.06, -0.3, charge=1)
    expected = average(B, thermal, PHOTON)
    assert np.all(expected > 0)
    assert average(B, maxwellian(thermal, 3000), PHOTON) == close(expected, 3e-4)


@pytest.mark.parametrize("pz", [-1e6, -3, 1e-9, 0.4, 1e5])
@pytest.mark.parametrize("width", [1e-8, 1e-14])
def test_a_narrow_beam_is_one_lepton(pz, width):
    photon, ends = boosted(B, PHOTON, np.arcsinh(pz)), sorted([pz * (1 - width), pz * (1 + width)])
    flux = kinematics.system(B, Positron(pz=pz)).flux_factor(photon.theta)
    for beam in NonThermal(2.5, *ends, 1), Tabulated([ends[0], pz, ends[1]], [0, 7, 0], 1):
        for mean, one in (
            (plasma.scattering_cross_section, compton.cross_section),
            (plasma.absorption_cross_section, absorption.cross_section),
        ):
            assert mean(B, beam, photon) == close(flux * one(B, Positron(pz=pz), photon), 1e-6)


def test_a_steep_power_law_is_its_commonest_lepton():
    for index, pz in ((1e4, 1e-3), (-1e4, 2e-3)):
        found = plasma.scattering_cross_section(B, NonThermal(index, 1e-3, 2e-3), PHOTON)
        assert found == close(plasma.scattering_cross_section(B, Thermal(1e-16, pz), PHOTON), 1e-5)


@each_average
def test_a_flat_power_law_is_a_table_of_two_points(average):
    expected = average(B, Tabulated([-3, -0.01], [1e300, 1e300]), PHOTON)
    assert average(B, NonThermal(0, -3, -0.01), PHOTON) == close(expected, 2e-6)


@pytest.mark.parametrize("rapidity", [-12, 0.7, 9])
def test_a_boost_keeps_the_number_of_scatterings(rapidity):
    """f is invariant, and so is ω N ⟨(1 − v cosθ) σ⟩."""
    y = np.linspace(-1, 1.5, 2000)
    density = (1 + y) * (1.5 - y) ** 2

    def scatterings(boost):
        pz, photon = np.sinh(y + boost), boosted(B, PHOTON, boost)
        mean = plasma.scattering_cross_section(B, Tabulated(pz, density), photon)
        return photon.omega * np.trapezoid(density, pz) * mean

    assert scatterings(rapidity) == close(scatterings(0), 5e-6)


@each_population
@pytest.mark.parametrize("name", ["scattering", "absorption", "sharp lines"])
def test_a_mirror_or_the_other_charge_reverses_the_ellipticity(leptons, name):
    average, reverse = AVERAGES[name], replace(PHOTON, ellipticity=-PHOTON.ellipticity)
    expected = average(B, leptons, PHOTON)
    assert average(B, leptons, reverse) != close(expected, 1e-2)
    assert average(B, mirrored(leptons), replace(reverse, theta=np.pi - PHOTON.theta)) == close(
        expected, 2e-6
    )
    assert average(B, replace(leptons, charge=1), reverse) == close(expected, 2e-6)


@pytest.mark.parametrize("leptons", [POWER_LAW, TABLE, Thermal(0.03, 0.5)], ids=repr)
def test_the_angles_add_up_to_the_cross_section(leptons):
    def per_angle(theta):
        return np.sin(theta) * plasma.differential_cross_section(B, leptons, PHOTON, theta)

    total = integral(per_angle, np.linspace(0, np.pi, 4), 1e-7)
    assert total == close(plasma.scattering_cross_section(B, leptons, PHOTON), 2e-6)


@pytest.mark.parametrize(
    "leptons", [NonThermal(1, 0.5, 2), Thermal(0.02, 0.2), Thermal(0.02, levels="thermal")], ids=repr
)
def test_the_final_energies_add_up_to_the_angle(leptons, notes):
    def per_energy(omega):
        return plasma.redistribution(B, leptons, PHOTON, omega, 2.0, n_final=0)

    steps = compton.final_energy(B, Electron(pz=[0.5, 2]), PHOTON, 2.0, 0)
    total = integral(per_energy, np.sort(np.r_[np.linspace(0.01, 1.5, 300), steps]), 1e-7, singular=True)
    assert total == close(plasma.differential_cross_section(B, leptons, PHOTON, 2.0, n_final=0), 1e-5)


def test_the_numbers_of_a_power_law_broadcast():
    index, low, omega = np.array([[-1.0], [2.0]]), np.array([-3, 0.1, 1]), np.array([0.1, 0.2, 0.3])
    found = plasma.scattering_channels([[0.2], [0.3]], NonThermal(index, low, low + 2), Photon(omega, 1.0))
    for i, j in np.ndindex(2, 3):
        one = NonThermal(index[i, 0], low[j], low[j] + 2)
        expected = plasma.scattering_cross_section([0.2, 0.3][i], one, Photon(omega[j], 1.0, "X"))
        assert found.select(mode="X")[i, j] == close(expected, 2e-6)


@each_average
@each_population
def test_no_photons_give_no_results(average, leptons):
    assert average(B, leptons, Photon(np.empty((0, 3)), 1.0)).shape == (0, 3)


def test_empty_and_negligible_ends_of_a_table_cost_nothing():
    padded = Tabulated([-1e9, -2, -1, 1, 2, 1e9], [0, 0, 1, 1, 1e-300, 1e-300])
    expected = plasma.scattering_cross_section(B, Tabulated([-2, -1, 1, 2], [0, 1, 1, 0]), PHOTON)
    assert plasma.scattering_cross_section(B, padded, PHOTON) == close(expected, 2e-6)


def test_a_line_without_a_width_diverges_only_where_there_are_leptons():
    photon = Photon(0.2, np.pi / 2, "X")
    pz = kinematics.resonant_momenta(B, photon, 1)[1]
    around = pz + np.array([-0.3, -0.2, 0.2, 0.3])
    scattering = partial(plasma.scattering_cross_section, B, photon=photon, regulator="none")
    assert scattering(Tabulated(around, [0, 1, 1, 0])) == np.inf
    apart = [scattering(Tabulated(around[:2], [1, 0])), scattering(Tabulated(around[2:], [0, 1]))]
    assert scattering(Tabulated(around, [1, 0, 0, 1])) == close(np.mean(apart), 2e-6)
    many = np.union1d(around, np.linspace(around[0], around[-1], 50))
    assert scattering(Tabulated(many, np.interp(many, around, [1, 0, 0, 1]))) == close(np.mean(apart), 2e-6)


@each_average
def test_more_knots_on_the_same_straight_pieces_change_nothing(average):
    pz = np.union1d(TABLE.pz, np.linspace(-1.5, 3, 301))
    finer = Tabulated(pz, np.interp(pz, TABLE.pz, TABLE.density))
    assert average(B, finer, PHOTON) == close(average(B, TABLE, PHOTON), 2e-6)


def test_leptons_that_reach_too_many_levels_are_refused():
    with pytest.raises(WorkLimitError) as refusal:
        plasma.scattering_cross_section(0.05, NonThermal(2, 1, [100, 1e6]), Photon(0.006, 2.0))
    assert refusal.value.within.tolist() == [True, False]


def test_units_are_converted_and_the_table_is_frozen():
    density = np.array([1.0, 2.0])
    table = Tabulated([0, 510.99895] * u.keV, density * u.cm**-3)
    density[0] = 9
    assert table.pz == close([0, 1], 1e-8)
    assert {table, Tabulated(table.pz, [1, 2])} == {table}


@each_population
@pytest.mark.parametrize(
    "call",
    [
        lambda leptons: plasma.emissivity(B, leptons, Photon(0.3, 1)),
        lambda leptons: plasma.rosseland_mean(B, leptons, "parallel"),
        lambda leptons: plasma.rosseland_means(B, leptons),
        lambda leptons: kinematics.thermal_momenta(leptons, 5),
        lambda leptons: events.scatter(B, leptons, Photon(0.3, 1)),
    ],
)
def test_what_needs_a_temperature_refuses_them_by_name(leptons, call):
    with pytest.raises(ValueError, match=rf"= {type(leptons).__name__}\(.*must be of type .*Thermal"):
        call(leptons)


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        (NonThermal, (2, -1, 1), "one sign"),
        (NonThermal, (2, 0, 1), "one sign"),
        (NonThermal, (2, [1, 5], 3), "pz_min = 5 and pz_max = 3"),
        (NonThermal, (2, 1, 1), "below pz_max"),
        (NonThermal, (np.nan, 1, 2), "index = nan"),
        (NonThermal, (2, 1, np.inf), "pz_max = inf"),
        (NonThermal, ([1, 2, 3], 1, [2, 3]), "do not broadcast"),
        (NonThermal, (2, 1, 2, 0), "charge = 0"),
        (Tabulated, ([0, 2, 1], [1, 1, 1]), "pz = 1.0 follows 2.0"),
        (Tabulated, ([0, 1, 1], [1, 1, 1]), "no repeats"),
        (Tabulated, ([0, 1], [1, -2]), "density = -2"),
        (Tabulated, ([0, 1], [1, np.nan]), "density = nan"),
        (Tabulated, ([0, 1], [0, 0]), "no leptons"),
        (Tabulated, ([0], [1]), "at least 2 points"),
        (Tabulated, ([0, 1], [1, 1, 1]), "one length"),
        (Tabulated, ([[0, 1]], [[1, 1]]), "two lists"),
    ],
)
def test_bad_leptons_are_refused(kind, fields, cause):
    with pytest.raises(ValueError, match=cause):
        kind(*fields)


def test_the_final_energy_conserves_energy_and_is_nan_where_the_level_is_closed():
    lepton, theta = Electron(1, pz=0.7), np.array([0, 1, np.pi])
    for n in (0, 1):
        expected = [final_energy(B, lepton, PHOTON, n, each) for each in theta]
        assert compton.final_energy(B, lepton, PHOTON, theta, n) == close(expected, 1e-12)
    assert np.isnan(compton.final_energy(B, lepton, PHOTON, theta, 9)).all()


@pytest.mark.parametrize("profile", [{}, {"profile": "sharp"}])
def test_a_refined_table_of_a_power_law_follows_its_steps(profile):
    name, average = (
        ("absorption", AVERAGES["absorption"]) if profile else ("scattering", AVERAGES["scattering"])
    )
    grid = {"b": B, "power_index": 1.7, "pz_min": 0.05, "pz_max": 4, "omega": [0.05, 0.4], "theta": 60}
    data = tables.table(f"power-law-{name}", **grid, refine=1e-2, rtol=1e-4, **profile)
    omega, values = np.linspace(0.05, 0.4, 301), data.sel(mode="X").squeeze()[f"{name}_cross_section"]
    expected = average(B, POWER_LAW, Photon(omega, np.pi / 3, "X"), **profile)
    assert np.interp(omega, data.omega, values) == close(expected, 1e-2)
