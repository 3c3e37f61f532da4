"""Tables of ceilings over Compton scattering, for a narrow range of k⊥ and in cells along x = (s − 1)/2b.

The cells double away from each line, from a part of its width. A cell's ceiling is the largest of its
corners'. A table is joined from segments, which are kept. Each depends only on b and the range of k⊥.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics._calls.memory import Store
from physics._calls.validity import check_limits, collect_notes
from physics._processes import costs
from physics._processes.averages.thermal_scattering import default_options
from physics._processes.leptons import excitation_energy
from physics._processes.one_vertex.level_widths import WIDTH_LIMIT
from physics._processes.two_vertex.compton import check_work
from physics._processes.two_vertex.virtual_lepton import (
    VIRTUAL_LIMIT,
    decay_rates,
    pair_widths,
    pole_widths,
)
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.feynman.propagator import Settings
from physics.kernels.processes.two_vertex.compton_total import K_PERP_MAX
from physics.kernels.transport import targets
from physics.kernels.transport.scatter import MARGIN
from physics.kernels.transport.targets import SOFT_OCTAVES, Ceilings, Encounter

OPTIONS = default_options(1e-6)

_segments = Store(most=50_000, most_bytes=64 * 10**6)

_RANGES_PER_OCTAVE = 16  # of k⊥
_SOFT_CELLS = 16  # of a segment below the first line, where σ can rise as x²
_FAR_FROM_LINE = 0.5 ** np.arange(1, 4, 0.5)  # the first distances in x, which lie closer than the rest
_BESIDE_RIGHT_ANGLE = 0.25 ** np.arange(2, 23)  # more edges for a single k⊥: the O mode fades as cos²θ there
_NEAREST = 1e-14  # of x: rounding hides what is nearer to a line
_AT_THRESHOLD = 1e-12
_SPARE_WIDTHS = 4
# Most scatterings are in the first line. Up to this b and this far from it in x, its pole outweighs all else
# and the comb's sum hardly varies, so a smaller margin does.
_PLAIN_FIELD, _FIRST_LINE, _FIRST_LINE_MARGIN = 1.0, 1 / 16, 1.06
_TRIAL = 0.5  # microseconds, besides those of the amplitude


class Field(NamedTuple):
    b: float
    stop: Array  # set to 1 once the draw is no longer wanted


class Room(NamedTuple):
    """What the amplitudes up to some x and k⊥ need."""

    levels: int  # on which the lepton can end
    beta: float
    damped: int  # a guess at the highest level whose width matters
    microseconds: float  # of one trial


def room_for(b: float, highest: int, k_perp: float) -> Room:
    with collect_notes():  # the draw has warned already
        _, beta, damped = check_work((), OPTIONS, b, 0, k_perp, highest, None)
    microseconds = _TRIAL + costs.rows_of_nodes(beta, 0) * costs.scattering(damped)
    return Room(highest + 1, float(beta), int(damped), float(microseconds))


def settings_for(field: Field) -> Settings:
    return Settings(field.b, OPTIONS.regulator_index, 2 * VIRTUAL_LIMIT, OPTIONS.rtol, 0, 1, field.stop)


def with_widths(field: Field, room: Room, kernel: Callable[[Settings, Array, float], int]) -> None:
    """Runs a kernel of `targets`, and again if it needed more of the levels' widths than it had."""
    settings, known = settings_for(field), room.damped
    while (needed := kernel(settings, decay_rates(OPTIONS, field.b, known), room.beta)) > known:
        check_limits((), (needed, WIDTH_LIMIT, "level widths"))
        known = min(needed + _SPARE_WIDTHS, WIDTH_LIMIT)


def photon_widths(b: Array, k_perp: Array) -> Array:
    """`pair_widths`. At the very threshold σ diverges on a pole, which gets a width to draw its limit."""
    widths = pair_widths(OPTIONS, b, k_perp)
    widths[0, (widths[0] == 0) & (k_perp > LOWEST_PAIR_THRESHOLD - _AT_THRESHOLD)] = _AT_THRESHOLD
    return widths


def range_of(k_perp: Array) -> tuple[Array, Array]:
    """The least and the greatest k⊥ of each photon's table. Near the pair threshold each k⊥ needs its own."""
    with np.errstate(divide="ignore"):
        step = np.floor(_RANGES_PER_OCTAVE * np.log2(k_perp))
    low, high = (np.exp2((step + i) / _RANGES_PER_OCTAVE) for i in (0, 1))
    return np.where(high < K_PERP_MAX, low, k_perp), np.where(high < K_PERP_MAX, high, k_perp)


