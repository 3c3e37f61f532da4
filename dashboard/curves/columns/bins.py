"""Tables whose x is given by the edges of bins, with or without a centre."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dashboard.curves.columns.arguments import is_argument, row_number_columns
from dashboard.curves.columns.roles import bare, bound_of
from dashboard.curves.model import Column
from dashboard.curves.notes import Notes, quote

_CENTRE = "ref|mid|middle|cent(?:re|er|ral|roid)?|cen|ctr|c|mean|avg|eff"


def with_centres(columns: list[Column], notes: Notes) -> tuple[list[Column], list[int]]:
    """The columns, with the bins' middle if needed; and their order, with the centre for the edges."""
    if not (edges := _edges(columns)):
        return columns, list(range(len(columns)))
    low, high = edges
    stated = _stated_centre(columns, low, high)
    if stated is not None and edges != (0, 1):
        return columns, _order(len(columns), stated, {low, high})
    name = (
        re.sub(r"(?i)[ _.-]*(lower|low|lo|min)(?=\s*([(\[（［].*)?$)", "", columns[low].name) or "bin centre"
    )
    middle = Column(name, columns[low].values / 2 + columns[high].values / 2, columns[low].guess)
    renamed = {low: f"{name} low", high: f"{name} high"}
    if stated is not None:
        notes.add(f"x is the stated {quote(columns[stated].name)}, not the middle of each bin.")
        middle = Column(f"middle of {name}", middle.values, middle.guess)
    columns = [Column(renamed[i], c.values, c.guess) if i in edges else c for i, c in enumerate(columns)]
    first = min(edges)
    columns.insert(first, middle)
    return columns, _order(len(columns), first if stated is None else stated + 1, {first, low + 1, high + 1})


def _order(count: int, centre: int, others: set[int]) -> list[int]:
    place = min(centre, *others)
    return [*range(place), centre, *(i for i in range(place, count) if i != centre and i not in others)]


def _edges(columns: Sequence[Column]) -> tuple[int, int] | None:
    """Behind another argument, E_min and E_max may be two curves, or the bounds of one."""
    bounds, start = [bound_of(column.name) for column in columns], row_number_columns(columns)
    first = next((index for index, bound in enumerate(bounds) if bound), None)
    if first is None or len(columns) - start < 3:
        return None
    stem, side = bounds[first] or ("", 0)
    if (stem, -side) not in bounds:
        return None
    other = bounds.index((stem, -side))
    low, high = (first, other) if side < 0 else (other, first)
    centre, is_x = _stated_centre(columns, low, high), is_argument(replace(columns[low], name=stem))
    if first == start and centre is None:
        return (low, high) if other == first + 1 else None
    if start in (first, centre):
        is_x = is_x or not stem or (first == start and is_argument(columns[centre or 0]))
        return (low, high) if is_x else None
    before = columns[: first if centre is None else min(first, centre)]
    return (low, high) if is_x and not any(map(is_argument, before)) else None


def _stated_centre(columns: Sequence[Column], low: int, high: int) -> int | None:
    """A column that is named so, or else an argument in the edges' unit that lies between them."""
    stem = re.escape((bound_of(columns[low].name) or ("", 0))[0])
    named = re.compile(rf"{stem}(?:[ _.-]*(?:{_CENTRE}))?|(?:{_CENTRE})[ _.-]+{stem}|<{stem}>|centre|center")
    others = {i: c for i, c in enumerate(columns) if c.name and not bound_of(c.name) and len(columns) > 3}

    def is_between(column: Column) -> bool:
        is_outside = (column.values - columns[low].values) * (column.values - columns[high].values) > 0
        return is_argument(column) and column.guess == columns[low].guess and not is_outside.any()

    by_name = [index for index, column in others.items() if named.fullmatch(bare(column.name))]
    return next(iter(by_name or [index for index, column in others.items() if is_between(column)]), None)
