"""Offering a formula of `physics.published` on a plot."""

from collections.abc import Mapping, Sequence
from typing import Any

import physics.published
from dashboard.model import Expr, Overlay, Series, Values, lib, styles
from dashboard.views.shared.controls import SPIN_NAMES

_DASHES = ("dashed", "dotted", "dashdot", "dotdash")
_COLOURS = ("grey", "sky", "olive", "indigo")  # amber is the marker's


def published(
    name: str,
    *args: Any,
    modes: Sequence[str | None] = (),
    spins: Mapping[int, int] | None = None,
    shown: bool = False,
    after: int = 0,
    **options: Any,
) -> Overlay:
    """The formula `name` with these arguments, faint where it does not hold.

    `modes` or `spins` make one curve for each, in the colour of that meaning. `spins` maps the spin
    shown to the one that the formula is given. Its dash is chosen to differ from those of other formulas for
    the same quantity, and from the first `after`.
    """
    formula = getattr(physics.published, name)
    rivals = [other for other in physics.published.FORMULAS if other.compares_with == formula.compares_with]
    place = (after + rivals.index(formula)) % len(_DASHES)
    style = styles.Style(_COLOURS[place], _DASHES[place], 2.2 if place else styles.REFERENCE.width)
    cases: list[tuple[str, styles.Style, dict[str, Any]]] = [
        *((f", {mode}", styles.MODE[mode], {"mode": mode}) for mode in modes if mode),
        *(
            (f", spin {SPIN_NAMES[spin]}", styles.SPIN[spin], {"spin": its})
            for spin, its in (spins or {}).items()
        ),
    ]
    call = getattr(lib.published, name)
    series = [
        Series(
            formula.title + suffix,
            call(*args, **options, **case),
            # A lone curve would vanish on ours if it had the same colour.
            style.but(colour="ink" if len(cases) == 1 else meaning.colour),
            valid=call.holds(*args, **options, **case),
        )
        for suffix, meaning, case in cases or [("", style, {})]
    ]
    return Overlay(name, series, formula.title, formula.source, formula.validity, shown)


def published_widths(p: Values, spins: Sequence[int]) -> list[Overlay]:
    """The decay rates of the page's lepton, for these spins or with none for their average."""
    # The formulas are for an electron, which a positron of the opposite spin mirrors.
    mirrored = {spin: spin if p.particle == "electron" else -spin for spin in spins}
    is_first = not isinstance(p.n, Expr) and p.n == 1
    return [
        *[published("first_level_width", p.b, spins=mirrored, pz=p.pz)] * is_first,
        published("weak_field_width", p.b, p.n, spins=mirrored, pz=p.pz),
        published("quasi_classical_synchrotron", p.b, p.n, pz=p.pz),
    ]
