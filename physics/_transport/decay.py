"""Synchrotron emission, one photon or down to the lowest level: the checks, and the tables of ceilings."""

from functools import partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.memory import Store
from physics._calls.validity import check_field
from physics._processes import beyond as past_the_limit
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._transport.draws import BATCH, LEPTON_FIELDS, PHOTON_FIELDS, Batch, Columns, Draw
from physics._transport.grouping import changes, over_runs, run_numbers, runs, sorted_by
from physics._transport.particles import (
    Leptons,
    Photons,
    lepton_arguments,
    lepton_fields,
    lepton_records,
    photon_fields,
)
from physics.kernels.maths.laguerre_contour import LONGEST_RECURRENCE
from physics.kernels.transport import decay as kernels
from physics.kernels.transport.decay import RUNG, Emitted
from physics.kernels.transport.states import LEPTON, PHOTON
from physics.particles import Electron, Positron

_ladders = Store(most=256, most_bytes=32 * 10**6)

_WORTH_A_LADDER = 256  # emissions in one field. Fewer fill their own, as they need it
_COMB, _COMB_STEP = 0.3, 3e-3  # microseconds: a constant, and those for each level
_COMBS_OF_A_RUNG = 50
_NODES = np.linspace(0, 1, 17)


def decay(b: Any, lepton: Any, beyond: Any, size: Any, seed: Any) -> tuple[Photons, Leptons]:
    draw = _draw(b, lepton, size, seed)
    draw.check(partial(_check, lepton, past_the_limit.is_allowed(beyond), False))
    photons, leptons = draw.collect(lambda batch: _emit(batch, lepton.charge, False)[:2])
    return Photons.unchecked(**photons), Leptons.unchecked(**leptons, charge=lepton.charge)


def cascade(b: Any, lepton: Any, beyond: Any, size: Any, seed: Any) -> tuple[Photons, Leptons, Array]:
    draw, may_pass = _draw(b, lepton, size, seed, {"parent": np.int64}), past_the_limit.is_allowed(beyond)
    sums: list[tuple[float, int, float]] = []

    def check_and_count(columns: Columns) -> None:
        _check(lepton, may_pass, True, columns)
        lengths = _cascade_length(columns["b"], columns["n"])
        sums.append((lengths.sum(), lengths.size, lengths.max()))

    draw.check(check_and_count)
    rows, points, longest = np.reshape(sums, (-1, 3)).T
    draw.check_memory(rows.sum() / max(points.sum(), 1))
    events = max(int(BATCH / longest.max(initial=1)), 1)
    photons, leptons, rest = draw.collect(lambda batch: _emit(batch, lepton.charge, True), events)
    rest["parent"].flags.writeable = False
    return Photons.unchecked(**photons), Leptons.unchecked(**leptons, charge=lepton.charge), rest["parent"]


def _draw(b: Any, lepton: Any, size: Any, seed: Any, *more: dict[str, Any]) -> Draw:
    check.instance("lepton", lepton, Electron, Positron, Leptons)
    arguments = {"b": check.field("b", b), **lepton_arguments(lepton)}
    return Draw(size, seed, arguments, PHOTON_FIELDS, LEPTON_FIELDS, *more)


def _check(lepton: Any, may_pass: bool, is_cascade: bool, columns: Columns) -> None:
    b, n = columns["b"], columns["n"]
    if not (is_cascade or n.all()):
        raise ValueError(
            "n = 0: a lepton on the lowest level cannot decay. Pick the others, as leptons[n > 0]."
        )
    lowest = np.minimum(n, ONE_VERTEX_LIMIT + 1) if is_cascade else n
    spin = None if isinstance(lepton, Leptons) else lepton.spin  # `Leptons` must have one to go in again
    if past_the_limit.check_levels(may_pass, b, n, lowest, "Landau levels", spin=spin).any():
        past_the_limit.warn_of("the events are", past_the_limit.EMISSION_ERROR)
    worst = np.argmax(b * np.cbrt(n))
    check_field(b[worst], int(n[worst]))
    check_field(b)


