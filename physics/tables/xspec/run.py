"""Computes a grid of models in batches of photons, and keeps each model's running sums in the journal."""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from physics import ValidityWarning, __version__, collect_notes, transfer, units
from physics._calls.files import check_writable, written_whole
from physics._calls.validity import InterpolationWarning
from physics._transport import xspec
from physics._transport.transfer.forecast import LONG_SECONDS, in_words
from physics._transport.transfer.model import Model
from physics.tables.axes import Array
from physics.tables.reporting import Reporter
from physics.tables.storage.contents import size_text
from physics.tables.storage.journal import Journal, open_journal
from physics.tables.storage.space import check_room
from physics.tables.workers import Runner, open_runner
from physics.tables.xspec.grid import Grid, warnings_of_models

_LARGEST_BATCH = 100_000  # photons. It is what a kill can lose, and what a worker takes at a time
_BYTES_PER_VALUE, _BYTES_PER_MODEL = 20, 4000  # on disk, in the file and the journal together


class _Batch(NamedTuple):
    model: Model
    edges: tuple[Array, Array]
    photons: int
    seed: tuple[int, int]


def _follow(batch: _Batch) -> tuple[Array, list[str]]:
    """The photons that leave in each bin and their variance, and the library's notes."""
    with collect_notes() as notes:
        result = transfer.spectrum(*batch.model, *batch.edges, photons=batch.photons, seed=batch.seed)
    value, error = result.both_modes
    sums = np.array([batch.photons * value, (batch.photons * error) ** 2])
    return sums, [note for note in notes if getattr(note, "kind", "") != "long run"]


def _kept(journal: Journal, index: tuple[int, ...]) -> dict[str, Array]:
    """What is done of one model."""
    if str(index) in journal:
        return journal[str(index)]
    return {"sums": np.array(0.0), "batches": np.array(0), "notes": np.array([], dtype=str)}


def _seconds_on_tables(model: Model, photons: int) -> float:
    """By how much the first run at a field is slower than the next."""
    clock = [time.perf_counter()]
    for _ in range(2):
        transfer.duration(*model, photons=photons)
        clock.append(time.perf_counter())
    return max(-np.diff(clock, 2).item(), 0.0)


