"""The kinds of parameter a page can have. Each knows its explanation (`doc`) and its text in a link."""

import contextlib
import math
import re
from collections.abc import Collection, Mapping
from typing import Any

import param

from dashboard.model.distribution import Distribution
from dashboard.model.lists import Listed, each_value, is_list, read_list
from dashboard.model.quantities import Quantity
from dashboard.model.typed import number_and_unit, read_amount, read_number

_OTHER_SYSTEM = {"natural": "astro", "astro": "natural"}
_BARE_COMMAS = re.compile(r"[^,;:]+(,[^\s,;:][^,;:]*)+")
_PLAINLY_DECIMAL = re.compile(r"^[-+−]?0,|,\d(?!\d)|,\d{4}")
_PLAINLY_TWO = re.compile(r",\d?0(?!\d)")  # nobody ends a short decimal in 0
_FOR_A_LIST = "In a list, put a space after each comma"
_RANGE_DIGITS = 3  # so that a legend can give the values within a range exactly


def _sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


class Number(param.Number):
    """A bounded value of a quantity, in natural units or degrees. `span` is the part of the bounds that the
    slider and an axis cover. `asinh` is `log` for a range through 0. It may hold a `Listed`."""

    __slots__ = ("asinh", "log", "quantity", "whole")

    def __init__(
        self,
        default: float,
        quantity: Quantity,
        bounds: tuple[float, float],
        *,
        doc: str,
        log: bool = False,
        whole: bool = False,
        span: tuple[float, float] | None = None,
        asinh: bool = False,
    ) -> None:
        label = _sentence_case(quantity.name)
        super().__init__(default, bounds=bounds, softbounds=span or bounds, doc=doc, label=label)
        self.quantity, self.log, self.whole, self.asinh = quantity, log, whole, asinh

    @property
    def span(self) -> tuple[float, float]:
        return self.softbounds  # type: ignore[return-value]

    @property
    def limits(self) -> tuple[float, float]:
        return self.bounds  # type: ignore[return-value]

    @property
    def is_wide(self) -> bool:
        """Whether a slider counts decades."""
        return (self.log or self.asinh) and not self.whole

    def position(self, value: float) -> float:
        """Where a value lies on a slider."""
        if not self.is_wide:
            return value
        return math.log10(value) if self.log else math.asinh(value) / math.log(10)

    def value_at(self, position: float) -> float:
        if not self.is_wide:
            return position
        return 10**position if self.log else math.sinh(position * math.log(10))

    def read(self, text: str, system: str = "natural") -> float:
        """One value or a `Listed`, as in a link: there a comma parts two values wherever it can."""
        if not is_list(text):
            return self._one(text, system)
        try:
            return self._listed(text, system)
        except ValueError:
            with contextlib.suppress(ValueError):
                return self._one(text, system)
            raise

    def read_typed(self, text: str, system: str) -> float:
        """As in a box. No field is in range both as b and in gauss, so a box takes either."""
        try:
            return self._typed(text, system)
        except ValueError:
            if self.quantity.dimension == "field":
                with contextlib.suppress(ValueError):
                    return self._typed(text, _OTHER_SYSTEM[system])
            raise

    def how_read(self, text: str, system: str) -> str:
        """A remark if `read_typed` has taken a text in another unit than the box shows, or has taken for one
        value what could be two."""
        try:
            value = self._typed(text, system)
        except ValueError:
            other = _OTHER_SYSTEM[system]
            return f"“{text.strip()}” was read as {self.describe(self._typed(text, other), other)}."
        with contextlib.suppress(ValueError):
            if self._listed(text, system) != value:
                return f"“{text.strip()}” was read as {self.describe(value, system)}. {_FOR_A_LIST}."
        return ""

    def _typed(self, text: str, system: str) -> float:
        """Many people write a decimal comma, so a bare comma parts values only where nothing else can be
        meant, as in 30,60 or 10,45,80."""
        if not _BARE_COMMAS.fullmatch(text.strip()):
            return self.read(text, system)
        try:
            number_and_unit(text)
        except ValueError as error:
            if text.count(",") == 1 and "could mean" in str(error):
                raise ValueError(f"{error}. {_FOR_A_LIST}") from None
        try:
            one, listed = self._one(text, system), self._listed(text, system)
        except ValueError:
            return self.read(text, system)
        if _PLAINLY_TWO.search(text):
            return listed
        if listed != one and not _PLAINLY_DECIMAL.search(text.strip()):
            raise ValueError(
                f"it could mean {self.describe(one, system)}, or a list. {_FOR_A_LIST}; in a number, a point"
            )
        return one

    def _one(self, text: str, system: str) -> float:
        return self._checked(read_amount(text, self.quantity, system), system)

    def _listed(self, text: str, system: str) -> float:
        found = read_list(text, self.quantity, system, log=self.log, whole=self.whole, digits=_RANGE_DIGITS)
        values = [self._checked(value, system, "each") for value in found]
        return Listed(values) if len(values) > 1 else values[0]

    def _checked(self, value: float, system: str, subject: str = "it") -> float:
        low, high = self.limits
        if not low <= value <= high:
            ends = (self.quantity.amount(end, system) for end in self.limits)
            raise ValueError("{} must lie between {} and {}".format(subject, *ends))
        if self.whole and value != round(value):
            raise ValueError(f"{subject} must be a whole number")
        return round(value) if self.whole else value

    def write(self, value: float) -> str:
        return ",".join(repr(float(each)).removesuffix(".0") for each in each_value(value))

    def describe(self, value: float, system: str, digits: int = 4) -> str:
        first, *others = each_value(value)
        amounts = (self.quantity.amount(other, system, digits) for other in others)
        return ", ".join([self.quantity.equation(first, system, digits), *amounts])


