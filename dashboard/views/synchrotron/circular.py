"""The circular polarisation of the light."""

from dashboard.model import Axis, Expr, LinePlot, Series, Values, lib, radians, styles
from dashboard.model.quantities import NUMBER
from dashboard.views.shared.beyond import need_exact_level
from dashboard.views.shared.controls import lepton, main_curve
from dashboard.views.shared.marker import marked
from dashboard.views.synchrotron.along import light_axis, light_landmarks
from dashboard.views.synchrotron.levels import GOES_ON

CIRCULAR = NUMBER.called("degree of circular polarisation", "V/I", "V/I")

_LINES_APART = 3


@marked
def circular(p: Values) -> LinePlot:
    need_exact_level(p, GOES_ON)
    q = p.along(p.x)

    def degree(**line: int) -> Expr:
        """Rounded, so that light across the field gives 0 exactly. A line that is not emitted has none."""
        light = lib.synchrotron.stokes(q.b, lepton(q), radians(q.theta), **line)
        return lib.np.round(light.V / light.I, 12)

    lines = [
        Series(f"{p.n} → {p.n - fall}", degree(n_final=p.n - fall), styles.nth(fall - 1), optional=True)
        for fall in range(1, min(p.n, _LINES_APART) + 1)
    ]
    return LinePlot(
        "Circular polarisation",
        light_axis(p),
        Axis(CIRCULAR, (-1.15, 1.15)),
        [*lines * (p.n > 1), main_curve(None, degree(), "all lines")],
        landmarks=light_landmarks(p),
        if_empty="The lepton sees this light leave across the field, where both helicities are equal.",
        points=181,
    )
