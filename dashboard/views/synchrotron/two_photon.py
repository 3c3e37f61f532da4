"""The emission of two photons in a fall by one level, which no cascade can mimic."""

import math

from dashboard.model import Axis, Expr, Landmark, LinePlot, Series, Values, X, evaluate, lib, radians, styles
from dashboard.model.quantities import ENERGY, FIELD, RATE_PER_ENERGY, SHARE
from dashboard.views.shared import controls
from dashboard.views.shared.marker import marked
from physics import MODES

PHOTONS = RATE_PER_ENERGY.called("photons", "dΓ/dω dcosθ", r"d\Gamma/d\omega\,d\cos\theta")

_NODES, _LIGHTENING = 40, 10  # so many nodes give four digits while the mass falls by at most this factor


def _at_rest(p: Values) -> Expr:
    return controls.lepton(p.but(pz=0))


def _line(p: Values) -> tuple[float, float, Expr]:
    """Its energy, its width, and its height."""
    lepton, theta, lower = _at_rest(p), radians(p.theta), controls.lepton(p.but(n=p.n - 1, spin=None, pz=0))
    rate = lib.synchrotron.differential_rate(p.b, lepton, theta, n_final=p.n - 1)
    widths = lib.synchrotron.rate(p.b, lepton) + lib.synchrotron.rate(p.b, lower)
    energy, width = evaluate([lib.synchrotron.photon_energy(p.b, lepton, theta, p.n - 1), widths])
    cosine = math.cos(math.radians(p.theta))
    width /= 1 + energy * cosine**2 / (math.sqrt(1 + 2 * p.n * p.b) - energy)  # 1 − v′cosθ
    return energy, width, rate * (2 / (math.pi * width))


def continuum(p: Values) -> LinePlot:
    energy, width, line = _line(p)
    # The other photon's pattern has a peak, which narrows as the final level's share of the mass.
    lightening = math.sqrt((1 + 2 * p.n * p.b) / (1 + 2 * (p.n - 1) * p.b))
    rule = lib.np.polynomial.legendre.leggauss(_NODES * math.ceil(lightening / _LIGHTENING))
    where = p.b, _at_rest(p), X[..., None], radians(p.theta), lib.np.arccos(rule[0]), None
    series = [
        Series(
            f"Two photons, {mode} mode",
            # Either of the two can be the one that is seen.
            2
            * lib.synchrotron.two_photon_differential_rate(
                *where, n_final=p.n - 1, mode_1=mode, rtol=1e-3
            ).dot(rule[1]),
            styles.MODE[mode],
        )
        for mode in MODES
    ]
    return LinePlot(
        f"The fall from n = {p.n} to {p.n - 1}",
        Axis(ENERGY, (0.004 * energy, 1.08 * energy), bounds=(1e-6 * energy, 10 * energy)),
        Axis(PHOTONS, log=True, decades=6),
        [*series, Series("One photon", line, mark="stems", at=[energy])],
        landmarks=lambda *span: [Landmark(energy, "the line", "line", width)],
        points=80,
    )


@marked
def two_photon_share(p: Values) -> LinePlot:
    q, fall = p.along("b"), {"n_final": p.n - 1}
    softest = p.softest * lib.synchrotron.photon_energy(X, _at_rest(q), math.pi / 2, p.n - 1)
    two = lib.synchrotron.two_photon_rate(X, _at_rest(q), omega_min=softest, **fall, rtol=1e-2)
    return LinePlot(
        "Share with two photons",
        Axis(FIELD, (1e-3, 50), log=True, bounds=(1e-4, 1e3), picks="b"),
        Axis(SHARE, log=True),
        [
            Series(
                f"Of the falls to n = {p.n - 1}", two / (two + lib.synchrotron.rate(X, _at_rest(q), **fall))
            )
        ],
        points=20,
    )
