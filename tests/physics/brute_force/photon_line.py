"""Two lepton lines and a photon, with Dirac matrices and plain quadrature of the double integral."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import hankel
from scipy.special import jv

from physics import Photon

from . import common, pair_creation, second_order
from .dirac import Field, overlap


class Kick(NamedTuple):
    """What `Field.vertex` needs, for one component of the current and any complex k⊥."""

    k_perp: np.ndarray
    polarisation: tuple
    phi: float = 0.0


class State(NamedTuple):
    """An electron, or with sign −1 the hole of a positron."""

    n: int
    spin: int
    pz: float
    sign: int = 1


def _field(b, states):
    return Field(b, max(state.n for state in states), 8 * np.sqrt(2 * b))


def _current(field, final, initial, k_perp):
    f, i = ((field.state if s.sign > 0 else field.hole)(s.n, s.spin, s.pz) for s in (final, initial))
    units = (-1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
    return [overlap(f, field.vertex(Kick(k_perp, unit), i)) for unit in units]


def _diagram(b, i_1, f_1, i_2, f_2):
    """A(x), and the x of its pole."""
    field, states = _field(b, (i_1, f_1, i_2, f_2)), (i_1, f_1, i_2, f_2)
    q_0 = i_1.sign * common.energy(b, i_1.n, i_1.pz) - f_1.sign * common.energy(b, f_1.n, f_1.pz)
    q_z = i_1.sign * i_1.pz - f_1.sign * f_1.pz
    square = q_0**2 - q_z**2
    hands_on = (
        i_1.sign == f_1.sign and i_2.sign == f_2.sign and (i_1.n - f_1.n) * (f_2.n - i_2.n) * i_2.sign > 0
    )
    w = hands_on * sum(second_order.external_width(b, s.n, s.spin, -s.sign) for s in states)
    k = np.sqrt(max(square, 1))
    w_o, w_x = (k * pair_creation.one_photon_rate(b, Photon(k, np.pi / 2, mode)) for mode in "OX")

    def amplitude(x):
        k_perp = np.sqrt(2 * b * x)
        (t, j_x, j_y, z), (t_, k_x, k_y, z_) = (
            _current(field, f_1, i_1, k_perp),
            _current(field, f_2, i_2, -k_perp),
        )
        d = k_perp**2 - square - 1j * w
        ordinary = -(q_0 * z - q_z * t) * (q_0 * z_ - q_z * t_) / (d - 1j * w_o)
        return (
            ordinary - square * j_y * k_y / (d - 1j * w_x) + j_x * k_x * (k_perp**2 - square) / d
        ) / square

    return amplitude, square / (2 * b)


def squared(b, i_1, f_1, i_2, f_2):
    """W. The double integral is turned into the complex plane, away from the poles."""
    diagrams = _diagram(b, i_1, f_1, i_2, f_2), _diagram(b, i_1, f_2, i_2, f_1)
    total = 0.0
    for amplitude, pole in diagrams:
        edges = np.unique(np.clip([0, 1e-3, 0.1, 1, 4, 12, 40, pole - 0.03, pole, pole + 0.03], 0, 40))
        total += common.integrate(lambda x, amplitude=amplitude: np.abs(amplitude(x)) ** 2, edges, atol=1e-22)
    step = 0.06
    u = np.arange(-20, 3.7, step)
    x = np.exp(u - 0.4j)
    first, second = (amplitude(x) * x * step for amplitude, _ in diagrams)
    bessel = jv(i_1.n + i_2.n - f_1.n - f_2.n, 2 * np.exp(np.r_[u + u[0], u[1:] + u[-1]] / 2))
    return total - 2 * (first.conj() @ hankel(bessel[: u.size], bessel[u.size - 1 :]) @ second).real


def collision(b, before, after, pz, sign, way):
    """σ of one channel. `before` and `after` hold the level and spin of both; the second is a positron if
    `sign` is −1."""
    total = sum(common.energy(b, n, pz) for n, _ in before)
    final = way * common.pair_momenta(b, after[0][0], after[1][0], total, 0)[1]
    second = State(*before[1], -pz, sign), State(*after[1], -final, sign)
    w = squared(b, State(*before[0], pz), State(*after[0], final), *second[::sign])
    speeds = [common.relative_speed(b, s[0][0], p, s[1][0], -p) for s, p in ((before, pz), (after, final))]
    return 3 * b * w / np.prod(speeds)


def deflection(b, before, after, pz, way):
    final = way * np.sqrt(pz**2 + 2 * b * (before[0] - after[0]))
    states = State(*after, final), State(*before, pz)
    field = _field(b, states)

    def integrand(x):
        return np.abs(_current(field, *states, np.sqrt(2 * b * x))[0] / (2 * b * x + (pz - final) ** 2)) ** 2

    return (
        3
        * b
        * common.integrate(integrand, [0, 0.01, 1, 10, 50])
        * (1 + 2 * b * before[0] + pz**2)
        / abs(pz * final)
    )
