"""Tells from a column's name whether it holds the error or a bound of another column."""

import re
from dataclasses import dataclass

_ERROR = re.compile(
    r"(?<![a-z])(?:[xy]?err(?:ors?|bars?|[pnm]|lo|hi|up)?|unc(?:ert(?:aint(?:y|ies))?)?|std(?:dev|err)?|stdev|sd"
    r"|standard deviation|stat|syst?|fehler|erreur)(?![a-z])|±|\+/?-"
)
_BELOW = re.compile(r"(?<![a-z])(?:lo|low|lower|min|minus|down|neg|below)$|err(?:[nm]|lo)$|[-−]$|^[-−]")
_ABOVE = re.compile(r"(?<![a-z])(?:hi|high|upper|max|plus|up|pos|above)$|err(?:p|hi|up)$|\+$|^\+(?!/?-)")
_BOUND = re.compile(r"(.*?)[ _.-]*(?:(lo|low|lower|min)|hi|high|upper|max)")
_UNIT = re.compile(r"\s*[(\[][^()\[\]]{2,}[)\]]")


@dataclass(frozen=True)
class Role:
    """An error, or a bound, of the column `owner`: below it (side -1), above it (+1) or both (0)."""

    owner: int
    side: int
    is_bound: bool = False
    is_relative: bool = False


def bare(name: str) -> str:
    """A name without its unit, in lower case."""
    return _UNIT.sub("", name[:200]).strip().lower()


def bound_of(name: str) -> tuple[str, int] | None:
    """The stem and side of a name such as "E_min"."""
    match = _BOUND.fullmatch(bare(name))
    return (match[1], -1 if match[2] else 1) if match else None


def find_roles(names: list[str]) -> dict[int, Role]:
    """The columns that belong to another, by index."""
    roles: dict[int, Role] = {}
    owners: dict[str, int] = {}
    previous = 0
    for index, name in enumerate(names):
        if role := _role(name, owners, previous) if index else None:
            roles[index] = role
        else:
            owners[bare(name)] = previous = index
    return roles


def _role(name: str, owners: dict[str, int], previous: int) -> Role | None:
    text = bare(name)
    side = 0 if re.search(r"\+/?-", text) else -1 if _BELOW.search(text) else 1 if _ABOVE.search(text) else 0
    is_relative = bool(re.search(r"%|(?<![a-z])(rel|relative|frac|fractional)(?![a-z])", name.lower()))
    if _ERROR.search(text):
        rest = re.sub(r"^([xy])err.*", r"\1", text)
        rest = re.sub(
            r"^(?:of|in|on) ", "", _ERROR.sub("", _BELOW.sub("", _ABOVE.sub("", rest))).strip(" _.-")
        )
        owner = owners.get(rest) if rest else None
        return Role(owner if owner is not None else 0 if rest == "x" else previous, side, False, is_relative)
    # dy, Δy, e_y and sigma_y, where there is a column y.
    prefixed = re.fullmatch(r"(?:delta[ _]?|d|δ|e_|σ_|sigma_)(.+?)[ _]?(?:[+-]|plus|minus|low|high)?", text)
    if prefixed and prefixed[1] in owners:
        return Role(owners[prefixed[1]], side, False, is_relative)
    if side and text.endswith(("+", "-")) and text[:-1].strip() in ("", "total"):
        return Role(previous, side)
    if (bound := bound_of(name)) and bound[0] and bound[0] in owners:
        return Role(owners[bound[0]], bound[1], is_bound=True)
    return None
