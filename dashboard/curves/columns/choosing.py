"""Chooses which columns of a table most likely make its curves."""

import re
from collections.abc import Sequence

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.errors import error_columns
from dashboard.curves.columns.headers import has_unread_factor
from dashboard.curves.columns.numerals import direction
from dashboard.curves.columns.roles import Role, bare, bound_of, find_roles
from dashboard.curves.model import Choice, Column, Table
from dashboard.curves.notes import Notes, quote

_ROW_NUMBER_NAMES = {"", "#", "index", "idx", "row", "no", "no.", "nr", "nr.", "id", "unnamed: 0"}
_RESULT_UNITS = {"σ_T", "cm²", "barn", "s⁻¹", "mc²/ħ"}
_RESULT_NAME = re.compile(
    r"y|(?:sigma|σ)(?:[_ /].*)?|cross[ _-]?section|xs(?:ec)?|rate|d?y?err(?:or)?|.*[ _]err(?:or)?"
)
_ARGUMENT_NAMES = {"e", "energy", "omega", "ω", "theta", "θ", "angle", "b", "pz"}
_ARGUMENT_UNITS = {"mc²", "eV", "keV", "MeV", "ω/b", "B_Q", "G", "degrees", "rad", "cosθ"}


def make_table(name: str, columns: Sequence[Column], notes: Notes, groups: Sequence[str] = ()) -> Table:
    """A table with its likeliest curves: the first column is x and each other a curve, unless names say more.

    `groups` names the data set of each column. Bin centres and combined errors are added as columns.
    """
    limits.check_curves(len(columns) // 4)
    for column in (column for column in columns if has_unread_factor(column.name)):
        notes.add(f"The power of ten in {quote(column.name)} was not applied, as it may go either way.")
    columns = _with_bin_centres(list(columns))
    start = 1 if _is_row_number(columns, notes) else 0
    step = _repeat_length(columns[start:])
    choices: list[Choice] = []
    for first in range(start, len(columns), step):
        indices = _x_first(columns, _without_settings(columns, range(first, first + step), notes), notes)
        roles = find_roles([columns[index] for index in indices])
        for position in _curve_positions([columns[index] for index in indices], roles):
            y = indices[position]
            own = {indices[other]: role for other, role in roles.items() if role.owner == position}
            label = _label(columns[y].name, groups[y] if y < len(groups) else "")
            choices.append(Choice(label, indices[0], y, *error_columns(columns, y, own, notes)))
    return Table(name, tuple(columns), tuple(choices))


def _label(name: str, group: str) -> str:
    return group if group and name.upper() == "Y" else f"{group} {name}".strip()


def _with_bin_centres(columns: list[Column]) -> list[Column]:
    low, high = (bound_of(column.name) for column in columns[:2])
    if len(columns) < 3 or not low or low[1] != -1 or high != (low[0], 1):
        return columns
    name = re.sub(r"(?i)[ _.-]*(lower|low|lo|min)(?=\s*([(\[].*)?$)", "", columns[0].name) or "bin centre"
    edges = [
        Column(f"{name} {side}", c.values, c.guess) for side, c in zip(("low", "high"), columns, strict=False)
    ]
    return [
        Column(name, columns[0].values / 2 + columns[1].values / 2, columns[0].guess),
        *edges,
        *columns[2:],
    ]


def _is_row_number(columns: list[Column], notes: Notes) -> bool:
    """Filtered or sorted, pandas's index has gaps: then only the names can tell it from x."""
    first, name = columns[0].values, bare(columns[0].name)
    if len(columns) < 3 or not columns[1].name or name not in _ROW_NUMBER_NAMES:
        return False
    counts = first[0] in (0, 1) and np.array_equal(first, first[0] + np.arange(first.size))
    is_named = name in ("index", "unnamed: 0") or _is_argument(columns[1]) or columns[1].name == "x"
    if not (counts or (is_named and (first % 1 == 0).all())):
        return False
    notes.add(f"The first column only counts the rows, so {quote(columns[1].name)} was taken as x.")
    return True


def _is_argument(column: Column) -> bool:
    return bare(column.name) in _ARGUMENT_NAMES or column.guess.unit in _ARGUMENT_UNITS


def _repeat_length(columns: list[Column]) -> int:
    """The number of columns after which a new x begins: 2 for X, Y, X, Y; all of them in a plain table."""
    count = len(columns)
    stems = [re.sub(r"[\d_. ]", "", column.name) for column in columns]
    units = [column.guess.unit if column.guess.unit in _ARGUMENT_UNITS else None for column in columns]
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


def _without_settings(columns: list[Column], indices: range, notes: Notes) -> list[int]:
    """A column such as "b" or "theta" that holds one value throughout is neither x nor a curve."""
    roles = find_roles(columns)
    steady = [i for i in indices if columns[i].values.size > 1 and np.ptp(columns[i].values) == 0]
    settings = [i for i in steady if _is_argument(columns[i]) and i not in roles]
    if not settings or len(indices) - len(settings) < 2:
        return list(indices)
    notes.add(f"Left out, as they never change: {', '.join(quote(columns[i].name) for i in settings)}.")
    return [index for index in indices if index not in settings]


def _x_first(columns: list[Column], indices: list[int], notes: Notes) -> list[int]:
    """Move x to the front if the first column is plainly a result and another plainly its argument."""
    first = columns[indices[0]]
    if first.name == "x" or first.guess.unit in _ARGUMENT_UNITS:
        return indices
    is_result = bool(_RESULT_NAME.fullmatch(bare(first.name))) or first.guess.unit in _RESULT_UNITS
    for index in indices[1:]:
        other = columns[index]
        is_argument = other.name == "x" or other.guess.unit in _ARGUMENT_UNITS
        if (is_result and (is_argument or bare(other.name) in _ARGUMENT_NAMES)) or (
            is_argument and _is_ordered(other) and not _is_ordered(first)
        ):
            notes.add(f"Going by its name, {quote(other.name)} was taken as x.")
            return [index, *(rest for rest in indices if rest != index)]
    arguments = [columns[index] for index in indices if columns[index].guess.unit in _ARGUMENT_UNITS]
    is_known = first.guess.unit or bare(first.name) in _ARGUMENT_NAMES
    is_last = len(arguments) == 1 and arguments[0] is columns[indices[-1]]
    if len(indices) > 2 and is_last and _is_ordered(arguments[0]) and not is_known:
        notes.add(f"The first column was taken as x. If x is {quote(arguments[0].name)}, choose that column.")
    return indices


def _is_ordered(column: Column) -> bool:
    return direction(column.values[np.isfinite(column.values)].tolist()) != 0


def _curve_positions(columns: list[Column], roles: dict[int, Role]) -> list[int]:
    # HEPData gives LOW and HIGH to each independent variable.
    binned = {role.owner for index, role in roles.items() if columns[index].name.endswith(" LOW")}
    positions = [index for index in range(1, len(columns)) if index not in roles and index not in binned]
    return positions or list(range(1, len(columns)))
