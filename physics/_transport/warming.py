"""Compiles or loads the kernels of events, for `physics.warm_up`."""

from physics import events
from physics._calls.validity import collect_notes
from physics.particles import Electron, Photon, Thermal


def warm_up() -> None:
    with collect_notes():
        events.scatter(1.5, Thermal(0.01), Photon(0.1, 1.0))
        events.decay(1.5, Electron(2), size=1000)
        events.pair(1.5, Photon([5.0, 500.0], 1.0), beyond="quasi-classical")
        events.split(1.5, Photon(1.2, 1.0))
