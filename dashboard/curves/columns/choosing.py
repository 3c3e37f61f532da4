"""Chooses which columns of a table most likely make its curves."""

import re
from collections.abc import Sequence

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns import arguments, bins
from dashboard.curves.columns.arguments import ARGUMENT_UNITS, is_argument, is_counter, is_mode, is_result
from dashboard.curves.columns.errors import error_columns
from dashboard.curves.columns.headers import has_unread_factor
from dashboard.curves.columns.numerals import direction
from dashboard.curves.columns.roles import Role, find_roles
from dashboard.curves.model import Choice, Column, Table
from dashboard.curves.notes import Notes, quote


def make_table(name: str, columns: Sequence[Column], notes: Notes, groups: Sequence[str] = ()) -> Table:
    """A table with its likeliest curves: the first column is x and each other a curve, unless names say more.

    `groups` names the data set of each column. Bin centres and combined errors are added as columns.
    """
    limits.check_curves(len(columns) // 4)
    for column in (column for column in columns if has_unread_factor(column.name)):
        notes.add(f"The power of ten in {quote(column.name)} was not applied, as it may go either way.")
    columns, order = bins.with_centres(list(columns), notes)
    start = arguments.row_number_columns(columns)
    step = _repeat_length(columns[start:])
    choices: list[Choice] = []
    for first in range(start, len(columns), step):
        indices = [index for index in order if first <= index < first + step]
        if not indices:
            continue
        indices = _x_first(columns, _without_settings(columns, indices, notes), notes)
        if start and first == start and notes.chosen_x is None:
            which = "column only counts" if start == 1 else f"{start} columns only count"
            notes.add(f"The first {which} the rows, so {quote(columns[indices[0]].name)} was taken as x.")
        roles = find_roles([columns[index] for index in indices])
        for position in (p for p, role in roles.items() if not role.owner and role.is_by_place):
            error, x = (quote(columns[indices[each]].name) for each in (position, 0))
            notes.add(f"{error} was taken as the error of {x}. If it is that of y, choose it as such.")
        for position in _curve_positions([columns[index] for index in indices], roles):
            y = indices[position]
            own = {indices[other]: role for other, role in roles.items() if role.owner == position}
            label = _label(columns[y].name, groups[y] if y < len(groups) else "")
            choices.append(Choice(label, indices[0], y, *error_columns(columns, y, own, notes)))
    return Table(name, tuple(columns), tuple(choices))


def _label(name: str, group: str) -> str:
    return group if group and name.upper() == "Y" else f"{group} {name}".strip()


def _repeat_length(columns: list[Column]) -> int:
    """The number of columns after which a new x begins: 2 for X, Y, X, Y; all of them in a plain table."""
    count = len(columns)
    stems = [re.sub(r"[\d_. ]", "", column.name) for column in columns]
    units = [column.guess.unit if column.guess.unit in ARGUMENT_UNITS else None for column in columns]
    for step in (step for step in range(2, min(count, 9)) if count % step == 0):
        for keys in (stems, units):
            if keys[0] and all((key == keys[0]) == (index % step == 0) for index, key in enumerate(keys)):
                return step
    if count % 2:
        return count
    pairs = list(zip(columns[::2], columns[1::2], strict=True))
    if all(
        x.name != y.name == re.sub(r"(?i)x(?=[^a-z]|$)", lambda x: chr(ord(x[0]) + 1), x.name)
        for x, y in pairs
    ):
        return 2
    # Data sets of unequal length leave their gaps in pairs.
    gaps = [(np.isnan(x.values), np.isnan(y.values)) for x, y in pairs]
    ragged = any((x != gaps[0][0]).any() for x, _ in gaps)
    unnamed = not any(column.name for column in columns)
    return 2 if ragged and (unnamed or gaps[0][0].any()) and all((x == y).all() for x, y in gaps) else count


def _without_settings(columns: list[Column], indices: list[int], notes: Notes) -> list[int]:
    """A column such as "b" or "theta" that holds one value throughout is neither x nor a curve."""
    roles = find_roles(columns)
    steady = [i for i in indices if arguments.is_steady(columns[i])]
    steady = [i for i in steady if i != indices[-1] or np.isfinite(columns[i].values).all()]
    settings = [i for i in steady if is_argument(columns[i]) and i not in roles]
    if not settings or len(indices) - len(settings) < 2:
        return indices
    notes.add(f"Left out, as they never change: {', '.join(quote(columns[i].name) for i in settings)}.")
    return [index for index in indices if index not in settings]


def _x_first(columns: list[Column], indices: list[int], notes: Notes) -> list[int]:
    """The first column is x, unless it names no argument and another does."""
    roles = find_roles([columns[index] for index in indices])
    first, *rest = [index for place, index in enumerate(indices) if place not in roles]
    names = {column.name for column in columns}
    candidates = [i for i in rest if is_argument(columns[i]) or (columns[i].name == "X" and "Y" in names)]
    x, doubt = _likeliest_x(columns, first, candidates, [columns[i] for i in rest if i not in candidates])
    if candidates and (len(rest) > 1 or not is_argument(columns[first])):
        options = [columns[index] for index in dict.fromkeys([x, first, *candidates])]
        said = f"It is not clear which column is x: {quote(options[0].name or 'column 1')} was taken."
        notes.offer_x(options, said * doubt)
    if x != first and not doubt and notes.chosen_x is None:
        notes.add(f"Going by its name, {quote(columns[x].name)} was taken as x.")
    counter = first if len(rest) > 1 and is_counter(columns[first]) else None
    return [x, *(index for index in indices if index not in (x, counter))]


def _likeliest_x(
    columns: list[Column], first: int, candidates: list[int], others: list[Column]
) -> tuple[int, bool]:
    """The first column or one of the arguments behind it; and whether that is in doubt."""
    leader, ordered = columns[first], [index for index in candidates if _is_ordered(columns[index])]
    if not candidates or leader.name == "x" or leader.guess.unit in ARGUMENT_UNITS:
        return first, False
    best = (ordered or candidates)[0]
    if is_result(leader) or (is_counter(leader) and others):
        return best, len(candidates) > 1
    if is_mode(leader) and (leader.name != "X" or any(map(is_mode, others))):
        return best, True
    if ordered and not _is_ordered(leader) and (columns[best].guess.unit or not is_argument(leader)):
        return best, columns[best].name != "x"
    is_known = is_argument(leader) or leader.guess.unit in arguments.LENGTH_UNITS
    if is_known or (len(columns[best].name) == 1 == len(leader.name)):  # as in a, b, c
        return first, False
    if any(map(is_result, others)) and (ordered or not _is_ordered(leader)):
        return best, True
    return first, bool(others) or len(candidates) == 1


def _is_ordered(column: Column) -> bool:
    return direction(column.values[np.isfinite(column.values)].tolist()) != 0


def _curve_positions(columns: list[Column], roles: dict[int, Role]) -> list[int]:
    # HEPData gives LOW and HIGH to each independent variable.
    binned = {role.owner for index, role in roles.items() if columns[index].name.endswith(" LOW")}
    positions = [index for index in range(1, len(columns)) if index not in roles and index not in binned]
    return positions or list(range(1, len(columns)))
