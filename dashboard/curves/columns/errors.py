"""Makes one error bar of a curve's error columns, counting no error twice."""

import numpy as np

from dashboard import units
from dashboard.curves.columns import astropy_units
from dashboard.curves.columns.headers import unit_text
from dashboard.curves.columns.roles import PER_CENT, TOTAL, Role, StatedError, bare
from dashboard.curves.model import Column, Values
from dashboard.curves.notes import Notes, quote


def quadrature_sum(errors: list[Values]) -> Values:
    """The combined size of independent errors; one that is missing counts as 0."""
    return np.hypot.reduce(np.nan_to_num([0 * errors[0], *errors]), axis=0)


def error_columns(columns: list[Column], y: int, roles: dict[int, Role], notes: Notes) -> list[int | None]:
    """The columns of the errors below and above y. One is added where they have to be worked out."""
    shifts = {i: v for i, role in roles.items() if (v := _shift(columns[i], columns[y], role)) is not None}
    sources = _counted({index: roles[index] for index in shifts}, shifts)
    sides = [[source[side] for source in sources if side in source] for side in (-1, 1)]
    # Where "error -" is negative, a sign gives the side, whatever the column is called.
    pairs = [s for s in sources if len(set(s.values())) == 2 and bare(columns[s[-1]].name).endswith("-")]
    if any((shifts[pair[-1]] < 0).any() for pair in pairs):
        for pair in pairs:
            moves = np.nan_to_num([0 * columns[y].values, shifts[pair[-1]], shifts[pair[1]]])
            shifts[pair[-1]], shifts[pair[1]] = moves.min(axis=0), moves.max(axis=0)
    found: dict[tuple[int, ...], int | None] = {(): None}
    for sign, indices in zip("−+", map(tuple, sides), strict=True):
        if indices and indices not in found:
            total, found[indices] = quadrature_sum([shifts[index] for index in indices]), indices[0]
            if not np.array_equal(total, quadrature_sum([columns[indices[0]].values])):
                name = f"{columns[y].name} error {'±' if sides[0] == sides[1] else sign}"
                found[indices] = len(columns)
                columns.append(Column(name, total, columns[y].guess))
    if not all(isinstance(columns[index], StatedError) for index in roles):
        notes.add(_how(columns, y, roles, sides))
    return [found[tuple(indices)] for indices in sides]


def _counted(roles: dict[int, Role], shifts: dict[int, Values]) -> list[dict[int, int]]:
    """The column on each side, for each source that counts."""
    sources: dict[str, dict[int, int]] = {role.source: {} for role in roles.values()}
    for index, role in sorted(roles.items(), key=lambda item: (not item[1].side, item[1].is_relative)):
        for side in [role.side] if role.side else [-1, 1]:
            sources[role.source].setdefault(side, index)
    if whole := [name for name in sources if TOTAL.search(name) and "sys" in name and "stat" not in name]:
        return [source for name, source in sources.items() if name == whole[0] or "stat" in name][:2]
    sizes = {name: np.abs(shifts[max(source.values())]) for name, source in sources.items()}
    for name in sources:
        others = [size for other, size in sizes.items() if other != name]
        is_sum = len(others) > 1 and np.allclose(np.nan_to_num(sizes[name]), quadrature_sum(others), 0.02, 0)
        is_whole = not name or ("stat" in name and "sys" in name)
        if TOTAL.search(name) or is_sum or (is_whole and any("stat" in n for n in sources.keys() - {name})):
            return [sources[name]]
    # Errors that are not called parts may be the same one at other levels of confidence.
    return list(sources.values())[: None if any(role.is_part for role in roles.values()) else 1]


def _shift(error: Column, y: Column, role: Role) -> Values | None:
    """In the unit of y; None if the error is in a unit of something else."""
    if role.is_relative:
        return error.values * np.abs(y.values) / (100 if PER_CENT.search(error.name) else 1)
    theirs, ours = error.guess.unit, y.guess.unit
    texts, factor = (unit_text(error.name), unit_text(y.name)), 1.0
    if theirs and ours and not y.guess.log10:
        dimensions = {units.DIMENSION[theirs], units.DIMENSION[ours]}
        if len(dimensions) > 1 and dimensions != {"energy", "momentum"}:
            return None
        factor = units.named(ours).factor * error.guess.scale / (units.named(theirs).factor * y.guess.scale)
    elif all(texts) and texts[0] != texts[1] and not y.guess.log10:
        one, other = map(astropy_units.parse, texts)
        factor = one.to(other) if one is not None and other is not None and one.is_equivalent(other) else 1.0
    return error.values * float(f"{factor:.14g}") - (y.values if role.is_bound else 0)


def _how(columns: list[Column], y: int, roles: dict[int, Role], sides: list[list[int]]) -> str:
    below, above = (" ⊕ ".join(quote(columns[index].name) for index in side) or "none" for side in sides)
    unused = [quote(columns[index].name) for index in roles if index not in sides[0] + sides[1]]
    return (
        f"Going by the names, the error of {quote(columns[y].name)} is "
        + (below if below == above else f"{below} below and {above} above")
        + ", added in quadrature" * ("⊕" in below + above)
        + f". Not counted as well: {', '.join(unused)}" * bool(unused)
        + "."
        + " If that is wrong, choose the columns." * bool(unused or not all(sides))
    )
