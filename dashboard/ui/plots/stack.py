"""The frames of one plot, one under the other on a shared x axis: its panels, and the strips under them."""

from collections.abc import Callable, Sequence

from dashboard.drawing.scene import Scene
from dashboard.ui.parts import box, mark
from dashboard.ui.plots.frame import Frame


class Stack:
    """`first` is always there, and `rest` holds the others. `make_panel` gives a frame with tools."""

    def __init__(self, make_panel: Callable[[], Frame], on_resize: Callable[[], None]) -> None:
        self._make_panel, self._on_resize = make_panel, on_resize
        self.first, self.rest = make_panel(), box(css="lower")
        self._others: list[Frame] = []
        self._are_strips: list[bool] = []

    @property
    def sizes(self) -> list[tuple[float, float]]:
        return [frame.size for frame in (self.first, *self._others)]

    def show(self, scenes: Sequence[Scene], theme: str, zoom: float) -> None:
        if (are_strips := [scene.is_strip for scene in scenes[1:]]) != self._are_strips:
            self._are_strips = are_strips
            self._others = [
                Frame("frame strip", self._on_resize) if is_strip else self._make_panel()
                for is_strip in are_strips
            ]
            self.rest.objects = [frame.view for frame in self._others]
            self.rest.styles = {"--panels": str(are_strips.count(False))}
            for part in (self.first.view, self.rest):
                mark(part, "stacked", not all(are_strips))
        frames = [self.first, *self._others]
        for frame, scene in zip(frames, scenes, strict=True):
            mark(frame.view, "last", frame is frames[-1] and len(frames) > 1)
            frame.show(scene, theme, zoom, x_axis=frame is frames[-1])
