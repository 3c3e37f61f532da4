"""A visitor's own distribution of momenta, and how one is taken from a file."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard import units
from dashboard.curves import Column, Reading, read_bytes, read_text
from dashboard.curves.columns.headers import unit_text
from dashboard.curves.model import Values
from dashboard.curves.units import to_natural
from physics import Tabulated

MOST_POINTS = 2500
"""Each adds to every average, and to the state that the browser keeps."""

_FASTEST = 1e6  # as on the pages' sliders
_LONGEST_NAME, _MOST_NAMED = 60, 4
_WANTED = "It needs two columns: the momentum along the field, and dN/dp."

_MOMENTUM = re.compile(
    r"(?i)(?<![a-z])(?:p_?\{?(?:z|par\w*)?c?|u_?z?|momentum|gamma.?beta|beta.?gamma|γ.?β|β.?γ)(?![a-z])"
)
_NO_MOMENTUM = re.compile(
    r"(?i)(?<![a-z_])(?:e|ekin|energy|gamma|γ|lorentz|beta|β|v_?z?|velocity|speed|rapidity)(?![a-z])|perp|⊥"
)
_DENSITY = re.compile(r"(?i)^\W*(?:log\w*\W*)?(?:d ?n ?/|dn_?d|f(?![a-z])|n(?![a-z])|density|pdf)")
_OTHER_DENSITY = re.compile(
    r"(?i)(?:/|dn_?)[ (]*d[ _\\]*(?:l[ng]|log|(?:e|gamma|γ|beta|β|v)(?![a-zβγ]))|^\W*p\S* ?[*·×]? ?(?:dn|f\()"
)
_OTHER_LOGARITHM = re.compile(r"(?i)(?<![a-z])(?:ln|log_e|log_?2)(?![a-z\d])")


@dataclass(frozen=True)
class Distribution:
    """It is equal to another only with the same numbers. The `remarks` say how its file was read."""

    name: str
    doubles: bytes = field(repr=False)  # p_z in mc, and then the densities
    remarks: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.pz.size > MOST_POINTS:
            raise ValueError(
                f"It has {self.pz.size:,} points, and the limit is {MOST_POINTS:,}. Thin it out."
            )
        Tabulated(self.pz, self.density)

    @property
    def pz(self) -> Values:
        return np.frombuffer(self.doubles, "<f8").reshape(2, -1)[0]

    @property
    def density(self) -> Values:
        return np.frombuffer(self.doubles, "<f8").reshape(2, -1)[1]


def read_distribution(name: str, content: bytes | str) -> Distribution:
    """From a file's bytes, or pasted text. Slow. ValueError: it holds none, for the reason given."""
    reading = read_text(content, name) if isinstance(content, str) else read_bytes(content, name)
    x, y = _columns(reading)
    pz, density = _momenta(x), _densities(y)
    if (negative := np.flatnonzero(density < 0)).size:
        at = negative[0]
        raise ValueError(f"The density is negative, {y.values[at]:g}, at the momentum {x.values[at]:g}.")
    if not (np.isfinite(density).all() and density.any()):
        raise ValueError("The density must be finite, and above 0 somewhere.")
    points, rows = np.unique([pz, density], axis=1, return_index=True)
    if (twice := np.flatnonzero(np.diff(points[0]) == 0)).size:
        one, other = rows[twice[0] : twice[0] + 2]
        raise ValueError(
            f"The momentum {x.values[one]:g} has two densities, {y.values[one]:g} and {y.values[other]:g}. "
            "Keep one; for a step, move one of the points a little."
        )
    if rows.size < 2:
        raise ValueError("It has only one momentum, and a distribution needs two or more.")
    remarks = [
        *["It names no unit, so the momenta are taken in mc."] * (not x.guess.unit),
        *["Its points were sorted by momentum."] * bool((np.diff(pz) < 0).any() and (np.diff(pz) > 0).any()),
        *["A point that it repeats counts once."] * (rows.size < pz.size),
        *[note for note in reading.notes if note != reading.doubt or not _DENSITY.match(y.name)],
    ]
    return Distribution(_in_one_line(name), points.astype("<f8").tobytes(), tuple(remarks))


def _in_one_line(name: str) -> str:
    return " ".join(name.split())[:_LONGEST_NAME]


def _columns(reading: Reading) -> tuple[Column, Column]:
    """The momenta and the densities of the file's one curve, in the rows that have both."""
    curves = [(table, choice) for table in reading.tables for choice in table.choices]
    if len(curves) > 1:
        names = ", ".join(f"“{_in_one_line(choice.name)}”" for _, choice in curves[:_MOST_NAMED])
        raise ValueError(
            f"It has {len(curves)} curves: {names}{', …' * (len(curves) > _MOST_NAMED)}. Keep one."
        )
    ((table, choice),) = curves
    rows = table.complete_rows(choice)
    x, y = (
        replace(each, values=each.values[rows]) for each in (table.columns[choice.x], table.columns[choice.y])
    )
    return (y, x) if _DENSITY.match(x.name) and not _DENSITY.match(y.name) else (x, y)


def _momenta(column: Column) -> Values:
    """In mc. A momentum may be given as the energy pc, but only under its own name."""
    name, unit = _in_one_line(column.name), column.guess.unit
    written = unit_text(column.name) or column.name.partition("/")[2].strip()
    symbol, dimension = re.split(r"[\[/]| \(", column.name)[0], units.DIMENSION.get(unit or "")
    is_named = bool(_MOMENTUM.search(symbol))
    is_other = _NO_MOMENTUM.search(_MOMENTUM.sub("", symbol)) or _OTHER_LOGARITHM.search(symbol)
    if is_other or not (
        dimension in (None, "momentum") or (dimension == "energy" and is_named and unit != "ω/b")
    ):
        raise ValueError(f"Its column “{name}” is not a momentum. {_WANTED}")
    if (
        written
        and not unit
        and written.lower() not in ("1", "-", "dimensionless")
        and column.guess.scale == 1
    ):
        raise ValueError(f"The unit of “{name}” is not known. Give the momenta in mc, keV/c, MeV/c or GeV/c.")
    pz = to_natural(column.values, column.guess, 1.0)
    if not np.abs(pz).max() <= _FASTEST:
        raise ValueError(
            f"Its momenta reach {np.abs(pz).max():.3g} mc, and the limit is 10⁶ mc. Is their unit right?"
        )
    return pz


def _densities(column: Column) -> Values:
    """Their unit cancels."""
    if _OTHER_DENSITY.search(column.name) or _OTHER_LOGARITHM.search(column.name):
        raise ValueError(f"Its column “{_in_one_line(column.name)}” is not a density per momentum. {_WANTED}")
    return to_natural(column.values, replace(column.guess, unit=None, scale=1.0), 1.0)
