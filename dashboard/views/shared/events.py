"""Random events, and their histogram under the exact curve."""

import math
from collections.abc import Sequence
from typing import Any

from dashboard.model import Axis, Count, Expr, LinePlot, Number, Page, Series, Values, X, lib, radians, styles
from dashboard.model.quantities import PROBABILITY, Quantity

GROUP = {"Events": ("count", "seed")}
HOW_DRAWN = (
    "A histogram is the share of the events in each bin, and its band one standard error, which falls as "
    "1/√N. The same seed gives the same events, so a link shows what you see."
)
FORMULA = r"P_i = \frac{N_i}{N} \pm \sqrt{\frac{P_i\,(1 - P_i)}{N}}"
SYMBOLS = {"P_i": "chance of bin i", "N_i": "events in that bin", "N": "events drawn"}
NOT_YET = "Press “Draw” to see it happen."

_PER_LEVEL = PROBABILITY.called("probability of a level", "P", "P")
_EXACT = styles.TOTAL.but(width=2.0)
_BINS = 36
_MOST_LEVEL_BINS = 48


def seed() -> Number:
    quantity = Quantity("random seed", "s", "s")
    return Number(1, quantity, (0, 10**6), whole=True, span=(1, 50), doc="Another seed gives other events.")


class EventsPage(Page):
    """A page on which events can be drawn."""

    count = Count()
    seed = seed()

    def why_no_events(self, p: Values) -> str:
        """Empty if there can be some."""
        return ""

    def disabled(self) -> dict[str, str]:
        applies = "count" in self.open_tab.control_names and not self.listed()
        why = self.why_no_events(self.values()) if applies else ""
        return super().disabled() | ({"count": why} if why else {})


def drawn(p: Values, process: Expr, *particles: Expr, **options: Any) -> Expr:
    return lib.tallies.in_rounds(process, p.b, *particles, count=p.count, seed=p.seed, **options)


def counted(p: Values, noun: str) -> str:
    """As in "N = 1,000 pairs". A title drops what follows "=" when it is out of date."""
    return f"N = {p.count:,} {noun}{'s' * (p.count != 1)}" if p.count else f"No {noun}s yet"


def _histogram(p: Values, values: Expr, edges: Expr) -> list[Series]:
    found = lib.tallies.histogram(values, edges)
    return [Series.binned("Events", found.density, edges, styles.EVENTS, error=found.error)] * (p.count > 0)


def by_angle(
    p: Values,
    title: str,
    x: Axis,
    photons: Expr,
    per_cosine: Expr | None,
    notes: Sequence[str] = (),
    **plot: Any,
) -> LinePlot:
    """`per_cosine` is the exact distribution along `X`, if it is known."""
    assert x.span
    symbol, tex = x.quantity.symbol, x.quantity.tex
    y = PROBABILITY.called(
        "probability per degree", f"dP/d{symbol} per degree", rf"dP/d{tex}\ \mathrm{{per\ degree}}"
    )
    series = _histogram(p, lib.np.degrees(photons.theta), lib.np.linspace(*x.span, _BINS + 1))
    if per_cosine is not None:
        series.append(Series("Exact", per_cosine * radians(lib.np.sin(radians(X))), _EXACT, is_main=True))
    is_cut = p.count > 0 and x.span != (0, 180)
    notes = [*notes, *["The bins cover only the beam. The few events outside it count in N."] * is_cut]
    return LinePlot(title, x, Axis(y), series, notes=notes, if_empty=NOT_YET, **plot)


def by_level(
    p: Values,
    title: str,
    quantity: Quantity,
    highest: int,
    levels: Expr,
    rates: Expr | None,
    *,
    log: bool = False,
    notes: Sequence[str] = (),
) -> LinePlot:
    """`rates` are the exact ones of the levels up to the `highest`, if they are known. Where a bin holds
    several levels, both they and the events are averaged over it."""
    width = math.ceil((highest + 1) / _MOST_LEVEL_BINS)
    bins = math.ceil((highest + 1) / width)
    edges = lib.np.append(float(width) * lib.np.arange(bins), highest + 1) - 0.5
    series = _histogram(p, levels, edges)
    if rates is not None:
        shares = lib.np.histogram(
            lib.np.arange(highest + 1), edges, weights=rates[: highest + 1], density=True
        )
        centres = (edges[:-1] + edges[1:]) / 2
        series.append(Series("Exact", shares[0], _EXACT, mark="points", at=centres, is_main=True))
    return LinePlot(
        title,
        Axis(quantity, (-0.5, highest + 0.5), whole=True),
        Axis(_PER_LEVEL, log=log, decades=5),
        series,
        notes=[*notes, *[f"A bin is the mean of up to {width:,} levels."] * (width > 1)],
        if_empty=NOT_YET,
    )


def refuse(why: str) -> None:
    """Puts the reason, if there is one, in place of the plot."""
    if why:
        raise ValueError(why)
