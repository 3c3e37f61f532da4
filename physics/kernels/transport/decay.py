"""One synchrotron photon, and a lepton's cascade.

A final level is drawn from a table of ceilings, and tried with a comb over the final lepton's rapidity. The
rate is smooth in the final level, so one cell of the table serves a run of them: level 4,000 needs only 70.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lanes import lane_sum, maximum, splat
from physics.kernels.compiler.rows import Array, row_sums
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman.kinematics import Momentum, emit_at_rapidity, rapidity_span
from physics.kernels.feynman.spinors import PARTICLE, level
from physics.kernels.feynman.vertex import EMITTED, all_currents, wave
from physics.kernels.maths.laguerre_contour import emission_overlaps
from physics.kernels.maths.random_draws import (
    Stream,
    accepts,
    coin,
    pick,
    pick_channel_and_tooth,
    teeth,
    weight_at,
)
from physics.kernels.processes.one_vertex.synchrotron import rapidity_range
from physics.kernels.transport.beyond import decay_beyond
from physics.kernels.transport.states import (
    OPEN,
    LeptonState,
    PhotonState,
    boost_of,
    boosted_lepton,
    boosted_photon,
    channels_with,
    labels_of,
    lepton_at,
    put_lepton,
    put_photon,
)

_MOST_CELLS = 80  # enough for level 8,192
RUNG = np.dtype(
    [
        ("b", "f8"),  # for which the rest was filled; 0 at first
        ("cells", "i8"),
        ("starts", "i8", _MOST_CELLS + 1),  # each cell's lowest final level
        ("ceilings", "f8", (2, _MOST_CELLS)),  # their running sum, for each spin
    ]
)
"""The table of one level. A ladder is an array of them: a lepton above its end is quasi-classical."""

_MARGIN = 1.15  # of a ceiling over the comb's sums at the ends of its cell


class Emitted(NamedTuple):
    """A row for each emission."""

    parents: np.ndarray
    photons: np.ndarray
    leptons: np.ndarray


@routine
def _comb(b: float, n: int, n_final: int, shift: float) -> tuple[Block, Momentum, Momentum]:
    """|J|² dy by spin, final spin and mode, and the photon and the lepton at each tooth."""
    initial, final = level(splat(b), n), level(splat(b), n_final)
    span, end = rapidity_range(b, n, initial, n_final, final)
    p = Momentum(initial.mass, initial.mass)
    k, p_final = emit_at_rapidity(p, final.mass * final.mass, span, end * (2 * teeth(shift) - 1))
    photon = wave(splat(b), k, EMITTED)
    d = emission_overlaps(n_final, n, photon.beta)
    return end * all_currents(final, p_final, d, photon, initial, p, PARTICLE), k, p_final


@formula
def _largest_sums(b: float, n: int, n_final: int) -> Lanes:
    """Over the shifts. The sum is even in them, and varies only if the range of y is long."""
    span = rapidity_span(1 + 2 * b * n_final, 2 * b * (n - n_final))
    sums, steps = splat(0.0), int(span + 0.5)
    for step in range(steps + 1):
        sums = maximum(sums, row_sums(_comb(b, n, n_final, 0.5 - 0.5 * step / max(steps, 1))[0]))
    return sums


@routine
def _fill_rung(ladder: np.ndarray, b: float, n: int) -> None:
    """The cells grow away from both ends, where the rate changes fastest."""
    rung, cell, start, sums = ladder[n], 0, 0, _largest_sums(b, n, 0)
    while start < n:
        length = max(min(start, n - 1 - start) // 4, 1)
        following = _largest_sums(b, n, start + length) if start + length < n else sums
        largest = maximum(sums, following) if length > 1 else sums
        for spin in range(2):
            below = rung.ceilings[spin, cell - 1] if cell else 0.0
            rung.ceilings[spin, cell] = below + _MARGIN * length * lane_sum(channels_with(0, spin) * largest)
        rung.starts[cell] = start
        cell, start, sums = cell + 1, start + length, following
    rung.starts[cell], rung.cells, rung.b = n, cell, b


@routine
def decay(
    stream: Stream, ladder: np.ndarray, b: float, lepton: LeptonState, overshoot: Array
) -> tuple[PhotonState, LeptonState]:
    """One emission from a level above 0. Threads can share a ladder only if it is filled for this b."""
    n = lepton.n
    if n >= len(ladder):
        return decay_beyond(stream, b, lepton)
    if ladder[n].b != b:
        _fill_rung(ladder, b, n)
    spin = coin(stream, 1.0, 1.0) if lepton.spin == OPEN else lepton.spin
    starts, ceilings = ladder[n].starts, ladder[n].ceilings[spin, : ladder[n].cells]
    while True:
        cell = pick(stream, ceilings)
        length = starts[cell + 1] - starts[cell]
        n_final = starts[cell] + int(stream.random() * length)
        currents, k, p = _comb(b, n, n_final, stream.random())
        value = lane_sum(channels_with(0, spin) * row_sums(currents))
        if accepts(stream, value, weight_at(ceilings, cell) / length, overshoot):
            channel, tooth = pick_channel_and_tooth(stream, currents, channels_with(0, spin))
            (_, spin_final, mode), boost = labels_of(channel), boost_of(b, lepton)
            photon = boosted_photon(k, tooth, boost, mode, 2 * math.pi * stream.random())
            return photon, boosted_lepton(p, tooth, boost, n_final, spin_final)


@kernel
def fill_ladder(ladder: np.ndarray, b: float, levels: np.ndarray) -> None:
    for n in levels:
        _fill_rung(ladder, b, n)


@kernel
def emissions(
    stream: Stream,
    ladder: np.ndarray,
    b: Array,
    leptons: np.ndarray,
    is_cascade: bool,
    out: Emitted,
    overshoot: Array,
) -> tuple[int, int]:
    """Returns how many leptons are done, and the rows of `out` that are filled.

    If those run out, the lepton at hand is left in `leptons` as it then is, for the next call.
    """
    row = 0
    for i in range(len(leptons)):
        lepton = lepton_at(leptons, i)
        while lepton.n:
            if row == len(out.parents):
                put_lepton(leptons, i, lepton)
                return i, row
            photon, lepton = decay(stream, ladder, b[i], lepton, overshoot)
            out.parents[row] = i
            put_photon(out.photons, row, photon)
            put_lepton(out.leptons, row, lepton)
            row += 1
            if not is_cascade:
                break
    return len(leptons), row
