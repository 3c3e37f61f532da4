"""Cross sections by final level, and Bhabha scattering against one-photon annihilation."""

from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Series,
    Strip,
    Values,
    evaluate,
    lib,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, FINAL_LEVEL, MOMENTUM, SHARE
from dashboard.views.shared.controls import SPIN_NAMES
from dashboard.views.shared.landmarks import numbered, zeros
from dashboard.views.shared.marker import marked
from dashboard.views.shared.ranges import Span, allowed_axis, field_axis
from dashboard.views.shared.thresholds import highest_level, mass_between, openings, threshold_mark
from physics import SPINS
from physics.kinematics import PairThreshold

NAMES = {"moller": "Møller", "bhabha": "Bhabha", "coulomb": "Coulomb"}

_FINAL = {
    "moller": "1",
    "bhabha": "electron",
    "coulomb": "final",
}  # what the library calls the electron after
_LEVELS_APART, _MOST_LISTED, _MOST_AT_THE_POLE = 6, 120, 16
_MOST_SEARCHED, _MOST_MARKED = 1000, 90  # thresholds
_LOWER_LEVELS, _HIGHER_LEVELS = (styles.Style(colour, "dotted", 2.2) for colour in ("grey", "ink"))


def _leptons(p: Values) -> list[Expr]:
    partner = {"moller": [lib.Electron(pz=-p.pz)], "bhabha": [lib.Positron(pz=-p.pz)], "coulomb": []}
    return [lib.Electron(p.n, pz=p.pz) if p.n else lib.Electron(pz=p.pz), *partner[p.process]]


def channels(p: Values, rtol: float) -> Expr:
    """The electron's final level and spin are the first two axes."""
    return getattr(lib.collisions, f"{p.process}_channels")(p.b, *_leptons(p), rtol=rtol)


def to_level(p: Values, n: int, rtol: float) -> Expr:
    """One level of the `channels`, for a share of their work."""
    level = {f"n_{_FINAL[p.process]}": n}
    return getattr(lib.collisions, f"{p.process}_cross_section")(p.b, *_leptons(p), **level, rtol=rtol)


def _mass(p: Values) -> Expr:
    """Of the pair. An ion takes no energy, and counts as a lepton at rest."""
    at_rest = [lib.Electron()] * (p.process == "coulomb")
    return lib.kinematics.system(p.b, *_leptons(p), *at_rest).energy


def reached(p: Values) -> Expr:
    return highest_level(p.b, _mass(p))


def _thresholds(p: Values, span: Span) -> list[Landmark]:
    """Those at which the lower level is 0 are labelled. An ion stays on that."""

    def mark(found: PairThreshold) -> Landmark:
        low, high = found.n_lower, found.n_upper
        name = f"Level {high} opens" if p.process == "coulomb" else f"Levels {low} and {high} open"
        return threshold_mark(found, "" if low else str(high), name)

    found = [
        each for each in openings(p.b, _mass(p), span, _MOST_SEARCHED) if each.n_lower + each.n_upper > p.n
    ]
    marks = [mark(each) for each in found if not (each.n_lower and p.process == "coulomb")]
    return numbered(marks, "n′ =") if marks and marks[0].label else marks


def _few_levels(p: Values, highest: int, advice: str = "") -> Limit:
    reason = f"levels above n = {highest} would be open.{advice}"
    return Limit(reached(p) <= highest, reason, for_speed=True)


def _momentum_axis(p: Values, highest: int) -> Axis:
    span = p.axis("pz").bounds
    assert span
    ((last, _),) = zeros(_mass(p.along("pz")) - mass_between(p.b, highest), span)
    return p.axis("pz", (last / 5, last), log=False)


