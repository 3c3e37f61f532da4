"""Compiles or loads the kernels of transfer, for `physics.warm_up`."""

from physics._transport.transfer import run
from physics._transport.transfer.model import Slab, Source, checked_edges, checked_model
from physics.particles import Thermal


def warm_up() -> None:
    model = checked_model(1.5, Thermal(0.01), Slab(0.1), Source(0.1))
    run.spectrum(model, checked_edges([0, 1], [-1, 1]), photons=2, seed=0)