def _seconds(grid: Grid) -> float:
    """From trials at up to three depths, since the depth matters most."""
    parameters, depths = grid.layout.parameters, np.unique(grid.spread("tau"))
    tried = np.unique(depths[[0, depths.size // 2, -1]])
    with collect_notes():
        trials = [transfer.duration(*grid.model(tau=tau), photons=grid.photons) for tau in tried]
        on_tables = 0.0
        if "b" in parameters:  # the weakest has the most lines, and is the first to pass the limit on them
            fields = parameters["b"]
            on_tables = fields.size * _seconds_on_tables(grid.model(b=fields[0]), grid.photons)
    each = np.exp(np.interp(np.log(depths), np.log(tried), np.log(trials)))
    return on_tables + grid.size * float(each.mean())


@dataclass
class _Run(Reporter):
    grid: Grid
    progress: bool
    counted = "batches"

    @property
    def batches(self) -> int:
        """Of each model."""
        return -(-self.grid.photons // _LARGEST_BATCH)

    def check(self) -> None:
        grid = self.grid
        self.warn(warnings_of_models(grid), ValidityWarning)
        steps = xspec.coarse_steps(grid.layout, *map(grid.spread, ("b", "kT", "drift")))
        self.warn(steps, InterpolationWarning)

    def summary(self) -> str:
        grid, layout = self.grid, self.grid.layout
        sizes = " × ".join(f"{nodes.size:,} {name}" for name, nodes in layout.fitted.items())
        low, high = layout.omega_edges[[0, -1]] * units.MC2_KEV
        return (
            f"{layout.name}: {sizes} × {layout.omega_edges.size - 1:,} energies from {low:,.5g} to "
            f"{high:,.5g} keV; {grid.size:,} models of {grid.photons:,} photons, "
            f"{size_text(4 * layout.size)}"
        )

    def forecast(self) -> tuple[str, bool]:
        """A sentence on the time, and whether it is long."""
        seconds = _seconds(self.grid)
        text = f"On this machine the whole grid takes roughly {in_words(seconds)}."
        is_long = seconds > LONG_SECONDS
        return text + " --scheduler shares it among the workers of a Dask cluster." * is_long, is_long

    def _missing(self, journal: Journal) -> Iterator[tuple[tuple[int, ...], _Batch]]:
        """All models draw the same random numbers, so none depends on which others the grid has."""
        grid, layout = self.grid, self.grid.layout
        for index in np.ndindex(layout.shape):
            with collect_notes():
                model = grid.model(**grid.at(index))
            for batch in range(int(_kept(journal, index)["batches"]), self.batches):
                photons = (grid.photons + batch) // self.batches
                yield (
                    index,
                    _Batch(model, (layout.omega_edges, layout.cos_edges), photons, (grid.seed, batch)),
                )

    def fill(self, runner: Runner, journal: Journal) -> None:
        """The runner gives the batches in order, so the sums are the same wherever a run was broken."""
        total, done = self.grid.size * self.batches, 0
        for index in np.ndindex(self.grid.layout.shape):
            kept = _kept(journal, index)
            done += int(kept["batches"])
            self.warn(kept["notes"].tolist(), ValidityWarning)
        if done:
            self.say(f"Resuming: {done:,} of {total:,} batches are done.")
        with self.bar("computing", total, initial=done) as bar:
            for index, (sums, notes) in runner(_follow, self._missing(journal)):
                kept = _kept(journal, index)
                journal[str(index)] = {
                    "sums": kept["sums"] + sums,
                    "batches": kept["batches"] + 1,
                    "notes": np.array([*kept["notes"], *notes], dtype=str),
                }
                self.warn(notes, ValidityWarning)
                bar.update()

    def rows(self, journal: Journal) -> tuple[Array, str]:
        """The table's spectra, and a sentence on their noise."""
        layout, photons = self.grid.layout, self.grid.photons
        rows, noise = np.empty(layout.rows_shape, np.float32), 0.0
        for index in np.ndindex(layout.shape):
            counts, variances = _kept(journal, index)["sums"]
            rows[index] = xspec.rows_of(counts / photons, layout.cos_edges)
            if (is_lit := counts > 0).any():
                noise = max(noise, np.median(np.sqrt(variances[is_lit]) / counts[is_lit]))
        text = f"In the noisiest model the median bin has an error of {noise:.1%}."
        return rows, f"{text} Of all bins, {np.mean(rows == 0):.1%} are empty."


def describe(grid: Grid) -> Iterator[str]:
    """Checks a grid, and says how large it is. Then, after the trials, it says how long it takes."""
    run = _Run(grid, progress=False)
    run.check()
    yield run.summary()
    yield run.forecast()[0]


def write(path: str, grid: Grid, *, overwrite: bool, scheduler: str | None, progress: bool) -> None:
    target, run = Path(path).expanduser(), _Run(grid, progress)
    check_writable(target, overwrite, "table.fits")
    partial = target.with_name(target.name + ".partial")
    check_room(target, _BYTES_PER_VALUE * grid.layout.size + _BYTES_PER_MODEL * grid.size, partial)
    run.check()
    run.say(run.summary())
    forecast, is_long = run.forecast()
    if progress or is_long:
        print(forecast, file=sys.stderr)
    with open_runner(scheduler) as runner, open_journal(partial, grid.fingerprint(), overwrite) as journal:
        run.fill(runner, journal)
        rows, noise = run.rows(journal)
        run.say(noise)
        shared = grid.fixed | {"photons": grid.photons, "seed": grid.seed}
        history = [f"{name} = {value}" for name, value in shared.items()]
        history += [noise, *(text for text, _ in run.warnings.values())]
        with written_whole(target, overwrite) as scratch:
            xspec.save(scratch, grid.layout, rows, history, __version__)
