"""Tells from a column's name whether it holds an error or a bound of another column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dashboard.curves.model import Column

_WORD = r"(?<![a-z])(?:{})(?![a-z])"
_DOWN = "lo|low|lower|min|minus|down|dn|dw|dwn|neg|negative|below|inf|bot|bottom"
_UP = "hi|high|upper|max|plus|up|pos|positive|above|sup|top"
_ERROR = re.compile(
    _WORD.format(
        rf"[xypnluh]?err(?:ors?|bars?|[pnmlhud]|(?:or)?(?:{_DOWN}|{_UP}))?|unc(?:ert(?:aint(?:y|ies))?)?|std(?:dev|err)?|stdev|sd"
        r"|standard deviation|stat|syst?|fehler|erreur"
    )
    + r"|±|\+/?-"
)
_BELOW = re.compile(_WORD.format(rf"{_DOWN}|[nl]err|[xy]?err(?:or)?(?:[ _]?[nmld]|{_DOWN})") + "|-$|^-")
_ABOVE = re.compile(_WORD.format(rf"{_UP}|[puh]err|[xy]?err(?:or)?(?:[ _]?[puh]|{_UP})") + r"|\+$|^\+")
PER_CENT = re.compile(_WORD.format("per ?cent|percentage|pct") + "|%", re.IGNORECASE)
_RELATIVE = re.compile(_WORD.format("rel|relative|frac|fractional") + f"|{PER_CENT.pattern}")
_SOURCE = re.compile(_WORD.format("stat(?:istical)?|sys(?:t|tematic)?"))
TOTAL = re.compile(_WORD.format("tot|total|comb|combined|overall"))
_BOUND = re.compile(r"(.*?)[ _.-]*(?:(lo|low|lower|min)|hi|high|upper|max)")
_PLAIN = str.maketrans("−（）［］", "-()[]")
_UNIT = re.compile(r"\s*(?:\[[^\[\]]{2,}\]|\((?:[^()]|\([^()]*\)){2,}\))")


class StatedError(Column):
    """An error whose role the file gives, so that no note need say how it was guessed."""


@dataclass(frozen=True)
class Role:
    """An error, or a bound, of the column `owner`: below it (side -1), above it (+1) or both (0).

    Columns with the same `source` tell of one error. One that `is_part` adds to those of other sources.
    One that `is_by_place` does not name its owner, but follows it.
    """

    owner: int
    side: int
    source: str = ""
    is_part: bool = False
    is_bound: bool = False
    is_relative: bool = False
    is_by_place: bool = False


def without_unit(name: str) -> str:
    return _UNIT.sub("", name[:200].translate(_PLAIN)).strip()


def bare(name: str) -> str:
    """A name without its unit, in lower case. The brackets of "error (stat)" hold no unit."""

    def kept(bracket: re.Match[str]) -> str:
        inside = bracket[0].strip()[1:-1].strip()
        return f" {inside}" * any(word.fullmatch(inside) for word in (_BELOW, _ABOVE, _SOURCE, TOTAL))

    return _UNIT.sub(kept, re.sub(r"\(([+-])\)", r"\1", name[:200].lower().translate(_PLAIN))).strip()


def bound_of(name: str) -> tuple[str, int] | None:
    """The stem and side of a name such as "E_min"."""
    match = _BOUND.fullmatch(bare(name))
    return (match[1], -1 if match[2] else 1) if match else None


def find_roles(columns: Sequence[Column]) -> dict[int, Role]:
    """The columns that belong to another, by index."""
    roles: dict[int, Role] = {}
    # An error may stand before the column that it names. Of two with one name, the last before it counts.
    stems = [bare(column.name) for column in columns]
    owners = {stem: i for i, stem in reversed(list(enumerate(stems))) if not _ERROR.search(stem)}
    names, previous = {column.name.partition(" [")[0] for column in columns}, 0
    for index, column in enumerate(columns):
        if index in roles:
            continue
        if previous and (label := _signed_pair(columns[index : index + 2], index - 1 in roles)) is not None:
            owner = (_role(column.name, owners, previous, names) or Role(previous, 0)).owner
            side = _side(bare(column.name)[-1])
            roles[index], roles[index + 1] = (Role(owner, s, label, is_part=True) for s in (side, -side))
        elif (role := _role(column.name, owners, previous, names)) and role.owner != index:
            roles[index] = replace(role, is_relative=_is_relative(column.name, columns[role.owner].name))
        elif index - 1 in roles and roles[index - 1].is_part and TOTAL.fullmatch(bare(column.name)):
            roles[index] = Role(previous, 0, "total")
        else:
            owners[bare(column.name)] = previous = index
    return roles


def _is_relative(error: str, owner: str) -> bool:
    """Beside a column in per cent, an error in per cent only has the same unit."""
    words = _RELATIVE.findall(error.lower())
    return any(not (PER_CENT.match(word) and PER_CENT.search(owner)) for word in words)


def _signed_pair(pair: Sequence[Column], follows_error: bool) -> str | None:
    """The label of HEPData's "Luminosity +" and "Luminosity -", which is free text."""
    names = [bare(column.name) for column in pair]
    label = names[0][:-1].strip()
    is_pair = sorted(names) == [f"{label} {sign}".strip() for sign in "+-"]
    if not is_pair or _ERROR.fullmatch(label.split(" ")[-1]):
        return None
    is_error = follows_error or label in ("", "total") or (pair[0].values * pair[1].values < 0).any()
    return label if is_error else None