def _parts(p: Values, found: Expr, highest: int) -> list[Series]:
    """The levels near the electron's one by one, and those on either side of them together."""

    def part(label: str, levels: range, style: styles.Style) -> Series:
        first, *others = (found.select(**{f"n_{_FINAL[p.process]}": level}) for level in levels)
        return Series(label, sum(others, first), style, if_zero="the collision cannot reach that level.")

    def style_of(level: int) -> styles.Style:
        # Of two electrons one stays behind, so that curve lies under the first that opens.
        is_twin = p.process == "moller" and level == p.n
        return styles.nth(level).but(width=4.5, alpha=0.4) if is_twin else styles.nth(level).but(width=1.4)

    start = max(p.n - _LEVELS_APART // 2, 0)
    stop = min(start + _LEVELS_APART, highest + 1)
    parts = [part(f"n′ = {n}", range(n, n + 1), style_of(n)) for n in range(start, stop)]
    if start:
        parts.insert(0, part(f"n′ < {start}", range(start), _LOWER_LEVELS))
    if stop <= highest:
        parts.append(part(f"n′ ≥ {stop}", range(stop, highest + 1), _HIGHER_LEVELS))
    return parts


@marked
def by_level(p: Values) -> LinePlot:
    q, highest = p.along(p.x), p.n + p.levels
    limit, found = _few_levels(q, highest, " Raise “Levels shown” to go on."), channels(q, p.rtol)
    return LinePlot(
        f"{NAMES[p.process]} scattering",
        field_axis(p, limit) if p.x == "b" else _momentum_axis(p, highest),
        Axis(CROSS_SECTION, log=True, decades=5),
        [
            *_parts(p, found, highest),
            Series("total", found.select(), styles.TOTAL.but(width=1.1), is_main=True),
        ],
        landmarks=lambda *span: _thresholds(q, span),
        most_landmarks=_MOST_MARKED,
        limit=limit,
        if_empty="No level is open but those that the electrons are on. Raise the momentum.",
        points=120,
    )


def _check_reach(p: Values) -> None:
    highest = max(int(evaluate(reached(p))), p.n)
    if highest > _MOST_LISTED:
        raise ValueError(
            f"At pz = {p.show(MOMENTUM, p.pz, 3)}, {highest:,} levels are open, and this plot takes "
            f"{_MOST_LISTED}. Choose a stronger field or a lower momentum."
        )


def by_level_and_spin(found: Expr) -> Expr:
    return found.values.reshape(found.values.shape[0], 2, -1).sum(axis=2)


def final_levels(p: Values) -> LinePlot:
    _check_reach(p)
    values = by_level_and_spin(channels(p, p.rtol))
    levels = lib.np.arange(values.shape[0])
    series = [
        Series(
            f"Final spin {SPIN_NAMES[spin]}",
            values[..., index],
            styles.SPIN[spin],
            mark="line+points",
            at=levels,
            if_zero="on n = 0 the electron has only spin −1.",
        )
        for index, spin in enumerate(SPINS)
    ]
    return LinePlot(
        f"At pz = {p.show(MOMENTUM, p.pz, 3)}",
        Axis(FINAL_LEVEL, whole=True),
        Axis(CROSS_SECTION, log=True),
        series,
        if_empty="These electrons are too slow to lift one another, so they do not scatter.",
    )


@marked
def pole(p: Values) -> LinePlot:
    q = p.along(p.pole_x).but(process="bhabha", n=0)
    limit, pair = _few_levels(q, _MOST_AT_THE_POLE), (lib.Electron(pz=q.pz), lib.Positron(pz=-q.pz))
    whole: Any = lib.collisions.bhabha_cross_section(q.b, *pair, rtol=p.rtol)
    one_photon = lib.annihilation.one_photon_cross_section(q.b, *pair)
    changed = lib.estimates.bhabha_by_real_photon(q.b, q.pz)
    colour = styles.PROCESS["pair creation"]
    series = [
        Series("One-photon annihilation", one_photon, colour.but(dash="dashed")),
        Series("The part that ends in a changed pair", changed, colour.but(width=5, alpha=0.4)),
        Series("Bhabha scattering", whole, is_main=True),
    ]
    return LinePlot(
        "Bhabha scattering and its real photon",
        field_axis(p, limit, 0.03) if p.pole_x == "b" else allowed_axis(p, "pz", limit, (0.05, 30)),
        Axis(CROSS_SECTION, log=True, decades=4),
        series,
        landmarks=lambda *span: _thresholds(q, span),
        below=Strip(Axis(SHARE), [Series("Share of the real photon", changed / whole)]),
        limit=limit,
        points=100,
    )
