"""What the browser cannot tell from a figure's columns, and needs to read it out or to print it."""

import json
from collections.abc import Sequence
from typing import Any

from dashboard.drawing.scene import Scale, Scene
from dashboard.model import Along, Diagram, MapPlot, Number, Page, Plot, Values
from dashboard.model.page import LOOK
from dashboard.model.styles import MODE, colour, tint

_DIGITS = 6
_NOT_OF_THE_CURVES = ("units", *LOOK, "hold_axes", "tab", "panels")


def description(page: Page, values: Values, plot: Plot, scenes: Sequence[Scene]) -> str:
    """As JSON, for `assets/scripts/figures.js`. `scenes` are those of the plot's frames, from the top."""
    frames = [_frame(plot, scene) for scene in scenes]
    inks = _inks_for_paper(scenes) if page.settings.theme == "dark" else {}
    return json.dumps({"settings": settings_of(page, values), "frames": frames, "inks": inks})


def settings_of(page: Page, values: Values, marker: str | None = None) -> list[str]:
    """Every value that a plot has read and that applies, the defaults too. The numbers come first, and the
    parameter that a `marker` shows comes last."""
    unsaid, units = {*_NOT_OF_THE_CURVES, *page.disabled(), marker}, page.settings.units
    owners, numbers, choices = _owners(page), [], []
    for name, value in values.used().items():
        if name in unsaid or isinstance(parameter := page.parameters[name], Along):
            continue
        owner = f" ({owners[name].lower()})" if name in owners else ""
        if isinstance(parameter, Number):
            numbers.append(f"{parameter.quantity.name} {parameter.describe(value, units, _DIGITS)}{owner}")
        else:
            choices.append(parameter.describe(value, units) + owner)
    at = [f"marker at {page.parameters[marker].describe(page.value(marker), units)}"] if marker else []
    return numbers + choices + at


def _owners(page: Page) -> dict[str, str]:
    """The headings of controls that share a name, as the electron's level and the positron's do."""
    headings = {name: heading for heading, names in page.open_tab.controls.items() for name in names}
    controls = {name: page.parameters[name] for name in headings}
    called = [each.quantity.symbol if isinstance(each, Number) else each.label for each in controls.values()]
    return {
        name: headings[name] for name, word in zip(controls, called, strict=True) if called.count(word) > 1
    }


def _frame(plot: Plot, scene: Scene) -> dict[str, Any]:
    scales = {"x": scene.x, "y": scene.y, "z": scene.raster and scene.raster.scale, "radius": scene.radial}
    is_to_scale = bool(scene.radial) or (isinstance(plot, Diagram) and plot.to_scale)
    axes = {which: _axis(scale) for which, scale in scales.items() if scale}
    return {**axes, "is_map": isinstance(plot, MapPlot), "is_to_scale": is_to_scale}


def _axis(scale: Scale) -> dict[str, Any]:
    return {"name": scale.quantity.name, "label": scale.text, "knee": scale.asinh * scale.factor}


def _inks_for_paper(scenes: Sequence[Scene]) -> dict[str, str]:
    """The light theme's colour for each of the dark one's. The modes' are in Feynman diagrams too."""
    names, inks = {"paper", *(style.colour for style in MODE.values())}, dict[str, str]()
    for scene in scenes:
        for parts in (scene.strokes, scene.dots, scene.keys):
            names.update(part.style.colour for part in parts)
        names.update(name for label in scene.labels for name in (label.colour, label.backing) if name)
        inks |= {tint(area.style, "dark"): tint(area.style, "light") for area in scene.areas or []}
    return inks | {colour(name, "dark"): colour(name, "light") for name in sorted(names)}
