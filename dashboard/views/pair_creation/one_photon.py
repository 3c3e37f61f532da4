"""The plots of pair creation by one photon."""

import math
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    MapPlot,
    Overlay,
    Series,
    Values,
    X,
    Y,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ENERGY, LEVEL, RATE, SHARE
from dashboard.views.shared import beyond
from dashboard.views.shared.controls import SPIN_NAMES, main_curve, photon
from dashboard.views.shared.marker import marked
from dashboard.views.shared.paths import as_paths, path_axis
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import field_axis, spacing_over
from dashboard.views.shared.sparse import only_where
from dashboard.views.shared.stretches import continued
from dashboard.views.shared.thresholds import (
    energy_for,
    highest_level,
    mass_between,
    pair_thresholds,
    transverse_momentum,
)
from physics import MODES, SPINS, grids, pair_creation

ELECTRON_LEVEL = LEVEL.called("electron's level", "n₋", "n_-")
POSITRON_LEVEL = LEVEL.called("positron's level", "n₊", "n_+")

_WEAK = 0.004
"""Below this b, exp(−2/b) takes the rate at the first threshold out of the range that is drawn."""
_LEVELS_APART = 4
_FEWEST_MAPPED = 3
_MOST_LEVELS_MAPPED = 500
"""The channels of one photon then take 16 MB."""


def few_levels(p: Values, mass: Expr, levels: int) -> Limit:
    reason = f"levels above n = {levels} would be open. Raise “Levels shown” to go on."
    return Limit(highest_level(p.b, mass) < levels + 1, reason, for_speed=True)


def _modes(p: Values) -> list[str | None]:
    return list(MODES) if p.mode is None and p.split == "mode" else [p.mode]


def _mode_series(p: Values, mode: str | None, rate: Expr, **drawn: Any) -> Series:
    label, why = f"{mode} mode" if mode else "Unpolarised", f"its pairs need {_threshold(p, mode)}."
    if not isinstance(p.b, Expr) and p.b < _WEAK:
        why = "in so weak a field the first peaks are too small to draw."
    style = styles.MODE[mode].but(width=1.3 if mode else 0.9)
    return Series(label, rate, style, if_zero=why, is_main=mode == p.mode, **drawn)


def _with_named(p: Values) -> list[str | None]:
    return [p.mode] if p.mode else [None, *MODES]


def _rates(p: Values) -> list[Series]:
    def rate(mode: str | None, **state: int) -> Expr:
        if "n_electron" in state:
            return lib.pair_creation.one_photon_rate(p.b, photon(p, mode), **state)
        channels = lib.pair_creation.one_photon_channels(p.b, photon(p), by_level=False)
        return channels.select(mode=mode, **state)

    if p.split == "mode":
        return [_mode_series(p, mode, rate(mode)) for mode in _with_named(p)]
    if p.split == "level":
        parts = [
            Series(
                f"n₋ = {n}",
                rate(p.mode, n_electron=n),
                styles.nth(n).but(width=1.3),
                if_zero="the photon cannot reach that level.",
            )
            for n in range(_LEVELS_APART)
        ]
        rest = lib.np.maximum(rate(p.mode) - sum(part.y for part in parts), 0)
        is_open = highest_level(p.b, transverse_momentum(p)) >= _LEVELS_APART  # or the rest is rounding
        label, style = f"n₋ ≥ {_LEVELS_APART}", styles.Style("ink", "dotted", 1.6)
        parts.append(Series(label, lib.np.where(is_open, rest, 0), style, if_zero=parts[0].if_zero))
    else:
        parts = [
            Series(
                f"e⁻ {SPIN_NAMES[first]}, e⁺ {SPIN_NAMES[second]}",
                rate(p.mode, spin_electron=first, spin_positron=second),
                styles.SPIN[first].but(width=1.3, dash="dashed" if first == second else "solid"),
                if_zero="on n = 0 the electron has only spin −1, and the positron only +1.",
            )
            for first, second in product(SPINS, SPINS)
        ]
    return [*parts, main_curve(None, rate(p.mode), "total")]


def _published_rates(p: Values) -> list[Overlay]:
    ray = (p.b, p.omega, radians(p.theta))
    return [
        published("lowest_level_pair_creation", *ray, modes=_modes(p)[:1]),
        published("quasi_classical_pair_creation", *ray, modes=_modes(p)),
    ]


def _mean_rate(p: Values, mode: str | None) -> Expr:
    """Over the sawtooth, which is quick for any number of thresholds. Past the last level the library's own
    rate is that mean."""
    highest = highest_level(p.b, transverse_momentum(p))
    is_past = (highest > beyond.LAST_LEVEL) & beyond.is_fast(p.b, highest)
    return lib.np.where(
        is_past,
        only_where(is_past, lib.pair_creation.one_photon_rate(p.b, photon(p, mode), **beyond.GO_ON)),
        only_where(lib.np.logical_not(is_past), lib.pair_creation.one_photon_mean_rate(p.b, photon(p, mode))),
    )


def _with_join(p: Values, plot: LinePlot) -> LinePlot:
    """Marks where the photon opens a level past the last."""
    listed = plot.landmarks
    excess = transverse_momentum(p) - 1 - lib.kinematics.rest_energy(p.b, beyond.LAST_LEVEL + 1)
    assert listed

    def landmarks(start: float, stop: float) -> list[Landmark]:
        found = grids.crossings(partial(evaluate, excess), start, stop, **spacing_over((start, stop)))
        return [*(Landmark(x, beyond.JOIN) for x, _ in found), *listed(start, stop)]

    return replace(plot, landmarks=landmarks)


