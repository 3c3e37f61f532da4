"""Takes a block of source photons through the kernel, a few milliseconds at a time."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

import numpy as np

from physics._calls.arguments import Array
from physics._calls.validity import WorkLimitError
from physics._processes.averages.maxwellian import PhotonsInPlasma
from physics._processes.leptons import rest_energy
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT, decay_rates
from physics._transport import ceilings
from physics._transport.transfer import sources
from physics._transport.transfer.atlas import keep_atlas, kept_atlas
from physics._transport.transfer.model import Model
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.maths.random_draws import Stream
from physics.kernels.transport.decay import RUNG
from physics.kernels.transport.flights import PACKET
from physics.kernels.transport.interactions import Plasma, harmonics_met, makes_pairs
from physics.kernels.transport.walk import LOGGED, SCATTERINGS, WAITING, Packets, walk

_TAIL = 25.0  # (E − 1)/kT of the fastest lepton. Even a line far above its wings gains nothing from the rest
_LEVELS_AT_ONCE = 16
_RANGES = 60  # of k⊥ in an atlas, roughly. Each takes about as many trials as the square of its lines
_MICROSECONDS = 50_000  # of one call of the kernel, if every step were the costliest. Most take a tenth


class _Amplitudes(NamedTuple):
    """What the kernel needs, up to some line."""

    levels: int
    widths: Array
    beta: float
    steps: int
    table_seconds: float  # roughly, for a whole atlas


def _plasma(model: Model) -> Plasma:
    one, rapidity = np.ones(1), math.asinh(model.thermal.drift)
    points = PhotonsInPlasma(model.b, model.thermal.kT * one, one, one, rapidity * one, one, False)
    fastest, opacity = points.rapidity_at(0, _TAIL)[0], 3 / (16 * LANES * points.norm()[0])  # see `scatter`
    return Plasma(model.thermal.kT, math.exp(rapidity), float(fastest), float(opacity), model.thermal.charge)


def _levels_for(highest_line: float) -> int:
    if highest_line >= OPEN_LIMIT + 1:
        raise WorkLimitError(
            f"A photon in this plasma needs {highest_line:.0f} open Landau levels, and the limit is "
            f"{OPEN_LIMIT}. A larger b needs fewer, as do a softer source, a lower kT and a slower drift.",
            int(highest_line),
            OPEN_LIMIT,
            np.array(False),
        )
    return min(_LEVELS_AT_ONCE * (int(highest_line) // _LEVELS_AT_ONCE + 1), OPEN_LIMIT + 1)


class Medium:
    """What all the walks of one call share."""

    def __init__(self, model: Model, is_traced: bool) -> None:
        self.model, self.is_traced, self.plasma = model, is_traced, _plasma(model)
        self.field, self.atlas = ceilings.Field(model.b, np.zeros(1)), kept_atlas(model.b)
        self.energies = sources.Energies(model.source.spectrum, is_weighted=not is_traced)
        self.amplitudes = cache(self._amplitudes)

    def _amplitudes(self, levels: int) -> _Amplitudes:
        b = self.model.b
        room = ceilings.room_for(b, levels - 1, min(float(rest_energy(b, levels)) - 1, LOWEST_PAIR_THRESHOLD))
        steps = math.ceil(_MICROSECONDS / room.microseconds)
        seconds = 1e-6 * _RANGES * levels**2 * room.microseconds
        return _Amplitudes(levels, decay_rates(ceilings.OPTIONS, b, room.damped), room.beta, steps, seconds)


@contextmanager
def medium_of(model: Model, is_traced: bool = False) -> Iterator[Medium]:
    """At its end, work that other threads have begun on the atlas stops."""
    medium = Medium(model, is_traced)
    try:
        yield medium
    finally:
        medium.field.stop[0] = 1
        keep_atlas(model.b, medium.atlas)


def _with_room(records: Array, used: int, spare: int) -> Array:
    if used + spare <= records.size:
        return records
    larger = np.empty(2 * (used + spare), PACKET)
    larger.view(np.int64)[: records.nbytes // 8] = records.view(np.int64)  # far quicker than by fields
    return larger


class Walk:
    """So many source photons and their families. The outcome depends on the stream, and on no pause."""

    def __init__(self, medium: Medium, stream: Stream, count: int) -> None:
        self._medium, self._stream, model = medium, stream, medium.model
        has_azimuth = medium.is_traced or math.isfinite(model.walls.radius)
        self.born, self.weights = sources.emit(
            model.source, medium.energies, model.walls, has_azimuth, stream, count
        )
        plus, minus = self.born["plus"], self.born["minus"]
        lines = harmonics_met(model.b, medium.plasma, plus, minus)[1]
        self.levels = _levels_for(lines.max(initial=0, where=~makes_pairs(plus, minus)))
        stack, log = _with_room(self.born, count, 1), np.empty(2 * count, PACKET)
        self._packets = Packets(stack, log, np.array([count, 0, 0, 0]), np.zeros(1), medium.is_traced)

    @property
    def is_done(self) -> bool:
        return not self._packets.counts[WAITING]

    @property
    def log(self) -> Array:
        return self._packets.log[: self._packets.counts[LOGGED]]

    @property
    def overshoot(self) -> float:
        return self._packets.overshoot[0]

    @property
    def scatterings(self) -> int:
        return int(self._packets.counts[SCATTERINGS])

    @property
    def in_flight(self) -> np.void:
        return self._packets.stack[self._packets.counts[WAITING] - 1]

    @property
    def families_done(self) -> int:
        return self.born.size - (0 if self.is_done else 1 + int(self.in_flight["family"]))

    def advance(self, is_idle: bool = False) -> float:
        """Returns the processor's seconds that it spent on the atlas. An idle call only loads the kernel."""
        medium, (stack, log, counts, overshoot, is_traced) = self._medium, self._packets
        levels, widths, beta, steps, _ = medium.amplitudes(self.levels)
        stack, log = _with_room(stack, counts[WAITING], levels), _with_room(log, counts[LOGGED], levels)
        self._packets = Packets(stack, log, counts, overshoot, is_traced)
        amplitudes = ceilings.settings_for(medium.field), widths, beta, np.zeros(levels, RUNG)
        surroundings = medium.atlas.atlas, medium.plasma, medium.model.walls
        reach = walk(*amplitudes, *surroundings, self._stream, self._packets, 0 if is_idle else steps)
        start = time.thread_time()
        self.levels = max(levels, _levels_for(reach.last))
        if self.levels == levels:  # otherwise the run may first want to say how long that takes
            medium.atlas.cover(medium.field, reach)
        return time.thread_time() - start