def _cascade_length(b: Array, n: Array) -> Array:
    """The mean number of emissions, roughly: the integral of 1 over the mean harmonic.

    That is 1 for a slow lepton and grows as γ³, until each photon takes a good part of the energy.
    """
    is_new = changes(b, n)
    fields, logarithm = b[is_new, None], np.log1p(n[is_new, None])
    levels = np.exp(logarithm * _NODES)
    harmonic = 1 + 1 / (1 / (0.46 * rest_energy(fields, levels) ** 3 - 0.459) + 1 / (0.9 * levels))
    lengths = np.trapezoid(logarithm * levels / harmonic, _NODES)
    return np.clip(lengths, np.minimum(n[is_new], 1), n[is_new])[run_numbers(is_new)]


def _comb_cost(n: Any) -> Any:
    return _COMB + _COMB_STEP * np.minimum(n, LONGEST_RECURRENCE) * (n <= ONE_VERTEX_LIMIT)


def _ladder(b: float, levels: Array, size: int) -> Array:
    """With these levels filled. Callers must not change it."""
    kept = _ladders.get(b, np.zeros(0, RUNG))
    if len(kept) < size or not kept["b"][levels].all():
        ladder = np.zeros(max(size, len(kept)), RUNG)
        ladder[: len(kept)] = kept
        missing = levels[ladder["b"][levels] == 0]
        parts = threads.chunks(_COMBS_OF_A_RUNG * _comb_cost(missing), missing.size)
        with threads.preparing():
            threads.run(lambda part: kernels.fill_ladder(ladder, b, missing[part]), parts)
        _ladders.keep(b, kept := ladder)
    return kept[:size]


def _emit(batch: Batch, charge: int, is_cascade: bool) -> list[Columns]:
    b, n = batch.columns["b"], batch.columns["n"]
    leptons = lepton_records(n, batch.columns["spin"], batch.columns["pz"], charge)
    order, exact = sorted_by(b, n), np.minimum(n, ONE_VERTEX_LIMIT)
    lengths, size = np.ones(batch.size), int(exact.max()) + 1
    if is_cascade:
        lengths[order] = _cascade_length(b[order], n[order])
    costs = np.maximum(lengths, 1) * _comb_cost(exact if is_cascade else n)

    def work(shared: Array | None, rows: Array, overshoot: Array) -> list[Emitted]:
        ladder = np.zeros(exact[rows].max() + 1, RUNG) if shared is None else shared
        stream, left, room, parts = batch.stream(rows), leptons[rows], int(lengths[rows].sum()) + 1, []
        while rows.size:
            out = Emitted(np.empty(room, np.int64), np.empty(room, PHOTON), np.empty(room, LEPTON))
            done, count = kernels.emissions(stream, ladder, b[rows], left, is_cascade, out, overshoot)
            parts.append(Emitted(rows[out.parents[:count]], out.photons[:count], out.leptons[:count]))
            rows, left = rows[done:], left[done:]
        return parts

    def in_one_field(rows: Array) -> list[list[Emitted]]:
        levels = np.arange(1, exact[rows].max() + 1) if is_cascade else np.unique(n[rows][n[rows] < size])
        return batch.run(partial(work, _ladder(float(b[rows[0]]), levels, size)), rows, costs[rows])

    def in_many_fields(rows: Array) -> list[list[Emitted]]:
        combs = 1 + np.minimum(exact[rows], _COMBS_OF_A_RUNG) * (is_cascade | changes(b[rows], n[rows]))
        return batch.run(partial(work, None), rows, combs * costs[rows])

    least = max(_WORTH_A_LADDER, size if is_cascade else 0)
    has_ladder = over_runs(np.add, lengths[order], changes(b[order])) >= least
    tasks = [partial(in_one_field, rows) for rows in runs(order[has_ladder], b)]
    tasks += [] if has_ladder.all() else [partial(in_many_fields, order[~has_ladder])]
    found = [part for task in threads.run(lambda task: task(), tasks) for chunk in task for part in chunk]
    parents, photons, after = map(np.concatenate, zip(*found, strict=True))
    by_parent = np.argsort(parents, kind="stable")
    return [
        photon_fields(photons[by_parent]),
        lepton_fields(after[by_parent], charge),
        {"parent": batch.start + parents[by_parent]},
    ]
