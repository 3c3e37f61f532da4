"""Follows photons, and all that they spawn, until each has left or has made a pair.

The walk can pause between any two collisions, and goes on as if it had not. So Python can grow the atlas,
report progress and cancel, also within one trapped photon.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.rows import Array
from physics.kernels.feynman.propagator import Settings
from physics.kernels.maths.random_draws import Stream
from physics.kernels.transport.decay import decay
from physics.kernels.transport.flights import CONVERTED, ESCAPED, Walls, aim, distance_to_wall, fly
from physics.kernels.transport.interactions import (
    Atlas,
    Plasma,
    Reach,
    collide,
    encounter_of,
    find_sheets,
    harmonics_met,
    make_targets,
    makes_pairs,
    reach_of,
    weigh_targets,
)
from physics.kernels.transport.scatter import MISSED, make_scatterer
from physics.kernels.transport.states import LeptonState, PhotonState

WAITING, LOGGED, SPAWNED, SCATTERINGS = range(4)
"""The places in `Packets.counts`."""


class Packets(NamedTuple):
    stack: np.ndarray  # the last that waits is the one in flight, so a family is done before the next begins
    log: np.ndarray  # each packet at its end
    counts: np.ndarray
    overshoot: Array
    is_traced: bool  # then the log also has each packet as it begins a flight


@formula
def _log(packets: Packets) -> None:
    packets.log[packets.counts[LOGGED]] = packets.stack[packets.counts[WAITING] - 1]
    packets.counts[LOGGED] += 1


@formula
def _end(packets: Packets, fate: int) -> None:
    packets.stack[packets.counts[WAITING] - 1].fate = fate
    _log(packets)
    packets.counts[WAITING] -= 1


@routine
def _spawn(stream: Stream, packets: Packets, ladder: np.ndarray, b: float, lepton: LeptonState) -> None:
    """The cascade of the final level, on the spot. Compton's amplitude already holds the first emission."""
    counts = packets.counts
    while lepton.n:
        photon, lepton = decay(stream, ladder, b, lepton, packets.overshoot)
        packets.stack[counts[WAITING]] = packets.stack[counts[WAITING] - 1]
        packet = packets.stack[counts[WAITING]]
        phi = packet.phi if math.isnan(packet.phi) else photon.phi
        aim(packet, PhotonState(photon.plus, photon.minus, photon.mode, phi))
        counts[WAITING] += 1
        counts[SPAWNED] += 1
        packet.birth, packet.scatterings, packet.squares = counts[SPAWNED], 0, 0.0
        if packets.is_traced:
            _log(packets)


@kernel
def walk(
    settings: Settings,
    widths: Array,
    beta: float,
    ladder: np.ndarray,
    atlas: Atlas,
    plasma: Plasma,
    walls: Walls,
    stream: Stream,
    packets: Packets,
    steps: int,
) -> Reach:
    """Takes up to so many steps, each to a null collision or a wall.

    It stops early if the stack or the log might overflow, or at a `Reach` that passes the ladder or that the
    atlas lacks. It returns that, and otherwise an empty one.
    """
    b, levels, counts = settings.b, len(ladder), packets.counts
    s, targets = make_scatterer(settings, widths, levels, beta, packets.overshoot), make_targets(atlas)
    while steps and counts[WAITING]:
        if counts[WAITING] + levels > len(packets.stack) or counts[LOGGED] + levels > len(packets.log):
            break
        packet = packets.stack[counts[WAITING] - 1]
        if makes_pairs(packet.plus, packet.minus):
            _end(packets, CONVERTED)
            continue
        least, most = harmonics_met(b, plasma, packet.plus, packet.minus)
        reach = reach_of(b, math.sqrt(packet.plus * packet.minus), least, most)
        first = find_sheets(atlas, reach) if reach.last < levels else -1
        if first < 0:
            return reach
        photon, distance = encounter_of(plasma, packet), distance_to_wall(walls, packet)
        rows = weigh_targets(targets, atlas, first, b, photon, least, most)
        free_path = packet.omega / (plasma.opacity * targets.ranges.running[rows - 1])
        while steps:
            steps -= 1
            packet.flown += free_path * stream.standard_exponential()
            if not packet.flown < distance:
                fly(packet, distance)
                _end(packets, ESCAPED)
                break
            scattered, lepton = collide(stream, s, targets, atlas, rows, photon, plasma.charge)
            if lepton.n != MISSED:
                fly(packet, packet.flown)
                aim(packet, scattered)
                packet.scatterings += 1
                counts[SCATTERINGS] += 1
                if packets.is_traced:
                    _log(packets)
                if lepton.n:
                    _spawn(stream, packets, ladder, b, lepton)
                break
    return Reach(0, 0, -1)
