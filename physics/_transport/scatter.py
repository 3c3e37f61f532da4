"""Compton scattering on a lepton or a thermal plasma: the checks, and which events share a table."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._processes.averages.maxwellian import PhotonsInPlasma, in_plasma_frame, tail_of
from physics._processes.leptons import ROUNDED_UP, sine
from physics._processes.two_vertex.compton import check_work
from physics._transport import ceilings
from physics._transport.ceilings import OPTIONS, Field, Room
from physics._transport.draws import LEPTON_FIELDS, PHOTON_FIELDS, Batch, Columns, Draw
from physics._transport.grouping import changes, over_runs, run_numbers, runs, sorted_by
from physics._transport.particles import Leptons, Photons, lepton_fields, photon_arguments, photon_fields
from physics.kernels.feynman.propagator import Settings
from physics.kernels.transport import targets
from physics.kernels.transport.scatter import MISSED
from physics.kernels.transport.states import LEPTON, PHOTON
from physics.kernels.transport.targets import MOST_TRIALS, Ceilings, Encounter, Scattered
from physics.particles import Electron, Positron, Thermal

_WORTH_A_SEGMENT = 16  # different photons on leptons. Fewer find their own ceilings
_FIRST_ATTEMPT = 0.95  # its usual share of the time of those events
_TRIALS = 3  # of an event, roughly
_PATIENCE_ON_A_LEPTON, _PATIENCE_IN_A_PLASMA = 30, 500  # trials from a shared table, before it is left


class _Seen(NamedTuple):
    """The photons, as their leptons or plasmas see them."""

    rapidity: Array  # of that frame
    plus: Array
    minus: Array
    k_perp: Array
    fastest: Array  # the largest rapidity in a plasma that counts
    least_x: Array  # (s − 1)/2b, over those rapidities
    most_x: Array


def scatter(b: Any, target: Any, photon: Any, size: Any, seed: Any) -> tuple[Photons, Leptons, Leptons]:
    arguments = {"b": check.field("b", b), **_target_arguments(target), **photon_arguments(photon)}
    draw, stop = Draw(size, seed, arguments, PHOTON_FIELDS, LEPTON_FIELDS, LEPTON_FIELDS), np.zeros(1)
    draw.check(_check)
    try:
        photons, *leptons = draw.collect(lambda batch: _Scatterings(batch, target.charge, stop).drawn())
    finally:
        stop[0] = 1
    after, before = (Leptons.unchecked(**each, charge=target.charge) for each in leptons)
    return Photons.unchecked(**photons), after, before


def check_lowest(thermal: Thermal) -> None:
    if thermal.levels != "lowest":
        raise ValueError(
            f"levels = {thermal.levels!r}: the target must be on level 0, so it must be 'lowest'."
        )


def _target_arguments(target: Any) -> dict[str, Any]:
    check.instance("target", target, Electron, Positron, Leptons, Thermal)
    if isinstance(target, Thermal):
        check_lowest(target)
        return {"kT": target.kT, "drift": target.drift}
    if np.any(target.n):
        raise ValueError(
            f"n = {np.max(target.n)}: the target must be on level 0. An excited lepton decays first."
        )
    return {"n": target.n, "spin": 0 if target.spin is None else target.spin, "pz": target.pz}


def _seen(columns: Columns) -> _Seen:
    b, omega, theta, is_plasma = columns["b"], columns["omega"], columns["theta"], "kT" in columns
    rapidity = np.arcsinh(columns["drift" if is_plasma else "pz"])
    plus, minus = in_plasma_frame(omega, theta, rapidity)
    points = PhotonsInPlasma(b, columns.get("kT", 0 * b), plus, minus, rapidity, omega, False)
    fastest = points.rapidity_at(0, tail_of(points, OPTIONS.rtol).lines) if is_plasma else 0 * b
    with np.errstate(divide="ignore"):
        softest = np.clip(0.5 * (np.log(plus) - np.log(minus)), -fastest, fastest)
    least = points.harmonic_at(0, softest) / ROUNDED_UP
    most = np.maximum(points.harmonic_at(0, fastest), points.harmonic_at(0, -fastest)) * ROUNDED_UP
    return _Seen(rapidity, plus, minus, omega * sine(theta), fastest, least, most)


def _check(columns: Columns) -> None:
    b, seen = columns["b"], _seen(columns)
    mode = "X" if np.all(columns["mode"] == MODES.index("X")) else None
    check_work(b.shape, OPTIONS, b, 0, seen.k_perp, np.floor(seen.most_x), None, mode)


def _each(work: Callable[[Array], None], groups: list[Array]) -> None:
    threads.run(work, groups, costs=[rows.size for rows in groups])


class _Scatterings:
    """Those of one batch. They are drawn in groups, each in one field and with one table or none.

    A table for a range of k⊥ can be far too high for a photon, as for the O mode across B on the first line.
    Such an event soon gives up, and is drawn anew from ceilings of its own. That biases nothing, since
    every trial is exact by itself.
    """

    def __init__(self, batch: Batch, charge: int, stop: Array) -> None:
        self._batch, self._charge, self._stop = batch, charge, stop
        self._b, self._is_plasma = batch.columns["b"], "kT" in batch.columns
        self._seen = seen = _seen(batch.columns)
        self._order = sorted_by(self._b, seen.k_perp, seen.most_x, batch.columns["mode"])
        self._k_low, self._k_high = ceilings.range_of(seen.k_perp)
        self._first, self._last = targets.segment_of(np.array([seen.least_x, seen.most_x])).astype(int)
        self._photons = table_of(self._encounters())
        self._out = Scattered(*(np.empty(batch.size, kind) for kind in (PHOTON, LEPTON, float)))

    def drawn(self) -> list[Columns]:
        """The photon and the lepton afterwards, and the target."""
        order, out, size = self._order, self._out, self._batch.size
        shared, stages = order[self._shares_a_table()], threads.Stages()
        out.leptons["n"] = MISSED
        with stages.take(_FIRST_ATTEMPT * shared.size / size):
            _each(self._from_shared_table, runs(shared, self._b, self._k_low))
        left = order[out.leptons["n"][order] == MISSED]
        with stages.take(1):
            if self._is_plasma:
                _each(self._from_own_table, runs(left, self._b, self._seen.k_perp))
            else:
                _each(self._without_table, runs(left, self._b))
        pz = np.sinh(self._seen.rapidity + out.rapidities) if self._is_plasma else self._batch.columns["pz"]
        target = {"n": np.zeros(size, int), "spin": np.full(size, self._charge), "pz": pz}
        return [photon_fields(out.photons), lepton_fields(out.leptons, self._charge), target]

    def _encounters(self) -> Encounter:
        columns, seen, order = self._batch.columns, self._seen, self._order
        is_new, widths = changes(self._b[order], seen.k_perp[order]), np.empty((2, order.size))
        different = order[is_new]
        found = ceilings.photon_widths(self._b[different], seen.k_perp[different])
        widths[:, order] = found[:, run_numbers(is_new)]
        return Encounter(
            seen.plus,
            seen.minus,
            pair_o=widths[0],
            pair_x=widths[1],
            mode=columns["mode"],
            phi=columns["phi"],
            boost=np.exp(seen.rapidity),
            kT=columns.get("kT", 0.0),
            fastest=seen.fastest,
        )

    def _shares_a_table(self) -> Array:
        """For the events in their order."""
        order, k_perp = self._order, self._seen.k_perp[self._order]
        is_first = changes(self._b[order], self._k_low[order])
        if self._is_plasma:
            return over_runs(np.add, changes(self._b[order], k_perp), is_first) > 1
        different = over_runs(np.add, changes(k_perp, self._seen.most_x[order]), is_first)
        first = over_runs(np.minimum, self._first[order], is_first)
        last = over_runs(np.maximum, self._last[order], is_first)
        return different >= _WORTH_A_SEGMENT * (last - first + 1)

    def _field_and_room(self, rows: Array) -> tuple[Field, Room]:
        b, highest = float(self._b[rows[0]]), max(int(self._last[rows].max()), 0)
        return Field(b, self._stop), ceilings.room_for(b, highest, self._seen.k_perp[rows[-1]])

    def _from_shared_table(self, rows: Array) -> None:
        patience = _PATIENCE_IN_A_PLASMA if self._is_plasma else _PATIENCE_ON_A_LEPTON
        self._from_table(rows, (self._k_low[rows[0]], self._k_high[rows[0]]), patience)

    def _from_own_table(self, rows: Array) -> None:
        self._from_table(rows, (self._seen.k_perp[rows[0]], self._seen.k_perp[rows[0]]), MOST_TRIALS)

    def _from_table(self, rows: Array, k_range: tuple[float, float], trials: int) -> None:
        field, room = self._field_and_room(rows)
        table = ceilings.table(field, k_range, self._first[rows].min(), self._last[rows].max())
        self._batch.run(partial(self._draw, field, room, table, trials), rows, _TRIALS * room.microseconds)

    def _without_table(self, rows: Array) -> None:
        """Every chunk finds its photons' ceilings anew, so it must be long enough to pay for them."""
        field, room = self._field_and_room(rows)
        repeats = rows.size // int(changes(self._seen.k_perp[rows], self._seen.most_x[rows]).sum())
        cost, multiple = room.microseconds * (_TRIALS + room.levels / repeats), min(repeats, 4 * room.levels)
        draw = partial(self._draw, field, room, ceilings.no_table(room.levels), MOST_TRIALS)
        self._batch.run(draw, rows, cost, multiple)

    def _draw(
        self, field: Field, room: Room, table: Ceilings, trials: int, rows: Array, overshoot: Array
    ) -> None:
        found = Scattered(*(np.empty(rows.size, each.dtype) for each in self._out))
        photons, is_last = self._photons[rows], trials == MOST_TRIALS

        def kernel(settings: Settings, widths: Array, beta: float) -> int:
            stream = self._batch.stream(rows, attempt=int(is_last))
            return targets.scatterings(
                settings, widths, beta, stream, table, self._charge, trials, photons, found, overshoot
            )

        ceilings.with_widths(field, room, kernel)
        if is_last and (is_missed := found.leptons["n"] == MISSED).any():
            omega = self._batch.columns["omega"][rows[np.argmax(is_missed)]]
            raise ValueError(
                f"omega = {omega:.4g} at b = {field.b:.4g}: the cross section is lost in rounding, so no "
                "event can be drawn."
            )
        for whole, part in zip(self._out, found, strict=True):
            whole[rows] = part
