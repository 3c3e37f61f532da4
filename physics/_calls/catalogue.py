"""Finds the process modules. Each ends by describing itself to warming up, the tables and the generic tests:

- `_EXAMPLE`: a value for each continuous or required argument of its functions, by the argument's name.
  Under the name of a function are the values that are for it alone.
- `_TABLES`: a `Table` for each kind that it offers.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType, ModuleType
from typing import Any, NamedTuple

from physics._calls import arguments as check
from physics._calls.validity import collect_notes

PROCESSES = [
    found.name
    for found in pkgutil.iter_modules([str(Path(__file__).parents[1])])
    if not found.ispkg and found.name not in ("grids", "particles", "units")
]


class Features(NamedTuple):
    """What lies along an energy axis: lines with an `omega` and a `width`, and the energies of thresholds."""

    lines: Sequence[Any] = ()
    thresholds: Sequence[float] = ()


class Table(NamedTuple):
    """A kind of table. The signature of `function` gives its axes, states and options.

    The other functions get those of its arguments that they name.
    """

    summary: str
    units: str
    function: Callable[..., Any]
    channels: Callable[..., Any] | None = None  # gives all states at once
    highest_level: Callable[..., Any] | None = None  # that a lepton can end on
    features: Callable[..., Features] | None = None  # up to the photon's energy
    needs_level: bool = False  # nothing happens on the lowest
    fixed: Mapping[str, Any] = MappingProxyType({})  # arguments of `function` that this kind settles


def process_module(name: str) -> ModuleType:
    return importlib.import_module(f"physics.{name}")


def example_for(function: Callable[..., Any]) -> dict[str, Any]:
    """The arguments that a public function cannot do without, and those that its own example names."""
    example = importlib.import_module(function.__module__)._EXAMPLE
    own, parameters = example.get(function.__name__, {}), inspect.signature(function).parameters
    return {
        name: (example | own)[name] for name, each in parameters.items() if each.default is each.empty
    } | own


def warm_up(process: str | None = None) -> None:
    """Makes the kernels of one process module, such as "compton", or of all, ready to run."""
    for name in PROCESSES if process is None else [check.one_of("process", process, PROCESSES)]:
        module = process_module(name)
        for function in (getattr(module, each) for each in module.__all__):
            quick = {"rtol": 1e-3} if "rtol" in inspect.signature(function).parameters else {}
            with collect_notes():
                function(**example_for(function), **quick)
