"""The paper's own amplitudes, against explicit Dirac matrices and against the text."""

import numpy as np
import pytest
from scipy.special import factorial

from physics import Electron, Photon, published
from tests.physics.brute_force import compton
from tests.physics.brute_force.common import integrate
from tests.physics.helpers import close


@pytest.mark.parametrize(
    ("n", "spin", "pz", "n_final", "spin_final", "mode", "mode_final"),
    [(0, None, 0, 0, None, None, None), (2, 1, -0.7, 1, -1, "X", "O"), (1, None, 3, 0, None, "O", None)],
)
def test_the_amplitudes_with_one_sign_reversed(n, spin, pz, n_final, spin_final, mode, mode_final):
    final = {"n_final": n_final, "spin_final": spin_final, "mode_final": mode_final}
    expected = compton.differential_cross_section(
        0.9, Electron(n, spin, pz), Photon(0.7, 1.0, mode), 2.1, 0.8, regulator="none", **final
    )
    found = published.printed_amplitudes(0.9, 0.7, 1.0, 2.1, 0.8, mode, n=n, spin=spin, pz=pz, **final)
    assert found == close(expected, 1e-8)


def test_the_amplitudes_broadcast_over_levels_and_are_zero_for_a_closed_one():
    point = 0.9, 1.7, 1.0, 2.1, 0.8
    found = published.printed_amplitudes(*point, n=[[0], [1]], n_final=[0, 2, 9])
    one_by_one = [[published.printed_amplitudes(*point, n=n, n_final=m) for m in (0, 2)] for n in (0, 1)]
    assert found[:, :2] == close(np.array(one_by_one), 1e-12) and not found[:, 2].any()
    assert published.printed_amplitudes(np.empty((0, 2)), *point[1:]).shape == (0, 2)


def test_the_amplitudes_say_where_they_are_not_evaluated():
    point = [1e-3, 1], 1.0, 1.0, 2.0, 0.8
    assert np.isnan(published.printed_amplitudes(*point)).tolist() == [True, False]
    assert published.printed_amplitudes.holds(*point).tolist() == [False, True]
    with pytest.raises(ValueError, match="spin = 1"):
        published.printed_amplitudes(*point, spin=1)


def proper_time_as_printed(b, omega, theta, theta_final, delta_phi):
    """(D24) and (D25), letter by letter. The integral over s is done term by term of the exponential."""
    out = compton.final_energy(b, Electron(), Photon(omega, theta), 0, theta_final)
    sin, cos, sin_f, cos_f = np.sin(theta), np.cos(theta), np.sin(theta_final), np.cos(theta_final)
    e, z, n = 1 + omega, omega * cos, np.arange(60)
    overlap = omega * out * sin * sin_f / (2 * b)

    def integral(a, turn, plain, with_exponential):
        terms = plain / (a - 2 * b * n) + with_exponential * turn / (a - 2 * b * (n + 1))
        return np.exp(-1j * overlap * turn.imag) * np.sum((overlap * turn) ** n / factorial(n) * terms)

    mixed = (out * sin_f**2 * cos + omega * cos_f * sin**2) * (out * cos_f - z)
    s = integral(
        e**2 - z**2 - 1,
        np.exp(1j * delta_phi),
        sin * sin_f * (e**2 - e * out + out - 1 + z**2 - z * out * cos_f),
        -(mixed + cos * cos_f * (e**2 - e * out + out - 1 - z**2 + z * out * cos_f)),
    )
    u = integral(
        (1 - out) ** 2 - (out * cos_f) ** 2 - 1,
        np.exp(-1j * delta_phi),
        -out * sin * sin_f * (e - out + 1 + z * cos_f - out * cos_f**2),
        mixed + out * cos * cos_f * (e - out + 1 - z * cos_f + out * cos_f**2),
    )
    form_factor = np.exp(-((omega * sin) ** 2 + (out * sin_f) ** 2) / (2 * b))
    phase_space = out / omega / ((e - out + 1) * (e - out - (z - out * cos_f) * cos_f))
    return 3 / (16 * np.pi) * phase_space * form_factor * abs(s + u) ** 2


@pytest.mark.parametrize("point", [(0.5, 1.3, 1.0, 2.0, 0.8), (3, 0.4, 2.2, 0.6, 2.5)])
def test_the_printed_proper_time_form_is_the_paper_s_text(point):
    found = published.proper_time_differential(*point, "O", "O", as_printed=True)
    assert found == close(proper_time_as_printed(*point), 1e-10)
    with pytest.raises(ValueError, match="only O → O"):
        published.proper_time_differential(*point, "X", "O", as_printed=True)


@pytest.mark.parametrize("mode", ["O", "X", None])
def test_the_non_relativistic_pattern_adds_up_to_its_total(mode):
    def per_angle(theta):
        azimuths = np.pi * (np.arange(4) + 0.5) / 4
        pattern = published.magnetic_thomson_differential(
            1e-4, 6e-5, 1.0, np.asarray(theta)[..., None], azimuths, mode
        )
        return 2 * np.pi * np.sin(theta) * pattern.mean(axis=-1)

    assert integrate(per_angle, [0, np.pi], rtol=1e-11) == close(
        published.magnetic_thomson(1e-4, 6e-5, 1.0, mode), 1e-10
    )


@pytest.mark.parametrize(
    ("point", "u_alone"), [((10, 0.02, 1.0, "X"), 1.95578e-6), ((1, 1e-5, 1.0, "O"), np.sin(1) ** 2 / 4)]
)
def test_the_crossed_s_diagram_is_the_u_diagram(point, u_alone):
    """The first is from explicit Dirac matrices. A soft O photon has half its amplitude from each diagram."""
    assert published.crossed_s_diagram(*point) == close(u_alone, 2e-4)
