"""What a table is to hold: its grid, channels and options."""

import math
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, product
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from physics import MODES, SPINS
from physics.tables.axes import OUTCOME_AXES, Array, Quantity, is_angle, is_discrete, is_level, read_axis
from physics.tables.calls import Call
from physics.tables.processes import PROCESSES, Process

Box = tuple[slice, ...]

FIRST_COSINES = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 65))
"""The edges of 64 bins that are even in θ'. The default bins of a cdf are these, halved where needed."""
MOST_CDF_BINS = 4096  # that can be asked for
RESOLUTIONS = {"level": "n_", "spin": "spin_", "mode": "mode_"}


class Variable(NamedTuple):
    """A variable that spans the whole grid, and then its own `channels`."""

    channels: tuple[str, ...]
    quantity: Quantity


class Bins(NamedTuple):
    """Of a cdf: their edges, and how many there are to be if the request says so."""

    cosines: Array
    wanted: int | None = None


class Outcomes(NamedTuple):
    """Of a cdf of emission or pair creation: the bins of each axis that are asked for, and those needed."""

    wanted: int | None = None
    needed: tuple[int, int] = (1, 1)


@dataclass(frozen=True)
class Request:
    """A table, or a box of one. `level_count` is the length of an axis of outgoing levels.

    `open_axis` names the axis of a cdf that is yet to be chosen. Until then its nodes only stand in.
    """

    name: str
    grid: dict[str, Array]
    resolved: tuple[str, ...]
    options: dict[str, Any]
    lepton: str = "electron"
    cdf: Bins | None = None
    refine: float | None = None
    level_count: int = 1
    open_axis: str | None = None
    outcomes: Outcomes | None = None

    @property
    def process(self) -> Process:
        return PROCESSES[self.name]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(nodes.size for nodes in self.grid.values())

    @property
    def variables(self) -> dict[str, Variable]:
        process = self.process
        found = {
            name: Variable(process.modes + self.resolved, each) for name, each in process.results.items()
        }
        if self.name == "absorption-lines":
            found["line_energy"] = Variable((), Quantity("photon energy at the centre of the line", "m c^2"))
        if self.cdf:
            outgoing = [name for name in process.resolvable if name != "spin_final" or name in self.resolved]
            meaning = (
                f"cumulative probability over {', '.join(outgoing)} and cos_theta_final, the last fastest"
            )
            found["cdf"] = Variable(("mode", *outgoing, "cos_theta_final"), Quantity(meaning))
        if self.outcomes:
            spins = [name for name in self.resolved if not is_level(name)]
            channels = ("mode", *spins, *self._bin_counts)
            drawn = ", ".join(channels[1:] if "omega" in self.grid else channels)  # not a photon's own mode
            found["cdf"] = Variable(
                channels, Quantity(f"cumulative probability over {drawn}, the last fastest")
            )
            for axis in OUTCOME_AXES[self.name]:
                found[f"{axis}_from"] = Variable((f"{axis}_bin",), Quantity(f"least {axis} in the bin"))
                found[f"{axis}_to"] = Variable((f"{axis}_bin",), Quantity(f"{axis} below which the bin ends"))
        return found

    @property
    def _bin_counts(self) -> dict[str, int]:
        if self.outcomes is None:
            return {}
        axes = zip(OUTCOME_AXES[self.name], self.outcomes.needed, strict=True)
        return {f"{axis}_bin": self.outcomes.wanted or needed for axis, needed in axes}

    @property
    def dimensions(self) -> tuple[str, ...]:
        channels = [variable.channels for variable in self.variables.values()]
        ordered = channels if self.outcomes else [max(channels, key=len)]
        return tuple(dict.fromkeys(chain(self.grid, *ordered)))

    def nodes(self, name: str) -> Array:
        """The coordinate of a dimension."""
        if name in self.grid:
            return self.grid[name]
        if name == "cos_theta_final" and self.cdf:
            return self.cdf.cosines
        if name in self._bin_counts:
            return np.arange(self._bin_counts[name], dtype=np.int32)
        if is_level(name):
            return np.arange(self.level_count, dtype=np.int32)
        return np.array(SPINS, dtype=np.int32) if is_discrete(name) else np.array(MODES)

    def sizes(self, names: tuple[str, ...]) -> tuple[int, ...]:
        return tuple(self.nodes(name).size for name in names)

    def with_axes(self, **axes: Array) -> "Request":
        return replace(self, grid=self.grid | axes)

    def part(self, box: Box) -> "Request":
        return self.with_axes(
            **{name: self.grid[name][span] for name, span in zip(self.grid, box, strict=True)}
        )

    def place(self, indices: Iterable[int], leave_out: Container[str] = ()) -> str:
        """A point of the grid in words."""
        axes = zip(self.grid.items(), indices, strict=True)
        return ", ".join(
            f"{name} = {nodes[index]:g}" for (name, nodes), index in axes if name not in leave_out
        )

    def boxes(self, most_points: int) -> Iterator[Box]:
        """Boxes that tile the grid, in the order in which its points are stored."""
        spans = [
            [slice(i, min(i + each.step, each.stop)) for i in each] for each in self._starts(most_points)
        ]
        return product(*spans)

    def box_count(self, most_points: int) -> int:
        return math.prod(map(len, self._starts(most_points)))

    def _starts(self, most_points: int) -> list[range]:
        """Of the boxes, along each axis."""
        return [
            range(0, size, max(1, most_points // math.prod(self.shape[index + 1 :])))
            for index, size in enumerate(self.shape)
        ]

    def calls(self) -> Iterator[tuple[Array, Call]]:
        """For each state of the incoming leptons that exists: its points' flat indices, and the call."""
        indices = np.arange(math.prod(self.shape)).reshape(self.shape)
        choices: list[Any] = [
            range(nodes.size) if is_discrete(name) else [slice(None)] for name, nodes in self.grid.items()
        ]
        for choice in product(*choices):
            rows = indices[choice].ravel()
            at = {}
            for (name, nodes), index in zip(
                self.grid.items(), np.unravel_index(rows, self.shape), strict=True
            ):
                values = np.radians(nodes[index]) if is_angle(name) else nodes[index]
                at[name] = int(values[0]) if is_discrete(name) else values
            if self._exists(at):
                channels = self.process.modes + self.resolved
                yield rows, Call(at, self.options, channels, self.lepton, self.level_count)

    def _exists(self, at: dict[str, Any]) -> bool:
        """The lowest level has only one spin."""
        leptons = dict.fromkeys(("", "_1", "_2"), self.lepton) | {
            "_electron": "electron",
            "_positron": "positron",
        }
        return not any(
            at.get(f"n{suffix}", 0) == 0 and at.get(f"spin{suffix}") == (1 if lepton == "electron" else -1)
            for suffix, lepton in leptons.items()
        )


def make_request(name: str, arguments: dict[str, Any]) -> Request:
    """Read the keyword arguments of `table`. The library checks the values of the options later."""
    name = str(name).replace("_", "-")
    if name not in PROCESSES:
        raise ValueError(f"process = {name!r} must be one of {', '.join(PROCESSES)}")
    process, given = PROCESSES[name], {key: value for key, value in arguments.items() if value is not None}
    axes, allowed = process.required + process.optional, settings_of(name)
    if unknown := [key for key in given if key not in axes + allowed]:
        raise ValueError(f"{name} takes no {unknown[0]}. It takes {', '.join(axes + allowed)}")
    outcomes = _outcomes(given.pop("cdf", False)) if name in OUTCOME_AXES else None
    bins, open_axis = _cdf_bins(given.get("cdf", False))
    if process.sampled_axis and process.sampled_axis not in given:
        open_axis, given[process.sampled_axis] = process.sampled_axis, 0.0
    if missing := [key for key in process.required if key not in given]:
        raise ValueError(f"{name} needs a grid for {', '.join(missing)}")
    options = {key: given.get(key, default) for key, default in process.options.items()}
    if (lepton := given.get("lepton", "electron")) not in ("electron", "positron"):
        raise ValueError(f"lepton = {lepton!r} must be 'electron' or 'positron'")
    return Request(
        name,
        {axis: read_axis(axis, given[axis]) for axis in axes if axis in given},
        _resolved(process, given.get("resolve", ())),
        options,
        lepton,
        bins,
        _refinement(given.get("refine")),
        open_axis=open_axis,
        outcomes=outcomes,
    )


def settings_of(name: str) -> tuple[str, ...]:
    """The keyword arguments of a process besides its axes."""
    process = PROCESSES[name]
    offered = {
        "lepton": process.has_one_lepton,
        "resolve": bool(process.resolvable),
        "refine": process.kind.features is not None,
        "cdf": name in ("compton", *OUTCOME_AXES),
        **dict.fromkeys(process.options, True),
    }
    return tuple(key for key, is_offered in offered.items() if is_offered)


def resolutions_of(process: Process) -> list[str]:
    return [
        word for word, start in RESOLUTIONS.items() if any(n.startswith(start) for n in process.resolvable)
    ]


def _resolved(process: Process, resolve: Any) -> tuple[str, ...]:
    words = [word.strip() for word in resolve.split(",")] if isinstance(resolve, str) else resolve
    if not isinstance(words, list | tuple | set) or any(
        word not in resolutions_of(process) for word in words
    ):
        raise ValueError(f"resolve = {resolve!r} must be among {', '.join(resolutions_of(process))}")
    return tuple(
        name for name in process.resolvable if name.startswith(tuple(RESOLUTIONS[word] for word in words))
    )


def _outcomes(cdf: Any) -> Outcomes | None:
    if isinstance(cdf, bool | np.bool_):
        return Outcomes() if cdf else None
    if isinstance(cdf, Integral) and 2 <= int(cdf) <= MOST_CDF_BINS:
        return Outcomes(int(cdf))
    raise ValueError(
        f"cdf = {cdf!r} must be True, or a number of bins for each axis from 2 to {MOST_CDF_BINS}"
    )


def _cdf_bins(cdf: Any) -> tuple[Bins | None, str | None]:
    """The bins, and the name of their axis if it is yet to be chosen."""
    if isinstance(cdf, bool | np.bool_):
        return (Bins(FIRST_COSINES), "cos_theta_final") if cdf else (None, None)
    if isinstance(cdf, Integral) and 2 <= int(cdf) <= MOST_CDF_BINS:
        return Bins(np.linspace(-1, 1, int(cdf) + 1), int(cdf)), "cos_theta_final"
    allowed = f"True, a number of bins from 2 to {MOST_CDF_BINS}, or their edges from 0 to 180 degrees"
    try:
        cosines = np.unique(np.sin(np.radians(90 - read_axis("theta_final", cdf))))
    except ValueError as error:
        raise ValueError(f"cdf must be {allowed}: {error}") from None
    if (cosines[0], cosines[-1]) != (-1, 1) or cosines.size > MOST_CDF_BINS + 1:
        raise ValueError(f"cdf = {cdf!r} must be {allowed}")
    return Bins(cosines), None


def _refinement(refine: Any) -> float | None:
    if refine is not None and not (isinstance(refine, Real) and 1e-6 <= float(refine) <= 0.5):
        raise ValueError(f"refine = {refine!r} must be a relative error from 1e-6 to 0.5")
    return None if refine is None else float(refine)
