"""The modes of a cold plasma, the vacuum resonance, and the light that reaches the observer."""

import numpy as np
import pytest
from astropy import units as u

from physics import MODES, Cold, Photon, Thermal, polarisation, published, tables
from physics._processes.polarisation import observer
from physics.units import ALPHA, LENGTH_CM, PROTON_MASS
from tests.physics.brute_force import polarisation as brute_force
from tests.physics.helpers import close, evaluate, reference_values

pytestmark = pytest.mark.usefixtures("notes")

PER_CM3 = 4 * np.pi * ALPHA * LENGTH_CM**3
MU = 1 / PROTON_MASS
ANGLES = np.array([0, 1e-9, 1, np.pi / 2, np.pi - 1e-9, np.pi])
X_RAY = 0.004


def kinds(notes):
    return {note.kind for note in notes}


@pytest.mark.parametrize("case", reference_values("polarisation"), ids=lambda case: case["kind"])
def test_reference_value(case):
    found = evaluate("physics", case)
    value = getattr(found, case["field"]) if "field" in case else found
    assert abs(value - case["value"]) <= case["rtol"] * abs(case["value"]) + case.get("atol", 0)


def test_the_modes_solve_the_eigenproblem():
    random = np.random.default_rng(0)
    for _ in range(100):
        b, theta, has_vacuum = 10 ** random.uniform(-3, 2), random.uniform(0.05, 3.1), random.random() < 0.7
        omega = b * 10 ** random.uniform(-4, 1)
        density = 10 ** random.uniform(-6, 0.5) * omega**2 / PER_CM3
        cold = Cold(density, random.choice([0, random.uniform(0, 0.5)]), random.choice([None, 1, 2]))
        for mode, expected in brute_force.normal_modes(b, cold, omega, theta, has_vacuum).items():
            found = polarisation.normal_mode(b, cold, Photon(omega, theta, mode), vacuum=has_vacuum)
            assert found == pytest.approx(expected, rel=1e-6, abs=1e-15)


@pytest.mark.parametrize("share", [1e-4, 1e-14])
def test_on_the_cyclotron_line_o_keeps_its_digits(share):
    # To first order in ω_p²/ω², the wave that does not resonate has tanχ = −cosθ.
    b, theta = 0.01, 0.8
    c, s = np.cos(theta), np.sin(theta)
    cold = Cold(share * b**2 / PER_CM3, ion_mass=None)
    found = polarisation.normal_mode(b, cold, Photon(b, theta, "O"), vacuum=False)
    assert found.refractivity == close(-0.5 * share * (s**2 + c**2) / (1 + c**2), 3 * share + 1e-12)
    assert np.tan(found.ellipticity) == close(-c, 3 * share + 1e-12)


@pytest.mark.parametrize("positrons", [0, 0.2, 0.5])
@pytest.mark.parametrize("line", [1, MU])
@pytest.mark.parametrize("mode", MODES)
def test_on_a_line_the_result_is_the_limit_from_below(mode, line, positrons):
    b = 0.5
    cold = Cold(1e-3 * (line * b) ** 2 / PER_CM3, positrons)
    on, below = (
        np.array(polarisation.normal_mode(b, cold, Photon(line * b * factor, [0, 1, np.pi / 2], mode)))
        for factor in (1, 1 - 1e-14)
    )
    is_bounded = np.isfinite(on)
    assert on[is_bounded] == pytest.approx(below[is_bounded], rel=1e-5, abs=1e-6)
    assert np.all(below[~is_bounded] > 100) and np.all(on[~is_bounded] > 0)


def test_far_below_the_ions_line_the_wave_is_alfvens():
    b, density = 100, 1e20
    found = polarisation.normal_mode(b, Cold(density), Photon(1e-14, 0, "X"), vacuum=False)
    assert found.refractivity == close(0.5 * PER_CM3 * density * (1 + 1 / MU) / b**2, 1e-9)


