"""Photon splitting, channel by channel."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    Series,
    Strip,
    Values,
    X,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ENERGY, NUMBER, RATE, RATE_PER_ENERGY
from dashboard.views.shared.controls import main_curve, photon
from dashboard.views.shared.landmarks import zeros
from dashboard.views.shared.marker import marked
from dashboard.views.shared.paths import as_paths, path_axis
from dashboard.views.shared.published import published
from dashboard.views.shared.sparse import only_where
from dashboard.views.shared.thresholds import energy_for, transverse_momentum
from physics import MODES

DAUGHTER = ENERGY.called("energy of a daughter", "ω₁", r"\omega_1")
GAIN = NUMBER.called("exact over low-frequency rate", "exact/low", r"\mathrm{exact/low}")

_EDGE = 2 - 1e-5
_DECADES = {"omega": 50, "b": 16, "theta": 16}  # the rate goes as ω⁵, and the marker can be far down


def _channels(p: Values) -> Iterator[tuple[str, styles.Style, str, dict[str, Any]]]:
    """The label, the style, the parent's mode and the options of each that the rule allows."""
    for name, style in styles.SPLITTING.items():
        if (name == "XOO" or p.selection == "cp") and p.parent in (None, name[0]):
            options = {} if name == "XOO" else {"mode_1": "X", "selection": "cp"}
            yield f"{name[0]} → {name[1:]}", style, name[0], options


def _check_parent(p: Values) -> None:
    if (p.parent, p.selection) == ("O", "dispersion"):
        raise ValueError("An O photon cannot split by X → OO. Choose “All that CP allows”, or an X photon.")


def _estimates(p: Values) -> list[Series]:
    """Past the threshold, for all the channels of a parent together."""
    q = p.along(p.x)
    is_past = transverse_momentum(q) >= _EDGE
    modes = [mode for mode in MODES if any(mode == channel[2] for channel in _channels(p))]
    return [
        Series(
            f"{mode} photon, estimate",
            only_where(
                is_past, lib.estimates.splitting_rate(q.b, photon(q, mode), selection=p.selection).value
            ),
            styles.MODE[mode].but(dash="dotted", width=2.4),
            optional=True,
            note="Past the pair threshold, a weak field has an estimate: the low-frequency rate of all the "
            "photon's channels, which is at most 25% low.",
        )
        for mode in modes
    ]


def _beyond(p: Values) -> str:
    return f"Splitting is computed exactly only below the pair threshold, ω sinθ = {p.show(ENERGY, 2)}."


def _x_axis(p: Values) -> Axis:
    if p.x != "omega":
        return p.axis(p.x, (1e-3, 300) if p.x == "b" else None)
    return p.axis("omega", (energy_for(p, 0.1), energy_for(p, 2.3)))


@marked
def splitting(p: Values) -> LinePlot:
    _check_parent(p)
    q = p.along(p.x)
    k = transverse_momentum(q)

    def rate(mode: str, **options: Any) -> Expr:
        # An O photon's daughters come in either order.
        options = {name: value for name, value in options.items() if (mode, name) != ("O", "mode_1")}
        return only_where(k < _EDGE, lib.splitting.rate(q.b, photon(q, mode), **options))

    exact, soft, gains = [], [], []
    for label, style, mode, options in _channels(p):
        exact.append(Series(label, rate(mode, **options, rtol=p.rtol), style))
        dashed = style.but(dash="dashed", width=1.2)
        soft.append(Series(f"{label}, low frequency", rate(mode, **options, low_frequency=True), dashed))
        gains.append(Series(f"Ratio, {label}", exact[-1].y / soft[-1].y, style))
    if p.parent and len(exact) > 1:
        exact.append(main_curve(None, exact[0].y + exact[1].y, "total"))
    elif p.parent:
        exact[0] = replace(exact[0], is_main=True)
    series, is_path = exact + soft + _estimates(p), p.shown == "path"
    decades = _DECADES[p.x]
    weak = published("weak_field_splitting", q.b, q.omega, radians(q.theta))

    def edges(*span: float) -> list[Landmark]:
        found = zeros(k - 2 + 0 * X, (span[0], span[1]))
        return [Landmark(x, "pair threshold", "closing" if slope > 0 else "threshold") for x, slope in found]

    is_along = p.x != "theta" and p.theta in (0, 180)
    return LinePlot(
        "Mean free path against splitting" if is_path else "Photon splitting",
        _x_axis(p),
        path_axis(decades) if is_path else Axis(RATE, log=True, decades=decades),
        as_paths(series) if is_path else series,
        landmarks=edges,
        below=Strip(Axis(GAIN, (0.7, 20), log=True), gains),
        overlays=[replace(weak, series=as_paths(weak.series)) if is_path else weak],
        notes=[_beyond(p)] if p.x == "omega" or (p.x == "theta" and p.omega >= 2) else [],
        if_empty="Along the field no photon splits." if is_along else f"{_beyond(p)} Choose a lower energy.",
        points=100,
    )


def daughters(p: Values) -> LinePlot:
    _check_parent(p)
    if evaluate(transverse_momentum(p)) >= _EDGE:
        raise ValueError(f"{_beyond(p)} Choose a lower energy.")
    series = [
        Series(
            f"{label}, the X daughter" if mode == "O" else label,
            lib.splitting.spectrum(p.b, photon(p, mode), X, **options, rtol=p.rtol)
            * (2 if mode == "O" else 1),
            style,
        )
        for label, style, mode, options in _channels(p)
    ]
    span = p.omega * 1e-4, p.omega * (1 - 1e-4)
    return LinePlot(
        f"Daughters at ω = {p.show(ENERGY, p.omega, 3)}",
        Axis(DAUGHTER, span, bounds=(p.omega * 1e-12, p.omega)),
        Axis(RATE_PER_ENERGY),
        series,
        if_empty="Along the field no photon splits.",
        points=150,
    )
