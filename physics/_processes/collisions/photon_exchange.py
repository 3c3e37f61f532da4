"""Runs the kernel of two lepton lines, for any crossing of them. A row is one set of levels and momenta."""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics._calls.validity import warn
from physics._processes import costs
from physics._processes.leptons import rest_energy
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.pair_creation import photon_widths
from physics.kernels.feynman.virtual_photon import VirtualPhoton
from physics.kernels.processes.collisions import photon_exchange as kernels
from physics.kernels.processes.collisions.legs import External

_DEEPEST = 32.0
_CLEAR_GAIN = 0.1
_FIRST_PASS = 0.9  # its usual share of the work


class Leg(NamedTuple):
    """A lepton with its own momentum. It is a `hole` where it is a positron on an electron's line."""

    n: Any
    pz: Any
    spins: int
    hole: bool = False


class Parts(NamedTuple):
    """Of W = direct + crossed − 2 overlap, by row and channel, with ψ†ψ = 2E."""

    direct: Array
    crossed: Array
    overlap: Array
    series: Array  # W once more, with the diagrams subtracted term by term
    remainder: Array  # of that series


def depth_for(rtol: float) -> float:
    """The e-folds to which the kernel works, with some to spare for the two diagrams' cancelling."""
    return float(np.clip(3 - np.log(rtol), 10, _DEEPEST))


def noise(depth: float) -> float:
    """The error of W, over the sum of its two squares."""
    return float(max(0.3 * np.exp(-depth), 1e-13))


def warn_of_real_photon() -> None:
    warn(
        "real photon",
        "The photon can be real: the result holds that two-step process, which one-photon rates count too.",
    )


def _light_cone(b: Array, leg: Leg) -> tuple[Array, Array]:
    """Signed E ± p_z."""
    square = 1 + 2 * leg.n * b
    larger = (np.sqrt(square + leg.pz**2) + np.abs(leg.pz)) * (-1 if leg.hole else 1)
    return np.where(leg.pz < 0, square / larger, larger), np.where(leg.pz < 0, larger, square / larger)


def _transfer(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg) -> tuple[Array, Array]:
    """What line 1 gives to line 2. Where both go on their way, it follows from their change of mass alone."""
    (plus, minus), (f_plus, f_minus) = _light_cone(b, i_1), _light_cone(b, f_1)
    if i_1.hole != f_1.hole or i_2.hole != f_2.hole:
        return plus - f_plus, minus - f_minus
    if i_2.hole:
        i_2, f_2 = f_2._replace(hole=False), i_2._replace(hole=False)
    other_plus, other_minus = _light_cone(b, i_2)[0], _light_cone(b, f_2)[1]
    lost, gained = 2 * b * (i_1.n - f_1.n), 2 * b * (f_2.n - i_2.n)
    goes_on = (i_1.pz > 0) & (f_1.pz > 0) & (i_2.pz < 0) & (f_2.pz < 0)
    determinant = np.where(goes_on, f_plus * other_minus - minus * other_plus, 1)
    return (
        np.where(goes_on, (f_plus * gained - other_plus * lost) / determinant, plus - f_plus),
        np.where(goes_on, (other_minus * lost - minus * gained) / determinant, minus - f_minus),
    )


def _decay_widths(b: Array, legs: tuple[Leg, ...], wanted: Array) -> Array:
    """Σ E₀Γ of the leptons, by row and channel."""
    total = np.zeros((b.size, 4))
    for field in np.unique(b[wanted]):
        rows = np.flatnonzero(wanted & (b == field))
        levels = [np.broadcast_to(leg.n, b.shape)[rows].astype(int) for leg in legs]
        rates = level_widths.table("synchrotron", float(field), int(np.max(levels)))
        for leg, n in zip(legs, levels, strict=True):
            total[rows] += rest_energy(field, n)[:, None] * rates[n][:, leg.spins >> np.arange(4) & 1]
    return total


def _pair_widths(b: Array, square: Array, *lines: tuple[Leg, Leg]) -> Array:
    for one, other in lines:
        if one.hole != other.hole:  # rounding must not close the levels of this very pair
            square = np.maximum(square, (rest_energy(b, one.n) + rest_energy(b, other.n)) ** 2 * (1 + 1e-14))
    widths, above = np.zeros((2, b.size)), square > 4
    if above.any():
        keys, where = np.unique(b[above] + 1j * np.sqrt(square[above]), return_inverse=True)
        widths[:, above] = photon_widths(keys.real, keys.imag)[:, where]
    return widths


