"""The paper's final Compton amplitudes, equations (D26) to (D28) of Kiuru 2026, term by term."""

from itertools import product
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import scipy
from numpy.polynomial.legendre import leggauss

from physics.published._formula import Array, formula

_SOURCE = "Kiuru 2026, arXiv:2603.26545, equations (D26) to (D28)"
_MOST_LEVELS = 200
"""Of the virtual sum. It keeps SciPy's Laguerre polynomials far from overflow."""

# The four terms of each bracket: how far the initial and the final index are lowered, and the phase.
_TERMS = [(1, 1, 1), (0, 1, 1j), (1, 0, -1j), (0, 0, 1)]
# The four brackets: which 𝓜 and its sign, and how far n is lowered at the first and the second vertex.
_BRACKETS = [(1, 1, 0, 0), (1, -1, 1, 1), (2, -1, 0, 1), (2, 1, 1, 0)]
_COSINES, _WEIGHTS = leggauss(40)


class _Vertex(NamedTuple):
    """What a photon brings to a vertex."""

    f: dict[int, Array | complex]  # f^z under 0, and f^± under ±1
    laguerre: dict[tuple[int, int], Array]  # by how far the outer and the virtual level are lowered


def _polarisation(theta: Array, mode: str, *, emitted: bool) -> dict[int, Array | complex]:
    """Equation (37)."""
    if mode == "O":
        return {0: np.sin(theta), 1: -np.cos(theta), -1: -np.cos(theta)}
    return {helicity: (1j if emitted else -1j) * helicity for helicity in (0, 1, -1)}


def _laguerre(n: Array | int, m: Array, x: Array) -> Array:
    """I of equation (B9), read as symmetric in the two levels, and 0 for a level −1."""
    low, gap = np.maximum(np.minimum(n, m), 0).astype(int), np.abs(n - m)
    factorials = scipy.special.gammaln(low + 1) - scipy.special.gammaln(low + gap + 1)
    size = np.exp((factorials + scipy.special.xlogy(gap, x) - x) / 2)
    return (np.minimum(n, m) >= 0) * (1 - 2 * (low % 2)) * size * scipy.special.eval_genlaguerre(low, gap, x)


def _laguerre_tables(outer: Array | int, levels: Array, x: Array) -> dict[tuple[int, int], Array]:
    """Without those that vanish because the outer level is the lowest."""
    tables = {}
    for lowered in (0, 1) if np.any(outer) else (0,):
        tables[lowered, 0] = table = _laguerre(outer - lowered, levels, x)
        tables[lowered, 1] = np.concatenate([np.zeros_like(table[:1]), table[:-1]])
    return tables


def _last_level(x: Array, outer: Array | int) -> Array:
    """I falls as a Gaussian in √n beyond √x + √outer, so the terms past this one are below rounding."""
    return np.ceil((np.sqrt(x) + np.sqrt(outer) + 3) ** 2 + 6 * np.sqrt(x))


def _spinor(b: Array, n: Array | int, spin: int, pz: Array) -> list[Array]:
    """C₁ to C₄ of equation (28), scaled to ψ†ψ = 1. Spin +1 on the lowest level is no state, and gives 0."""
    p_n, rest = np.sqrt(2 * n * b), np.sqrt(1 + 2 * n * b)
    above = np.hypot(rest, pz) + rest
    if spin == -1:
        parts = [-1j * pz * p_n, above * (rest + 1), -1j * p_n * above, -pz * (rest + 1)]
    else:
        parts = [above * (rest + 1), -1j * pz * p_n, pz * (rest + 1), 1j * p_n * above]
    norm = np.sqrt(sum(np.abs(part) ** 2 for part in parts))
    return [part / norm * ((n > 0) | (spin == -1)) for part in parts]


def _shorthand(initial: list[Array], final: list[Array], energy: Array, pz: Array) -> dict:
    """The 𝓜 of the s channel, equation (D26): by their first index and their sign, the four of a bracket."""

    def c(i: int, j: int) -> Array:
        return initial[i - 1] * np.conj(final[j - 1])

    mixed = [c(1, 3) + c(3, 1), c(2, 3) + c(4, 1), c(3, 2) + c(1, 4), c(2, 4) + c(4, 2)]
    pairs = [(1, 1), (2, 1), (1, 2), (2, 2)]
    plain = [c(i, j) * (energy - 1) + c(i + 2, j + 2) * (energy + 1) for i, j in pairs]
    found = {}
    for sign in (1, -1):
        found[1, sign] = [
            plain[0] - sign * mixed[0] * pz,
            -sign * plain[1] + mixed[1] * pz,
            -sign * plain[2] + mixed[2] * pz,
            plain[3] - sign * mixed[3] * pz,
        ]
        found[2, sign] = [-mixed[0], -sign * mixed[1], sign * mixed[2], mixed[3]]
    return found