def test_without_plasma_the_modes_are_the_vacuums():
    q, m = brute_force.vacuum_terms(3.0)
    found = [polarisation.normal_mode(3, Cold(0), Photon(X_RAY, np.pi / 2, mode)) for mode in MODES]
    assert [each.refractivity for each in found] == close([(1 + q) ** 0.5 - 1, (1 + m) ** -0.5 - 1], 1e-9)
    assert [each[:2] for each in found] == [(0, 0), (0, 0)]
    assert polarisation.resonance_energy(3, Cold(0)) == np.inf


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("has_vacuum", [True, False])
def test_no_extreme_gives_nan(mode, has_vacuum):
    b, omega = np.array([1e-8, 1e-4, 1, 300])[:, None, None, None, None], np.geomspace(1e-14, 1e4, 19)
    cold = Cold(np.array([0, 1, 1e15, 1e35])[:, None, None, None], np.array([0, 0.3, 0.5])[:, None, None])
    photon = Photon(omega[:, None], ANGLES, mode)
    assert not np.isnan(polarisation.normal_mode(b, cold, photon, vacuum=has_vacuum)).any()
    assert np.all(polarisation.resonance_energy(b, cold) > 0)
    assert np.all(polarisation.resonance_density(b, omega, positrons=cold.positrons) > 0)
    converted = polarisation.conversion_probability(
        b, photon, cold.density_cm3**0.5 + 1e-9, positrons=cold.positrons
    )
    assert np.all((converted >= 0) & (converted <= 1))


def test_a_wave_that_cannot_travel_says_so(notes):
    assert polarisation.normal_mode(1, Cold(1e28), Photon(1e-4, np.pi / 2, "O")).refractivity == -1
    assert kinds(notes) == {"evanescent"}


@pytest.mark.parametrize("positrons", [0, 0.3, 0.5])
def test_a_mode_scatters_as_its_ellipse_drives_classical_charges(positrons):
    b, theta = 1e-5, 0.7
    omega, cold = b * np.array([0.1, 0.6, 2.5]), Cold(1e10, positrons)
    expected = {}
    for mode in MODES:
        chi = polarisation.normal_mode(b, cold, Photon(omega, theta, mode)).ellipticity
        x, y = (np.cos(chi), np.sin(chi)) if mode == "O" else (np.sin(chi), -np.cos(chi))
        expected[mode] = (np.sin(theta) * x) ** 2 + sum(
            0.5 * share * (omega * (np.cos(theta) * x + side * y) / (omega + charge * side * b)) ** 2
            for share, charge in ((1 - positrons, -1), (positrons, 1))
            for side in (-1, 1)
        )
    for mode, sigma in (expected | {None: (expected["O"] + expected["X"]) / 2}).items():
        assert polarisation.scattering_cross_section(b, cold, Photon(omega, theta, mode)) == close(
            sigma, 2e-4
        )


@pytest.mark.parametrize(("omega", "warns"), [(0.0101, False), (0.0099, True), (0.099999, True)])
def test_scattering_warns_where_the_plasma_is_dense_or_resonates(omega, warns, notes):
    polarisation.scattering_cross_section(0.1, Cold(1e-6 / PER_CM3), Photon(omega, 1, "O"))
    assert kinds(notes) == ({"dense plasma"} if warns else set())


@pytest.mark.parametrize("ion_mass", [None, 1, 2])
@pytest.mark.parametrize("positrons", [0, 0.3, 0.5])
def test_the_resonant_energy_and_density_undo_each_other(positrons, ion_mass):
    b = np.array([[1e-4], [0.1], [200]])
    omega = np.minimum(b, 1) * np.array([1e-7, 1e-4, 3e-3, 0.05, 0.6])
    density = polarisation.resonance_density(b, omega, positrons=positrons, ion_mass=ion_mass)
    assert polarisation.resonance_energy(b, Cold(density, positrons, ion_mass)) == close(omega, 1e-9)


def test_at_the_resonance_the_modes_are_circular_and_swap_their_names():
    density = polarisation.resonance_density(2, X_RAY) * np.array([1 - 1e-9, 1 + 1e-9])
    ordinary, extraordinary = (
        polarisation.normal_mode(2, Cold(density), Photon(X_RAY, 0.5, mode)) for mode in MODES
    )
    assert ordinary.ellipticity == pytest.approx([np.pi / 4, -np.pi / 4], abs=1e-4)
    assert ordinary.refractivity == close(extraordinary.refractivity[::-1], 1e-7)


