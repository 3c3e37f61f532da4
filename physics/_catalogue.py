"""Finds the processes, from the `EXAMPLES` and `TABLES` of the modules in `_processes/`. None is listed."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from fnmatch import fnmatchcase
from types import ModuleType
from typing import Any

from physics import _processes
from physics._calls import arguments as check
from physics._calls.validity import collect_notes
from physics._processes.entries import TableKind


def _collected(entries: str) -> dict[str, Any]:
    found = pkgutil.walk_packages(_processes.__path__, f"{_processes.__name__}.")
    modules = (importlib.import_module(each.name) for each in found)
    return {name: entry for module in modules for name, entry in getattr(module, entries, {}).items()}


_EXAMPLES: dict[str, dict[str, Any]] = _collected("EXAMPLES")
_WARM_UPS: dict[str, dict[str, Any]] = _collected("WARM_UPS")
TABLES: dict[str, TableKind] = _collected("TABLES")
PROCESSES = sorted({pattern.partition(".")[0] for pattern in _EXAMPLES})
"""The names of the public modules."""
ON_DEMAND = {"events": "physics._transport.warming", "transfer": "physics._transport.transfer.warming"}
"""Public modules that are imported and compiled only when asked for, and the module that warms up each."""


def process_module(name: str) -> ModuleType:
    return importlib.import_module(f"physics.{name}")


def public_function(name: str) -> Callable[..., Any]:
    """From a name such as "compton.cross_section"."""
    module, _, function = name.partition(".")
    return getattr(process_module(module), function)


def _name_of(function: Callable[..., Any]) -> str:
    return f"{function.__module__.removeprefix('physics.')}.{function.__name__}"


def example_values(function: Callable[..., Any]) -> dict[str, Any]:
    """Every example value that is on offer to a public function, whether or not it takes that argument."""
    name = _name_of(function)
    patterns = sorted((pattern for pattern in _EXAMPLES if fnmatchcase(name, pattern)), key=len)
    return {argument: value for pattern in patterns for argument, value in _EXAMPLES[pattern].items()}


def example_for(function: Callable[..., Any]) -> dict[str, Any]:
    """The arguments that a public function cannot do without, and those that its own example names."""
    values, parameters = example_values(function), inspect.signature(function).parameters
    required = {name: values[name] for name, each in parameters.items() if each.default is each.empty}
    return required | _EXAMPLES.get(_name_of(function), {})


def warm_up(process: str | None = None) -> None:
    """Compiles or loads kernels now, rather than at their first use.

    Compiling all of them takes under a minute, once: the result is kept in `CACHE_FOLDER`.

    Parameters
    ----------
    process : str, optional
        The name of one process module, such as "compton", "events" or "transfer". None takes all but those
        last two.

    Examples
    --------
    >>> import physics
    >>> physics.warm_up("absorption")
    """
    for name in (
        PROCESSES if process is None else [check.one_of("process", process, [*PROCESSES, *ON_DEMAND])]
    ):
        if name in ON_DEMAND:
            importlib.import_module(ON_DEMAND[name]).warm_up()
            continue
        module = process_module(name)
        for function in (getattr(module, each) for each in module.__all__):
            quick = {"rtol": 1e-3} if "rtol" in inspect.signature(function).parameters else {}
            with collect_notes():
                function(**example_for(function), **quick)
                if changes := _WARM_UPS.get(_name_of(function)):
                    function(**example_for(function) | changes)
