"""Checks of the public functions' arguments. Each error names the argument, its value and what is allowed."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from physics._calls.quantities import unit_of, without_unit

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Any
"""A float when every argument was a scalar, and otherwise an array of their broadcast shape."""

MODES = ("O", "X")
"""The polarisations, ordinary and extraordinary, in the order that `Channels` has them."""
SPINS = (-1, 1)
"""The spins along B, in the order that `Channels` has them."""

_LARGEST = 1e30  # beyond any physics, and products of such numbers still fit a double
_LARGEST_LEVEL = 2**62  # fits a kernel's integers; each process has a far lower limit of its own


def numbers(name: str, value: Any, dimension: str = "number") -> Array | None:
    """Real numbers of any shape as floats, in the library's unit. None for anything else."""
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise ValueError(f"{name} has masked values: fill them, or leave those points out.")
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {float, int}:
        return _one_by_one(name, value, dimension)
    array = np.asarray(without_unit(name, value, dimension))
    if array.dtype == object and array.ndim:
        flat = _one_by_one(name, list(array.ravel()), dimension)
        return flat.reshape(array.shape) if flat is not None and flat.size == array.size else None
    if array.dtype == object and isinstance(array.item(), Real | Decimal):
        with contextlib.suppress(OverflowError):
            return array.astype(np.float64)
    return array.astype(np.float64, copy=False) if array.dtype.kind in "fiu" else None


def _one_by_one(name: str, items: Sequence[Any], dimension: str) -> Array | None:
    """NumPy would drop the units and masks of a list's items."""
    parts = [numbers(name, item, dimension) for item in items]
    if any(part is None for part in parts) or len({np.shape(part) for part in parts}) > 1:  # type: ignore[arg-type]
        return None
    return np.array(parts, np.float64)


@dataclass(frozen=True)
class Range:
    """Called with an argument's name and value, it returns the value as an array of floats."""

    dimension: str
    low: float
    high: float
    allowed: str
    rounding: float = 0.0  # by which a value may pass `high`, or a negative `low`, and is then taken as that

    def __call__(self, name: str, value: Any) -> Array:
        if isinstance(value, float) and self.low <= value <= self.high:
            return np.asarray(value)
        array, top = numbers(name, value, self.dimension), self.high + self.rounding
        bottom = self.low - self.rounding * (self.low < 0)
        if array is None:
            raise ValueError(f"{name} = {value!r}: it must be {self.allowed}, or an array of them.")
        if array.size and not bottom <= array.min() <= array.max() <= top:
            bad = array[~((array >= bottom) & (array <= top))][0]
            raise ValueError(f"{name} = {str(bad).removesuffix('.0')}: it must be {self.allowed}.")
        return np.asarray(np.minimum(np.maximum(array, self.low), self.high)) if self.rounding else array


_REAL = (-_LARGEST, _LARGEST, "a finite real number (at most 1e30 in size)")
_POSITIVE = (1 / _LARGEST, _LARGEST, "a finite positive number (> 0, from 1e-30 to 1e30)")

real = Range("number", *_REAL)
field = Range("field", *_POSITIVE)
energy = Range("energy", *_POSITIVE)
temperature = Range("temperature", *_POSITIVE)
momentum = Range("momentum", *_REAL)
momentum_squared = Range("momentum squared", *_REAL)
azimuth = Range("radians", *_REAL)
# π rounded to single precision, or reached by adding steps, lies just above the double.
angle = Range("radians", 0, math.pi, "an angle from 0 to π, in radians", rounding=1e-7)
ellipticity = Range(
    "radians", -math.pi / 2, math.pi / 2, "an angle from −π/2 to π/2, in radians", angle.rounding
)

_BY_FIRST_WORD = {
    "b": field,
    "omega": energy,
    "kT": temperature,
    "mu": replace(real, dimension="temperature"),
    "drift": real,
    "ion": real,
    "pz": momentum,
    "p": momentum_squared,
    "theta": angle,
    "phi": azimuth,
    "delta": azimuth,
    "ellipticity": ellipticity,
    "colatitude": angle,
    "compactness": Range("number", 0, 0.66, "2GM/Rc², from 0 to 0.66: at ⅔ light can orbit the surface"),
    "radius": Range("kilometres", *_POSITIVE),
    "height": Range("number", 0, _LARGEST, "a number of stellar radii, from 0 to 1e30"),
    "scale": Range("centimetres", *_POSITIVE),
    "density": Range("number density", 0, 1e50, "a number of leptons per cm³, from 0 to 1e50"),
    "positrons": Range("number", 0, 0.5, "the share of the leptons that are positrons, from 0 to 0.5"),
    "impact": Range("number", 0, 1, "a distance from the image's centre over its radius, from 0 to 1", 1e-7),
    **dict.fromkeys(("inclination", "obliquity", "viewing"), angle),
    **dict.fromkeys(("azimuth", "phase"), azimuth),
}
_BY_NAME = {
    "ion_mass": Range("number", *_POSITIVE),
    "power_index": Range("number", -1e4, 1e4, "a number from −10,000 to 10,000"),
}


