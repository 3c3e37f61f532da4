"""What a visitor makes of one panel of a figure: its two scales, and which curves and points to take."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.model.links import shorten
from dashboard.model.typed import read_number
from dashboard.tracing import Axis, Box, Panel, Trace

_SNAP = 0.012  # of the view: a click so near a tick means that tick
_MOST_LETTERS = 100
_BARE_POWER = re.compile(r"^\s*10\s*(?=\^|\*\*|[⁻⁰¹²³⁴-⁹])")


@dataclass
class Calibration:
    """One axis: the scale that was `read`, or else two ticks that the visitor gives. `log` is None until they
    say which it is, since two ticks fit either scale."""

    name: str
    read: Axis | None
    title: str
    ticks: tuple[float, ...]
    places: list[float | None] = field(default_factory=lambda: [None, None])
    texts: list[str] = field(default_factory=lambda: ["", ""])
    log: bool | None = None
    unit: str = ""

    def axis(self) -> Axis:
        """ValueError: what is yet to be done."""
        if self.read:
            return self.read
        ticks = []
        for which, place, text in zip(("first", "second"), self.places, self.texts, strict=True):
            if place is None:
                raise ValueError(f"Click the {which} of two labelled ticks on the {self.name} axis.")
            if not text.strip():
                raise ValueError(f"Type the value of the {which} tick of {self.name}.")
            try:
                ticks.append((place, read_number(_BARE_POWER.sub("1×10", text))))
            except ValueError as error:
                raise ValueError(f"“{shorten(text)}” cannot be a tick of {self.name}: {error}.") from None
        if self.log is None:
            raise ValueError(f"Say whether the {self.name} axis is linear or logarithmic.")
        try:
            return Axis.from_ticks(ticks, self.log, self.title)
        except ValueError as error:
            raise ValueError(f"On the {self.name} axis: {error}") from None


class Taking:
    """The `image` is a PNG of the panel's view. `kept` says for each trace which of its points stay, and the
    next click places the tick that is `awaited`."""

    def __init__(self, panel: Panel, image: bytes) -> None:
        self.panel, self.image = panel, image
        self.axes = {
            "x": Calibration("x", panel.x, panel.x_title, panel.x_ticks),
            "y": Calibration("y", panel.y, panel.y_title, panel.y_ticks),
        }
        self.names = [trace.name for trace in panel.traces]
        self.ticked = [True] * len(panel.traces)
        self.kept = [np.ones(sum(map(len, trace.pieces)), bool) for trace in panel.traces]
        self._again: tuple[str, int] | None = None

    @property
    def awaited(self) -> tuple[str, int] | None:
        """An axis, and which of its two ticks."""
        by_hand = [axis for axis in self.axes.values() if not axis.read]
        missing = ((axis.name, index) for axis in by_hand for index in (0, 1) if axis.places[index] is None)
        return self._again or next(missing, None)

    def await_tick(self, which: str, index: int) -> None:
        self._again = which, index

    def place_tick(self, x: float, y: float) -> None:
        if awaited := self.awaited:
            axis, view = self.axes[awaited[0]], self.panel.view
            place, reach = (x, _SNAP * view.width) if axis.name == "x" else (y, _SNAP * view.height)
            nearest = min(axis.ticks, key=lambda tick: abs(tick - place), default=place)
            axis.places[awaited[1]] = nearest if abs(nearest - place) < reach else place
            self._again = None

    def take_scale(self, which: str, axis: Axis | None) -> None:
        """One that was read; with None the visitor gives two ticks."""
        self.axes[which].read, self._again = axis, None

    def rename(self, trace: int, name: str) -> None:
        self.names[trace] = " ".join(name.split())[:_MOST_LETTERS] or self.panel.traces[trace].name

    def switch_piece(self, trace: int, piece: int) -> None:
        """Drops it, or brings all of it back."""
        ends = np.cumsum([0, *map(len, self.panel.traces[trace].pieces)])
        points = self.kept[trace][ends[piece] : ends[piece + 1]]
        points[:] = not points.all()

    def drop_within(self, box: Box) -> None:
        """Of the curves that are ticked."""
        for trace, kept, is_ticked in zip(self.panel.traces, self.kept, self.ticked, strict=True):
            x, y = np.concatenate(trace.pieces).T
            kept &= ~(is_ticked & (box.left <= x) & (x <= box.right) & (box.top <= y) & (y <= box.bottom))

    def bring_back(self) -> None:
        for kept in self.kept:
            kept[:] = True

    def traces(self) -> list[Trace]:
        """As they will be taken."""
        chosen = zip(self.panel.traces, self.names, self.kept, self.ticked, strict=True)
        return [
            replace(
                trace,
                name=name,
                pieces=(np.concatenate(trace.pieces)[kept],),
                bars=None if trace.bars is None else trace.bars[kept],
            )
            for trace, name, kept, is_ticked in chosen
            if is_ticked and kept.any()
        ]

    def why_not_ready(self) -> str:
        if not self.panel.traces:
            return "No curve was found in this frame."
        try:
            for axis in self.axes.values():
                axis.axis()
        except ValueError as error:
            return str(error)
        return "" if self.traces() else "Tick at least one curve."

    def as_text(self) -> str:
        """The curves as a file, once it is ready."""
        panel = replace(self.panel, traces=tuple(self.traces()))
        return panel.as_text(self.axes["x"].axis(), self.axes["y"].axis())

    def chosen_units(self) -> dict[str, str]:
        """As `Comparison.load` takes them."""
        return {f"{axis.name}_unit": axis.unit for axis in self.axes.values() if axis.unit}
