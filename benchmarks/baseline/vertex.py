"""Spinors, vertex and propagator in a real representation, with the photon at φ = 0.

A spinor on level n is four coefficients of the oscillator states n − 1, n, n − 1, n. Arrays that run
over levels have them on axis −3, and quadrature nodes on the last two.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray
Spinor = tuple[Array, Array, Array, Array]


def rest_spinor(b: float, n: Array | int) -> tuple[Array, Array, Array]:
    """E₀, and the large and small component of a state at rest."""
    rest_energy = np.sqrt(1 + 2 * n * b)
    large = np.sqrt((rest_energy + 1) / (2 * rest_energy))
    return rest_energy, large, np.sqrt(2 * n * b) / (2 * rest_energy * large)


def spinors(b: float, n: Array | int, rapidity: Array) -> Spinor:
    """Sokolov–Ternov states with ψ†ψ = 1: spin −1, then +1, along a new first axis."""
    _, large, small = rest_spinor(b, n)
    norm = 1 / np.sqrt(np.cosh(rapidity))
    even, odd = norm * np.cosh(rapidity / 2), norm * np.sinh(rapidity / 2)
    down = small * odd, large * even, small * even, -large * odd
    up = large * even * (n > 0), -small * odd, large * odd * (n > 0), small * even
    first, second, third, fourth = (np.stack(pair) for pair in zip(down, up, strict=True))
    return first, second, third, fourth


def displacement_rows(level: int, count: int, alpha: Array) -> tuple[Array, Array]:
    """⟨level − 1|e^{ik·ρ}|n⟩ and ⟨level|e^{ik·ρ}|n⟩ for n = −1 … count − 1, with α = k⊥/√2b."""
    root = np.sqrt(np.arange(count))[:, None, None]
    row = np.zeros((count + 1, *alpha.shape))
    row[1] = np.exp(-(alpha**2) / 2)
    for n in range(1, count):
        row[n + 1] = row[n] * alpha * (-(n**-0.5))
    previous = np.zeros_like(row)
    for m in range(1, level + 1):
        previous, row = row, previous
        np.multiply(previous[1:], alpha / m**0.5, out=row[1:])
        row[1:] += root / m**0.5 * previous[:-1]
    return previous, row


def currents(bra: Spinor, rows: tuple[Array, Array], cos: Array, sin: Array) -> tuple[Spinor, Spinor]:
    """⟨bra|α·ε e^{ik·ρ} on the four components of every level, for O and for X (less a factor i)."""
    (up_up, up_down), (down_up, down_down) = ((row[:-1], row[1:]) for row in rows)
    b1, b2, b3, b4 = bra
    ordinary = (
        b3 * sin * up_up - b4 * cos * down_up,
        -b3 * cos * up_down - b4 * sin * down_down,
        b1 * sin * up_up - b2 * cos * down_up,
        -b1 * cos * up_down - b2 * sin * down_down,
    )
    return ordinary, (b4 * down_up, -b3 * up_down, b2 * down_up, -b1 * up_down)


def ground_currents(
    rapidity: Array, alpha: Array, cos: Array, sin: Array, count: int
) -> tuple[Spinor, Spinor]:
    """α·ε e^{ik·ρ}|ground state⟩ on every level, for O and for X."""
    _, row = displacement_rows(0, count, -alpha)
    norm = 1 / np.sqrt(np.cosh(rapidity))
    upper, lower = norm * np.cosh(rapidity / 2), -norm * np.sinh(rapidity / 2)
    first, third, zero = -lower * row[:-1], -upper * row[:-1], np.zeros(())
    return (cos * first, -sin * lower * row[1:], cos * third, -sin * upper * row[1:]), (
        first,
        zero,
        third,
        zero,
    )


def by_spin(b: float, vector: Spinor) -> list[tuple[Array, Array]]:
    """A vector's parts along the positive- and negative-energy state at rest, for spin −1 and +1."""
    v1, v2, v3, v4 = vector
    _, large, small = rest_spinor(b, np.arange(v1.shape[-3])[:, None, None])
    return [
        (large * v2 + small * v3, small * v1 - large * v4),
        (large * v1 + small * v4, large * v3 - small * v2),
    ]


def numerators(b: float, ket: Spinor, energy: Array, pz: Array) -> list[tuple[Array, Array]]:
    """Q (P₀ + H) ket, in the form of `by_spin`."""
    rest_energy = rest_spinor(b, np.arange(ket[0].shape[-3])[:, None, None])[0]
    above, below = energy + rest_energy, energy - rest_energy
    return [(above * u + pz * w, below * w + pz * u) for u, w in by_spin(b, ket)]


def denominators(b: float, above_ground: Array, widths: Array) -> list[Array]:
    """D for spin −1 and +1 under the running regulator; `above_ground` is s − 1."""
    n = np.arange(len(widths))[:, None, None]
    slope = np.sqrt(1 + 2 * n * b) / (2 * b * np.maximum(n, 1))
    detuning, running = above_ground - 2 * b * n, np.maximum(above_ground, 0)
    return [detuning + 1j * (slope * widths[:, spin, None, None] * running) for spin in (0, 1)]


def _bessel(count: int, x: Array) -> Array:
    """J_k(x) for k < count, by Miller's recurrence on the ratios."""
    largest = np.abs(x).max()
    top = max(count, int(largest + 6 * largest ** (1 / 3)) + 6)
    values = np.zeros((top + 1, *x.shape))
    for k in range(top - 1, 0, -1):
        values[k] = x / (2 * k - x * values[k + 1])
    values[0] = 1
    for k in range(2, top):
        values[k] *= values[k - 1]
    return values[:count] / (2 * values[::2].sum(axis=0) - 1)


def azimuth_mean(direct: Array, crossed: Array, level: int, twist: Array) -> Array:
    """Σ|S_n|² + Σ|U_m|² + 2 Re Σ S_n U_m* J_{n+m−level}(twist), per channel of the first axis."""
    channels, rows, columns = len(direct), direct.shape[1], crossed.shape[1]
    orders = np.arange(rows + columns - 1) - level
    bessel = _bessel(np.abs(orders).max() + 1, twist.ravel())[np.abs(orders)]
    bessel[(orders < 0) & (orders % 2 == 1)] *= -1
    hankel = bessel.T[:, np.add.outer(np.arange(rows), np.arange(columns))]
    s, u = (
        np.ascontiguousarray(part.reshape(*part.shape[:2], -1).T).view(float) for part in (direct, crossed)
    )
    squared = np.einsum("pnc,pnc->pc", s, s + 2 * (hankel @ u)) + np.einsum("pnc,pnc->pc", u, u)
    return (
        squared.reshape(-1, channels, 2 if np.iscomplexobj(direct) else 1)
        .sum(axis=-1)
        .T.reshape(-1, *twist.shape)
    )


def window(x: float, rtol: float) -> int:
    """How many virtual levels a photon with k⊥²/2b = x reaches from the ground state."""
    digits = -np.log10(rtol)
    return int(x + (0.4 * digits + 1.2) * np.sqrt(x) + 0.3 * digits + 2)
