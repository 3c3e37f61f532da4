"""The x axis that the plots of the light share."""

import math
from collections.abc import Callable

from dashboard.model import Axis, Landmark, Values, evaluate, lib
from dashboard.views.shared.controls import lepton, rapidity
from dashboard.views.shared.ranges import beam
from physics import kinematics


def light_axis(p: Values) -> Axis:
    return p.axis(p.x, beam(rapidity(p)) if p.x == "theta" else {"b": (1e-3, 30)}.get(p.x))


def light_landmarks(p: Values) -> Callable[[float, float], list[Landmark]] | None:
    """A fast lepton radiates into a narrow cone round the angle at which cosθ is its speed along B."""

    def cone(start: float, stop: float) -> list[Landmark]:
        source = evaluate(lib.kinematics.system(p.b, lepton(p)))
        centre = kinematics.boosted_angle(math.pi / 2, -source.rapidity)
        return [Landmark(math.degrees(centre), kind="line", width=math.degrees(1 / source.energy))]

    return cone if p.x == "theta" else None