def _averaged(p: Values) -> list[Series]:
    return [
        replace(
            exact := _mode_series(p, mode, _mean_rate(p, mode)),
            label=f"{exact.label}, averaged",
            style=exact.style.but(dash="dashed", width=1.8),
            is_main=False,
        )
        for mode in (_with_named(p) if p.split == "mode" else [p.mode])
    ]


def _threshold(p: Values, mode: str | None) -> str:
    if mode != "X":
        return f"ω sinθ > {p.show(ENERGY, 2)}"
    if isinstance(p.b, Expr):
        return "ω sinθ above the energy of a pair with one lepton on level 1"
    return f"ω sinθ > {p.show(ENERGY, pair_creation.threshold_energy(p.b, math.pi / 2, 1, 0), 5)} here"


def why_none(p: Values) -> str:
    """Why one photon makes no pairs at the page's values, or anywhere along the one that is `X`."""
    need = f"{'X-mode pairs' if p.mode == 'X' else 'Pairs'} need {_threshold(p, p.mode)}"
    if not isinstance(p.theta, Expr) and p.theta in (0, 180):
        return f"{need}, which a photon along the field never has."
    if not isinstance(p.b, Expr) and p.b < _WEAK:
        return (
            f"{need}. In so weak a field the rate is too small to draw until ω sinθ nears "
            f"{p.show(ENERGY, math.hypot(0.005 / p.b, 2), 2)}. Raise the energy."
        )
    return f"{need}."


def _x_axis(p: Values, limit: Limit) -> Axis:
    if p.x == "b":
        return field_axis(p, limit, 0.01)
    if p.x == "theta":
        return p.axis("theta")
    first, last = energy_for(p, 2), min(energy_for(p, mass_between(p.b, p.levels)), 1e4)
    is_wide = last > 4 * first
    return p.axis("omega", (0.9 * first if is_wide else first - 0.06 * (last - first), last), log=is_wide)


@marked
def sawtooth(p: Values) -> LinePlot:
    q = p.along(p.x)
    mass = transverse_momentum(q)
    limit = few_levels(q, mass, p.levels)
    series, overlays, is_path = _rates(q), _published_rates(q), p.shown == "path"
    averaged = _averaged(q)
    if is_path:
        series, averaged = as_paths(series), as_paths(averaged)
        overlays = [replace(overlay, series=as_paths(overlay.series)) for overlay in overlays]
    exact = LinePlot(
        "Mean free path" if is_path else "One-photon pair creation",
        _x_axis(p, limit),
        path_axis() if is_path else Axis(RATE, log=True),
        series,
        landmarks=lambda *span: pair_thresholds(q.b, mass, span, mode=p.mode),
        limit=limit,
        overlays=overlays,
        if_empty=why_none(q),
        points=300 if p.levels < 40 else 700,
    )
    note = f"Past level {p.levels} the sawtooth is averaged. Raise “Levels shown” to see more of it."
    plot = continued(p, exact, averaged, note, along=(p.x,))
    return plot if plot is exact else _with_join(q, plot)


def _births(p: Values) -> tuple[int, Expr]:
    """The highest level open to the page's photon, and its channels."""
    highest = int(evaluate(highest_level(p.b, transverse_momentum(p))))
    if highest > _MOST_LEVELS_MAPPED:
        raise ValueError(
            f"At ω = {p.show(ENERGY, p.omega, 3)}, {highest:,} levels are open, and this plot takes "
            f"{_MOST_LEVELS_MAPPED}. Choose a lower energy, or draw pairs under “See it happen”."
        )
    return highest, lib.pair_creation.one_photon_channels(p.b, photon(p))


def by_levels(channels: Expr, mode: str | None) -> Expr:
    """The rate [electron's level, positron's level]."""
    by_mode = channels.values.sum(axis=(1, 3))
    return by_mode.mean(axis=-1) if mode is None else by_mode[..., MODES.index(mode)]


def birth_levels(p: Values) -> MapPlot:
    highest, channels = _births(p)
    rates = lib.np.pad(by_levels(channels, p.mode), (0, _FEWEST_MAPPED))
    span = (-0.5, max(highest, _FEWEST_MAPPED) + 0.5)
    return MapPlot(
        f"Levels at ω = {p.show(ENERGY, p.omega, 3)}",
        Axis(ELECTRON_LEVEL, span, bounds=span, whole=True),
        Axis(POSITRON_LEVEL, span, bounds=span, whole=True),
        Axis(SHARE, None if highest > 1 else (1e-2, 1), log=True, decades=4),
        lib.np.where(rates > 0, rates / rates.sum(), math.nan)[X.astype("int"), Y.astype("int")],
        cells=(120, 120),
        if_empty=why_none(p),
    )


def birth_spectrum(p: Values) -> LinePlot:
    highest, channels = _births(p)
    series = [
        _mode_series(
            p,
            mode,
            by_levels(channels, mode).sum(axis=1),
            mark="line+points" if highest < 60 else "line",
            at=lib.np.arange(highest + 1),
        )
        for mode in _with_named(p)
    ]
    return LinePlot(
        "Summed over n₊",
        Axis(ELECTRON_LEVEL, whole=True),
        Axis(RATE),
        series,
        if_empty=why_none(p),
    )
