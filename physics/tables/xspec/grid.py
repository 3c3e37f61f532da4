"""A grid of transfer models, with its checks."""

import math
from typing import Any, NamedTuple

import numpy as np

from physics import Thermal, collect_notes
from physics._calls import arguments as check
from physics._transport import xspec
from physics._transport.transfer import model as models
from physics.tables.axes import Array, read_axis

AXES = ("b", "kT", "drift", "tau", "height", "index", "cutoff", "source_kT")
"""Those that may be parameters, in the table's order. b changes slowest, since each needs its own tables."""

_ANY_NUMBER = check.Range("number", -math.inf, math.inf, "a number")  # the model checks each range
_MOST_MODELS = 10**6


class Grid(NamedTuple):
    """`fixed` has all that the models share. Angles are in degrees."""

    layout: xspec.Layout
    fixed: dict[str, Any]
    photons: int
    seed: int

    @property
    def size(self) -> int:
        return math.prod(self.layout.shape)

    def at(self, index: tuple[int, ...]) -> dict[str, float]:
        return {
            name: nodes[i] for (name, nodes), i in zip(self.layout.parameters.items(), index, strict=True)
        }

    def model(self, **parameters: float) -> models.Model:
        """A parameter that is left out takes its middle value."""
        middle = self.at(tuple(size // 2 for size in self.layout.shape))
        return _model(self.fixed | middle | parameters)

    def spread(self, name: str) -> Array:
        """The value of an axis in every model."""
        parameters = self.layout.parameters
        meshes = dict(zip(parameters, np.ix_(*parameters.values()), strict=True))
        return np.broadcast_to((self.fixed | meshes)[name], self.layout.shape)

    def fingerprint(self) -> object:
        """All that the spectra depend on. So a run may resume under another model name."""
        layout = self.layout
        arrays = layout.parameters | {"omega": layout.omega_edges, "cos_theta": layout.cos_edges}
        return {name: nodes.tolist() for name, nodes in arrays.items()}, self.fixed, self.photons, self.seed


def _model(given: dict[str, Any]) -> models.Model:
    limits = given["omega_min"], given["omega_max"]
    spectrum: models.Planck | models.PowerLaw
    if "source_kT" in given:
        spectrum = models.Planck(float(check.temperature("source_kT", given["source_kT"])), *limits)
    else:
        spectrum = models.PowerLaw(given["index"], *limits, given.get("cutoff", math.inf))
    angles = [
        math.radians(check.range_of(name, degrees=True)(name, given[name]))
        for name in ("theta_min", "theta_max")
    ]
    source = models.Source(spectrum, given["place"], given["law"], given.get("mode"), *angles)
    region = (
        models.Slab(given["tau"])
        if given["region"] == "slab"
        else models.Cylinder(given["tau"], given.get("height", math.inf))
    )
    return models.checked_model(given["b"], Thermal(given["kT"], given["drift"]), region, source)


def _check_choices(given: dict[str, Any]) -> None:
    if ("index" in given) == ("source_kT" in given):
        raise ValueError("give the source either --index, for a power law, or --source-kT, for a black body")
    if "cutoff" in given and "source_kT" in given:
        raise ValueError("--cutoff belongs to a power law, and --source-kT gives a black body")
    if "height" in given and given["region"] == "slab":
        raise ValueError("--height belongs to --region cylinder: a slab's thickness is --tau")
    if given["theta_min"] > given["theta_max"]:
        raise ValueError("--theta-min must not be above --theta-max")
    if given["place"] == "bottom" and given["theta_min"] >= 90:
        raise ValueError("--theta-min must be below 90 degrees, since --place bottom emits upwards")


def make_grid(
    *, omega: str, cos_theta: str, name: str, logarithmic: str | None, photons: float, seed: int, **given: Any
) -> Grid:
    """From the options of `magnetic-qed xspec`, with None for those that are left out."""
    given = {key: value for key, value in given.items() if value is not None}
    _check_choices(given)
    axes = {key: np.sort(read_axis(key, given[key], _ANY_NUMBER)) for key in AXES if key in given}
    parameters = {key: nodes for key, nodes in axes.items() if nodes.size > 1}
    edges = models.checked_edges(
        *(
            np.sort(read_axis(key, text, _ANY_NUMBER))
            for key, text in (("omega", omega), ("cos_theta", cos_theta))
        )
    )
    if logarithmic is None:
        in_logarithm = [key for key in parameters if given[key].strip().lower().startswith("log:")]
    else:
        in_logarithm = logarithmic.replace("-", "_").replace(",", " ").split()
    layout = xspec.checked_layout(name, parameters, in_logarithm, *edges)
    if not (edges[0][0] or "omega_min" in given):
        raise ValueError("the bins of --omega begin at 0, so give the source's least energy with --omega-min")
    # Photons from outside the bins scatter into them.
    limits = {"omega_min": float(edges[0][0] / 2), "omega_max": float(2 * edges[0][-1])}
    single = {key: nodes.item() for key, nodes in axes.items() if key not in parameters}
    fixed = limits | {key: value for key, value in given.items() if key not in axes} | single
    if seed < 0:
        raise ValueError(f"seed = {seed}: it must be a whole number from 0")
    grid = Grid(layout, fixed, models.checked_count("photons", photons), seed)
    if grid.size > _MOST_MODELS:
        raise ValueError(f"this grid has {grid.size:,} models, and the limit is {_MOST_MODELS:,}")
    return grid


def warnings_of_models(grid: Grid) -> list[str]:
    """Raises the error of any model that is out of range. Its corners stand for the grid."""
    with collect_notes() as notes:
        for end in (0, -1):
            grid.model(**grid.at((end,) * len(grid.layout.shape)))
    return notes
