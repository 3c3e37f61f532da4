"""Straight flights between the walls of a slab or a cylinder. B is along z; lengths are Thomson depths."""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula
from physics.kernels.transport.states import PhotonState

INSIDE, ESCAPED, CONVERTED = range(3)
PACKET = np.dtype(
    [
        *((name, "f8") for name in ("x", "y", "z")),  # where its flight began
        *((name, "f8") for name in ("plus", "minus", "phi")),
        *(
            (name, "f8") for name in ("omega", "cos")
        ),  # again, so that no rounding moves a source between bins
        ("flown", "f8"),  # up to its last null collision
        ("squares", "f8"),  # of its earlier flights' lengths, summed
        ("mode", "i8"),
        ("family", "i8"),  # its source photon
        ("birth", "i8"),  # 0 for that, and otherwise its place among all that were spawned
        ("scatterings", "i8"),
        ("fate", "i8"),
    ]
)
"""A photon on its way, in the frame of the walls."""
Packet = Any


class Walls(NamedTuple):
    """Any of them may be infinite."""

    radius: float
    bottom: float
    top: float


@formula
def _across(packet: Packet) -> tuple[float, float]:
    """The direction's x and y. An azimuth that is not followed leaves the photon on the axis."""
    if math.isnan(packet.phi):
        return 0.0, 0.0
    sine = math.sqrt(packet.plus * packet.minus) / packet.omega
    return sine * math.cos(packet.phi), sine * math.sin(packet.phi)


@formula
def distance_to_wall(walls: Walls, packet: Packet) -> float:
    distance = math.inf
    if packet.cos:
        distance = ((walls.top if packet.cos > 0 else walls.bottom) - packet.z) / packet.cos
    if walls.radius < math.inf:
        x, y = _across(packet)
        square, outward = x * x + y * y, x * packet.x + y * packet.y
        room = max(walls.radius**2 - packet.x**2 - packet.y**2, 0.0)
        if square:
            root = math.sqrt(outward * outward + square * room)
            distance = min(distance, room / (root + outward) if outward > 0 else (root - outward) / square)
    return max(distance, 0.0)


@formula
def fly(packet: Packet, length: float) -> None:
    x, y = _across(packet)
    packet.x += length * x
    packet.y += length * y
    packet.z += length * packet.cos
    packet.flown = 0.0
    packet.squares += length * length


@formula
def aim(packet: Packet, photon: PhotonState) -> None:
    packet.plus, packet.minus, packet.mode, packet.phi = photon
    packet.omega = 0.5 * (photon.plus + photon.minus)
    packet.cos = (photon.plus - photon.minus) / (photon.plus + photon.minus)
