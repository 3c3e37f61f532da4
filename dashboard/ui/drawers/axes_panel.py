"""The ranges of a plot as typed numbers: to match a published figure, and to zoom without a mouse."""

from functools import partial

import panel as pn

from dashboard.drawing.scene import Scale
from dashboard.model.options import is_drawable
from dashboard.model.quantities import Unit
from dashboard.model.typed import read_amount
from dashboard.ui.panel_internals import TypesetInput
from dashboard.ui.parts import Inputs, Tick, box, button, group, hint, mark, not_used, number_text, say
from dashboard.ui.plots.axes_tools import AxesTools

_HEADINGS = {"x": "Horizontal", "y": "Vertical", "z": "Colour"}


class AxesPanel:
    def __init__(self, tools: AxesTools) -> None:
        self._rows = [_Row(tools, which) for which in _HEADINGS]
        reset = box(
            button("Reset the axes", tools.reset),
            hint("On the plot, drag to zoom, or hold Ctrl and scroll. A double click goes back."),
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
            self._inputs.make(TypesetInput, partial(self._type, side), css="field number") for side in (0, 1)
        ]
        self._unit = self._inputs.make(pn.widgets.Select, partial(tools.set_unit, which), css="field")
        self._log = Tick("Logarithmic", partial(tools.set_log, which))
        self._hint = hint("")
        self.view = box(
            group(_HEADINGS[which]), self._unit, *self._ends, self._log.view, self._hint, css="control"
        )

    def show(self) -> None:
        scale = self._tools.scales().get(self._which)
        mark(self.view, "hidden", scale is None)
        if scale is None:
            return
        units, shown = self._tools.units(self._which), scale.quantity.unit(scale.units)
        mark(self._unit, "hidden", not units)
        with self._inputs.showing():
            self._unit.param.update(
                label=f"Unit of {scale.quantity.symbols(scale.units)[0]}",
                options={_unit_name(unit): name for name, unit in units.items()},
                value=next((name for name, unit in units.items() if unit.text == shown.text), None),
            )
            for field, word, end in zip(self._ends, ("from", "to"), (scale.low, scale.high), strict=True):
                field.param.update(label=f"{scale.text} {word}", value=number_text(end, 4))
        self._log.show(scale.log)
        mark(self._log.view, "hidden", self._which not in self._tools.log_axes())
        say(self._hint, "")

    def _type(self, side: int, text: str) -> None:
        try:
            self._tools.set_range(self._which, _with_end(self._tools.scales()[self._which], side, text))
        except ValueError as error:
            say(self._hint, not_used(text, error), error=True)


def _unit_name(unit: Unit) -> str:
    return "ωB, the cyclotron energy" if unit.is_relative else unit.text or "Critical field"


def _with_end(scale: Scale, side: int, text: str) -> tuple[float, float]:
    """An end typed beyond the other takes that along, so either can be typed first."""
    end = float(f"{read_amount(text, scale.quantity, scale.units) * scale.factor:.15g}")
    if scale.log and end <= 0:
        raise ValueError("a logarithmic axis has only positive values")
    low, high = (scale.low, end) if side else (end, scale.high)
    if low >= high:
        width = scale.high / scale.low if scale.log else scale.high - scale.low
        if side:
            low = end / width if scale.log else end - width
        else:
            high = end * width if scale.log else end + width
    low, high = scale.as_range(low, high)
    if not is_drawable(low, high) or (scale.log and low < 1e-200):
        raise ValueError("no axis can be drawn with it")
    return low, high
