"""One-photon pair creation: the checks, and an order in which equal photons share their work."""

from functools import partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._calls.validity import check_field, check_limits
from physics._processes import beyond as past_the_limit
from physics._processes import costs
from physics._processes.leptons import ONE_VERTEX_LIMIT, sine
from physics._processes.pairs import highest_pair_level
from physics._processes.photons import light_cone
from physics._transport.draws import LEPTON_FIELDS, Batch, Columns, Draw
from physics._transport.grouping import changes, run_numbers, sorted_by
from physics._transport.particles import HIGHEST_LEVEL, Leptons, lepton_fields, photon_arguments
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.kinematics import AT_THRESHOLD, mode_threshold
from physics.kernels.transport import pair as kernels
from physics.kernels.transport.states import LEPTON

_DRAW, _DRAW_BEYOND = 0.2, 1.0  # microseconds


def pair(b: Any, photon: Any, beyond: Any, size: Any, seed: Any) -> tuple[Leptons, Leptons]:
    draw = Draw(
        size, seed, {"b": check.field("b", b), **photon_arguments(photon)}, LEPTON_FIELDS, LEPTON_FIELDS
    )
    draw.check(partial(_check, past_the_limit.is_allowed(beyond)))
    electrons, positrons = draw.collect(_create)
    return Leptons.unchecked(**electrons, charge=-1), Leptons.unchecked(**positrons, charge=1)


def _check(may_pass: bool, columns: Columns) -> None:
    b, k_perp = columns["b"], columns["omega"] * sine(columns["theta"])
    is_x = columns["mode"] == MODES.index("X")
    thresholds = np.where(is_x, mode_threshold(b, True), mode_threshold(b, False))
    if (is_closed := k_perp <= thresholds * AT_THRESHOLD).any():
        first = np.argmax(is_closed)
        raise ValueError(
            f"ω sinθ = {k_perp[first]:.6g}: pair creation is closed. At b = {b[first]:.4g} "
            f"{'the X mode' if is_x[first] else 'it'} needs ω sinθ above {thresholds[first]:.6g}."
        )
    highest = highest_pair_level(b, k_perp)
    if past_the_limit.check_levels(may_pass, b, highest, highest, "open Landau levels").any():
        check_limits(highest.shape, (highest, HIGHEST_LEVEL, "open Landau levels"))
        past_the_limit.warn_of("the events are", past_the_limit.PAIR_ERROR)
    check_field(b)


def _create(batch: Batch) -> list[Columns]:
    b, omega, theta, mode = (batch.columns[name] for name in ("b", "omega", "theta", "mode"))
    k_perp = omega * sine(theta)
    plus, minus = light_cone(omega, theta)
    parents = table_of(kernels.Parent(b, k_perp, np.sqrt(plus / minus)))
    highest, out = highest_pair_level(b, k_perp), np.empty((2, batch.size), LEPTON)

    def exactly(rows: Array, _: Array) -> None:
        stream, size, modes = batch.stream(rows), int(highest[rows].max()) + 2, mode[rows]
        is_new, distances = changes(b[rows], k_perp[rows]), np.empty(rows.size, np.int64)
        starts = np.r_[np.flatnonzero(is_new), rows.size]
        kernels.distances(stream, size, parents[rows[is_new]], starts, modes, distances)
        order, found = sorted_by(run_numbers(is_new), distances), np.empty((2, rows.size), LEPTON)
        kernels.pairs(stream, size, parents[rows[order]], modes[order], distances[order], found)
        out[:, rows[order]] = found

    def quasi_classically(rows: Array, _: Array) -> None:
        found = np.empty((2, rows.size), LEPTON)
        kernels.pairs_beyond(batch.stream(rows), parents[rows], mode[rows], found)
        out[:, rows] = found

    order, stages = sorted_by(b, k_perp), threads.Stages()
    rows, past = order[highest[order] <= ONE_VERTEX_LIMIT], order[highest[order] > ONE_VERTEX_LIMIT]
    if rows.size:
        is_new, rates = changes(b[rows], k_perp[rows]), costs.pair_rate(highest[rows])
        # Every chunk sums the rates of its photons anew, eight at a time, so it must be long enough to pay.
        repeats = rows.size // np.count_nonzero(is_new)
        multiple = int(np.clip(8 * LANES * rates.max() / _DRAW, 1, LANES * repeats))
        with stages.take(rows.size / batch.size):
            batch.run(exactly, rows, _DRAW + LANES * rates / min(multiple, LANES * repeats), multiple)
    if past.size:
        with stages.take(1):
            batch.run(quasi_classically, past, _DRAW_BEYOND)
    return [lepton_fields(out[0], -1), lepton_fields(out[1], 1)]
