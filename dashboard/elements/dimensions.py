"""Quantities as HoloViews dimensions: named in words, labelled by their symbols, in the units shown."""

import re
from collections.abc import Sequence

import holoviews as hv

from dashboard.drawing.scene import Scale, Scene
from dashboard.model.quantities import Quantity


def dimension_of(quantity: Quantity, units: str) -> hv.Dimension:
    """As in `Dimension("photon_energy", label="ω", unit="keV")`."""
    name, label = _words(quantity, units)
    return hv.Dimension(name, label=label, unit=quantity.unit(units).text or None)


def dimensions_of(*scales: Scale) -> list[hv.Dimension]:
    """Of the x, y and colour axes, each with its range."""
    return [
        hv.Dimension(
            name,
            label=label,
            unit=scale.quantity.unit(scale.units).text or None,
            range=(scale.low, scale.high),
        )
        for scale, (name, label) in zip(scales, _distinct_words(scales), strict=True)
    ]


def screen_dimensions(scene: Scene) -> list[hv.Dimension]:
    """Those of a scene. Bokeh has no asinh axis, so it gets a linear one and asinh x."""
    x, *others = dimensions_of(*_scales(scene))
    if scene.x.asinh:
        label, ends = f"asinh({x.label}/{scene.x.quantity.natural.text})", scene.x.flatten(x.range)
        x = hv.Dimension(screen_names(scene)[0], label=label, range=tuple(ends.tolist()))
    return [x, *others]


def screen_names(scene: Scene) -> tuple[str, ...]:
    """The names of the `screen_dimensions`, which are slow to make."""
    x, *others = (name for name, _ in _distinct_words(_scales(scene)))
    return ("asinh_" * scene.x.asinh + x, *others)


def _scales(scene: Scene) -> list[Scale]:
    return [scene.x, scene.y, *([scene.raster.scale] if scene.raster else [])]


def _words(quantity: Quantity, units: str) -> tuple[str, str]:
    name = "_".join(re.findall("[a-z0-9]+", quantity.name.lower())) or "value"
    return name, quantity.symbols(units)[0] or name


def _distinct_words(scales: Sequence[Scale]) -> list[tuple[str, str]]:
    """HoloViews tells dimensions apart by name and by label, so an axis that has none of its own, as in a
    diagram, gets its letter."""
    found: list[tuple[str, str]] = []
    for letter, scale in zip("xyz", scales, strict=False):
        name, label = _words(scale.quantity, scale.units) if scale.text else (letter, letter)
        name += f"_{letter}" * any(name == other for other, _ in found)
        label += f" ({letter})" * any(label == other for _, other in found)
        found.append((name, label))
    return found
