"""A published formula together with its source and its range of validity."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array as Array
from physics.published._docstrings import completed

Predicate = Callable[[SimpleNamespace], Any]


@dataclass(eq=False)
class Formula:
    """A result from the literature, in the library's units. Call it for values; its numbers broadcast.

    It gives a value outside its range of validity too, so ask `holds` where to trust it.

    Attributes
    ----------
    title : str
        Its name in a legend.
    source : str
        The papers that it is customarily attributed to.
    validity : str
        Where it holds, in words.
    compares_with : str
        The library's function for the same quantity, such as "compton.cross_section".
    """

    title: str
    source: str
    validity: str
    compares_with: str
    _function: Callable[..., Array]
    _predicate: Predicate

    def __post_init__(self) -> None:
        functools.update_wrapper(self, self._function)
        self.__doc__ = completed(self._function, self.source, self.validity, self.compares_with)
        self.__signature__ = inspect.signature(self._function)

    @property
    def name(self) -> str:
        """The formula's name in `physics.published`."""
        return self._function.__name__

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """The formula's value, inside its range or not: a float for scalars, else an array."""
        arguments, shape = self._checked(args, kwargs)
        # Poles give inf, and the branch that np.where discards may be NaN.
        with np.errstate(divide="ignore", invalid="ignore"):
            values = np.broadcast_to(self._function(**arguments), shape)
        return values.astype(float) if shape else float(values)

    def holds(self, *args: Any, **kwargs: Any) -> Any:
        """Whether the same arguments lie in the range of validity: a bool, or an array of them."""
        arguments, shape = self._checked(args, kwargs)
        inside = np.broadcast_to(self._predicate(SimpleNamespace(**arguments)), shape)
        return inside.astype(bool) if shape else bool(inside)

    def __repr__(self) -> str:
        return f"<Formula {self.name}({', '.join(self.__signature__.parameters)})>"

    def _checked(self, args: tuple, kwargs: dict[str, Any]) -> tuple[dict[str, Any], tuple[int, ...]]:
        bound = self.__signature__.bind(*args, **kwargs)
        bound.apply_defaults()
        arguments = {}
        for name, value in bound.arguments.items():
            optional = self.__signature__.parameters[name].default is None
            arguments[name] = None if value is None and optional else _checked_argument(name, value)
        arrays = {name: value for name, value in arguments.items() if isinstance(value, np.ndarray)}
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        return arguments | {name: np.broadcast_to(array, shape) for name, array in arrays.items()}, shape


def _checked_argument(name: str, value: Any) -> Any:
    kind = name.split("_")[0]
    if kind in ("mode", "spin"):
        return getattr(check, kind)(name, value)
    if name == "as_printed":
        return check.flag(name, value)
    if kind != "n":
        return check.range_of(name)(name, value)
    levels = check.real(name, value)
    if (refused := levels[(levels < 0) | (levels != np.round(levels))]).size:
        raise ValueError(f"{name} must be a whole number, 0 or more, not {refused[0]}")
    return levels


def formula(
    title: str, *, source: str, validity: str, holds: Predicate, compares_with: str
) -> Callable[[Callable[..., Array]], Formula]:
    """Make a function a `Formula`. `holds` gets the function's arguments as attributes of one object."""
    return lambda function: Formula(title, source, validity, compares_with, function, holds)