def _x_across(b: float, k_perp: float) -> float:
    """The least x of a photon with this k⊥."""
    return k_perp * (2 + k_perp) / (2 * b)


def _distances(b: float, line: int) -> Array:
    """Of the edges on one side of a line, from ½ down to 0."""
    nearest = max(pole_widths(OPTIONS, b, line)[line].min() / (4 * b), _NEAREST * line)
    return np.r_[_FAR_FROM_LINE, 0.5 ** np.arange(4, -math.log2(nearest) + 1), 0]


@lru_cache(1024)
def _edges(b: float, segment: int) -> Array:
    if segment < 0:
        return 0.5 * np.exp2(SOFT_OCTAVES * (segment + np.linspace(0, 1, _SOFT_CELLS + 1)))
    below_next = segment + 1 - _distances(b, segment + 1)
    return np.r_[segment + _distances(b, segment), below_next] if segment else below_next


def cells_of(field: Field, k_range: tuple[float, float], segment: int) -> Array:
    """A row for each cell: its upper edge, then for each mode the running sum over the final levels."""
    b, levels = field.b, max(segment, 0) + 1
    # A table begins where its softest photon moves across B, and has a corner where its hardest one does.
    x, (first, corner) = _edges(b, segment), (_x_across(b, k_perp) for k_perp in k_range)
    more = first * (1 + _BESIDE_RIGHT_ANGLE) if first == corner else corner
    x = np.unique(np.clip(np.r_[x, more], max(first, x.min()), x.max()))
    k_perp = np.minimum(np.unique(k_range)[:, None], excitation_energy(b, x))
    omega = np.maximum(b * x - 0.5 * k_perp**2, k_perp)
    larger = omega + np.sqrt((omega - k_perp) * (omega + k_perp))
    pair_o, pair_x = photon_widths(np.array([b]), np.array(k_range[:1]))
    photons = table_of(Encounter(larger, k_perp**2 / larger, pair_o, pair_x))
    room, corners = room_for(b, levels - 1, k_range[1]), np.zeros((len(photons), 2, levels))

    def kernel(settings: Settings, widths: Array, beta: float) -> int:
        return targets.ceilings_of(settings, widths, beta, photons, corners)

    threads.attended(partial(with_widths, field, room, kernel), room.microseconds * levels * len(photons))
    at_edges = corners.reshape(-1, x.size, 2, levels).max(axis=0)
    if b <= _PLAIN_FIELD:
        at_edges[np.abs(x - 1) < _FIRST_LINE, :, 0] *= _FIRST_LINE_MARGIN / MARGIN
    return np.c_[x[1:], np.maximum(at_edges[:-1], at_edges[1:]).cumsum(axis=2).reshape(-1, 2 * levels)]


def _segment(field: Field, k_range: tuple[float, float], segment: int) -> Array:
    rows = cells_of(field, k_range, segment)
    if not field.stop[0]:
        _segments.keep((field.b, k_range, segment), rows)
    return rows


def table(field: Field, k_range: tuple[float, float], first: int, last: int) -> Ceilings:
    """Over these segments and all between them."""
    found = {segment: _segments.get((field.b, k_range, segment)) for segment in range(first, last + 1)}
    if missing := [segment for segment, rows in found.items() if rows is None]:
        with threads.preparing():
            found |= zip(missing, threads.run(partial(_segment, field, k_range), missing), strict=True)
    parts = [rows for rows in found.values() if rows is not None]
    upper = np.concatenate([rows[:, 0] for rows in parts])
    cells, start = -(-upper.size // LANES) * LANES, 0
    by_level = np.zeros((cells, 2, max(last, 0) + 1))
    for rows in parts:
        own, part = rows[:, 1:].reshape(len(rows), 2, rows.shape[1] // 2), by_level[start : start + len(rows)]
        part[..., : own.shape[2]], part[..., own.shape[2] :] = own, own[..., -1:]
        start += len(rows)
    edges, totals = np.full(cells + LANES, upper[-1]), by_level[..., -1].T
    edges[0], edges[1 : upper.size + 1] = 0, upper
    return Ceilings(edges, by_level[: upper.size], np.array([*totals, totals.sum(axis=0)]))


def no_table(levels: int) -> Ceilings:
    """With which each photon finds its own ceilings, for so many final levels."""
    return Ceilings(np.zeros(0), np.zeros((0, 2, levels)), np.zeros((3, 0)))
