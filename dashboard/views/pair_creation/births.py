"""Single pairs, drawn at random."""

from dashboard.model import LinePlot, Values, computed, evaluate, lib
from dashboard.model.quantities import ENERGY
from dashboard.views.pair_creation.one_photon import ELECTRON_LEVEL, by_levels, why_none
from dashboard.views.shared import beyond, events
from dashboard.views.shared.controls import photon
from dashboard.views.shared.thresholds import highest_level, transverse_momentum

_MOST_EXACT_LEVELS = 1000
"""The channels of one photon then take 64 MB."""
_NO_CURVE = f"The exact shares are left out where over {_MOST_EXACT_LEVELS:,} levels are open."


def _highest(p: Values) -> int:
    return int(evaluate(highest_level(p.b, transverse_momentum(p))))


def why_no_pairs(p: Values) -> str:
    highest = _highest(p)
    is_closed = evaluate(transverse_momentum(p)) <= 2 or (p.mode == "X" and not highest)
    return why_none(p) if is_closed else beyond.why_too_slow(p.b, highest)


def born_levels(p: Values) -> LinePlot:
    events.refuse(why_no_pairs(p))
    highest, light = _highest(p), photon(p, p.mode)
    is_past, rates = highest > beyond.LAST_LEVEL, None
    if highest <= _MOST_EXACT_LEVELS:
        rates = computed(by_levels(lib.pair_creation.one_photon_channels(p.b, photon(p)), p.mode).sum(axis=1))
        if not evaluate(rates).any():
            raise ValueError(why_none(p))
    return events.by_level(
        p,
        f"{events.counted(p, 'pair')} at ω = {p.show(ENERGY, p.omega, 3)}",
        ELECTRON_LEVEL,
        highest,
        events.drawn(p, lib.events.pair, light, **(beyond.GO_ON if is_past else {})).electron.n,
        rates,
        notes=[_NO_CURVE] * (rates is None),
    )
