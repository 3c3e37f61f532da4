"""Elliptical photons: reference values, limits and symmetries."""

from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    Positron,
    Thermal,
    ValidityWarning,
    absorption,
    clear_caches,
    compton,
    kinematics,
    pair_creation,
    plasma,
    synchrotron,
)
from tests.physics.helpers import boosted, close, evaluate, reference_values

CIRCULAR = np.pi / 4


@pytest.mark.parametrize(
    "case", reference_values("ellipticity"), ids=lambda case: f"{case['line']}-{case['call']}"
)
def test_reference_value(case, notes):
    found = evaluate("physics", case)
    assert (getattr(found, case["field"]) if "field" in case else found) == close(case["value"], case["rtol"])


@pytest.mark.parametrize("seed", range(8))
def test_dirac_matrices_with_a_complex_vector_agree(seed, notes):
    draw = np.random.default_rng(seed)
    b, theta, chi = draw.uniform(0.5, 3), draw.uniform(0, np.pi), draw.uniform(-np.pi / 2, np.pi / 2)
    kind, mode = (Electron, Positron)[seed % 2], "OX"[seed // 2 % 2]
    lepton, state = kind(2, None, draw.normal()), {"mode": mode, "ellipticity": chi}
    photon = Photon(draw.uniform(0.3, 1.5), theta, mode, 0.4, chi)
    pair = {"n_electron": 1, "n_positron": 2, "spin_electron": 1, "spin_positron": kind.charge}
    for name, arguments, options in [
        ("synchrotron.differential_rate", (lepton, theta), state),
        ("absorption.line_strength", (lepton, theta, 3), state | {"spin_final": 1}),
        ("compton.differential_cross_section", (lepton, photon, 2.0, 1.3), {"regulator": "none"}),
        (
            "compton.differential_cross_section",
            (kind(), photon, 0.7),
            {"regulator": "none", "mode_final": "O"},
        ),
        ("pair_creation.one_photon_rate", (replace(photon, omega=7 / np.sin(theta)),), pair),
    ]:
        module, function = name.split(".")
        ours, theirs = (
            getattr(import_module(f"{package}.{module}"), function)(b, *arguments, **options)
            for package in ("physics", "tests.physics.brute_force")
        )
        assert ours == close(theirs, 1e-8), name


@pytest.mark.parametrize("kind", [Electron, Positron])
def test_the_thomson_limit(kind):
    b, chi = 1e-5, np.linspace(-np.pi / 2, np.pi / 2, 9)
    omega, theta = (
        b * np.array([1e-3, 0.5, 0.95, 3.5])[:, None, None],
        np.array([0, 0.4, np.pi / 2, 2.5])[:, None],
    )
    along, across = np.cos(theta) * np.cos(chi), -kind.charge * np.sin(chi)
    circling = sum((omega * (along + sign * across) / (omega - sign * b)) ** 2 for sign in (1, -1)) / 2
    sigma = compton.cross_section(b, kind(), Photon(omega, theta, "O", ellipticity=chi))
    assert sigma == close((np.sin(theta) * np.cos(chi)) ** 2 + circling, 3e-4)


@pytest.mark.parametrize("regulator", ["running", "none"])
@pytest.mark.parametrize("b", [1e-7, 1e-3, 2e-3])
def test_the_faint_helicity_passes_the_line_unmoved(b, regulator):
    photon = Photon(b * np.array([1 - 1e-9, 1, 1 + 1e-9]), 0.0, "X", ellipticity=CIRCULAR)
    assert compton.cross_section(b, Electron(), photon, regulator=regulator) == close(np.full(3, 0.25), 3 * b)


def test_along_the_field_one_helicity_has_the_whole_line():
    for lepton, theta, bright in [
        (Electron(), 0, "O"),
        (Electron(), np.pi, "X"),
        (Positron(3, pz=40), 0, "X"),
    ]:
        line = 2.0, lepton, theta, lepton.n + 1
        found = {mode: absorption.line_strength(*line, mode=mode, ellipticity=CIRCULAR) for mode in "OX"}
        assert found.pop(bright) == close(2 * absorption.line_strength(*line), 1e-14)
        assert list(found.values()) == [0]


def test_the_helicity_that_resonates_has_the_sign_of_cosine_less_velocity():
    theta, pz = 0.5, np.array([1.0, 3.0])  # the velocities are 0.71 and 0.95, and cosθ is 0.88
    right, left = (
        absorption.line_strength(1e-3, Electron(pz=pz), theta, 1, mode=mode, ellipticity=CIRCULAR)
        for mode in "OX"
    )
    assert (right > left).tolist() == [True, False]


def _cold(function, **options):
    return lambda charge, pz, photon: function(
        0.3, (Electron if charge < 0 else Positron)(pz=pz), photon, **options
    )


def _hot(function, *more, levels="lowest", **options):
    return lambda charge, pz, photon: function(
        0.3, Thermal(0.03, pz, levels, charge), photon, *more, **options
    )


PROCESSES = {
    "scattering": _cold(compton.cross_section),
    "a share": _cold(compton.contribution, diagram="s", n_virtual=1),
    "absorption": _cold(absorption.cross_section),
    "thermal scattering": _hot(plasma.scattering_cross_section),
    "thermal absorption": _hot(plasma.absorption_cross_section),
    "sharp lines": _hot(plasma.absorption_cross_section, profile="sharp", levels="thermal"),
    "emission": _hot(plasma.emissivity, levels="thermal"),
}
PHOTON = Photon(0.29, 1.1, "O", ellipticity=0.6)


@pytest.mark.parametrize("name", PROCESSES)
def test_a_positron_and_a_mirror_each_reverse_the_ellipticity(name):
    process, reverse = PROCESSES[name], replace(PHOTON, ellipticity=-0.6)
    expected = process(-1, 0.2, PHOTON)
    assert process(1, 0.2, reverse) == close(expected, 2e-6)
    assert process(-1, -0.2, replace(reverse, theta=np.pi - 1.1)) == close(expected, 2e-6)
    assert process(-1, 0.2, reverse) != close(expected, 0.1)


@pytest.mark.parametrize("name", PROCESSES)
def test_the_two_modes_are_a_basis_at_any_ellipticity(name):
    def of(mode, chi):
        return PROCESSES[name](-1, 0.2, replace(PHOTON, mode=mode, ellipticity=chi))

    assert of(None, 0.6) == close(of(None, 0), 2e-6)
    assert of("O", [np.pi / 2, 0, 0.6]) == close(
        np.array([of("X", 0), of("O", 0), of("X", 0.6 - np.pi / 2)]), 2e-6
    )


@pytest.mark.parametrize("rapidity", [-12, 0.8, 12])
@pytest.mark.parametrize("function", [compton.cross_section, absorption.cross_section])
def test_a_boost_leaves_the_ellipticity_alone(function, rapidity):
    moved = (boosted(0.3, each, rapidity) for each in (Electron(), PHOTON))
    assert function(0.3, *moved) == close(function(0.3, Electron(), PHOTON), 2e-6)


def test_the_shares_of_an_elliptical_photon_add_up_to_its_cross_section():
    for photon in (PHOTON, replace(PHOTON, omega=1e-6, mode="X", ellipticity=1e-6)):
        shares = compton.contribution_channels(0.3, Electron(), photon)
        parts = [shares.select(diagram=diagram, mode=photon.mode) for diagram in "su"]
        assert sum(parts) == close(compton.cross_section(0.3, Electron(), photon), 1e-5)


@pytest.mark.parametrize(
    ("pz", "omega", "theta", "chi"),
    [
        (0.0, np.linspace(0.05, 0.8, 200), 0.3, -0.75),
        (0.0, 0.28, np.linspace(0.3, 2.9, 200), 0.5),
        (np.linspace(-1, 3, 200), 0.28, 1.0, 0.5),
        (0.0, np.linspace(0.05, 0.8, 200), 1.0, np.repeat([0.7, -0.7], 100)),
        (0.0, np.linspace(0.05, 0.8, 200), 1.0, np.linspace(-1, 1, 200)),
    ],
)
def test_an_interpolated_curve_meets_its_tolerance(pz, omega, theta, chi):
    given = 0.3, Electron(pz=pz), Photon(omega, theta, "O", ellipticity=chi)
    assert compton.cross_section(*given, rtol=1e-4) == close(compton.cross_section(*given), 1e-4)


@pytest.mark.parametrize(
    ("b", "omega", "theta", "chi"),
    [
        (0.05, 0.049, 1.4, 0.6),
        (1e-3, 1.001e-3, 0.01, CIRCULAR),
        (0.05, 0.05, 0.5, 0.85),
        (2.0, 1e-4, 1.0, 1e-4),
    ],
)
def test_the_fitted_average_is_a_plain_integral_over_the_leptons(b, omega, theta, chi):
    kT, photon = 0.004, Photon(omega, theta, ellipticity=chi)
    top, lines = (
        np.sqrt(70 * kT),
        np.ravel([kinematics.resonant_momenta(b, Photon(omega, theta), n) for n in (1, 2)]),
    )
    steps = np.geomspace(1e-11, 1, 45)
    edges = np.r_[np.linspace(-top, top, 21), np.add.outer(lines, np.r_[-steps, steps]).ravel()]
    edges, (nodes, weights) = np.unique(edges[abs(edges) <= top]), np.polynomial.legendre.leggauss(8)
    pz = edges[:-1, None] + np.diff(edges)[:, None] * (1 + nodes) / 2
    share = np.diff(edges)[:, None] * weights * np.exp(-np.hypot(1, pz) / kT)
    flux, sigma = 1 - np.cos(theta) * pz / np.hypot(1, pz), compton.channels(b, Electron(pz=pz), photon)
    # So many points that the average reads its cross sections from fits.
    found = plasma.scattering_channels(np.full(12, b), Thermal(kT), photon)
    for mode in "OX":
        expected = np.sum(share * flux * sigma.select(mode=mode)) / share.sum()
        assert found.select(mode=mode) == close(np.full(12, expected), 2e-6)


def test_remembered_fits_serve_each_ellipticity_and_change_no_result():
    def spectrum(chi):
        return plasma.scattering_cross_section(
            0.1, Thermal(0.01), Photon(np.linspace(0.07, 0.12, 20), 0.8, "O", ellipticity=chi), rtol=1e-4
        )

    fresh = {}
    for chi in (0, 0.5, -0.5):
        clear_caches()
        fresh[chi] = spectrum(chi)
    assert all(np.array_equal(spectrum(chi), expected) for chi, expected in fresh.items())


@pytest.mark.parametrize("charge", [-1, 1])
def test_redistribution_is_the_differential_cross_section_of_the_leptons_that_conserve_energy(charge):
    """In a cool plasma its integral over ω′ is that of one lepton at rest."""
    b, kT, photon = 0.3, 1e-7, Photon(0.2, 0.8, "O", ellipticity=0.6)
    lepton = (Electron if charge < 0 else Positron)()
    centre = kinematics.system(b, lepton, Photon(0.2, 0.8)).photon_energy(2.0)
    omega = centre * (1 + 8 * np.sqrt(kT) * np.linspace(-1, 1, 81))
    found = np.trapezoid(plasma.redistribution(b, Thermal(kT, charge=charge), photon, omega, 2.0), omega)
    assert found == close(compton.differential_cross_section(b, lepton, photon, 2.0), 1e-4)


@pytest.mark.parametrize("chi", [0.4, -CIRCULAR])
def test_kirchhoffs_law_holds_at_any_ellipticity(chi):
    """The emissivity comes from absorption. Here it is summed from each lepton's emission."""
    b, kT, theta = 0.5, 0.02, 0.2
    pz = np.linspace(-1.3, 1.3, 521)
    filled = [np.exp(-(np.sqrt(1 + 2 * n * b + pz**2) - 1) / kT) * (2 if n else 1) for n in range(2)]
    emitted = synchrotron.differential_rate(b, Positron(1, pz=pz), theta, mode="O", ellipticity=chi)
    omega = np.linspace(0.1, 1.3, 601)
    thermal, photon = Thermal(kT, levels="thermal", charge=1), Photon(omega, theta, "O", ellipticity=chi)
    found = np.trapezoid(plasma.emissivity(b, thermal, photon), omega)
    assert found == close(np.sum(filled[1] * emitted) / np.sum(filled), 1e-5)


def test_a_thermal_line_is_the_sharp_line_where_the_doppler_width_rules():
    given = 1e-3, Thermal(0.01), Photon(1.02e-3, 0.7, "X", ellipticity=[0.3, -0.9])
    sharp = plasma.absorption_cross_section(*given, profile="sharp")
    assert plasma.scattering_cross_section(*given) == close(sharp, 2e-3)
    assert plasma.absorption_cross_section(*given) == close(sharp, 2e-3)


@pytest.mark.parametrize("function", [pair_creation.one_photon_rate, pair_creation.one_photon_mean_rate])
def test_the_modes_do_not_interfere_in_pair_creation(function):
    omega, chi = np.array([2.5, 9.0]), np.array([[0.3], [-1.2], [np.pi / 2]])
    ordinary, extraordinary = (function(2, Photon(omega, 1.4, mode)) for mode in "OX")
    expected = np.sin(chi) ** 2 * ordinary + np.cos(chi) ** 2 * extraordinary
    assert function(2, Photon(omega, 1.4, "X", ellipticity=chi)) == close(expected, 1e-14)
    assert function(2, Photon(2.5, 1.4, "O", ellipticity=np.pi / 2)) == 0


def test_an_elliptical_x_photon_can_make_a_pair_from_the_o_modes_threshold():
    photon = Photon(2.5, 1.4, "X")
    compton.cross_section(2, Electron(), photon, rtol=1e-3)
    with pytest.warns(ValidityWarning, match="pair first"):
        compton.cross_section(2, Electron(), replace(photon, ellipticity=0.1), rtol=1e-3)


@pytest.mark.parametrize("kind", [Electron, Positron])
def test_the_stokes_parameters_of_the_first_harmonic(kind):
    theta = np.linspace(0, np.pi, 7)
    light, cos = synchrotron.stokes(1e-8, kind(1, kind.charge), theta), np.cos(theta)
    assert close(synchrotron.differential_rate(1e-8, kind(1, kind.charge), theta), 1e-14) == light.I
    expected = np.array([cos**2 - 1, 0 * cos, -2 * kind.charge * cos]) / (1 + cos**2)
    assert np.array(light[1:]) / light.I == pytest.approx(expected, abs=1e-7)


def test_one_transition_is_fully_polarised_and_its_stokes_parameters_give_every_ellipse():
    given, chosen = (3.0, Electron(6, 1, -2.0), 2.1), {"n_final": 2, "spin_final": -1}
    light, chi = synchrotron.stokes(*given, **chosen), np.linspace(-1.5, 1.5, 7)
    assert all(type(each) is float for each in light)
    assert np.hypot(light.Q, light.V) == close(light.I, 1e-13)
    expected = (light.I + light.Q * np.cos(2 * chi) + light.V * np.sin(2 * chi)) / 2
    assert synchrotron.differential_rate(*given, mode="O", ellipticity=chi, **chosen) == close(
        expected, 1e-11
    )
    channels = synchrotron.differential_channels(*given, ellipticity=chi)
    assert channels.select(mode="O", **chosen) == close(expected, 1e-11)


def test_the_sum_over_levels_goes_on_for_a_faint_ellipse():
    """Below the second line, where this channel is 10⁻¹⁵ of the bright helicity's."""
    given = (
        0.0033812,
        Electron(pz=1000.0),
        Photon(np.linspace(4.725e-5, 4.735e-5, 9), 0.541776, "O", ellipticity=CIRCULAR),
    )
    channel = {"n_final": 2, "spin_final": -1, "mode_final": "X", "regulator": "energy"}
    exact = compton.cross_section(*given, **channel, rtol=1e-8)
    assert compton.cross_section(*given, **channel, rtol=1e-3) == close(exact, 1e-3)
