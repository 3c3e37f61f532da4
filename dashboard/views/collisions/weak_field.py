"""The approach to the cross sections without a field."""

from dataclasses import replace

from dashboard.model import Axis, Expr, LinePlot, Series, Values, X, each, lib, styles
from dashboard.model.quantities import CROSS_SECTION, FIELD, NUMBER
from dashboard.views.collisions.levels import NAMES, by_level_and_spin, channels, check_reach
from dashboard.views.shared.published import published

ACROSS = NUMBER.called("momentum across the field, squared", "p⊥²/p²", r"p_\perp^2/p^2")
PER_SHARE = CROSS_SECTION.called("differential cross section", "p² dσ/dp⊥²", r"p^2\,d\sigma/dp_\perp^2")
RATIO = NUMBER.called("with over without the field", "ratio", r"\sigma/\sigma_{b = 0}")

_FORMULAS = {"moller": "free_moller", "bhabha": "free_bhabha", "coulomb": "mott"}


def _levels(p: Values) -> tuple[Expr, Expr]:
    """p⊥²/p² of each final level of the electron, and its cross section."""
    values = by_level_and_spin(channels(p, 1e-3)).sum(axis=1)
    return 2 * p.b * lib.np.arange(values.size) / p.pz**2, values


def _window(share: Expr) -> Expr:
    return lib.np.maximum(4 * share * (1 - share), 0) ** 4


def by_angle(p: Values) -> LinePlot:
    q = p.but(pz=p.free_pz, n=0)
    check_reach(q, 200)
    shares, values = _levels(q)
    free = published(_FORMULAS[p.process], q.b, q.pz, X * q.pz**2, shown=True)
    scaled = [Series(one.label, one.y * q.pz**2, one.style.but(colour="vermilion")) for one in free.series]
    return LinePlot(
        f"{NAMES[p.process]} scattering, level by level",
        Axis(ACROSS, (0.002, 1.1), bounds=(1e-6, 10)),
        Axis(PER_SHARE, log=True, decades=4),
        [
            Series(
                "In the field",
                values * q.pz**2 / (2 * q.b),
                styles.TOTAL.but(width=2.6),
                mark="points",
                at=shares,
            )
        ],
        overlays=[replace(free, series=scaled)],
        if_empty="No level is open but the lowest. Choose a weaker field.",
    )


def approach(p: Values) -> LinePlot:
    q = p.but(b=X, pz=p.free_pz, n=0)
    shares, values = _levels(q)
    rule, square = lib.np.polynomial.legendre.leggauss(24), q.pz**2
    across = (1 + rule[0]) / 2
    formula = getattr(lib.published, _FORMULAS[p.process])(1, q.pz, across * square)
    free = (formula * _window(across)).dot(rule[1]) * square / 2
    return LinePlot(
        "At large angles",
        Axis(FIELD, (square / 70, square / 5), log=True, bounds=(square / 200, square), picks="b"),
        Axis(RATIO),
        [
            Series("In the field", each(values.dot(_window(shares)) / free)),
            Series("No field", 1, styles.REFERENCE),
        ],
        points=24,
    )
