"""A visitor's file on a plot, with their choices for its curves. All else is derived: see `own_curves`."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.comparing.units import unit_names
from dashboard.curves import Choice, Reading, Table, read_bytes, read_text
from dashboard.model.quantities import POLARISATION, POSITION_ANGLE, Quantity

COLUMN_CHOICES = ("x_column", "y_column", "error_below", "error_above")
UNIT_CHOICES = {axis: (f"{axis}_unit", f"{axis}_log10", f"{axis}_scale") for axis in "xy"}
Chosen = Mapping[str, Any]
"""The keys above, "against" and "removed". What has no key is not chosen, and so is guessed."""

_MEASURED_TOGETHER = {
    POLARISATION.name: re.compile(r"(?i)(?<![a-z])(?:pd|pf|π|(?<![(\[])degree|fraction)(?![a-z])"),
    POSITION_ANGLE.name: re.compile(r"(?i)(?<![a-z])(?:pa|evpa|ψ|psi|angle)(?![a-z])"),
}
"""The names of a polarimeter's two results, which one file usually holds. Each belongs on its own plot."""


def as_bytes(content: bytes | str) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class Source:
    """The quantities and the `system` of units are those of the plot when the file was put on it.
    `x` names the column that the reader takes as x. After a reload there is no `reading` until the browser
    has sent the `content`."""

    name: str
    digest: str
    is_text: bool
    x_quantity: Quantity
    y_quantity: Quantity
    system: str
    decimal: str | None = None
    x: str | None = None
    chosen: Mapping[str, Chosen] = field(default_factory=dict)
    content: bytes = field(default=b"", compare=False, repr=False)
    reading: Reading | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, name: str, content: bytes | str, x: Quantity, y: Quantity, system: str) -> "Source":
        """Not yet read."""
        raw = as_bytes(content)
        return cls(name, digest_of(raw), isinstance(content, str), x, y, system, content=raw)

    @property
    def identity(self) -> tuple[str, str, str]:
        """A plot holds a file once for each pair of quantities."""
        return self.digest, self.x_quantity.name, self.y_quantity.name

    def read(self) -> "Source":
        """Slow. ValueError: the file has no curve."""
        options: dict[str, Any] = {"decimal": self.decimal, "x": self.x}
        if self.is_text:
            return replace(self, reading=read_text(self.content.decode(), self.name, **options))
        return replace(self, reading=read_bytes(self.content, self.name, **options))

    def fitted_to_axes(self) -> "Source":
        """Read again if x is in doubt or in a unit of something else, and just one column fits its axis."""
        assert self.reading
        table, for_x, for_y = self.reading.tables[0], *map(unit_names, (self.x_quantity, self.y_quantity))
        units = {name: guess.unit for name, guess in self.reading.x_options.items()}
        fitting = [name for name, unit in units.items() if unit in for_x and unit not in for_y]
        taken = table.columns[table.choices[0].x]
        is_open = self.reading.doubt or (taken.guess.unit and taken.name not in fitting)
        return replace(self, x=fitting[0]).read() if is_open and len(fitting) == 1 else self

    def guesses(self) -> dict[str, tuple[Table, Choice]]:
        """The reader's curves, by keys that last while their names do."""
        found, counts = {}, Counter[str]()
        for table in self.reading.tables if self.reading else ():
            for choice in table.choices:
                counts[choice.name] += 1
                found[f"{counts[choice.name]} {choice.name}"] = table, choice
        return {key: each for key, each in found.items() if not self._is_for_other_plot(key)} or found

    def _is_for_other_plot(self, name: str) -> bool:
        named = {quantity for quantity, pattern in _MEASURED_TOGETHER.items() if pattern.search(name)}
        return bool(named) and self.y_quantity.name in _MEASURED_TOGETHER.keys() - named

    def choosing(self, key: str, changes: Chosen, without: tuple[str, ...] = ()) -> "Source":
        kept = {name: value for name, value in self.chosen.get(key, {}).items() if name not in without}
        return replace(self, chosen={**self.chosen, key: kept | dict(changes)})

    def with_choices_of(self, earlier: "Source") -> "Source":
        """For the same file read another way. A curve that is new takes the units of one that is gone."""
        now, before = self.guesses(), earlier.guesses()
        heirs = dict(
            zip((k for k in now if k not in before), (k for k in before if k not in now), strict=False)
        )
        source = replace(self, chosen=earlier.chosen)
        for key, (table, _) in now.items():
            old = heirs.get(key, key)
            chosen, dropped = earlier.chosen.get(old, {}), tuple[str, ...]()
            if old != key or (old in before and _names(before[old][0]) != _names(table)):
                dropped += (*COLUMN_CHOICES, "removed")
            if self.x != earlier.x:  # the visitor has just chosen another
                dropped += ("x_column", *UNIT_CHOICES["x"] * bool(table.columns[now[key][1].x].guess.unit))
            if chosen:
                kept = {name: value for name, value in chosen.items() if name not in dropped}
                source = replace(source, chosen={**source.chosen, key: kept})
        return source


def _names(table: Table) -> list[str]:
    return [column.name for column in table.columns]