def _photon(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg) -> VirtualPhoton:
    """Its `width` is by row and channel."""
    plus, minus = _transfer(b, i_1, f_1, i_2, f_2)
    rise = (f_2.n - i_2.n) * (-1 if i_2.hole else 1)
    hands_on = ((i_1.n - f_1.n) * rise > 0) & (i_1.hole == f_1.hole) & (i_2.hole == f_2.hole)
    width = _decay_widths(b, (i_1, f_1, i_2, f_2), np.broadcast_to(hands_on, b.shape))
    return VirtualPhoton(plus, minus, width, *_pair_widths(b, plus * minus, (i_1, f_1), (i_2, f_2)))  # type: ignore[arg-type]


def external(b: Array, leg: Leg) -> Array:
    return table_of(External(n=leg.n, plus=_light_cone(b, leg)[0], spins=leg.spins), b.shape)


def parts(b: Array, i_1: Leg, f_1: Leg, i_2: Leg, f_2: Leg, depth: float) -> Parts:
    """The direct diagram has the lines i₁ → f₁ and i₂ → f₂."""
    leptons = [external(b, leg) for leg in (i_1, f_1, i_2, f_2)]
    with threads.preparing():
        photons = _photon(b, i_1, f_1, i_2, f_2), _photon(b, i_1, f_2, i_2, f_1)
    highest = int(np.max([table[:, 0] for table in leptons], initial=0))
    cost = costs.photon_line(np.minimum(i_1.n + i_2.n, f_1.n + f_2.n) + 0 * b)

    def run(rows: Array, channel: int) -> Array:
        exchanged = [table_of(q._replace(width=q.width[:, channel])) for q in photons]  # type: ignore[index]
        tables = [table[rows] for table in leptons + exchanged]
        fields, out = b[rows], np.zeros((rows.size, len(Parts._fields), 4))

        def work(part: slice) -> None:
            kernels.exchange(
                depth, highest, fields[part], kernels.Tables(*(t[part] for t in tables)), out[part]
            )

        threads.run(work, threads.chunks(cost[rows], rows.size))
        return out

    # A width depends on the final spins, so there each channel takes a pass of its own.
    damped = np.flatnonzero(np.any([q.width for q in photons], axis=(0, 2)))
    passes = [np.arange(b.size), *[damped] * (3 if damped.size else 0)]
    sizes = [1.0 + rows.size for rows in passes]
    found, *others = threads.run(lambda i: run(passes[i], i), range(len(passes)), False, sizes)
    for channel, own in enumerate(others, start=1):
        found[damped, :, channel] = own[..., channel]
    return Parts(*found.transpose(1, 0, 2))


def squared(b: Array, legs: tuple[Leg, Leg, Leg, Leg], rtol: float) -> Array:
    """W and its error. Rows whose diagrams cancel too far for `rtol` are done again, as well as can be."""
    both, rows, stages = np.zeros((2, b.size, 4)), np.arange(b.size), threads.Stages()
    for depth in sorted({depth_for(rtol), _DEEPEST}):
        i_1, f_1, i_2, f_2 = (
            leg._replace(n=np.broadcast_to(leg.n, b.shape)[rows], pz=leg.pz[rows]) for leg in legs
        )
        with stages.take(_FIRST_PASS):
            direct, crossed, overlap, series, remainder = parts(b[rows], i_1, f_1, i_2, f_2, depth)
        by_squares = np.maximum(direct + crossed - 2 * overlap, 0), noise(depth) * (direct + crossed)
        by_terms = series, remainder + noise(depth) * np.sqrt(series * np.abs(direct + crossed))
        # Only where the diagrams cancel does the series gain more digits than its remainder could hide.
        both[:, rows] = np.where(by_terms[1] < _CLEAR_GAIN * by_squares[1], by_terms, by_squares)
        rows = np.flatnonzero((both[1] > 0.5 * rtol * both[0]).any(axis=1))
        if not rows.size:
            break
    return both
