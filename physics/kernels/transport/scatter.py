"""Compton scattering on a lepton at rest on the lowest level.

A trial draws the mode and the final level from ceilings over their ∫dy ⟨|M|²⟩, which is 16 (p·k) σ/3. It then
combs the mesh of `compton_level`, which is graded towards the crossed diagram's poles. A trial that fails is
a null collision: the caller draws its target anew. A comb's sum, and so a ceiling, is `LANES` times the
integral.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lanes import join, lane, lane_sum, splat
from physics.kernels.compiler.rows import Array, row_sums, zero_block
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Workspace
from physics.kernels.feynman.kinematics import Momentum, at_rest, scale
from physics.kernels.feynman.propagator import Settings, VirtualLine, is_wanted, level_at
from physics.kernels.feynman.spinors import PARTICLE, spinor
from physics.kernels.feynman.vertex import ellipse_of
from physics.kernels.maths import quadrature
from physics.kernels.maths.quadrature import Quadrature
from physics.kernels.maths.random_draws import (
    Stream,
    accepts,
    coin,
    pick,
    pick_channel_and_tooth,
    teeth,
    weight_at,
)
from physics.kernels.processes.two_vertex.compton import (
    NEGLIGIBLE,
    Incoming,
    added_width,
    collision,
    excess_over,
    needs_soft_terms,
    squared_amplitudes,
)
from physics.kernels.processes.two_vertex.compton_level import (
    FinalLevel,
    Sums,
    final_level,
    lay_mesh,
    outgoing,
)
from physics.kernels.transport.azimuth import draw_azimuth, empty_series
from physics.kernels.transport.states import (
    LeptonState,
    PhotonState,
    boosted_lepton,
    boosted_photon,
    channels_with,
    labels_of,
)

MISSED = -1
"""The level of the lepton that a failed trial returns."""

MARGIN = 1.25  # of a ceiling over the comb's sum at one shift, and at the corners of a table's cell
_MESH_RTOL = 1e-3  # sets only how many teeth a panel gets


class Scatterer(NamedTuple):
    """Scratch space for one field and one thread."""

    work: Workspace
    mesh: Quadrature
    series: np.ndarray
    overshoot: Array


class Target(NamedTuple):
    boost: float  # e to its rapidity
    charge: int


@allocator
def make_scatterer(settings: Settings, widths: Array, n: int, beta: float, overshoot: Array) -> Scatterer:
    """For final levels up to n, and photons up to β."""
    work = amplitude.make_workspace(settings, widths, n + 1, beta, settings.rtol)
    mesh = quadrature.make_quadrature(2 * len(work.propagator.table))
    return Scatterer(work, mesh, empty_series(work), overshoot)


@formula
def at_rest_with(plus: float, minus: float, pair_o: float, pair_x: float) -> Incoming:
    """The lepton, and a photon with these ω ± k_z and these widths ωΓ for its decay into a pair."""
    k = Momentum(splat(plus), splat(minus))
    return Incoming(0, 0, at_rest(splat(1.0)), k, splat(pair_o), splat(pair_x), ellipse_of(splat(0.0)))


@routine
def _mesh_for(s: Scatterer, before: Incoming, n_final: int) -> FinalLevel:
    settings = s.work.propagator.settings
    after = final_level(settings.b, before, n_final, Sums(splat(0.0), False))
    lay_mesh(s.work, s.mesh, before, after, _MESH_RTOL, (0, settings.n_virtual_max + 1), True)
    return after


@routine
def _comb(s: Scatterer, before: Incoming, after: FinalLevel, row: int, shift: float) -> tuple[Block, Lanes]:
    """⟨|M|²⟩ dy at a row of the open panel's teeth, and their offsets from its pole.

    They crowd towards the panel's ends, where the sum would otherwise jump with the shift.
    """
    panel, pole = s.mesh.panels[quadrature.open_panel(s.mesh)], quadrature.pole_of(s.mesh)
    v, length = (row + teeth(shift)) / panel.rows, panel.end - panel.start
    offset, slope = panel.start + length * v * v * (3 - 2 * v), 6 * length / panel.rows * v * (1 - v)
    if pole.width:
        offset, stretch = quadrature.sinh_map(pole.width, offset)
        slope *= stretch
    k, p, crossed = outgoing(s.work.propagator.settings.b, before, after, pole, offset)
    squared = squared_amplitudes(s.work, before, after.n, k, p, crossed, splat(math.nan), NEGLIGIBLE, False)[
        0
    ]
    return slope * squared, offset


@routine
def fill_ceilings(s: Scatterer, before: Incoming, ceilings: Array) -> None:
    """By mode and final level, for this very photon. A closed level gets 0."""
    for n_final in range(ceilings.shape[1]):
        sums = splat(0.0)
        if lane(excess_over(s.work.propagator.settings.b, before, n_final), 0) and is_wanted(
            s.work.propagator
        ):
            after = _mesh_for(s, before, n_final)
            for index in range(quadrature.panel_count(s.mesh)):
                quadrature.reopen(s.mesh, index)
                for row in range(quadrature.rows(s.mesh)):
                    sums += row_sums(_comb(s, before, after, row, 0.5)[0])
        for mode in range(2):
            ceilings[mode, n_final] = MARGIN * lane_sum(channels_with(1, mode) * sums)


@routine
def _turn(
    stream: Stream,
    s: Scatterer,
    before: Incoming,
    after: FinalLevel,
    final_state: tuple[Momentum, Momentum, VirtualLine],
    channel: int,
) -> float:
    """Δ, drawn from the amplitude of one channel."""
    work, propagator, spin = s.work, s.work.propagator, labels_of(channel)[0]
    k, p, crossed = final_state
    c, _ = collision(propagator.settings.b, before, after.n, k, crossed, NEGLIGIBLE)
    order = amplitude.prepare(work, c, splat(math.nan))
    initial = spinor(level_at(propagator, 0), 0, before.p, PARTICLE)
    final = spinor(level_at(propagator, after.n), spin, p, PARTICLE)
    added = join(before.pair_o, before.pair_x) + added_width(propagator, before, after.n, spin)
    if needs_soft_terms(before):
        kicks = before.k, scale(splat(-1.0), k)
        amplitude.set_soft_states(work, c, kicks, (initial, final), (0 * added, added))
    else:
        amplitude.set_initial_state(work, c, initial)
        amplitude.set_final_state(work, c, final, (splat(0.0), added))
    return draw_azimuth(stream, work, s.series, order, after.n, channel % 4)


@routine
def try_scattering(
    stream: Stream, s: Scatterer, before: Incoming, ceilings: Array, mode: int, phi: float, target: Target
) -> tuple[PhotonState, LeptonState]:
    """The photon and the lepton afterwards, in the frame where the `target` has its boost; or `MISSED`.

    `mode` and `phi` are the photon's; a `phi` of NaN stays so, and spares drawing it. `ceilings` are that
    mode's running sums over the final levels.
    """
    n_final, missed = pick(stream, ceilings), (PhotonState(0.0, 0.0, 0, 0.0), LeptonState(MISSED, 0, 0.0))
    if not lane(excess_over(s.work.propagator.settings.b, before, n_final), 0):
        return missed
    after, shift, total = _mesh_for(s, before, n_final), stream.random(), 0.0
    kept, offsets, panel = zero_block(), splat(0.0), 0
    for index in range(quadrature.panel_count(s.mesh)):
        quadrature.reopen(s.mesh, index)
        for row in range(quadrature.rows(s.mesh)):
            block, offset = _comb(s, before, after, row, shift)
            value = lane_sum(channels_with(1, mode) * row_sums(block))
            if coin(stream, total, value):  # so each row is kept in the end by its share of the total
                kept, offsets, panel = block, offset, index
            total += value
    if not accepts(stream, total, weight_at(ceilings, n_final), s.overshoot):
        return missed
    channel, tooth = pick_channel_and_tooth(stream, kept, channels_with(1, mode))
    quadrature.reopen(s.mesh, panel)
    pole, (spin, _, mode_final) = quadrature.pole_of(s.mesh), labels_of(channel)
    k, p, crossed = outgoing(s.work.propagator.settings.b, before, after, pole, splat(lane(offsets, tooth)))
    if not math.isnan(phi):
        delta = _turn(stream, s, before, after, (k, p, crossed), channel)
        phi = (phi % (2 * math.pi) - target.charge * delta) % (2 * math.pi)
    photon = boosted_photon(k, 0, target.boost, mode_final, phi)
    return photon, boosted_lepton(p, 0, target.boost, n_final, spin)