def test_where_there_is_no_resonance():
    b = 1.0
    estimates = np.array([0.985 * MU, MU, 1.015 * MU, 0.51, 1, 1e3]) * b
    density = estimates**2 * sum(brute_force.vacuum_terms(b)) / PER_CM3
    assert np.isinf(polarisation.resonance_energy(b, Cold(density))).all()
    assert np.isinf(polarisation.resonance_energy(b, Cold(density[3:], 0.2))).all()
    assert np.isinf(polarisation.resonance_density(b, [b, 2 * b])).all()


@pytest.mark.parametrize(
    ("b", "omega", "theta", "height", "positrons"),
    [(0.05, 0.004, 0.5, 0.003, 0), (0.02, 0.03, 0.9, 1e-3, 0.1), (3, 1e-3, 3.1, 1e-3, 0)],
)
def test_conversion_solves_the_wave_equation(b, omega, theta, height, positrons):
    found = polarisation.conversion_probability(b, Photon(omega, theta), height, positrons=positrons)
    assert found == close(brute_force.conversion(b, Cold(1e20, positrons), omega, theta, height), 2e-4)


def test_conversion_along_and_across_the_field_and_among_pairs():
    photon = Photon(X_RAY, [0, np.pi / 2, np.pi])
    assert polarisation.conversion_probability(1, photon, 1) == pytest.approx([0.5, 0, 0.5], abs=1e-15)
    assert not polarisation.conversion_probability(1, photon, 1, positrons=0.5).any()
    assert published.adiabatic_conversion(1, X_RAY, 0, 1) == 1


def test_lai_and_hos_formula_is_as_good_as_it_says():
    random = np.random.default_rng(0)
    b, ratio, height = 10 ** random.uniform([-3, -5, -4], [2.4, -1, 2], (4000, 3)).T
    arguments = b, np.minimum(b * ratio, 0.3), random.uniform(0, np.pi, b.size), height
    holds = published.adiabatic_conversion.holds(*arguments)
    ours = polarisation.conversion_probability(b, Photon(*arguments[1:3]), height)
    assert holds.sum() > 1000
    assert published.adiabatic_conversion(*arguments)[holds] == close(ours[holds], 0.04)


@pytest.mark.parametrize(
    "ray",
    [
        (3e-3, 1.0, 1e-5, 0.3, 1.4, 0.0),
        (2e-3, 2.5, 2e-6, 0.98, -2.0, 0.65),
        (5e-3, 0.9, 2e-5, 0.7, 0.02, 0.3),  # it grazes the field
        (5.0, 0.02, 3e-11, 0.6, 4.0, 0.41),
    ],
)
def test_a_ray_carries_a_jones_vector(ray):
    found = polarisation.from_point(*ray[:5], compactness=ray[5])
    assert (*found[:3], found.colatitude) == pytest.approx(brute_force.from_point(*ray), abs=1e-6)


def test_in_flat_space_without_the_vacuum_the_light_is_across_the_surface_field():
    inclination, impact, azimuth = 0.7, 0.6, np.linspace(-3, 7, 9)
    point = np.array([impact * np.cos(azimuth), impact * np.sin(azimuth), 0.8 + 0 * azimuth])
    axis = np.array([[np.sin(inclination)], [0], [np.cos(inclination)]])
    x, y, _ = 3 * (axis * point).sum(axis=0) * point - axis
    found = polarisation.from_point(5, inclination, X_RAY, impact, azimuth, compactness=0, vacuum=False)
    assert pytest.approx(-np.exp(2j * np.arctan2(y, x)), abs=1e-10) == found.Q + 1j * found.U
    assert pytest.approx(0, abs=1e-12) == found.V and np.all(found.limiting_radius == 1)


@pytest.mark.parametrize("has_vacuum", [True, False])
@pytest.mark.parametrize(("inclination", "impact"), [(0, 0), (np.pi, 0), (0, 0.5), (np.pi, 1)])
def test_seen_from_a_pole_the_light_is_across_its_azimuth(inclination, impact, has_vacuum):
    found = polarisation.from_point(5, inclination, X_RAY, impact, 0.4, vacuum=has_vacuum)
    assert found[:3] == pytest.approx((-np.cos(0.8), -np.sin(0.8), 0), abs=1e-9)


