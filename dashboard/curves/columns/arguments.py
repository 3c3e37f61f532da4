"""Tells from a column's name whether it holds an argument, a result, or only the rows' numbers."""

import re
from collections.abc import Sequence

import numpy as np

from dashboard.curves.columns.roles import bare, without_unit
from dashboard.curves.model import Column
from dashboard.units import names_of

_ENERGY_UNITS = names_of("energy")
ARGUMENT_UNITS = names_of("energy", "momentum", "field", "angle")
LENGTH_UNITS = names_of("length")
_RESULT_UNITS = names_of("cross section", "rate")
_WHOSE = r"(?:[ _](?:[12if]|in|out|final|min|max|ref|pole|electron|positron))?'?"
_ENERGY = re.compile(rf"(?:e|(?:photon[ _])?energy?|omega|ω){_WHOSE}")
_ARGUMENT = re.compile(
    rf"(?:theta|θ|angle|b|p_?z|spin){_WHOSE}|(?:magnetic[ _])?field|kt|temperature|time|level|momentum"
    r"|frequency|wavelength|colatitude|compactness|radius(?:_km)?|height|drift|delta_phi|ion_charge"
    r"|p_parallel_squared|inclination|impact|azimuth|obliquity|viewing_angle|(?:pulse[ _]|spin[ _])?phase"
    r"|density_cm3|positrons|ion_mass|scale_height_cm|ellipticity|power_index"
)
_IN_LOWER_CASE = re.compile(rf"x|n{_WHOSE}|gamma|γ")  # X is rather a mode, N counts, and Γ a rate
_RESULT = re.compile(
    r"y|(?:sigma|σ)(?:[_ /].*)?|cross[ _-]?section|xs(?:ec)?|rate|d?y?err(?:or)?|.*[ _]err(?:or)?"
)
_PANDAS_INDEX = re.compile(r"index|level_0|unnamed: 0(?:\.\d+)*")
_ROW_NUMBER = re.compile(r"|#|idx|row|n[or]\.?|id|\.\.\.\d")
_LOOP_INDICES = ("i", "j")  # in lower case only: I is an intensity
_COUNTER = re.compile(r"chan(?:nel)?|pha|pi|bin|point|run")
# Of two axes, the energy is x unless the other has this many times its nodes.
_ENERGY_PREFERENCE = 2.5


def is_argument(column: Column) -> bool:
    name = re.sub(r" [(\[]\w[)\]]$", "", bare(column.name))  # also without a unit such as (K)
    is_named = _IN_LOWER_CASE.fullmatch(without_unit(column.name)) or _ARGUMENT.fullmatch(name)
    return bool(is_named or is_energy(column) or column.guess.unit in ARGUMENT_UNITS)


def is_energy(column: Column) -> bool:
    return bool(_ENERGY.fullmatch(bare(column.name))) or column.guess.unit in _ENERGY_UNITS


def is_result(column: Column) -> bool:
    return bool(_RESULT.fullmatch(bare(column.name))) or column.guess.unit in _RESULT_UNITS


def is_steady(column: Column) -> bool:
    """Whether it holds one value throughout, but for a few gaps."""
    values = column.values[np.isfinite(column.values)]
    return 2 * values.size > column.values.size > 1 and values.min() == values.max()


def is_mode(column: Column) -> bool:
    return bool(re.fullmatch(r"[OX]|(?i:[ox][ _-]mode|(?:extra)?ordinary)", without_unit(column.name)))


def is_counter(column: Column) -> bool:
    """A channel's number, say: it is x only for want of anything better, and never a curve."""
    name = bare(column.name)
    is_named = any(pattern.fullmatch(name) for pattern in (_COUNTER, _ROW_NUMBER, _PANDAS_INDEX))
    return bool(name) and is_named and bool((column.values % 1 == 0).all())


def row_number_columns(columns: Sequence[Column]) -> int:
    """How many of the first columns only number the rows. Each saving by pandas or R adds one."""
    count = 0
    while len(columns) - count > 2 and _numbers_rows(columns[count], columns[count + 1], not count):
        count += 1
    return count


def _numbers_rows(column: Column, following: Column, is_first: bool) -> bool:
    """Filtered or sorted, an index has gaps: then only the names can tell it from x."""
    values, name = column.values, bare(column.name)
    is_of_r = not is_first and re.fullmatch(r"X(\.\d)?", column.name)
    if not following.name or not (values % 1 == 0).all():
        return False
    if _PANDAS_INDEX.fullmatch(name):
        return True
    counts = values[0] in (0, 1) and bool((values[1:] - values[:-1] == 1).all())
    if is_of_r or column.name in _LOOP_INDICES:
        return counts and is_argument(following)
    is_told = is_argument(following) or _PANDAS_INDEX.fullmatch(bare(following.name))
    return bool(_ROW_NUMBER.fullmatch(name) and (counts or is_told))


def merit_as_x(axis: Column, nodes: int) -> tuple[bool, bool, bool, float]:
    """Among the axes of a grid, x is the longest. An energy counts for more, and a final level comes last."""
    name, weight = bare(axis.name), _ENERGY_PREFERENCE if is_energy(axis) else 1
    return not name.startswith("spin"), nodes > 1, name != "n_final", (nodes - 0.9) * weight


def find_named(names: Sequence[str], wanted: str | None) -> int | None:
    """The place of the column that a user means, who may leave out its unit or change its case."""
    if wanted is None:
        return None
    names = [name or f"column {number}" for number, name in enumerate(names, start=1)]
    for spelling in (str, without_unit, bare):
        spelled = list(map(spelling, names))
        for each in (spelling(wanted), f"column {wanted}"):
            if each in spelled:
                return spelled.index(each)
    return None
