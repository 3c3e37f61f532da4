"""Quantities as HoloViews dimensions: named in words, labelled by their symbols, in the units shown."""

import re

import holoviews as hv

from dashboard.drawing.scene import Scale, Scene
from dashboard.model.quantities import Quantity


def dimension_of(quantity: Quantity, units: str) -> hv.Dimension:
    """As in `Dimension("photon_energy", label="ω", unit="keV")`."""
    name = "_".join(re.findall("[a-z0-9]+", quantity.name.lower())) or "value"
    return hv.Dimension(
        name, label=quantity.symbols(units)[0] or name, unit=quantity.unit(units).text or None
    )


def dimensions_of(*scales: Scale) -> list[hv.Dimension]:
    """Of the x, y and colour axes, each with its range. HoloViews tells them apart by name and by label, so
    an axis that has none of its own, as in a diagram, gets its letter."""
    found: list[hv.Dimension] = []
    for letter, scale in zip("xyz", scales, strict=False):
        own = dimension_of(scale.quantity, scale.units)
        name, label = (own.name, own.label) if scale.text else (letter, letter)
        name += f"_{letter}" * any(name == other.name for other in found)
        label += f" ({letter})" * any(label == other.label for other in found)
        found.append(hv.Dimension(name, label=label, unit=own.unit, range=(scale.low, scale.high)))
    return found


def screen_dimensions(scene: Scene) -> list[hv.Dimension]:
    """Those of a scene. Bokeh has no asinh axis, so it gets a linear one and asinh x."""
    x, *others = dimensions_of(scene.x, scene.y, *([scene.raster.scale] if scene.raster else []))
    if scene.x.asinh:
        ends = tuple(scene.x.flatten(x.range).tolist())
        x = hv.Dimension(
            f"asinh_{x.name}", label=f"asinh({x.label}/{scene.x.quantity.natural.text})", range=ends
        )
    return [x, *others]
