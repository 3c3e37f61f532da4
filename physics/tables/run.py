"""The stages of making a table, with their progress and warnings."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from physics import ValidityWarning
from physics._calls.validity import InterpolationWarning
from physics.tables import refining
from physics.tables.axes import Array
from physics.tables.checking import checked, grid_warnings, sampled_curves
from physics.tables.computing import compute, points_per_box
from physics.tables.reporting import Reporter, errors_in
from physics.tables.request import FIRST_COSINES, Bins, Box, Request
from physics.tables.sampling import PROMISED_ERROR, angles, momenta, outcomes
from physics.tables.storage.contents import Contents, summary
from physics.tables.storage.journal import Journal
from physics.tables.workers import Runner, Task

Progress = Journal | dict[str, dict[str, Array]]
"""Where a stage keeps what it has done: on disk, so that a run can resume, or else in memory."""

_MOST_CURVES_SAMPLED = 8  # to check a given axis of momenta, which costs as much as choosing one


@dataclass
class Run(Reporter):
    """A request on its way, with the warnings that it has raised."""

    request: Request
    progress: bool
    axis: refining.RefinedAxis | None = None

    def check(self, check_size: Callable[[Request], None]) -> None:
        check_size(self.request)
        self.request, notes = checked(self.request)
        self.say(self.summary())
        check_size(self.request)
        self.warn(notes, ValidityWarning)
        self.warn(grid_warnings(self.request), InterpolationWarning)

    def refine(self, runner: Runner, kept: Progress, check_size: Callable[[Request], None]) -> None:
        """Measure and subdivide the energy axis in rounds, keeping each."""
        request, tolerance = self.request, self.request.refine
        if tolerance is None:
            return
        axis = refining.RefinedAxis(**kept["axis"]) if "axis" in kept else refining.seeded(request)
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
        refined = request.with_axes(**{request.process.energy_axis: axis.nodes})
        self.axis, self.request = axis, outcomes.with_needed_bins(refined)
        self.say(f"Refined to an interpolation error of {axis.worst_error:.2g}. {self.summary()}")
        check_size(self.request)
        if axis.worst_error > tolerance:
            where = f"{request.process.energy_axis} = {axis.nodes[np.nanargmax(axis.errors)]:.9g}"
            message = f"The values jump near {where}: the interpolation error is {axis.worst_error:.2g}."
            self.warn([message], InterpolationWarning)

    def follow_distribution(
        self, runner: Runner, kept: Progress, check_size: Callable[[Request], None]
    ) -> None:
        """Choose the axis of a cdf, or measure how well the one that was asked for samples."""
        request, name = self.request, self.request.open_axis
        if request.cdf and name:
            start = replace(request, cdf=Bins(FIRST_COSINES))
            cosines = self._union(runner, kept, angles.needed_cosines, start, points_per_box(start))
            cosines = angles.with_bin_count(cosines, request.cdf.wanted) if request.cdf.wanted else cosines
            self.request = replace(request, cdf=Bins(cosines), open_axis=None)
        elif name:
            nodes = self._union(runner, kept, momenta.needed_momenta, request, 1)
            self.request = replace(request.with_axes(**{name: nodes}), open_axis=None)
        if name:
            self.say(f"Chose the nodes of {name}. {self.summary()}")
            check_size(self.request)
        if request.cdf and (request.cdf.wanted or not name):
            parts = [self.request.part(box) for box in self.boxes()]
            error, way_out = self._worst(runner, angles.error_of_cosines, parts), "cdf=True, or --cdf alone"
        elif (axis := request.process.sampled_axis) and not name and request.grid[axis].size > 1:
            parts = list(sampled_curves(request, [axis], _MOST_CURVES_SAMPLED))
            error, way_out = self._worst(runner, momenta.error_of_momenta, parts), f"leave {axis} out"
        else:
            return
        if error > PROMISED_ERROR:
            message = (
                "The nodes of the cdf do not follow the distribution: a sampled mean or spread is off by "
                f"{error:.1%} or more. Let the table choose them: {way_out}."
            )
            self.warn([message], InterpolationWarning)

    def _union(self, runner: Runner, kept: Progress, task: Task, request: Request, most_points: int) -> Array:
        """Of the nodes that each box needs. It is kept as it grows."""
        nodes, done = np.empty(0), 0
        if "nodes" in kept:
            nodes, done = kept["nodes"]["nodes"], int(kept["nodes"]["boxes"])
        initial = sum(math.prod(request.part(box).shape) for box in islice(request.boxes(most_points), done))
        parts = map(request.part, islice(request.boxes(most_points), done, None))
        with self.bar(f"choosing {request.open_axis}", math.prod(request.shape), False, initial) as bar:
            for count, needed in runner(task, ((math.prod(part.shape), part) for part in parts)):
                nodes, done = np.union1d(nodes, needed), done + 1
                kept["nodes"] = {"nodes": nodes, "boxes": np.array(done)}
                bar.update(count)
        return nodes

    def _worst(self, runner: Runner, task: Task, parts: list[Request]) -> float:
        worst = 0.0
        with self.bar("checking the cdf", sum(math.prod(part.shape) for part in parts), False) as bar:
            for count, error in runner(task, ((math.prod(part.shape), part) for part in parts)):
                worst = max(worst, error)
                bar.update(count)
        return worst

    def fill(self, runner: Runner, journal: Journal) -> None:
        """Compute the boxes that the journal lacks."""
        request, total = self.request, math.prod(self.request.shape)
        done = 0
        for index, box in enumerate(self.boxes()):
            if f"box {index}" in journal:
                done += math.prod(request.part(box).shape)
                arrays = journal[f"box {index}"]
                self.review(box, arrays, arrays["notes"].tolist(), arrays["errors"].tolist())
        if done:
            self.say(f"Resuming: {done:,} of {total:,} points are done.")
        missing = (
            ((i, box), request.part(box)) for i, box in enumerate(self.boxes()) if f"box {i}" not in journal
        )
        with self.bar("computing", total, initial=done) as bar:
            for (index, box), (arrays, notes) in runner(compute, missing):
                journal[f"box {index}"] = arrays | {
                    "notes": np.array(notes, dtype=str),
                    "errors": np.array(errors_in(notes)),
                }
                self.review(box, arrays, notes)
                bar.update(math.prod(request.part(box).shape))

    def review(
        self, box: Box, arrays: dict[str, Array], notes: list[str], errors: Sequence[float] = ()
    ) -> None:
        """Pass on the library's notes on a box, and say if one of its points lies on a pole."""
        self.warn(notes, ValidityWarning, errors)
        part, name = self.request.part(box), self.request.process.variable
        # An energy or a density is inf wherever there is none.
        if name not in ("energy", "density") and (poles := np.argwhere(np.isinf(arrays[name]))).size:
            where = part.place(poles[0, : len(part.grid)])
            self.warn([f"The {name} is infinite at {where}: move that node."], InterpolationWarning)

    def boxes(self) -> Iterator[Box]:
        return self.request.boxes(points_per_box(self.request))

    def contents(self, command: str) -> Contents:
        return Contents(self.request, self.axis, command, [text for text, _ in self.warnings.values()])

    def summary(self) -> str:
        request = self.request
        will_grow = (request.refine and not self.axis) or (
            request.open_axis and not (request.cdf and request.cdf.wanted)
        )
        return summary(request) + (" before refinement" if will_grow else "")
