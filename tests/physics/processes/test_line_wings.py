"""Absorption away from the lines' centres: the natural profile, and the sum over all lines."""

import numpy as np
import pytest

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    compton,
    plasma,
    self_energy,
    synchrotron,
)
from physics._processes.one_vertex import level_widths
from tests.physics.helpers import close
from tests.physics.processes.test_plasma import flux, panels

pytestmark = pytest.mark.usefixtures("notes")


def one_line(b, lepton, photon, n_final, profile):
    """From its area, place and width."""
    centre, total = absorption.line_energy(b, lepton, photon.theta, n_final), 0
    for spin in (-1, 1):
        line = b, lepton, photon.theta, n_final
        area = absorption.line_strength(*line, spin_final=spin, mode=photon.mode)
        half = absorption.line_width(*line, spin_final=spin) / 2
        total += area * half / np.pi / ((photon.omega - centre) ** 2 + half**2)
    return total * (np.minimum(photon.omega / centre, 1) ** 2 if profile == "natural" else 1)


@pytest.mark.parametrize("profile", ["natural", "lorentz"])
def test_a_weak_fields_lines_add_up(profile):
    b, lepton, photon = 0.01, Positron(3, -1, 0.4), Photon(np.array([1e-6, 0.004, 0.0123, 0.1]), 1.2, "O")
    expected = sum(one_line(b, lepton, photon, n, profile) for n in range(4, 40))
    assert absorption.cross_section(b, lepton, photon, profile=profile) == close(expected, 1e-9)


@pytest.mark.parametrize(
    ("b", "lepton", "omega", "profile", "rel"),
    [
        (10, Electron(), 0.01, "natural", 1e-7),
        (5, Electron(2, 1), 0.3, "natural", 1e-7),
        (10, Electron(), 20.5, "natural", 2e-6),
        (100, Positron(), 1.0, "lorentz", 3e-6),
    ],
)
def test_a_strong_fields_lines_are_summed_to_infinity(b, lepton, omega, profile, rel):
    photon, levels = Photon(omega, 1.3, "X"), np.arange(lepton.n + 1, 1025)
    terms = np.array(
        [absorption.cross_section(b, lepton, photon, n_final=n, profile=profile) for n in levels]
    )
    # The rest falls as a power of the level, which the last terms give; it drifts as n^(−1/2).
    powers = np.log2(terms[[-769, -513]] / terms[[-513, -1]])
    power = powers[1] + (powers[1] - powers[0]) * 1.4
    rest = terms[-1] * (levels[-1] / (power - 1) - 0.5)
    found = absorption.cross_section(b, lepton, photon, profile=profile)
    assert found == close(terms.sum() + rest, rel)
    assert lepton.n or terms[:64].sum() < (1 - 10 * rel) * found  # the far lines do show


@pytest.mark.parametrize("b", [0.3, 300])
def test_widths_are_continued_past_their_table(b):
    levels = np.array([100, 256, 1024.0])
    expected = [[synchrotron.rate(b, Electron(n, spin)) for spin in (-1, 1)] for n in levels]
    found = level_widths.continued("synchrotron", b, levels, 64)
    assert (np.abs(found / expected - 1).max(axis=1) < [1e-9, 1e-6, 1e-4]).all()


@pytest.mark.parametrize("n_max", [None, 0, 3, 200])
def test_the_last_listed_level_holds_all_higher_ones(n_max):
    given = 3, Electron(1, 1, 0.3), Photon(np.array([0.1, 2.0, 14.0]), 1.0)
    channels = absorption.channels(*given, n_max=n_max)
    last = channels.values.shape[1] - 1
    assert n_max in (None, last)
    assert channels.select() == close(absorption.cross_section(*given), 1e-7)
    for n_final in range(max(last - 2, 0), last):
        assert channels.select(n_final=n_final) == close(
            absorption.cross_section(*given, n_final=n_final), 1e-12
        )


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("b", [1e-3, 0.1, 4.939, 30])
@pytest.mark.parametrize("theta", [1e-3, 1.0, np.pi / 2])
def test_below_the_first_line_absorption_is_within_scattering(b, theta, mode):
    line = absorption.line_energy(b, Electron(), theta, 1)
    photon = Photon(np.geomspace(1e-10 * line, min(line, 1.9), 30), theta, mode)
    ratio = absorption.cross_section(b, Electron(), photon) / compton.cross_section(b, Electron(), photon)
    assert 0 < ratio.min() <= ratio.max() < 1.05


def test_so_it_is_for_a_magnetars_plasma_and_a_fast_lepton():
    hot = 4.939, Thermal(0.02), Photon(5 / 511, np.pi / 3, "X")
    assert 0 < plasma.absorption_cross_section(*hot) < plasma.scattering_cross_section(*hot)
    fast = 0.1, Electron(pz=1e5), Photon(1.133e-11, 1.0)
    assert 0 < absorption.cross_section(*fast) < compton.cross_section(*fast)


@pytest.mark.parametrize(("b", "kT", "omega"), [(3, 0.02, 2.1), (3, 1e-4, 2.04), (1, 0.05, 0.85)])
def test_the_kink_at_a_lines_centre_is_averaged_to_rtol(b, kT, omega):
    photon = Photon(omega, 0.8, "X")
    y, weights = panels(np.linspace(-1, 1, 3001) * np.arccosh(1 + 35 * kT), 4)
    share = weights * np.cosh(y) * np.exp(-(np.cosh(y) - 1) / kT)
    cold = flux(photon, y) * absorption.cross_section(b, Electron(pz=np.sinh(y)), photon)
    assert plasma.absorption_cross_section(b, Thermal(kT), photon) == close(share @ cold / share.sum(), 1e-6)


@pytest.mark.parametrize(("b", "n"), [(300, 1000), (173.53, 529)])
def test_both_sources_of_a_high_levels_width_agree(b, n):
    assert self_energy.rate(b, Electron(n, -1)) == close(synchrotron.rate(b, Electron(n, -1)), 1e-9)


def test_a_weak_field_may_list_thousands_of_levels():
    given = 1e-3, Electron(), Photon(0.0031, 1.0)
    assert absorption.channels(*given, n_max=4000).select() == close(absorption.cross_section(*given), 1e-12)
