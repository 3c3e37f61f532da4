"""Random calls over each function's whole range, judged by an identity or by a second method."""

from benchmarks.identities import (
    collisions,
    ellipticity,
    escape,
    grids,
    landau,
    light,
    more_photons,
    one_vertex,
    pairs,
    photon_loop,
    plasma,
    polarisation,
    populations,
    scattering,
    shares,
    symmetries,
    tables,
)
from benchmarks.identities.judging import CHECKS

__all__ = [
    "CHECKS",
    "collisions",
    "ellipticity",
    "escape",
    "grids",
    "landau",
    "light",
    "more_photons",
    "one_vertex",
    "pairs",
    "photon_loop",
    "plasma",
    "polarisation",
    "populations",
    "scattering",
    "shares",
    "symmetries",
    "tables",
]
