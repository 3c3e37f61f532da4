"""The ranges of a plot as typed numbers: to match a published figure, and to zoom without a mouse."""

from functools import partial

import panel as pn

from dashboard.drawing.scene import Scale
from dashboard.model.page import is_drawable
from dashboard.model.parameters import read_number
from dashboard.ui.parts import Inputs, Tick, box, button, group, hint, mark, not_used, number_text, say
from dashboard.ui.plots.axes_tools import AxesTools

_HEADINGS = {"x": "Horizontal", "y": "Vertical", "z": "Colour"}


class AxesPanel:
    def __init__(self, tools: AxesTools) -> None:
        self._rows = [_Row(tools, which) for which in _HEADINGS]
        reset = box(
            button("Reset the axes", tools.reset),
            hint("On the plot, drag to zoom, or hold Ctrl and scroll."),
            css="control",
        )
        self.view = box(*(row.view for row in self._rows), reset, css="controls")

    def show(self) -> None:
        for row in self._rows:
            row.show()


class _Row:
    def __init__(self, tools: AxesTools, which: str) -> None:
        self._tools, self._which, self._inputs = tools, which, Inputs()
        self._ends = [
            self._inputs.make(pn.widgets.TextInput, partial(self._type, side), css="field number")
            for side in (0, 1)
        ]
        self._log = Tick("Logarithmic", partial(tools.set_log, which))
        self._hint = hint("")
        self.view = box(group(_HEADINGS[which]), *self._ends, self._log.view, self._hint, css="control")

    def show(self) -> None:
        scale = self._tools.scales().get(self._which)
        mark(self.view, "hidden", scale is None)
        if scale is None:
            return
        with self._inputs.showing():
            for field, word, end in zip(self._ends, ("from", "to"), (scale.low, scale.high), strict=True):
                field.param.update(label=f"{scale.text} {word}", value=number_text(end, 4))
        self._log.show(scale.log)
        mark(self._log.view, "hidden", self._which not in self._tools.log_axes())
        say(self._hint, f"The range of the {scale.quantity.name}.")

    def _type(self, side: int, text: str) -> None:
        try:
            self._tools.set_range(self._which, _with_end(self._tools.scales()[self._which], side, text))
        except ValueError as error:
            say(self._hint, not_used(text, error), error=True)


def _with_end(scale: Scale, side: int, text: str) -> tuple[float, float]:
    """In natural units. An end typed beyond the other takes that along, so either can be typed first."""
    end = read_number(text)
    if scale.log and end <= 0:
        raise ValueError("a logarithmic axis has only positive values")
    low, high = (scale.low, end) if side else (end, scale.high)
    if low >= high:
        width = scale.high / scale.low if scale.log else scale.high - scale.low
        if side:
            low = end / width if scale.log else end - width
        else:
            high = end * width if scale.log else end + width
    low, high = low / scale.factor, high / scale.factor
    if not is_drawable(low, high) or (scale.log and low < 1e-200):
        raise ValueError("no axis can be drawn with it")
    return low, high