def _braces(channel: int, shorthand: dict, root: Array, first: _Vertex, second: _Vertex) -> Array:
    """The sixteen terms of (D27) for channel +1, and of (D28) for −1. `root` is ±√(2bn)."""
    total = 0
    for which, sign, p, q in _BRACKETS:
        bracket = 0
        for m, (i, f, phase) in zip(shorthand[which, sign], _TERMS, strict=True):
            if (i, p) in first.laguerre and (f, q) in second.laguerre:
                factor = m * phase**channel * first.f[channel * (i - p)] * second.f[channel * (f - q)]
                bracket = bracket + factor * (first.laguerre[i, p] * second.laguerre[f, q])
        total = total + (bracket if which == 1 else channel * root * bracket)
    return np.asarray(total)


def _kinematics(
    b: Array, omega: Array, theta: Array, theta_final: Array, n: Array | int, n_final: Array | int, pz: Array
) -> SimpleNamespace:
    """In the frame of the arguments. Where the final level is closed, the outgoing photon has no energy."""
    energy, k_z, k_perp = np.sqrt(1 + 2 * n * b + pz**2), omega * np.cos(theta), omega * np.sin(theta)
    incident = omega * energy - k_z * pz
    excess = np.maximum(2 * incident + k_perp**2 + 2 * b * (n - n_final), 0)
    d = energy + omega - (pz + k_z) * np.cos(theta_final)
    out = excess / (d + np.sqrt(d**2 - excess * np.sin(theta_final) ** 2))
    k_z_out, k_perp_out = out * np.cos(theta_final), out * np.sin(theta_final)
    pz_final = pz + k_z - k_z_out
    recoil = 1 - np.cos(theta_final) * pz_final / (energy + omega - out)
    x, x_out = k_perp**2 / (2 * b), k_perp_out**2 / (2 * b)
    return SimpleNamespace(
        lines={1: (energy + omega, pz + k_z), -1: (energy - out, pz - k_z_out)},
        # s less the incoming level's E₀², written without the cancellation of soft photons
        gained={1: 2 * incident + k_perp**2, -1: k_perp_out**2 - 2 * (out * energy - k_z_out * pz)},
        x=x,
        x_out=x_out,
        pz_final=pz_final,
        phase_space=3 / (8 * np.pi) * out * energy / (incident * recoil),
        last_level=_last_level(np.maximum(x, x_out), np.maximum(n, n_final)),
    )


def _levels(last: Array) -> Array:
    """Along a new first axis."""
    count = int(min(np.max(last, initial=0), _MOST_LEVELS)) + 1
    return np.arange(count).reshape(-1, *[1] * np.ndim(last))


def _amplitudes_hold(at: SimpleNamespace) -> Array:
    found = _kinematics(at.b, at.omega, at.theta, at.theta_final, at.n, at.n_final, at.pz)
    return found.last_level <= _MOST_LEVELS


