"""Compiles or loads the kernels of transfer, for `physics.warm_up`."""

from physics import transfer
from physics.particles import Thermal


def warm_up() -> None:
    transfer.spectrum(1.5, Thermal(0.01), transfer.Slab(0.1), transfer.Source(0.1), [0, 1], photons=2)
