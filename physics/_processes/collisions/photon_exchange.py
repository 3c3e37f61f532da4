"""Two leptons that exchange a photon, in any crossing: Møller, Bhabha and the trident.

With x = k⊥²/2b, and q² = q₀² − q_z² fixed by the leptons, one diagram is A(x) = j·j′/(k⊥² − q²). B is the
same with the final leptons exchanged. Summed over the guiding centres, and with ψ†ψ = 2E,

    W = ∫dx |A|² + ∫dx |B|² − 2 Re ∫∫dx dy A*(x) B(y) J_ν(2√(xy))        ν = n_i₁ + n_i₂ − n_f₁ − n_f₂

These are the Feynman rules of arXiv:2603.26545, with the photon propagator of its Eq. (42). For q² > 0 the
photon can be real, and its pole gets a width. With d = k⊥² − q² − iw,

    A = [N_O/(d − iw_O) + N_X/(d − iw_X) + N_c (k⊥² − q²)/d]/q²
    N_O = −(q₀j_z − q_z j₀)(q₀j′_z − q_z j′₀)        N_X = −q² j_y j′_y        N_c = j_x j′_x

w_O and w_X are the photon's ωΓ for making a pair. w is Σ E₀Γ of the four leptons where one falls in level and
the other rises, and otherwise 0. Under `kernels/`, a call passes through

    processes/collisions/photon_exchange.py   the two diagrams of each row
    feynman/virtual_photon.py                 A, and the double integral as one alternating sum
    maths/pole_panels.py                      ∫dx, with weights that take a pole of any width exactly
"""

from typing import NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._calls.validity import warn
from physics._processes import costs, leptons
from physics._processes.collisions.legs import Leg, table_of_leg
from physics._processes.leptons import rest_energy
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.pair_creation import photon_widths
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD, pair_threshold
from physics.kernels.feynman.virtual_photon import VirtualPhoton
from physics.kernels.processes.collisions import photon_exchange as kernels

_CHANNELS = 4  # the 2 × 2 of `Leg.spins`
_FEWEST_E_FOLDS, _MOST_E_FOLDS = 10.0, 32.0  # rounding allows no more
_SPARE_E_FOLDS = 3.0  # for the two diagrams' cancelling
_ROUNDING = 1e-13  # of W, over the sum of its two squares
_CLEARLY_BETTER = 0.1  # the ratio of errors at which the series is preferred
_FIRST_PASS = 0.9  # its usual share of the work


class Parts(NamedTuple):
    """Of W = direct + crossed − 2 overlap, by row and channel."""

    direct: Array
    crossed: Array
    overlap: Array
    series: Array  # W once more, with the diagrams subtracted term by term
    remainder: Array  # of that series


def e_folds_for(rtol: float) -> float:
    """The accuracy to which a kernel must work."""
    return float(np.clip(_SPARE_E_FOLDS - np.log(rtol), _FEWEST_E_FOLDS, _MOST_E_FOLDS))


def relative_error(e_folds: float) -> float:
    """Of W, over the sum of its two squares."""
    return float(max(0.3 * np.exp(-e_folds), _ROUNDING))


def warn_of_real_photon() -> None:
    warn(
        "real photon",
        "The photon can be real: the result holds that two-step process, which one-photon rates count too.",
    )


def squared(b: Array, legs: tuple[Leg, Leg, Leg, Leg], rtol: float) -> Array:
    """W and its error. Rows whose diagrams cancel too far for `rtol` are done again, as well as can be."""
    both, rows, stages = np.zeros((2, b.size, _CHANNELS)), np.arange(b.size), threads.Stages()
    for e_folds in sorted({e_folds_for(rtol), _MOST_E_FOLDS}):
        i_1, f_1, i_2, f_2 = (
            leg._replace(n=np.broadcast_to(leg.n, b.shape)[rows], pz=leg.pz[rows]) for leg in legs
        )
        with stages.take(_FIRST_PASS):
            direct, crossed, overlap, series, remainder = parts(b[rows], i_1, f_1, i_2, f_2, e_folds)
        error = relative_error(e_folds)
        by_squares = np.maximum(direct + crossed - 2 * overlap, 0), error * (direct + crossed)
        by_terms = series, remainder + error * np.sqrt(series * np.abs(direct + crossed))
        # Only where the diagrams cancel does the series win more digits than its remainder could hide.
        both[:, rows] = np.where(by_terms[1] < _CLEARLY_BETTER * by_squares[1], by_terms, by_squares)
        rows = np.flatnonzero((both[1] > 0.5 * rtol * both[0]).any(axis=1))
        if not rows.size:
            break
    return both


