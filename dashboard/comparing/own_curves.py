"""A visitor's curves: which columns of which file, in which units. Their choices overrule the guesses."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from dashboard.comparing.sources import UNIT_CHOICES, Chosen, Source
from dashboard.comparing.units import Settled, convert, settle
from dashboard.curves import MAX_BYTES, MAX_POINTS, Choice, Curve, Reading, Table
from dashboard.drawing.exact import Exact
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Scale
from dashboard.model import Axis, LinePlot, Series, styles

_COLOURS = ("ink", "green", "indigo", "wine", "purple", "olive", "sky")
_MOST_POINTS, MOST_BYTES = 2 * MAX_POINTS, 4 * MAX_BYTES


@dataclass(frozen=True, eq=False)
class OwnCurve:
    """`key` tells it from the other curves of its `source`, and `label` from all others on its plot.
    `against` is the label of our curve that it is divided by; `None` leaves that to `ratios`."""

    source: Source
    reading: Reading
    key: str
    label: str
    table: Table
    choice: Choice
    x: Settled
    y: Settled
    against: str | None

    @property
    def identity(self) -> str:
        """By which it is hidden and renamed."""
        return f"{self.source.digest[:8]} {self.key}"

    @property
    def size(self) -> int:
        return int(self.table.complete_rows(self.choice).sum())

    @property
    def is_in_doubt(self) -> bool:
        """Whether x is still the reader's doubtful guess."""
        return bool(self.reading.doubt) and any(c.x == self.choice.x for c in self.table.choices)

    @property
    def wrong_unit(self) -> str:
        """Why it cannot be drawn, if a header states a unit that its axis cannot take."""
        return " ".join(axis.origin for axis in (self.x, self.y) if not axis.fits)

    def suits(self, plot: LinePlot) -> bool:
        """Whether the axes have the quantities that it was given for."""
        return self.source.identity[1:] == (plot.x.quantity.name, plot.y.quantity.name)

    def is_astray(self, x: np.ndarray, axis: Axis) -> bool:
        """Whether its points `x` lie so far from an axis that the assumed unit is probably wrong."""
        if not self.x.is_assumed or axis.span is None:
            return False
        distance = np.abs(Scale(*axis.span, axis.log).share(x) - 0.5)
        return bool(not (distance <= 0.5 + 1e-9).any() or np.mean(distance <= 1) < 0.5)

    def read(self) -> Curve:
        """In the file's numbers, with the units that are in force."""
        return replace(self.table.curve(self.choice), x_guess=self.x.guess, y_guess=self.y.guess)

    def points(self, place: int, b: float) -> SampledCurve:
        """In natural units. `place`, its number among the visitor's curves, sets its colour."""
        read, source = self.table.curve(self.choice), self.source
        x = convert(read.x, self.x.guess, source.x_quantity, b)
        y = convert(read.y, self.y.guess, source.y_quantity, b)
        bars = None
        if read.error_below is not None and read.error_above is not None:
            ends = (read.y - read.error_below, read.y + read.error_above)
            bars = np.array([convert(end, self.y.guess, source.y_quantity, b) for end in ends])
        series = Series(
            self.label, None, styles.Style(_COLOURS[place % len(_COLOURS)], width=1.0), mark="points"
        )
        return SampledCurve(series, x, y, np.ones(x.shape, bool), bars, identity=self.identity)

    def choosing(self, changes: Chosen) -> Source:
        """Its source, with new choices for it. Another column brings its own error bars, and the unit that
        it states. A new unit also goes to the file's other curves that had the old one."""
        source, outdated = self.source, tuple[str, ...]()
        for axis, names in UNIT_CHOICES.items():
            if (index := changes.get(f"{axis}_column")) is not None:
                outdated += names * bool(self.table.columns[index].guess.unit)
                outdated += ("error_below", "error_above") * (axis == "y")
            if shared := {name: changes[name] for name in names if name in changes}:
                for other in curves_of(self.source):
                    if getattr(other, axis).guess == getattr(self, axis).guess:
                        source = source.choosing(other.key, shared)
        return source.choosing(self.key, changes, without=outdated)


def scaled_to(ours: Sequence[SampledCurve], theirs: SampledCurve, against: str | None) -> SampledCurve:
    """So that its median ratio is 1, to the curve that it is compared with or else to the main one."""
    target = max(ours, key=lambda curve: (curve.series.label == against, curve.series.is_main))
    with np.errstate(all="ignore"):
        factors = Exact()(target, theirs.x).y / theirs.y
    usable = factors[np.isfinite(factors) & (factors > 0)]
    factor = np.median(usable) if usable.size else 1.0
    return replace(theirs, y=factor * theirs.y, bars=None if theirs.bars is None else factor * theirs.bars)


def curves_of(source: Source) -> Iterator[OwnCurve]:
    for key, (table, guessed) in source.guesses().items():
        chosen = source.chosen.get(key, {})
        if source.reading and not chosen.get("removed"):
            choice = _columns(table, guessed, chosen)
            x, y = (_unit(source, source.reading, table, choice, axis, chosen) for axis in "xy")
            yield OwnCurve(
                source, source.reading, key, choice.name, table, choice, x, y, chosen.get("against")
            )


def _columns(table: Table, guessed: Choice, chosen: Chosen) -> Choice:
    x, y = chosen.get("x_column", guessed.x), chosen.get("y_column", guessed.y)
    with_bars = next((each for each in (guessed, *table.choices) if each.y == y), Choice("", x, y))
    bars = (chosen.get(side, getattr(with_bars, side)) for side in ("error_below", "error_above"))
    return Choice(guessed.name, x, y, *bars)


def _unit(
    source: Source, reading: Reading, table: Table, choice: Choice, axis: str, chosen: Chosen
) -> Settled:
    column, declared = table.columns[getattr(choice, axis)], reading.metadata.get(f"{axis} unit", "")
    found = settle(column, declared, getattr(source, f"{axis}_quantity"), source.system)
    changes = {name[2:]: chosen[name] for name in UNIT_CHOICES[axis] if name in chosen}
    if not changes:
        return found
    guess = replace(found.guess, **changes)
    if "unit" in changes:
        return Settled(guess, f"You chose {guess.unit}.")
    return found._replace(guess=guess, is_assumed=False, is_free=found.is_free and "scale" not in changes)


def labelled(curves: Iterable[OwnCurve], ours: Collection[str] = ()) -> list[OwnCurve]:
    """Each with a label that no other curve has, of theirs or of `ours`."""
    found: dict[str, OwnCurve] = {}
    for curve in curves:
        name = f"{curve.choice.name} (yours)" if curve.choice.name in ours else curve.choice.name
        labels = (f"{name} ({number})" if number > 1 else name for number in count(1))
        label = next(label for label in labels if label not in found)
        found[label] = replace(curve, label=label)
    return list(found.values())


def why_too_much(sources: Sequence[Source]) -> str:
    """Empty if one plot can hold them."""
    points = sum(curve.size for source in sources for curve in curves_of(source))
    if points <= _MOST_POINTS and sum(len(source.content) for source in sources) <= MOST_BYTES:
        return ""
    return f"A plot holds at most {_MOST_POINTS:,} points and 20 MB of files. Remove some curves first."
