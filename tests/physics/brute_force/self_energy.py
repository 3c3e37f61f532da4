"""The decay rate from the imaginary part of the self-energy, transcribed from the paper's appendix."""

from math import factorial

import numpy as np
from scipy.integrate import quad_vec
from scipy.special import eval_genlaguerre

from . import common


def laguerre_function(n, m, x):
    """The paper's I_{n,m}(x), made symmetric, and 0 for an index −1. For low levels only."""
    n, m = sorted((n, m))
    if n < 0:
        return 0.0
    norm = (-1) ** n * np.sqrt(factorial(n) / factorial(m))
    return norm * np.exp(-x / 2) * x ** ((m - n) / 2) * eval_genlaguerre(n, m - n, x)


def _corrections(b, n, m, p_squared):
    """Im of δv∥⁺, δv∥⁻, δm⁺, δm⁻ and 2n δv⊥, from the virtual level m."""
    q_minus, q_plus = (np.sqrt(p_squared) + sign * common.energy(b, m) for sign in (-1, 1))

    def integrand(angle):
        q = q_minus * np.sin(angle)
        x = q**2 / (2 * b)
        same, both, left, right = (
            laguerre_function(i, j, x) ** 2 for i, j in ((n, m), (n - 1, m - 1), (n - 1, m), (n, m - 1))
        )
        parallel = (p_squared + 1 + 2 * m * b - q**2) / (2 * p_squared)
        transverse = (n + m) / 2 * (same + both) - x / 2 * (left + right)
        terms = np.array([parallel * right, parallel * left, same + right, left + both, transverse])
        return 2 * common.ALPHA * q * terms / np.sqrt(q_plus**2 - q**2)

    return quad_vec(integrand, 0, np.pi / 2, epsrel=1e-12)[0]


def rate(b, lepton, *, p_parallel_squared=None):
    n, rest_energy = lepton.n, common.energy(b, lepton.n)
    p_squared = p_parallel_squared or rest_energy**2
    levels = common.levels(b, np.sqrt(p_squared)) if p_parallel_squared else range(n)
    v_plus, v_minus, m_plus, m_minus, v_perp = sum(
        (_corrections(b, n, m, p_squared) for m in levels), np.zeros(5)
    )
    mean = rest_energy**2 * (v_plus + v_minus) / 2 - (m_plus + m_minus) / 2 - b * v_perp
    splitting = rest_energy * ((v_plus - v_minus) - (m_plus - m_minus)) / 2
    spin = np.mean(common.lepton_spins(lepton)) * -common.charge(lepton)
    return 2 * (mean - spin * splitting) / common.energy(b, n, lepton.pz)
