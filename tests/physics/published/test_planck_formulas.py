"""Cooling without a field, against its two limits and a plain average."""

import numpy as np
import pytest
from scipy import special

from physics import published
from physics.units import THOMSON
from tests.physics.helpers import close
from tests.physics.processes.test_plasma import panels


@pytest.mark.parametrize("pz", [0.3, -3, 1e3])
def test_the_thomson_limit(pz):
    kT = 1e-11
    assert published.klein_nishina_loss(1, pz, kT) == close(
        4 / 3 * THOMSON * pz**2 * np.pi**2 / 15 * kT**4, 1e-4
    )


def test_the_extreme_limit_of_blumenthal_and_gould():
    gamma, kT = 1e10, 0.01
    logarithm = np.log(4 * gamma * kT) - 5 / 6 - np.euler_gamma - 0.5699610
    assert published.klein_nishina_loss(1, gamma, kT) == close(THOMSON * kT**2 / 16 * logarithm, 1e-4)
    assert special.zeta(2) * 0.5699610 == close(np.sum(np.log(n := np.arange(2, 1e6)) / n**2), 1e-4)


@pytest.mark.parametrize(("pz", "kT", "edges"), [(100, 0.01, (0, np.pi / 2)), (-2, 0.1, (0.4, 2.0))])
def test_a_beam_between_the_limits(pz, kT, edges):
    gamma = np.hypot(1, pz)
    omega, steps = panels(kT * np.array([0, 1, 4, 12, 40]), 10)
    (mu, dmu), (turn, d_turn) = panels(np.cos(edges)[::-1], 30), panels([-1, 0.5, 0.9, 0.99, 1], 12)
    seen, direction = omega[:, None] * (gamma - pz * mu), (gamma * mu - pz) / (gamma - pz * mu)
    ratio = 1 / (1 + seen[..., None] * (1 - turn))
    sigma = 3 / 8 * ratio**2 * (ratio + 1 / ratio - 1 + turn**2) * d_turn
    final = seen[..., None] * ratio * (gamma + pz * direction[:, None] * turn)
    gained = (sigma * (final - omega[:, None, None])).sum(axis=-1)
    expected = (steps * omega**2 / np.expm1(omega / kT)) @ gained @ (dmu * (1 - pz / gamma * mu))
    assert published.klein_nishina_loss(1, pz, kT, *edges) == close(THOMSON / (2 * np.pi**2) * expected, 1e-4)