class Choice(param.Selector):
    """One of `options`, a mapping from value to what the menu calls it. The first is the default."""

    __slots__ = ("options",)

    def __init__(self, label: str, options: Mapping[Any, str], *, doc: str, default: Any = ...) -> None:
        default = next(iter(options)) if default is ... else default
        super().__init__(objects=list(options), default=default, label=label, doc=doc, check_on_set=True)
        self.options = dict(options)

    def read(self, text: str) -> Any:
        # The + of "spin=+1" arrives from a link as a space.
        wanted = text.strip().removeprefix("+").lower()
        for value in self.options:
            if self.write(value).lower() == wanted:
                return value
        with contextlib.suppress(ValueError):
            number = read_number(wanted)
            if same := [
                value for value in self.options if isinstance(value, int | float) and value == number
            ]:
                return same[0]
        raise ValueError(f"it must be one of {', '.join(map(self.write, self.options))}")

    def write(self, value: Any) -> str:
        return "any" if value is None else str(value)

    def describe(self, value: Any, system: str) -> str:
        return f"{str(self.label).lower()}: {self.options[value]}"


class Along(Choice):
    """Which `Number` runs along x. Its own control is disabled meanwhile, unless the plot `picks` it: then a
    click on the plot sets it, for the plots beside. `picks` is true for all the options, or names some."""

    __slots__ = ("picks",)

    def __init__(self, options: Mapping[str, str], *, picks: bool | Collection[str] = False) -> None:
        super().__init__("Along x", options, doc="The quantity on the horizontal axis.")
        self.picks = frozenset(options if picks is True else picks or ())


class Switch(param.Boolean):
    __slots__ = ()

    def __init__(self, label: str, default: bool = False, *, doc: str) -> None:
        super().__init__(default, label=label, doc=doc)

    def read(self, text: str) -> bool:
        if text.lower() not in ("0", "1", "false", "true"):
            raise ValueError("it must be 0 or 1")
        return text.lower() in ("1", "true")

    def write(self, value: bool) -> str:
        return str(int(value))

    def describe(self, value: bool, system: str) -> str:
        return f"{str(self.label).lower()}: {'on' if value else 'off'}"


class OwnFile(param.Parameter):
    """A visitor's `Distribution`, or None. Like a curve it is in no link, and outlasts Back and a reset."""

    __slots__ = ()

    def __init__(self, label: str, *, doc: str) -> None:
        super().__init__(None, label=label, doc=doc)

    def read(self, text: str) -> None:
        if text != self.write(None):
            raise ValueError("a distribution can be loaded only on the page, from its file")

    def write(self, value: Distribution | None) -> str:
        return value.name if value else "none"

    def describe(self, value: Distribution | None, system: str) -> str:
        return f"“{value.name}”" if value else "no file"


Control = Number | Choice | Switch | OwnFile
