"""What the pages about cyclotron lines share."""

from collections.abc import Callable, Sequence
from typing import Any

from dashboard.model import (
    Axis,
    Landmark,
    Limit,
    LinePlot,
    Number,
    Overlay,
    Series,
    Values,
    X,
    evaluate,
    radians,
)
from dashboard.model.quantities import ENERGY, LEVEL
from dashboard.views.shared import ellipse
from dashboard.views.shared.landmarks import is_along_field, line_energy, line_width
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import allowed_axis, field_axis
from dashboard.views.shared.thresholds import photon_thresholds, transverse_momentum
from physics import SPINS

DETUNING = ENERGY.called("distance from the line", "ω − ωₙ", r"\omega - \omega_n")

_MOST_THRESHOLDS = 8
_WIDTHS_SHOWN = 3  # on either side of a line, or a third of the way to the next


def line_chosen() -> Number:
    quantity = LEVEL.called("line to enlarge", "k", "k")
    return Number(1, quantity, (1, 30), whole=True, doc="1 is the fundamental, 2 the next harmonic.")


def lines_shown(default: int) -> Number:
    quantity = LEVEL.called("lines shown", "N", "N")
    doc = "The plot ends after this many; more take longer."
    return Number(default, quantity, (1, 60), whole=True, doc=doc)


def detail(p: Values) -> float:
    """The share of the usual points that a plot can afford: their cost grows with the open levels."""
    return min(max(12 / (p.n + p.lines), 0.4), 1.0)


def last_energy(p: Values) -> Any:
    """Halfway between the last line shown and the next."""
    return (line_energy(p, p.n + p.lines) + line_energy(p, p.n + p.lines + 1)) / 2


def few_lines(p: Values) -> Limit:
    excess = (
        "levels would be within the photon's reach"
        if is_along_field(p)
        else "lines would lie below the photon's energy"
    )
    reason = f"more than {p.lines} {excess}. Raise “Lines shown” to go on."
    return Limit(p.omega <= last_energy(p) * (1 + 1e-9), reason, for_speed=True)


def spectrum_axis(p: Values, start: Callable[[float], float]) -> Axis:
    """Along ω it begins at `start(energy of the first line)`, and ends after the last line shown."""
    if p.x == "omega":
        first, last = evaluate([line_energy(p, p.n + 1), last_energy(p)])
        return p.axis("omega", (start(first), last))
    if p.x == "b":
        return field_axis(p, few_lines(p.along("b")))
    return allowed_axis(p, "pz", few_lines(p.along("pz"))) if p.x == "pz" else p.axis(p.x)


def chosen_level(p: Values) -> int:
    """The upper level of the line to enlarge."""
    if is_along_field(p) and p.line > 1:
        raise ValueError("A photon along the field has only the first line. Choose line 1 or another angle.")
    return p.n + p.line


def line_close_up(
    p: Values,
    y: Axis,
    series: Callable[[Values], Sequence[Series]],
    overlays: Callable[[Values], Sequence[Overlay]] = lambda near: (),
) -> LinePlot:
    """The chosen line. `series` and `overlays` get the values with ω running across it."""
    n = chosen_level(p)
    centre, following = evaluate([line_energy(p, n), line_energy(p, n + 1)])
    widths = sorted(evaluate([line_width(p, n, spin) for spin in SPINS]))
    reach, near = min(_WIDTHS_SHOWN * widths[-1], (following - centre) / 3), p.but(omega=centre + X)
    return LinePlot(
        f"Line n = {n}",
        Axis(DETUNING, (-reach, reach), bounds=(-0.999 * centre, 10 * centre)),
        y,
        series(near),
        landmarks=lambda *span: [
            Landmark(0.0, kind="line", width=widths[0]),
            *photon_thresholds(p.b, transverse_momentum(near), span, _MOST_THRESHOLDS),
        ],
        overlays=overlays(near),
        points=160 if n < 10 else 60,
    )


def published_totals(p: Values, modes: Sequence[str | None], *, for_scale: bool) -> list[Overlay]:
    """Klein–Nishina, and the results for a lepton on the lowest level if it is there."""
    ray = (p.b, p.omega, radians(p.theta))
    overlays = [published("klein_nishina", *ray, pz=p.pz, shown=for_scale)]
    if p.n == 0:
        # The formula is for an electron, which a positron at the opposite ellipticity mirrors.
        felt: dict[str, Any] = {
            name: chi if p.particle == "electron" else -chi for name, chi in ellipse.option(p).items()
        }
        thomson = published("magnetic_thomson", *ray, modes=modes, pz=p.pz, **felt)
        overlays += [
            ellipse.with_shapes(p, thomson) if any(modes) else thomson,
            ellipse.linear_only(p, published("lowest_level", *ray, modes=modes, pz=p.pz), modes),
            ellipse.linear_only(p, published("along_field", *ray, pz=p.pz), [p.mode]),
        ]
    return overlays
