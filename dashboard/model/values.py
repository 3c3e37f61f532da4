"""The frozen parameter values that a view function gets."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from dashboard.model.expressions import X
from dashboard.model.lists import Listed
from dashboard.model.parameters import Along, Control, Number
from dashboard.model.plots import Axis
from dashboard.model.quantities import Quantity


class Traced(float):
    """A parameter's value that keeps its name in an expression, so that a script can call it by that."""

    name: str
    unit_text: str
    _reader: object

    def is_from(self, values: "Values") -> bool:
        return self._reader is values._read


class Values:
    """Every parameter of a page, and `b` and `units`, as attributes.

    It notes which of them are read, so a plot is computed again only when one of those changes.
    """

    def __init__(self, values: Mapping[str, Any], parameters: Mapping[str, Control]) -> None:
        self._values = dict(values)
        self._parameters = parameters
        self._replaced: dict[str, Any] = {}
        self._from_lists: Collection[str] = ()
        self._read: set[str] = set()
        self._readings: list[tuple[str, Callable[[Any], Any], Any]] = []

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or (name not in self._values and name not in self._replaced):
            raise AttributeError(f"the page has no parameter {name!r}")
        if name in self._replaced:
            return self._replaced[name]
        self._read.add(name)
        value, parameter = self._values[name], self._parameters[name]
        if not isinstance(parameter, Number) or parameter.whole or isinstance(value, Listed):
            return value
        traced = Traced(value)
        traced.name, traced.unit_text, traced._reader = name, parameter.quantity.natural.text, self._read
        return traced

    def unread(self) -> "Values":
        """The same, for a reader of its own."""
        return Values(self._values, self._parameters)

    def but(self, **replacements: Any) -> "Values":
        """The same values with some replaced or added, by numbers or expressions."""
        other = Values(self._values, self._parameters)
        other._replaced = self._replaced | replacements
        other._read, other._readings, other._from_lists = self._read, self._readings, self._from_lists
        return other

    def among_lists(self, **chosen: float) -> "Values":
        """With one value of each list: the `chosen` one, or else the first. What it reads counts here too."""
        plain = {name: listed.values[0] for name, listed in self.lists().items()}
        other = Values(self._values | plain | chosen, self._parameters)
        other._replaced, other._read, other._readings = self._replaced, self._read, self._readings
        other._from_lists = {*self._from_lists, *plain}
        return other

    def is_from_list(self, name: str) -> bool:
        """Whether the value is one of several, which the legend then names."""
        return name in self._from_lists

    def lists(self) -> dict[str, Listed]:
        return {name: value for name, value in self._values.items() if isinstance(value, Listed)}

    def describe(self, name: str, value: float, digits: int = 4) -> str:
        """As in "θ = 10°"."""
        number = self._parameters[name]
        assert isinstance(number, Number)
        return number.describe(value, self.units, digits)

    def along(self, name: str) -> "Values":
        """The same values with `X` in place of one."""
        return self.but(**{name: X})

    def axis(self, name: str, span: tuple[float, float] | None = None, *, log: bool | None = None) -> Axis:
        """The axis along which a parameter runs."""
        number = self._parameters[name]
        if not isinstance(number, Number):
            raise TypeError(f"{name} is not a Number, so it cannot run along an axis")
        picked = any(isinstance(p, Along) and name in p.picks for p in self._parameters.values())
        return Axis(
            number.quantity,
            span or number.span,
            number.log if log is None else log,
            bounds=number.limits,
            whole=number.whole,
            asinh=number.asinh,
            picks=name if picked else None,
        )

    def show(self, quantity: Quantity, value: float, digits: int = 4) -> str:
        """A value with its unit, for a title or a note."""
        return quantity.amount(value, self.units, digits)

    def peek(self, name: str) -> Any:
        """A value, without counting it as read."""
        return self._values[name]

    def read_as(self, name: str, reading: Callable[[Any], Any]) -> Any:
        """`reading` of a value. The plot is computed again when that changes, not whenever the value does."""
        found = reading(self._values[name])
        self._readings.append((name, reading, found))
        return found

    def used(self) -> dict[str, Any]:
        """The values read so far."""
        read = self._read.copy()  # the view may be running in another thread
        return {name: value for name, value in self._values.items() if name in read}

    def agrees_with(self, other: "Values") -> bool:
        """Whether a view that read these values would return the same for `other`.

        One that has read none has not begun, and may yet read any.
        """
        read = self.used() or self._values
        return all(other.peek(name) == value for name, value in read.items()) and all(
            reading(other.peek(name)) == found for name, reading, found in self._readings.copy()
        )
