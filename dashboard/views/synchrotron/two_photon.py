"""The emission of two photons in a fall by one level, which no cascade can mimic."""

import math

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    Series,
    Values,
    X,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ENERGY, FIELD, RATE_PER_ENERGY, SHARE
from dashboard.views.shared import controls
from dashboard.views.shared.beyond import need_exact_level
from dashboard.views.shared.marker import marked
from dashboard.views.synchrotron.levels import GOES_ON
from physics import MODES

PHOTONS = RATE_PER_ENERGY.called("photons", "dΓ/dω dcosθ", r"d\Gamma/d\omega\,d\cos\theta")


def _at_rest(p: Values) -> Expr:
    need_exact_level(p, GOES_ON)
    return controls.lepton(p.but(pz=0))


def continuum(p: Values) -> LinePlot:
    line = computed(lib.estimates.emission_line(p.b, _at_rest(p), radians(p.theta), p.n - 1))
    energy, width, _ = evaluate(line)
    series = [
        Series(
            f"Two photons, {mode} mode",
            lib.estimates.two_photon_continuum(p.b, _at_rest(p), X, radians(p.theta), mode=mode),
            styles.MODE[mode],
        )
        for mode in MODES
    ]
    return LinePlot(
        f"The fall from n = {p.n} to {p.n - 1}",
        Axis(ENERGY, (0.004 * energy, 1.08 * energy), bounds=(1e-6 * energy, 10 * energy)),
        Axis(PHOTONS, log=True, decades=6),
        [*series, Series("One photon", line.height, mark="stems", at=[line.omega])],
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
