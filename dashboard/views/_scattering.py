"""What the two pages about Compton scattering share."""

from collections.abc import Sequence
from typing import Any

from dashboard.model import Limit, Number, Overlay, Values, radians
from dashboard.model.quantities import LEVEL
from dashboard.views._landmarks import line_energy
from dashboard.views._published import published


def lines_shown(default: int) -> Number:
    quantity = LEVEL.called("lines shown", "N", "N")
    doc = "The plot ends after this many; more take longer."
    return Number(default, quantity, (1, 60), whole=True, doc=doc)


def last_energy(p: Values) -> Any:
    """Halfway between the last line shown and the next."""
    return (line_energy(p, p.n + p.lines) + line_energy(p, p.n + p.lines + 1)) / 2


def few_lines(p: Values) -> Limit:
    reason = f"more than {p.lines} lines would lie below the photon's energy. Raise “Lines shown” to go on."
    return Limit(p.omega <= last_energy(p) * (1 + 1e-9), reason, for_speed=True)


def published_totals(p: Values, modes: Sequence[str | None], *, for_scale: bool) -> list[Overlay]:
    """Klein–Nishina, and the results for a lepton on the lowest level if it is there."""
    ray = (p.b, p.omega, radians(p.theta))
    overlays = [published("klein_nishina", *ray, pz=p.pz, shown=for_scale)]
    if p.n == 0:
        overlays += [
            published(name, *ray, modes=modes, pz=p.pz) for name in ("magnetic_thomson", "lowest_level")
        ]
        overlays.append(published("along_field", *ray, pz=p.pz))
    return overlays
