"""Checks of the public functions' arguments. Each error names the argument, its value and what is allowed."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Any
"""A float when every argument was a scalar, and otherwise an array of their broadcast shape."""

MODES = ("O", "X")
SPINS = (-1, 1)

_LARGEST = 1e30  # beyond any physics, and products of such numbers still fit a double


def _within(name: str, value: Any, low: float, high: float, allowed: str) -> Array:
    if isinstance(value, float) and low <= value <= high:
        return np.asarray(value)
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiu" or np.ma.is_masked(value):
        raise ValueError(f"{name} = {value!r}: it must be {allowed}, or an array of them.")
    array = array.astype(np.float64, copy=False)
    if array.size and not low <= array.min() <= array.max() <= high:
        bad = array[~((array >= low) & (array <= high))][0]
        raise ValueError(f"{name} = {bad}: it must be {allowed}.")
    return array


def real(name: str, value: Any) -> Array:
    return _within(name, value, -_LARGEST, _LARGEST, "a finite real number (at most 1e30 in size)")


def positive(name: str, value: Any) -> Array:
    return _within(name, value, 1 / _LARGEST, _LARGEST, "a finite positive number (> 0, from 1e-30 to 1e30)")


def angle(name: str, value: Any) -> Array:
    # π rounded to single precision, or reached by adding steps, lies just above the double.
    return np.minimum(_within(name, value, 0, math.pi + 1e-7, "an angle from 0 to π, in radians"), math.pi)


def single(name: str, value: Array) -> float:
    if value.ndim:
        raise ValueError(f"{name} has shape {value.shape}: here it must be a single number.")
    return float(value)


def _number(value: Any) -> float:
    """NaN, which passes no check, for anything that is not one real number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    is_number = isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)
    return value if is_number else math.nan


def level(name: str, value: Any) -> int:
    number = _number(value)
    if not (0 <= number < 2**62 and number == int(number)):
        raise ValueError(f"{name} = {value!r}: a Landau level must be one whole number, 0, 1, 2, …")
    return int(number)


def optional_level(name: str, value: Any) -> int | None:
    return None if value is None else level(name, value)


def spin(name: str, value: Any) -> int | None:
    if value is not None and _number(value) not in SPINS:
        raise ValueError(f"{name} = {value!r}: a spin must be -1, +1 or None.")
    return None if value is None else int(value)


def mode(name: str, value: Any) -> str | None:
    if value is not None and not (isinstance(value, str) and value.upper() in MODES):
        raise ValueError(f"{name} = {value!r}: a polarisation mode must be 'O', 'X' or None.")
    return None if value is None else value.upper()


def one_of(name: str, value: Any, allowed: Sequence[str]) -> str:
    if not (isinstance(value, str) and value.lower() in allowed):
        raise ValueError(f"{name} = {value!r}: it must be one of {', '.join(map(repr, allowed))}.")
    return value.lower()


def tolerance(value: Any) -> float:
    if not 0 < _number(value) < 1:
        raise ValueError(f"rtol = {value!r}: it must be one number above 0 and below 1.")
    return float(value)


def instance(name: str, value: Any, *kinds: type) -> None:
    if not isinstance(value, kinds):
        raise ValueError(f"{name} = {value!r}: it must be of type {' or '.join(k.__name__ for k in kinds)}.")


def broadcast(**arguments: Any) -> tuple[tuple[int, ...], Array]:
    """The common shape, and a table with one row for each point and one column for each argument."""
    try:
        shape = np.broadcast(*arguments.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in arguments.items() if np.ndim(value))
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None
    table = np.empty((*shape, len(arguments)))
    for column, value in enumerate(arguments.values()):
        table[..., column] = value
    return shape, table.reshape(-1, len(arguments))


def result(values: Any) -> Values:
    return values if np.ndim(values) else float(values)


def largest(values: Any) -> float:
    """Of numbers that are not negative; 0 if there are none. Quick for one number, as scalar calls need."""
    if not isinstance(values, np.ndarray):
        return values
    return values.item() if values.size == 1 else values.max(initial=0)
