"""The particles of an event, one at a time and as the records of an array."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import lane, splat
from physics.kernels.compiler.rows import load
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import Momentum, on_shell

OPEN = 2
"""In place of the index of a mode or a spin that is still to be drawn."""
PHOTON = np.dtype([("plus", "f8"), ("minus", "f8"), ("mode", "i8"), ("phi", "f8")])
LEPTON = np.dtype([("n", "i8"), ("spin", "i8"), ("pz", "f8")])

_BITS = np.array([[(i >> bit) & 1 == value for i in range(8)] for bit in range(3) for value in (0, 1)], float)


class PhotonState(NamedTuple):
    plus: float  # ω ± k_z
    minus: float
    mode: int
    phi: float


class LeptonState(NamedTuple):
    n: int
    spin: int  # 0 for that of the lowest level, whatever the charge, and 1 for the other
    pz: float


@formula
def channels_with(place: int, index: int) -> Lanes:
    """1 for the channels whose first, second or third label (`place` 0, 1 or 2) has this index, else 0."""
    return load(_BITS, 2 * (2 - place) + index)


@formula
def labels_of(channel: int) -> tuple[int, int, int]:
    return channel // 4, channel // 2 % 2, channel % 2


@formula
def boost_of(b: float, lepton: LeptonState) -> float:
    """e to the lepton's rapidity."""
    mass_squared = 1 + 2 * b * lepton.n
    return lane(on_shell(splat(mass_squared), splat(lepton.pz)).plus, 0) / math.sqrt(mass_squared)


@formula
def boosted_photon(k: Momentum, tooth: int, boost: float, mode: int, phi: float) -> PhotonState:
    return PhotonState(lane(k.plus, tooth) * boost, lane(k.minus, tooth) / boost, mode, phi)


@formula
def boosted_lepton(p: Momentum, tooth: int, boost: float, n: int, spin: int) -> LeptonState:
    return LeptonState(n, spin, 0.5 * (lane(p.plus, tooth) * boost - lane(p.minus, tooth) / boost))


@formula
def lepton_at(records: np.ndarray, index: int) -> LeptonState:
    return LeptonState(records[index].n, records[index].spin, records[index].pz)


@formula
def put_lepton(records: np.ndarray, index: int, lepton: LeptonState) -> None:
    record = records[index]
    record.n, record.spin, record.pz = lepton


@formula
def put_photon(records: np.ndarray, index: int, photon: PhotonState) -> None:
    record = records[index]
    record.plus, record.minus, record.mode, record.phi = photon
