"""Chooses which columns of a table most likely make its curves."""

import re
from collections.abc import Sequence

import numpy as np

from dashboard.curves import limits
from dashboard.curves.model import Choice, Column, Table, Values
from dashboard.curves.notes import Notes, quote
from dashboard.curves.roles import Role, bare, bound_of, find_roles
from dashboard.curves.rows import direction

_ROW_NUMBER_NAMES = {"", "#", "index", "idx", "row", "no", "no.", "nr", "nr.", "id", "unnamed: 0"}
_RESULT_UNITS = {"σ_T", "cm²", "barn", "s⁻¹", "mc²/ħ"}
_RESULT_NAME = re.compile(r"y|(?:sigma|σ)(?:[_ /].*)?|cross[ _-]?section|xs(?:ec)?|rate|d?y?err(?:or)?")
_ARGUMENT_NAMES = {"e", "energy", "omega", "ω", "theta", "θ", "angle", "b", "pz"}
_ARGUMENT_UNITS = {"mc²", "eV", "keV", "MeV", "ω/b", "B_Q", "G", "degrees", "rad", "cosθ"}


def make_table(name: str, columns: Sequence[Column], notes: Notes, groups: Sequence[str] = ()) -> Table:
    """A table with its likeliest curves: the first column is x and each other a curve, unless names say more.

    `groups` names the data set of each column. Bin centres and combined errors are added as columns.
    """
    limits.check_curves(len(columns) // 4)
    columns = _with_bin_centres(list(columns))
    start = 1 if _is_row_number(columns, notes) else 0
    step = _repeat_length(columns[start:])
    choices: list[Choice] = []
    for first in range(start, len(columns), step):
        indices = _x_first(columns, _without_settings(columns, range(first, first + step), notes), notes)
        roles = find_roles([columns[index].name for index in indices])
        for position in _curve_positions([columns[index] for index in indices], roles):
            y = indices[position]
            own = {indices[other]: role for other, role in roles.items() if role.owner == position}
            label = _label(columns[y].name, groups[y] if y < len(groups) else "")
            choices.append(Choice(label, indices[0], y, *_error_columns(columns, y, own)))
    return Table(name, tuple(columns), tuple(choices))


def quadrature_sum(errors: Sequence[Values]) -> Values:
    """The combined size of independent errors; one that is missing counts as 0."""
    return np.hypot.reduce(np.nan_to_num([0 * errors[0], *errors]), axis=0)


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
    first = columns[0].values
    counts = first[0] in (0, 1) and np.array_equal(first, first[0] + np.arange(first.size))
    if (
        len(columns) < 3
        or not counts
        or not columns[1].name
        or bare(columns[0].name) not in _ROW_NUMBER_NAMES
    ):
        return False
    notes.add(f"The first column only counts the rows, so {quote(columns[1].name)} was taken as x.")
    return True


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
    if all(x.name != y.name == re.sub(r"(?i)x(?=[^a-z]|$)", _x_to_y, x.name) for x, y in pairs):
        return 2
    # Data sets of unequal length leave their gaps in pairs.
    gaps = [(np.isnan(x.values), np.isnan(y.values)) for x, y in pairs]
    ragged = any((x != gaps[0][0]).any() for x, _ in gaps)
    unnamed = not any(column.name for column in columns)
    return 2 if ragged and (unnamed or gaps[0][0].any()) and all((x == y).all() for x, y in gaps) else count


def _x_to_y(match: re.Match[str]) -> str:
    return "y" if match[0] == "x" else "Y"


def _without_settings(columns: list[Column], indices: range, notes: Notes) -> list[int]:
    """A column such as "b" or "theta" that holds one value throughout is neither x nor a curve."""

    def is_setting(column: Column) -> bool:
        is_argument = bare(column.name) in _ARGUMENT_NAMES or column.guess.unit in _ARGUMENT_UNITS
        return is_argument and column.values.size > 1 and bool((column.values == column.values[0]).all())

    roles = find_roles([column.name for column in columns])
    settings = [i for i in indices if is_setting(columns[i]) and i not in roles]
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


def _error_columns(columns: list[Column], y: int, roles: dict[int, Role]) -> tuple[int | None, int | None]:
    """The columns of the errors below and above y. One is added where they have to be worked out."""
    found: dict[tuple[int, ...], int | None] = {(): None}
    sides = [tuple(index for index, role in roles.items() if role.side in (0, side)) for side in (-1, 1)]
    for sign, indices in zip("−+", sides, strict=True):
        if indices in found:
            continue
        if len(indices) == 1 and not (roles[indices[0]].is_bound or roles[indices[0]].is_relative):
            found[indices] = indices[0]
            continue
        total = quadrature_sum([_distance(columns[index], columns[y], roles[index]) for index in indices])
        found[indices] = len(columns)
        name = f"{columns[y].name} error {'±' if sides[0] == sides[1] else sign}"
        columns.append(Column(name, total, columns[y].guess))
    return found[sides[0]], found[sides[1]]


def _distance(error: Column, y: Column, role: Role) -> Values:
    if role.is_bound:
        return error.values - y.values
    if role.is_relative:
        return error.values * y.values / (100 if "%" in error.name else 1)
    return error.values
