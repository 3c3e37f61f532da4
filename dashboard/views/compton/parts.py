"""The cross section by diagram, virtual level and virtual spin."""

from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.model import Axis, Expr, LinePlot, Series, Values, computed, evaluate, lib, styles
from dashboard.model.quantities import CROSS_SECTION, LEVEL, SHARE
from dashboard.views.compton.totals import open_levels, total_axis, total_landmarks
from dashboard.views.compton.virtual_sum import CUT, at_energy, check_finite, cut_sum
from dashboard.views.shared.controls import SPIN_NAMES, accuracy, lepton
from dashboard.views.shared.ellipse import elliptical_photon, main_curve
from dashboard.views.shared.marker import marked
from dashboard.views.shared.scattering import detail, few_lines
from dashboard.views.shared.sparse import only_where
from physics import SPINS

VIRTUAL_LEVEL = LEVEL.called("virtual level", "virtual n", r"\mathrm{virtual}\;n")
FRACTION = SHARE.called("share of the cross section", "share of σ", r"\mathrm{share\;of}\;\sigma")

_DIAGRAM = {"s": styles.Style("indigo", width=2.4), "u": styles.Style("olive", width=2.4)}
_INTERFERENCE, _OTHER_LEVELS = styles.Style("wine"), styles.Style("purple")
_NO_PART = "it takes no part here, or too little to show."
_NEGLIGIBLE = 0.25  # of the tolerance: leaving a part out changes σ by about twice its share
_LEVELS_APART = 4
_DECADES = 7  # of the y axis, below the typical total: a fainter part changes nothing
_FEWEST_BARS, _MOST_BARS = 4, 12  # in levels
_SHORTEST_BAR = 3e-3  # of the longest: about a pixel
_BAR_STEP = 0.2  # in levels: four bars and a gap


def _all_shares(p: Values) -> Expr:
    return lib.compton.contribution_channels(p.b, lepton(p), elliptical_photon(p), **accuracy(p))


def _in_mode(p: Values) -> dict[str, str]:
    return {"mode": p.mode} if p.mode else {}


def _signed(label: str, share: Any, style: styles.Style) -> list[Series]:
    """A log axis cannot show a negative share, so its size is drawn too, dashed."""
    size = lib.np.where(share < 0, -share, np.nan)
    return [
        Series(label, share, style, if_zero=_NO_PART),
        Series(f"−({label})", size, style.but(dash="dashed"), optional=True),
    ]


def _by_diagram(found: Expr, mode: dict[str, str]) -> list[Series]:
    alone = [Series(f"{each} alone", found.alone(each, **mode), style) for each, style in _DIAGRAM.items()]
    return [*alone, *_signed("interference", found.interference(**mode), _INTERFERENCE)]


def _by_level(found: Expr, mode: dict[str, str], n: int) -> list[Series]:
    """The levels near the lepton's own one by one, and all others together."""
    first = max(n - 1, 0)
    apart = {each: found.select(n_virtual=each, **mode) for each in range(first, first + _LEVELS_APART)}
    series = [one for each, share in apart.items() for one in _signed(f"n = {each}", share, styles.nth(each))]
    others = lib.np.delete(found.values, list(apart), axis=-4)
    rest = lib.Channels(others, found.axes, found.incoming).select(**mode)
    return series + _signed("other n" if first else f"n ≥ {_LEVELS_APART}", rest, _OTHER_LEVELS)


def _by_spin(found: Expr, mode: dict[str, str]) -> list[Series]:
    """Within one diagram, since the sum over both would hide how the spins cancel."""
    spins = [
        one
        for spin in SPINS
        for one in _signed(
            f"s, spin {SPIN_NAMES[spin]}",
            found.select(diagram="s", spin_virtual=spin, **mode),
            styles.SPIN[spin].but(width=2.4),
        )
    ]
    return spins + _signed("u, both spins", found.select(diagram="u", **mode), _DIAGRAM["u"])


