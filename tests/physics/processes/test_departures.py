"""Where the library departs from the paper as printed, and why. docs/physics.md names these tests."""

from itertools import product

import numpy as np
import pytest

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    compton,
    published,
    self_energy,
    synchrotron,
)
from physics.units import MC2_KEV
from tests.physics.brute_force.common import integrate
from tests.physics.helpers import close


@pytest.mark.parametrize(("mode", "mode_final"), list(product(MODES, MODES)))
@pytest.mark.parametrize(
    ("electron", "n_final", "spin_final"), [(Electron(0, -1), 0, -1), (Electron(1, 1, 0.4), 2, -1)]
)
def test_the_printed_amplitude_needs_one_sign_reversed(
    electron, n_final, spin_final, mode, mode_final, notes
):
    arguments = 0.9, electron, Photon(1.7, 1.0, mode), 2.1, 0.8
    final = {"n_final": n_final, "spin_final": spin_final, "mode_final": mode_final}
    ours = compton.differential_cross_section(*arguments, **final, regulator="none", rtol=1e-10)
    initial = {"n": electron.n, "spin": electron.spin, "pz": electron.pz}
    as_printed, corrected = (
        published.printed_amplitudes(0.9, 1.7, 1.0, 2.1, 0.8, mode, **initial, **final, as_printed=keep)
        for keep in (True, False)
    )
    assert corrected == close(ours, 1e-8)
    # On the lowest level the bracket needs an O photon, so X → X cannot tell.
    assert (as_printed == close(ours, 0.02)) == (n_final == 0 and mode == mode_final == "X")


def area_over_strength(b, level, *, narrowing=1.0, n_final=None, **options):
    """∫σ dω around a line, over what its two spin states should contribute as Lorentzians."""
    theta, electron = 0.4, Electron()
    centre = absorption.line_energy(b, electron, theta, level)
    widths = {spin: absorption.line_width(b, electron, theta, level, spin_final=spin) for spin in (-1, 1)}
    reach = 3 * max(widths.values()) / narrowing
    expected = 0
    for spin, width in widths.items():
        upper = Electron(level, spin)
        branching = synchrotron.rate(b, upper, n_final=n_final) / synchrotron.rate(b, upper)
        within_reach = 2 / np.pi * np.arctan(2 * reach * narrowing / width)
        expected += (
            absorption.line_strength(b, electron, theta, level, spin_final=spin) * branching * within_reach
        )

    def sigma(omega):
        return compton.cross_section(b, electron, Photon(omega, theta), n_final=n_final, **options)

    return integrate(sigma, [centre - reach, centre, centre + reach], rtol=1e-4) / expected


@pytest.mark.parametrize("regulator", ["running", "energy"])
@pytest.mark.parametrize(
    ("b", "level", "n_final"), [(0.01, 1, None), (0.1, 2, 0), (0.1, 2, 1), (1, 1, None), (5, 1, 0)]
)
def test_line_area_is_absorption_strength_times_branching_ratio(b, level, n_final, regulator):
    assert area_over_strength(b, level, n_final=n_final, regulator=regulator) == close(1, 5e-3)


@pytest.mark.parametrize("b", [0.1, 1, 5])
def test_the_mass_shift_narrows_a_line_and_inflates_its_area(b):
    rest_energy = np.sqrt(1 + 2 * b)
    assert area_over_strength(b, 1, narrowing=rest_energy, regulator="mass") == close(rest_energy, 5e-3)


@pytest.mark.parametrize(("kev", "excess"), [(1, 2.0), (0.05, 380)])
def test_a_constant_width_spoils_the_low_energy_limit(kev, excess):
    omega = kev / MC2_KEV
    limit = published.magnetic_thomson(10, omega, 1.0, "X")
    assert compton.cross_section(10, Electron(), Photon(omega, 1.0, "X")) == close(limit, 5e-3)
    assert compton.cross_section(10, Electron(), Photon(omega, 1.0, "X"), regulator="energy") == close(
        excess * limit, 0.03
    )


def test_the_self_energy_rate_turns_negative_above_the_mass_shell():
    on_shell, above = self_energy.rate(1, Electron(1, 1), p_parallel_squared=np.array([3, 3.2]))
    assert on_shell == close(published.first_level_width(1, 1), 1e-8)
    assert above < 0


def test_two_photon_annihilation_needs_a_least_photon_energy():
    pair = Electron(pz=1), Positron(pz=-1)
    totals = annihilation.two_photon_cross_section(3, *pair, omega_min=np.array([1e-5, 1e-8, 1e-11]))
    first, second = np.diff(totals)
    assert first > 0.1 * totals[0]
    assert second == close(first, 1e-4)
    with pytest.raises(TypeError, match="omega_min"):
        annihilation.two_photon_cross_section(3, *pair)
