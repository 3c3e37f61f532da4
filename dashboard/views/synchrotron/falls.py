"""The next photon of an excited lepton, drawn at random."""

import math

from dashboard.model import Axis, Expr, LinePlot, Values, X, lib, radians
from dashboard.model.quantities import ANGLE, FINAL_LEVEL
from dashboard.views.shared import beyond, events
from dashboard.views.shared.controls import lepton, rapidity
from dashboard.views.shared.ranges import Span, beam
from dashboard.views.synchrotron.along import light_landmarks
from physics import kinematics

_NO_CURVE = f"Past {beyond.JOIN} there is no exact curve, and the spin is averaged."
_FAN = 12  # in 1/γ: how far from the orbit's plane the axis reaches


def radiating(p: Values) -> tuple[Expr, dict[str, str]]:
    """The lepton, and the options with which its events are drawn."""
    events.refuse(beyond.why_too_slow(p.b, p.n))
    return (lepton(p.but(spin=None)), beyond.GO_ON) if p.n > beyond.LAST_LEVEL else (lepton(p), {})


def _angles(p: Values) -> Span:
    gamma = kinematics.rest_energy(p.b, p.n)
    half = _FAN * max(p.b * gamma, 1) ** (1 / 3) / gamma  # a lepton's recoil widens the fan
    if half > 1:
        return beam(rapidity(p))
    low, high = kinematics.boosted_angle([math.pi / 2 - half, math.pi / 2 + half], -rapidity(p)).tolist()
    return math.degrees(low), math.degrees(high)


def emitted_angles(p: Values) -> LinePlot:
    source, options = radiating(p)
    exact = lib.synchrotron.differential_rate(p.b, source, radians(X)) / lib.synchrotron.rate(p.b, source)
    return events.by_angle(
        p,
        f"{events.counted(p, 'photon')} from level n = {p.n}",
        Axis(ANGLE, _angles(p), bounds=(0, 180)),
        events.drawn(p, lib.events.decay, source, **options).photon,
        None if options else exact,
        landmarks=light_landmarks(p.but(x="theta")),
        notes=[_NO_CURVE] * bool(options),
    )


def landing_levels(p: Values) -> LinePlot:
    source, options = radiating(p)
    return events.by_level(
        p,
        f"The next level, N = {p.count:,}",
        FINAL_LEVEL,
        p.n - 1,
        events.drawn(p, lib.events.decay, source, **options).lepton.n,
        None if options else lib.synchrotron.channels(p.b, source).values.sum(axis=(1, 2)),
        log=p.n > 1,
        notes=[_NO_CURVE] * bool(options),
    )