def _role(name: str, owners: dict[str, int], previous: int, names: set[str]) -> Role | None:
    text = bare(name)
    # CDS: e_y is below y, where E_y is above it; b_y and B_y bound it.
    if (cds := re.match(r"([EbB])_(\S+)", name)) and cds[0][0].swapcase() + cds[0][1:] in names:
        owner = owners.get(cds[2].lower())
        return None if owner is None else Role(owner, -1 if cds[1] == "b" else 1, is_bound=cds[1] != "E")
    if _ERROR.search(text):
        return _error_role(re.sub(r"^([xy])err", r"\1 err", text), owners, previous)
    # dy, Δy, e_y and sigma_y, where there is a column y; and SExtractor's FLUXERR_ISO.
    prefixed = re.fullmatch(rf"(?:delta[ _]?|d|δ|e_|σ_|sigma_)(.+?)[ _]?(?:[+-]|{_DOWN}|{_UP})?", text)
    for stem in (prefixed[1] if prefixed else "", text.replace("err", "", 1)):
        is_other = name.split()[:1] in ([f"E_{stem}"], ["sigma_X"], ["σ_X"])  # an energy; the X mode
        if stem != text and stem and stem in owners and not is_other:
            return Role(owners[stem], _side(text.replace(stem, "")))
    if (bound := bound_of(name)) and bound[0] and bound[0] in owners:
        return Role(owners[bound[0]], bound[1], is_bound=True)
    return None


def _error_role(text: str, owners: dict[str, int], previous: int) -> Role:
    """It belongs to the column with the longest name that it holds, or else to the one before."""
    cuts = {
        stem: re.sub(rf"(?<![a-z\d]){re.escape(stem)}(?![a-z\d])", " ", text, count=1)
        for stem in owners
        if stem and stem in text
    }
    stem = max((stem for stem, rest in cuts.items() if rest != text), key=len, default="")
    rest = source = cuts.get(stem, text).strip()
    for word in (_BELOW, _ABOVE, _RELATIVE, _ERROR):
        source = word.sub(lambda found: found[0] if _SOURCE.match(found[0]) else " ", source)
    source = " ".join(word for word in re.findall(r"[^\W_]+", source) if word not in ("of", "in", "on", "y"))
    owner = owners[stem] if stem else 0 if source == "x" else previous
    return Role(
        owner,
        _side(rest),
        source,
        is_part=bool(_SOURCE.search(source)),
        is_by_place=not (stem or source == "x"),
    )


def _side(text: str) -> int:
    return 0 if re.search(r"\+/?-", text) else -1 if _BELOW.search(text) else 1 if _ABOVE.search(text) else 0