def test_no_ray_is_more_than_wholly_polarised():
    axes = [1e-20, 1e-4, 300, 1e20], ANGLES, [1e-25, 0.1, 1e20], [0, 1e-9, 1], [0, 1e-13, 2, np.pi], [0, 0.66]
    *ray, compactness = np.meshgrid(*axes, indexing="ij", sparse=True)
    found = polarisation.from_point(*ray, compactness=compactness)
    assert np.all(np.linalg.norm(found[:3], axis=0) < 1 + 1e-9)
    assert np.all((found.limiting_radius >= 1) & np.isfinite(found.limiting_radius))


def test_a_ray_does_not_depend_on_its_neighbours():
    random = np.random.default_rng(1)
    rays = random.uniform([0.01, 0, 1e-6, 0, -7], [5, 3, 1e-3, 1, 7], (11, 5))
    together = np.transpose(polarisation.from_point(*rays.T))
    assert together == pytest.approx(np.array([polarisation.from_point(*ray) for ray in rays]), abs=1e-12)


def test_a_star_is_the_mean_of_its_points():
    # Without the vacuum a point is cheap. The rule is even in area, and so unlike the library's.
    impact, azimuth = np.sqrt((np.arange(300) + 0.5) / 300)[:, None], (np.arange(96) + 0.5) * np.pi / 48
    points = polarisation.from_point(1, 0.8, X_RAY, impact, azimuth, vacuum=False)
    assert polarisation.from_star(1, [0.8, np.pi - 0.8], X_RAY, vacuum=False) == pytest.approx(
        points.Q.mean(), abs=1e-3
    )
    assert [points.U.mean(), points.V.mean()] == pytest.approx([0, 0], abs=1e-12)


@pytest.mark.parametrize("star", [(0.000407, 0.236, 0.001), (0.0049, 0.159, 1.12e-5)])
def test_a_star_with_fringes_round_its_image_is_the_mean_of_its_points(star, monkeypatch):
    found = polarisation.from_star(*star, compactness=0.66)
    monkeypatch.setattr(observer, "_OF_POINT", observer._OF_POINT._replace(step=0.2, negligible_phase=1e-5))
    index = np.arange(46_368) + 0.5  # a Fibonacci lattice
    places = np.sqrt(index / index.size), np.pi * (index * 28_657 / index.size % 1)
    assert found == pytest.approx(
        polarisation.from_point(*star, *places, compactness=0.66).Q.mean(), abs=1e-3
    )


@pytest.mark.parametrize("compactness", [0, 0.66])
def test_a_rough_star_meets_its_tolerance(compactness):
    inclination, omega = np.meshgrid([0.02, 0.2, 0.55, 1.4], np.geomspace(1e-9, 1e-2, 6))
    rough, fine = (
        polarisation.from_star(0.01, inclination, omega, compactness=compactness, rtol=rtol)
        for rtol in (1e-2, 1e-3)
    )
    assert rough == pytest.approx(fine, abs=6e-3)


@pytest.mark.parametrize("vacuum", [True, False])
def test_stars_that_repeat_keep_their_places(vacuum):
    stars = [(1, 0.9, 1e-9), (0.01, 0.3, 1e-7), (1, 0.9, 1e-9), (0.02, 0.9, 1e-7)]
    alone = [polarisation.from_star(*star, vacuum=vacuum, rtol=1e-2) for star in stars]
    assert polarisation.from_star(*np.transpose(stars), vacuum=vacuum, rtol=1e-2) == pytest.approx(alone)


def test_a_star_seen_from_its_pole_is_unpolarised():
    assert polarisation.from_star(5, [0, np.pi], X_RAY) == pytest.approx(0, abs=2e-4)


def test_the_rotating_vector_is_a_rotation():
    obliquity, viewing, phase = np.random.default_rng(2).uniform([0, 0, -9], [np.pi, np.pi, 9], (50, 3)).T
    axis = np.array([np.sin(obliquity) * np.cos(phase), np.sin(obliquity) * np.sin(phase), np.cos(obliquity)])
    sight, north = (
        np.array([np.sin(viewing), 0 * viewing, np.cos(viewing)]),
        np.array([-np.cos(viewing), 0 * viewing, np.sin(viewing)]),
    )
    east = np.cross(sight, north, axis=0)
    found = polarisation.rotating_vector(obliquity, viewing, phase)
    assert np.cos(found.inclination) == pytest.approx((axis * sight).sum(axis=0), abs=1e-14)
    assert found.axis_angle == pytest.approx(
        np.arctan2((axis * east).sum(0), (axis * north).sum(0)), abs=1e-13
    )
    assert polarisation.rotating_vector(1, 1, 1e-9).inclination == close(1e-9 * np.sin(1), 1e-12)