def range_of(name: str, *, degrees: bool = False) -> Range:
    """What a continuous argument may be, known from its name: `theta_final` is an angle as `theta` is."""
    found = _BY_NAME.get(name) or _BY_FIRST_WORD[name.partition("_")[0]]
    if degrees and found is angle:
        return Range("degrees", 0, 180, "from 0 to 180 degrees", math.degrees(angle.rounding))
    if degrees and found is ellipticity:
        return Range("degrees", -90, 90, "from −90 to 90 degrees", math.degrees(angle.rounding))
    return replace(found, dimension="degrees") if degrees and found is azimuth else found


def in_range(**arguments: Any) -> dict[str, Array]:
    """Each argument, checked against the range that its name gives it."""
    return {name: range_of(name)(name, value) for name, value in arguments.items()}


def single(name: str, value: Array) -> float:
    if value.ndim:
        raise ValueError(f"{name} has shape {value.shape}: here it must be a single number.")
    return float(value)


def _number(value: Any) -> float:
    """NaN, which passes no check, for anything that is not one real number."""
    if (
        isinstance(value, np.ndarray)
        and value.ndim == 0
        and unit_of(value) is None
        and not np.ma.is_masked(value)
    ):
        value = value.item()
    is_number = isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)
    return value if is_number else math.nan


def level(name: str, value: Any) -> int:
    number = _number(value)
    if not (0 <= number < _LARGEST_LEVEL and number == int(number)):
        raise ValueError(f"{name} = {value!r}: a Landau level must be one whole number, 0, 1, 2, …")
    return int(number)


def optional_level(name: str, value: Any) -> int | None:
    return None if value is None else level(name, value)


def spin(name: str, value: Any) -> int | None:
    if value is not None and _number(value) not in SPINS:
        raise ValueError(f"{name} = {value!r}: a spin must be -1, +1 or None.")
    return None if value is None else int(value)


def charge(value: Any) -> int:
    if _number(value) not in (-1, 1):
        raise ValueError(f"charge = {value!r}: it must be -1 for electrons or +1 for positrons.")
    return int(value)


def mode(name: str, value: Any) -> str | None:
    if value is not None and not (isinstance(value, str) and value.upper() in MODES):
        raise ValueError(f"{name} = {value!r}: a polarisation mode must be 'O', 'X' or None.")
    return None if value is None else value.upper()


def one_of(name: str, value: Any, allowed: Sequence[str]) -> str:
    if not (isinstance(value, str) and value.lower() in allowed):
        raise ValueError(f"{name} = {value!r}: it must be one of {', '.join(map(repr, allowed))}.")
    return value.lower()


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} = {value!r}: it must be True or False.")
    return bool(value)


def tolerance(value: Any) -> float:
    if not 0 < _number(value) < 1:
        raise ValueError(f"rtol = {value!r}: it must be one number above 0 and below 1.")
    return float(value)


def is_nonzero(values: Any) -> bool:
    """Whether any of them is. Quick for one number."""
    return bool(values.any() if isinstance(values, np.ndarray) else values)


def instance(name: str, value: Any, *kinds: type, elliptical: bool = False) -> None:
    """A photon's ellipticity is refused too, unless the caller obeys it and says `elliptical`."""
    if not isinstance(value, kinds):
        raise ValueError(f"{name} = {value!r}: it must be of type {' or '.join(k.__name__ for k in kinds)}.")
    if not elliptical and is_nonzero(chi := getattr(value, "ellipticity", 0.0)):
        raise ValueError(
            f"ellipticity = {np.extract(chi, chi)[0]:g}: this function cannot obey an ellipticity, so "
            f"that of {name} must be 0."
        )


def broadcast(**arguments: Any) -> tuple[tuple[int, ...], Array]:
    """The common shape, and each argument as a flat array of that size."""
    try:
        shape = np.broadcast(*arguments.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in arguments.items() if np.ndim(value))
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None
    return shape, table_of(tuple(arguments.values()), shape).T


def table_of(point: tuple[Any, ...], shape: tuple[int, ...] | None = None) -> Array:
    """A row for each point, as a kernel takes them: it names the columns by the type of `point`."""
    if shape == ():
        return np.array([point], float)
    table = np.empty((*(np.broadcast(*point).shape if shape is None else shape), len(point)))
    for column, value in enumerate(point):
        table[..., column] = value
    return table.reshape(-1, len(point))


def result(values: Any) -> Values:
    return values if np.ndim(values) else float(values)


def largest(values: Any) -> float:
    """Of numbers that are not negative; 0 if there are none. Quick for one number, as scalar calls need."""
    if not isinstance(values, np.ndarray):
        return values
    return values.item() if values.size == 1 else values.max(initial=0)
