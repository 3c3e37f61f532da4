"""Where the exact sums over levels end, and the quasi-classical spectra go on."""

from collections.abc import Callable
from typing import Any

from dashboard.model import Expr, Landmark, Series, Values, X, each, evaluate, lib, styles
from dashboard.model.styles import Style
from dashboard.views.shared.controls import lepton

LAST_LEVEL, _LEAST_GAMMA = 4000, 9
HIGHEST_LEVEL = 10**6
"""That a control takes."""
GO_ON = {"beyond": "quasi-classical"}
JOIN = f"level {LAST_LEVEL:,}"
TOO_SLOW = (
    f"Past {JOIN} only the quasi-classical spectrum is known, and it needs a level whose energy is at least "
    f"{_LEAST_GAMMA} times the rest energy. Choose a stronger field or another level."
)

_MOST_ON_LINEAR_AXIS = 500


def is_fast(b: Any, n: Any) -> Expr:
    """Whether the quasi-classical spectra hold on a level."""
    return lib.kinematics.rest_energy(b, n) >= _LEAST_GAMMA


def why_too_slow(b: float, n: int) -> str:
    return TOO_SLOW if n > LAST_LEVEL and not evaluate(is_fast(b, n)) else ""


def need_exact_level(p: Values, instead: str) -> None:
    """For a plot that tells levels or spins apart."""
    if p.n > LAST_LEVEL:
        raise ValueError(f"This plot needs the exact sums, which end at {JOIN}. {instead}")


def needs_log_axis(p: Values) -> bool:
    """Along n, to reach the marker."""
    return p.read_as("n", lambda n: n > _MOST_ON_LINEAR_AXIS)


def join(start: float, stop: float) -> list[Landmark]:
    """Along n."""
    return [Landmark(LAST_LEVEL, "exact | quasi-classical")] * (start < LAST_LEVEL < stop)


def _only_if(holds: Expr, value: Expr) -> Expr:
    return lib.np.where(holds, value, lib.np.nan)


def exact_by_level(rate: Callable[[Values], Expr], p: Values) -> Expr:
    """`rate(values)` along n, and NaN past the last level."""
    holds = X <= LAST_LEVEL
    return each(_only_if(holds, rate(p.but(n=lib.np.where(holds, X, 1).item()))))


def quasi_classical(p: Values, label: str, style: Style = styles.TOTAL, mode: str | None = None) -> Series:
    """The rate of emission past the last level, along whichever value is `X`. Elsewhere it has a gap, where
    the library is asked for a level or a field that it cannot refuse."""
    holds = (p.n > LAST_LEVEL) & is_fast(p.b, p.n)
    by_level = p.n is X
    q = p.but(n=lib.np.where(holds, X, 1).item()) if by_level else p.but(b=lib.np.where(holds, p.b, 1.0))
    rate = _only_if(holds, lib.synchrotron.rate(q.b, lepton(q.but(spin=None)), mode=mode, **GO_ON))
    return Series(
        f"{label}, quasi-classical",
        each(rate) if by_level else rate,
        style.but(dash="dashdot"),
        optional=True,
        note=f"Past {JOIN} the rate is averaged over the spin. It is left out where the level has less than "
        f"{_LEAST_GAMMA} times the rest energy.",
    )