def _cut(p: Values, found: Expr, mode: dict[str, str]) -> Series:
    """Where the levels past the cut have no share to speak of, it is the total, and needs no second pass."""
    past = lib.np.abs(found.values[..., p.n_virtual_max + 1 :, :, :, :])
    total = found.select(**mode)
    matters = lib.Channels(past, found.axes, found.incoming).select(**mode) >= _NEGLIGIBLE * p.rtol * total
    y = lib.np.where(matters, only_where(matters, cut_sum(p, p.n_virtual_max)), total)
    return Series(f"sum up to n = {p.n_virtual_max}", y, CUT, if_zero=_NO_PART)


@marked
def shares(p: Values) -> LinePlot:
    q = p.along(p.x)
    found, mode = _all_shares(q), _in_mode(p)
    if p.parts == "level":
        parts = _by_level(found, mode, p.n)
    else:
        parts = (_by_diagram if p.parts == "diagram" else _by_spin)(found, mode)
    return LinePlot(
        "Parts of the cross section",
        total_axis(p),
        Axis(CROSS_SECTION, log=True, decades=_DECADES),
        [*parts, main_curve(q, found.select(**mode), "total"), _cut(q, found, mode)],
        landmarks=total_landmarks(p),
        limit=few_lines(q),
        points=round(240 * detail(p)),
    )


def _levels_in_view(sizes: np.ndarray) -> range:
    """Those whose bars would show. Of too many, the run that has the most."""
    seen = np.flatnonzero(sizes >= _SHORTEST_BAR * sizes.max())
    first, stop = int(seen[0]) * (seen[-1] >= _MOST_BARS), max(int(seen[-1]) + 2, _FEWEST_BARS)
    if stop - first > _MOST_BARS:
        first = int(np.convolve(sizes, np.ones(_MOST_BARS), "valid").argmax())
    return range(first, min(stop, first + _MOST_BARS))


def at_marker(p: Values) -> LinePlot:
    open_levels(p)
    found, mode = computed(_all_shares(p)), _in_mode(p)
    total, known = found.select(**mode), evaluate(found)
    check_finite(evaluate(total))
    bars = [(diagram, spin) for diagram in _DIAGRAM for spin in SPINS]
    sizes = np.array(
        [
            max(abs(known.select(diagram=d, n_virtual=n, spin_virtual=spin, **mode)) for d, spin in bars)
            for n in range(known.values.shape[1])
        ]
    )
    levels = _levels_in_view(sizes)

    def fractions(**part: Any) -> Expr:
        return lib.np.array([found.select(n_virtual=n, **part, **mode) for n in levels]) / total

    def bar(place: int, diagram: str, spin: int) -> Series:
        label, y = f"{diagram}, spin {SPIN_NAMES[spin]}", fractions(diagram=diagram, spin_virtual=spin)
        style = styles.SPIN[spin].but(alpha=1.0 if diagram == "s" else 0.45)
        at = [round(n + (place - 1.5) * _BAR_STEP, 6) for n in levels]
        return named(Series(label, y, style, mark="bars", abreast=len(bars), at=at, if_zero=_NO_PART))

    def named(series: Series) -> Series:
        values = zip(levels, evaluate(series.y), strict=True)
        return replace(series, names=[f"n = {n}, {series.label}: {value:.6g} of σ" for n, value in values])

    sums = Series(
        "whole level", fractions(), styles.TOTAL.but(width=3), mark="points", at=list(levels), is_main=True
    )
    left_out = 1 - evaluate(sums.y).sum()
    is_cut = (
        np.delete(sizes, [n for n in levels if n < sizes.size]).max(initial=0) >= _SHORTEST_BAR * sizes.max()
    )
    return LinePlot(
        f"Shares {at_energy(p)}",
        Axis(VIRTUAL_LEVEL, whole=True),
        Axis(FRACTION),
        [*(bar(place, *each) for place, each in enumerate(bars)), named(sums)],
        notes=[f"The levels that are not shown make up {left_out:.1%}.".replace("-", "−")] * bool(is_cut),
    )