@pytest.mark.parametrize(
    "call",
    [
        lambda omega, **options: polarisation.normal_mode(1, Cold(1e20), Photon(omega, 1, "O"), **options),
        lambda omega, **options: polarisation.from_point(
            1, 1, omega * 0.8, 0.5, 1, compactness=0.36, **options
        ),
        lambda omega, **options: polarisation.from_star(1, 1, omega * 0.8, compactness=0.36, **options),
    ],
)
def test_a_hard_photon_warns_of_the_static_index(call, notes):
    call(0.29), call(0.31, vacuum=False)
    assert not notes
    call(0.31)
    assert kinds(notes) == {"static index"}


def test_a_star_owns_up_to_a_tolerance_that_it_misses(notes):
    polarisation.from_star(1, 1, X_RAY, vacuum=False, rtol=1e-6)
    assert kinds(notes) == {"tolerance"}


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (lambda: Cold(-1), "density_cm3 = -1"),
        (lambda: Cold(1e20, 0.6), "positrons = 0.6"),
        (lambda: Cold(1e20, ion_mass=0), "ion_mass = 0"),
        (lambda: Cold(1 * u.g / u.cm**3), "density_cm3.*number density"),
        (lambda: polarisation.normal_mode(1, Cold(1e20), Photon(0.1, 1)), "mode = None"),
        (lambda: polarisation.normal_mode(1, Thermal(0.1), Photon(0.1, 1, "O")), "cold.*Cold"),
        (lambda: polarisation.normal_mode(1, Cold(1e20), 0.1), "photon.*Photon"),
        (lambda: polarisation.normal_mode([1, 2], Cold([1, 2, 3]), Photon(1, 1, "O")), r"density_cm3 \(3,\)"),
        (lambda: polarisation.resonance_energy(1, 1e20), "cold.*Cold"),
        (lambda: polarisation.from_point(0, 1, 0.1, 0.5, 1), "b_pole = 0"),
        (lambda: polarisation.from_point(1, 40, 0.1, 0.5, 1), "inclination = 40.*radians"),
        (lambda: polarisation.from_point(1, 1, 0.1, 1.2, 1), "impact = 1.2"),
        (lambda: polarisation.from_point(1, 1, 0.1, 0.5, np.nan), "azimuth = nan"),
        (lambda: polarisation.from_star(1, 1, 0.1, rtol=0), "rtol = 0"),
        (lambda: polarisation.rotating_vector(30, 1, 0), "obliquity = 30.*radians"),
        (lambda: polarisation.rotating_vector(1, -1, 0), "viewing_angle = -1"),
        (lambda: polarisation.rotating_vector(1, 1, np.inf), "phase = inf"),
    ],
)
def test_bad_input_is_named(wrong, message):
    with pytest.raises(ValueError, match=message):
        wrong()


@pytest.mark.parametrize(
    "call",
    [
        lambda x: polarisation.normal_mode(x, Cold(1e20), Photon(0.1, 1, "O")),
        lambda x: polarisation.from_point(x, 1, 0.1, 0.5, 1),
        lambda x: polarisation.rotating_vector(x, 1, 1),
    ],
)
def test_every_field_of_a_result_broadcasts(call):
    assert {type(value) for value in call(1)} == {float}
    assert {value.shape for value in call(np.empty((2, 0)))} == {(2, 0)}
    assert np.array(call([[2], [1]]))[:, 1, 0] == close(call(1), 1e-12)


def test_a_table_has_a_variable_for_each_field_with_angles_in_degrees():
    data = tables.table(
        "point-polarisation", b_pole=2, inclination=40, omega=X_RAY, impact=[0, 0.5], azimuth=70, vacuum=False
    )
    Q, U, V, radius, colatitude = polarisation.from_point(
        2, np.radians(40), X_RAY, 0.5, np.radians(70), vacuum=False
    )
    expected = {
        "Q": Q,
        "U": U,
        "V": V,
        "limiting_radius": radius,
        "source_colatitude": np.degrees(colatitude),
    }
    assert {name: each.sel(impact=0.5).item() for name, each in data.items()} == pytest.approx(expected)
