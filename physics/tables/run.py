"""The stages of making a table, with their progress and warnings."""

import math
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from tqdm import tqdm

from physics import ValidityWarning
from physics.tables import refining
from physics.tables.axes import Array
from physics.tables.checking import InterpolationWarning, checked, grid_warnings
from physics.tables.computing import compute, points_per_box
from physics.tables.contents import Contents, summary
from physics.tables.journal import Journal
from physics.tables.request import Box, Request
from physics.tables.workers import Runner


@dataclass
class Run:
    """A request on its way, with the warnings that it has raised."""

    request: Request
    progress: bool
    axis: refining.Axis | None = None
    warnings: dict[str, str] = field(default_factory=dict)

    def check(self, check_size: Callable[[Request], None]) -> None:
        check_size(self.request)
        self.request, notes = checked(self.request)
        self.say(self.summary())
        check_size(self.request)
        self.warn(notes, ValidityWarning)
        self.warn(grid_warnings(self.request), InterpolationWarning)

    def refine(
        self,
        runner: Runner,
        kept: Journal | dict[str, dict[str, Array]],
        check_size: Callable[[Request], None],
    ) -> None:
        """Measure and subdivide the energy axis in rounds, keeping each."""
        request, tolerance = self.request, self.request.refine
        if tolerance is None:
            return
        axis = refining.Axis(**kept["axis"]) if "axis" in kept else refining.seeded(request)
        while axis.unmeasured.size:
            check_size(request.with_axes(**{request.process.energy_axis: axis.nodes}))
            errors = axis.errors.copy()
            with self.bar(
                f"refining {axis.nodes.size:,} nodes", refining.probe_count(request, axis), False
            ) as bar:
                for (intervals, count), measured in runner(refining.measure, refining.probes(request, axis)):
                    errors[intervals] = np.maximum(errors[intervals], measured)
                    bar.update(count)
            axis = refining.subdivided(axis._replace(errors=errors), tolerance)
            kept["axis"] = axis._asdict()
        self.axis, self.request = axis, request.with_axes(**{request.process.energy_axis: axis.nodes})
        self.say(f"Refined to an interpolation error of {axis.worst_error:.2g}. {self.summary()}")
        check_size(self.request)
        if axis.worst_error > tolerance:
            where = f"{request.process.energy_axis} = {axis.nodes[np.nanargmax(axis.errors)]:.9g}"
            message = f"The values jump near {where}: the interpolation error is {axis.worst_error:.2g}."
            self.warn([message], InterpolationWarning)

    def fill(self, runner: Runner, journal: Journal) -> None:
        """Compute the boxes that the journal lacks."""
        request, total = self.request, math.prod(self.request.shape)
        done = 0
        for index, box in enumerate(self.boxes()):
            if f"box {index}" in journal:
                done += math.prod(request.part(box).shape)
                self.warn(journal[f"box {index}"]["notes"].tolist(), ValidityWarning)
        if done:
            self.say(f"Resuming: {done:,} of {total:,} points are done.")
        missing = ((i, request.part(box)) for i, box in enumerate(self.boxes()) if f"box {i}" not in journal)
        with self.bar("computing", total, initial=done) as bar:
            for index, (arrays, notes) in runner(compute, missing):
                journal[f"box {index}"] = arrays | {"notes": np.array(notes, dtype=str)}
                self.warn(notes, ValidityWarning)
                bar.update(math.prod(arrays[request.process.variable].shape[: len(request.grid)]))

    def boxes(self) -> Iterator[Box]:
        return self.request.boxes(points_per_box(self.request))

    def contents(self, command: str) -> Contents:
        return Contents(self.request, self.axis, command, list(self.warnings.values()))

    def summary(self) -> str:
        return summary(self.request) + (" before refinement" if self.request.refine and not self.axis else "")

    def say(self, text: str) -> None:
        if self.progress:
            print(text, file=sys.stderr)

    def bar(self, title: str, total: int, leave: bool = True, initial: int = 0) -> tqdm:
        # A log file gets a line now and then, not ten a second.
        interval = 0.1 if sys.stderr.isatty() else 10
        layout = "{l_bar}{bar}| {n_fmt}/{total_fmt} points, {elapsed} gone, {remaining} left"
        look = {
            "desc": title,
            "leave": leave,
            "mininterval": interval,
            "bar_format": layout,
            "smoothing": 0.05,
        }
        return tqdm(total=total, initial=initial, disable=not self.progress, **look)

    def warn(self, messages: Iterable[str], category: type[Warning]) -> None:
        """Warn once of each kind: messages that differ only in their numbers are of one kind."""
        for message in messages:
            if (kind := re.sub(r"\d[\d.,e+-]*", "", message)) not in self.warnings:
                self.warnings[kind] = message
                warnings.warn(message, category, stacklevel=4)