@formula(
    "The paper's amplitudes",
    source=_SOURCE,
    validity=f"Exact without widths, once one sign is reversed. Evaluated up to virtual level {_MOST_LEVELS}",
    holds=_amplitudes_hold,
    compares_with="compton.differential_cross_section",
)
def printed_amplitudes(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    delta_phi: Array,
    mode: str | None = None,
    mode_final: str | None = None,
    *,
    n: Array | int = 0,
    spin: int | None = None,
    pz: Array | float = 0.0,
    n_final: Array | int = 0,
    spin_final: int | None = None,
    as_printed: bool = False,
) -> Array:
    """Compton scattering between any two levels, from the paper's sixteen terms for each diagram.

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T. It is NaN where more virtual levels would be needed than its range allows.

    Notes
    -----
    Nothing is boosted: the terms are evaluated in the frame of the arguments. Each diagram is a sum over
    virtual levels m::

        T = Σ exp(±iΘ) {eight terms − √(2bm) [eight terms]} / (s − 1 − 2mb)

    The paper prints a plus before the root. Its function I is read as symmetric in the two levels.

    Examples
    --------
    >>> from physics import published
    >>> point = 0.9, 1.7, 1.0, 2.1, 0.8, "O", "O"
    >>> ratio = published.printed_amplitudes(*point, as_printed=True) / published.printed_amplitudes(*point)
    >>> abs(ratio - 1) > 0.1
    True
    """
    if spin == 1 and not np.all(n):
        raise ValueError("spin = 1: on level n = 0 an electron's spin is −1.")
    at = _kinematics(b, omega, theta, theta_final, n, n_final, np.asarray(pz))
    levels = _levels(at.last_level)
    root = (1 if as_printed else -1) * np.sqrt(2 * b * levels)
    angle = (levels - (n + n_final) / 2) * delta_phi - np.sqrt(at.x * at.x_out) * np.sin(delta_phi)
    diagrams = []
    for channel, arguments in ((1, (at.x, at.x_out)), (-1, (at.x_out, at.x))):
        phase = np.exp(1j * channel * (angle + np.pi / 2 * (n - n_final)))
        tables = [
            _laguerre_tables(outer, levels, x) for outer, x in zip((n, n_final), arguments, strict=True)
        ]
        diagrams.append((channel, phase / (at.gained[channel] + 2 * b * (n - levels)), tables))
    spins, spins_final = (
        [chosen] if chosen else [-1, 1][: 1 + bool(np.any(level))]
        for chosen, level in ((spin, n), (spin_final, n_final))
    )
    squared = 0
    for one, other, first, second in product(spins, spins_final, mode or "OX", mode_final or "OX"):
        spinors = _spinor(b, n, one, np.asarray(pz)), _spinor(b, n_final, other, at.pz_final)
        f = _polarisation(theta, first, emitted=False), _polarisation(theta_final, second, emitted=True)
        amplitude = 0
        for channel, propagator, tables in diagrams:
            braces = _braces(
                channel, _shorthand(*spinors, *at.lines[channel]), root, *map(_Vertex, f[::channel], tables)
            )
            amplitude = amplitude + np.where(braces == 0, 0, propagator * braces).sum(axis=0)
        squared = squared + np.abs(amplitude) ** 2
    incoming_states = (1 if mode else 2) * (1 if spin else 1 + (n > 0))
    values = np.where(np.isnan(squared), np.inf, at.phase_space * squared / incoming_states)
    return np.where(at.last_level <= _MOST_LEVELS, np.where(at.phase_space > 0, values, 0), np.nan)


def _crossing_holds(at: SimpleNamespace) -> Array:
    return (at.omega <= 1.5) & (at.omega**2 <= 40 * at.b)


@formula(
    "The s diagram, crossed",
    source="Kiuru 2026, arXiv:2603.26545, section IV B and equation (D27), with one sign corrected",
    validity="Exact for n = 0 → 0 at rest, without widths. Its fixed rule needs ω ≤ 1.5 and ω² ≤ 40 b",
    holds=_crossing_holds,
    compares_with="compton.contribution",
)
def crossed_s_diagram(b: Array, omega: Array, theta: Array, mode: str | None = None) -> Array:
    """The cross section of the u diagram alone, from the paper's s diagram and its rule for crossing.

    Returns
    -------
    float or ndarray
        The cross section in σ_T, for an electron at rest on level 0 that stays there.

    Notes
    -----
    No term of the paper's T_u is used. The azimuth's integral leaves a sum over virtual levels m::

        σ ∝ ∫ dcosθ′ Σ |T_s(m)|²,   with k ↔ −k′ and ε ↔ ε′*

    Examples
    --------
    Each diagram gives a soft X photon half of (ω/b)²:

    >>> from physics import published
    >>> round(published.crossed_s_diagram(10, 1e-3, 1.0, "X") * 1e8, 2)
    0.5
    """
    b, omega, theta = (np.asarray(each)[..., None] for each in (b, omega, theta))
    theta_final, at_rest = np.arccos(_COSINES), np.zeros(())
    at = _kinematics(b, omega, theta, theta_final, 0, 0, at_rest)
    levels = _levels(at.last_level)
    shorthand = _shorthand(_spinor(b, 0, -1, at_rest), _spinor(b, 0, -1, at.pz_final), *at.lines[-1])
    tables = [_laguerre_tables(0, levels, x) for x in (at.x_out, at.x)]
    squared = 0
    for first, second in product(mode or "OX", "OX"):
        f = _polarisation(theta_final, second, emitted=True), _polarisation(theta, first, emitted=False)
        # −k has the azimuth φ + π, which reverses f^±; and ε* has the conjugates of f^∓.
        crossed = [{0: each[0], 1: -each[-1], -1: -each[1]} for each in f]
        braces = _braces(1, shorthand, -np.sqrt(2 * b * levels), *map(_Vertex, crossed, tables))
        squared = squared + (np.abs(braces / (at.gained[-1] - 2 * b * levels)) ** 2).sum(axis=0)
    return 2 * np.pi * (at.phase_space * squared) @ _WEIGHTS / (1 if mode else 2)
