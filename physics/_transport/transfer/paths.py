"""The paths of a few photons, for a picture."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._transport.draws import entropy_from, generator_for, stream_for
from physics._transport.particles import Photons, photon_fields
from physics._transport.transfer.model import Model
from physics._transport.transfer.walks import Walk, medium_of
from physics.kernels.transport.flights import CONVERTED, ESCAPED, INSIDE

Fate = Literal["escaped", "converted", "inside"]
_FATES: dict[int, Fate] = {ESCAPED: "escaped", CONVERTED: "converted", INSIDE: "inside"}


class Path(NamedTuple):
    """One photon's way. Its points are its birth, each scattering, and its end.

    Attributes
    ----------
    points : ndarray
        A row of x, y and z for each point, in Thomson depths. B is along z.
    photon : events.Photons
        The photon as it leaves each point.
    fate : {"escaped", "converted", "inside"}
        "inside" is a path that `most_points` cut short.
    family : int
        The source photon that it is, or comes from.
    is_spawned : bool
        Whether an excited lepton emitted it.
    """

    points: Array
    photon: Photons
    fate: Fate
    family: int
    is_spawned: bool


def _of_family(family: int, log: Array) -> Iterator[Path]:
    log = log[np.argsort(log["birth"], kind="stable")]
    for own in np.split(log, np.flatnonzero(np.diff(log["birth"])) + 1):
        photon = Photons.unchecked(**photon_fields(own) | {"omega": own["omega"]})
        points = np.stack([own[name] for name in "xyz"], axis=1)
        yield Path(points, photon, _FATES[own["fate"][-1]], family, bool(own["birth"][0]))


def paths(model: Model, photons: int, most_points: int, seed: Any) -> list[Path]:
    entropy, found = entropy_from(generator_for(seed)), list[Path]()
    with medium_of(model, is_traced=True) as medium:
        for family in range(photons):
            walk = Walk(medium, stream_for(entropy, family), 1)
            with threads.part_of_progress(family / photons, family / photons):
                while not walk.is_done and walk.log.size < most_points:
                    threads.report(0.0)
                    walk.advance()
            found += _of_family(family, np.concatenate([walk.born, walk.log[:most_points]])[:most_points])
    threads.report(1.0)
    return found