def parts(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg, e_folds: float) -> Parts:
    """The direct diagram has the lines i₁ → f₁ and i₂ → f₂."""
    legs = [table_of_leg(b, leg) for leg in (i_1, f_1, i_2, f_2)]
    with threads.preparing():
        photons = _photon(b, i_1, f_1, i_2, f_2), _photon(b, i_1, f_2, i_2, f_1)
    highest = int(np.max([table[:, 0] for table in legs], initial=0))
    cost = costs.photon_exchange(np.minimum(i_1.n + i_2.n, f_1.n + f_2.n) + 0 * b)

    def run(rows: Array, channel: int) -> Array:
        exchanged = [table_of(q._replace(width=q.width[:, channel])) for q in photons]  # type: ignore[index]
        tables = [table[rows] for table in legs + exchanged]
        fields, out = b[rows], np.zeros((rows.size, len(Parts._fields), _CHANNELS))

        def work(part: slice) -> None:
            kernels.exchange(
                e_folds, highest, fields[part], kernels.Tables(*(t[part] for t in tables)), out[part]
            )

        threads.run(work, threads.chunks(cost[rows], rows.size))
        return out

    # A width depends on the final spins, so there each channel takes a pass of its own.
    damped = np.flatnonzero(np.any([q.width for q in photons], axis=(0, 2)))
    passes = [np.arange(b.size), *[damped] * (_CHANNELS - 1 if damped.size else 0)]
    sizes = [1.0 + rows.size for rows in passes]
    found, *others = threads.run(lambda i: run(passes[i], i), range(len(passes)), parallel=False, costs=sizes)
    for channel, own in enumerate(others, start=1):
        found[damped, :, channel] = own[..., channel]
    return Parts(*found.swapaxes(0, 1))


def _photon(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg) -> VirtualPhoton:
    """Its `width` is by row and channel."""
    plus, minus = _momentum_transfer(b, i_1, f_1, i_2, f_2)
    fall, rise = i_1.n - f_1.n, (f_2.n - i_2.n) * (-1 if i_2.hole else 1)
    has_no_pair = i_1.hole == f_1.hole and i_2.hole == f_2.hole
    is_reabsorbed = np.broadcast_to((fall * rise > 0) & has_no_pair, b.shape)
    width = _decay_widths(b, (i_1, f_1, i_2, f_2), is_reabsorbed)
    return VirtualPhoton(plus, minus, width, *_pair_widths(b, plus * minus, (i_1, f_1), (i_2, f_2)))  # type: ignore[arg-type]


def _momentum_transfer(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg) -> tuple[Array, Array]:
    """The q± that lepton 1 gives to lepton 2.

    Where both keep their directions it follows from their changes of mass, with no momenta subtracted.
    """
    (plus, minus), (f_plus, f_minus) = i_1.light_cone(b), f_1.light_cone(b)
    if i_1.hole != f_1.hole or i_2.hole != f_2.hole:
        return plus - f_plus, minus - f_minus
    if i_2.hole:
        i_2, f_2 = f_2._replace(hole=False), i_2._replace(hole=False)
    other_plus, other_minus = i_2.light_cone(b)[0], f_2.light_cone(b)[1]
    lost, gained = 2 * b * (i_1.n - f_1.n), 2 * b * (f_2.n - i_2.n)
    is_forward = (i_1.pz > 0) & (f_1.pz > 0) & (i_2.pz < 0) & (f_2.pz < 0)
    determinant = np.where(is_forward, f_plus * other_minus - minus * other_plus, 1)
    return (
        np.where(is_forward, (f_plus * gained - other_plus * lost) / determinant, plus - f_plus),
        np.where(is_forward, (other_minus * lost - minus * gained) / determinant, minus - f_minus),
    )


def _decay_widths(b: Array, legs: tuple[Leg, ...], wanted: Array) -> Array:
    """Σ E₀Γ of the leptons, by row and channel."""
    total = np.zeros((b.size, _CHANNELS))
    for field in np.unique(b[wanted]):
        rows = np.flatnonzero(wanted & (b == field))
        levels = [np.broadcast_to(leg.n, b.shape)[rows].astype(int) for leg in legs]
        rates = level_widths.table("synchrotron", float(field), int(np.max(levels)))
        for leg, n in zip(legs, levels, strict=True):
            spin_by_channel = leg.spins >> np.arange(_CHANNELS) & 1
            total[rows] += rest_energy(field, n)[:, None] * rates[n][:, spin_by_channel]
    return total


def _pair_widths(b: Array, q_squared: Array, *vertices: tuple[Leg, Leg]) -> Array:
    """w_O and w_X, by row."""
    for one, other in vertices:
        if one.hole != other.hole:  # rounding must not close the levels of this very pair
            q_squared = np.maximum(q_squared, pair_threshold(b, one.n, other.n) ** 2 * leptons.ROUNDED_UP)
    widths, above = np.zeros((len(MODES), b.size)), q_squared > LOWEST_PAIR_THRESHOLD**2
    if above.any():
        distinct, which = np.unique(b[above] + 1j * np.sqrt(q_squared[above]), return_inverse=True)
        widths[:, above] = photon_widths(distinct.real, distinct.imag)[:, which]
    return widths
