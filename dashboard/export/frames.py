"""A plot at many values of one parameter, computed beforehand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.comparing.pins import Pin
from dashboard.drawing.sampled import Span, axes_of
from dashboard.drawing.scene import Look, Scene
from dashboard.live.plot import compute
from dashboard.live.sweep import value_between
from dashboard.model import Number
from physics import watch_progress

_MOST_FRAMES = 61
_MOST_DECADES = 14


@dataclass(frozen=True, eq=False)
class Still:
    """`scene` is None where the plot fails; the `notes` then say why."""

    value: str
    title: str
    scene: Scene | None
    notes: Sequence[str]


class Film:
    """Takes what it needs from a plot when it is made; another thread may then `shoot` it."""

    def __init__(self, comparison: Comparison, look: Look) -> None:
        live, page = comparison.live, comparison.live.page
        if not page.swept:
            raise ValueError("Nothing is chosen for Play.")
        name, *ends = page.swept
        number = page.parameters[name]
        assert isinstance(number, Number)
        steps = list(
            dict.fromkeys(
                value_between(number, (ends[0], ends[1]), s) for s in np.linspace(0, 1, _MOST_FRAMES)
            )
        )
        self.first = int(
            np.argmin([abs(number.position(v) - number.position(page.value(name))) for v in steps])
        )
        self._steps = [(number.describe(v, look.units), page.values(**{name: v})) for v in steps]
        self.caption = page.stated(live.current.values, but=name)
        self._page, self._view, self._look = page, page.views[live.view], look
        self._now, self._pins = Picture.of(comparison), list[Pin](comparison.pins)
        # As in Play, the main plot's axes stand still, and the others follow their own scale.
        self._holds = live.is_main

    def shoot(self, on_progress: Callable[[float], None]) -> list[Still]:
        window, axes = self._now.window, axes_of(self._now.sampled.plot)
        if self._holds:
            window = replace(window, x_range=self._now.scene(self._look).ranges().get("x_range"))
        pictures: list[Picture | str] = []
        for done, (_, values) in enumerate(self._steps):
            on_progress(done / len(self._steps))
            own = replace(window, b=window.b and values.peek("b"))
            try:
                with watch_progress(lambda part, done=done: on_progress((done + part) / len(self._steps))):  # type: ignore[misc]
                    result = compute(self._view, values, own, axes, coarse=False)
            except ValueError as error:
                pictures.append(str(error))
                continue
            pinned = [curve for pin in self._pins for curve in pin.curves(self._page, result, own)]
            pictures.append(Picture(result.sampled, own, pinned, self._now.own, []))
        held = self._common_ranges([p for p in pictures if isinstance(p, Picture)]) if self._holds else {}
        return [self._still(value, p, held) for (value, _), p in zip(self._steps, pictures, strict=True)]

    def _common_ranges(self, pictures: list[Picture]) -> dict[str, Span]:
        """Room for every frame's curves or colours."""
        scenes = [picture.scene(self._look) for picture in pictures]
        if not scenes:
            return {}
        name, scale = (
            ("z_range", scenes[0].raster.scale)
            if scenes[0].raster
            else ("y_range", scenes[0].radial or scenes[0].y)
        )
        spans = np.array([scene.ranges()[name] for scene in scenes])
        low, high = float(spans.min()), float(spans.max())
        return {name: (max(low, high * 10.0**-_MOST_DECADES) if scale.log else low, high)}

    def _still(self, value: str, picture: Picture | str, held: dict[str, Span]) -> Still:
        if isinstance(picture, str):
            return Still(value, "", None, [picture])
        scene = replace(picture, window=replace(picture.window, **held)).scene(self._look)  # type: ignore[arg-type]
        return Still(value, picture.sampled.plot.title, scene, picture.sampled.notes)
