"""The trident rate, against the part with a real intermediate photon."""

from dashboard.model import Axis, Expr, Landmark, LinePlot, Series, Strip, Values, each, lib, styles
from dashboard.model.quantities import NUMBER, RATE
from dashboard.views.shared.controls import lepton
from dashboard.views.shared.marker import marked
from dashboard.views.shared.thresholds import highest_level, pair_thresholds

DIFFERENCE = NUMBER.called("relative difference", "ratio − 1", r"\mathrm{ratio} - 1")
_THRESHOLDS = 3  # the rate bends visibly at no more
_QUICK_LEVEL = 4  # the work grows as the sixth power of the highest that is open


@marked
def trident(p: Values) -> LinePlot:
    q = p.along(p.trident_x).but(particle="electron", pz=0)
    whole, steps = (
        rate(q.b, lepton(q), rtol=1e-3)
        for rate in (lib.pair_creation.trident_rate, lib.pair_creation.trident_two_step_rate)
    )
    by_level = p.trident_x == "n"
    if by_level:
        whole, steps = each(whole), each(steps)
    series = [
        Series("Synchrotron photons above their threshold", steps, styles.MODE["O"].but(width=5, alpha=0.35)),
        Series("Trident", whole, mark="line+points" if by_level else "line", is_main=True),
    ]

    def hardest() -> Expr:
        """The photon of the fall to level 0."""
        return lib.kinematics.rest_energy(q.b, p.n) - 1

    def landmarks(*span: float) -> list[Landmark]:
        return pair_thresholds(q.b, hardest(), (span[0], span[1]), _THRESHOLDS)

    return LinePlot(
        "Pair creation by an electron",
        p.axis("n", (1, 12)) if by_level else p.axis("b", (2.5 / p.n, 40)),
        Axis(RATE, log=True, decades=5),
        series,
        landmarks=None if by_level else landmarks,
        below=Strip(Axis(DIFFERENCE), [Series("Trident over the two steps", whole / steps - 1)]),
        if_empty="The level must be heavier than three leptons, which takes a stronger field.",
        points=36,
        costly_end="high",
        quick=None if by_level else (hardest() > 2) & (highest_level(q.b, hardest()) <= _QUICK_LEVEL),
    )
