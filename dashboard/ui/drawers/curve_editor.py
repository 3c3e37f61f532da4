"""The preview of a visitor's curve, with the choice of its columns, error bars and units.

Names from a file go only where they stay text: into menus, and through `escape`.
"""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import numpy as np
import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import OwnCurve
from dashboard.comparing.ratios import CLOSEST
from dashboard.comparing.units import unit_names
from dashboard.drawing.scales import full_span, padded
from dashboard.model.links import shorten
from dashboard.model.typed import read_number
from dashboard.ui.parts import Inputs, Tick, box, button, hint, html, mark, not_used, number_text, paragraphs
from dashboard.ui.plots import markup

_NONE = -1
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 4, 12
_DECIMALS = {"Guess": "guess", "Point": ".", "Comma": ","}


class CurveEditor:
    def __init__(self, comparison: Comparison, fit: Callable[[OwnCurve], None]) -> None:
        self._comparison = comparison
        self._index = 0
        self._known: set[tuple] = set()
        self._maker = Inputs()
        self._preview, self._notes = html(css="table preview"), html(css="notes")
        self._origins = {axis: hint("") for axis in "xy"}
        self._inputs: dict[str, Any] = {}
        self._ticks: dict[str, Tick] = {}
        self._x_of_file = self._explained(
            "Reads the file again, with this as x for all its curves.",
            self._menu("x of file", "Take as x", self._set_x_of_file),
        )
        self.view = box(
            self._menu("curve", "Curve", self._select),
            box(
                button("Fit to it…", lambda: fit(self._curve), css="small"),
                button("Zoom to it", self._zoom, css="small"),
                css="row",
            ),
            self._preview,
            self._notes,
            self._x_of_file,
            *(self._axis_inputs(axis) for axis in "xy"),
            self._explained(
                "Columns of distances from y.", *(self._error_menu(side) for side in ("below", "above"))
            ),
            self._explained(
                "Our curve that yours is divided by.",
                self._menu("against", "Compare with", self._set_against),
            ),
            self._explained(
                "Reads the file again.", self._menu("decimal", "Decimal mark", self._set_decimal)
            ),
            box(
                button("Remove", lambda: comparison.remove(self._curve), css="small"),
                button("Remove its file", lambda: comparison.remove_file(self._curve), css="small"),
                css="row",
            ),
            css="controls editor",
        )

    @property
    def _curve(self) -> OwnCurve:
        return self._comparison.own[self._index]

    def show(self) -> None:
        own = self._comparison.own
        mark(self.view, "hidden", not own)
        fresh = [index for index, curve in enumerate(own) if curve.source.identity not in self._known]
        self._index = fresh[0] if fresh else min(self._index, max(len(own) - 1, 0))
        self._known = {curve.source.identity for curve in own}
        if own:
            with self._maker.showing():
                self._show_curve(self._curve)

    def _show_curve(self, curve: OwnCurve) -> None:
        plot, result = self._comparison.plot, self._comparison.live.result
        self._offer("curve", _numbered([other.label for other in self._comparison.own]), self._index)
        columns = _numbered([column.name for column in curve.table.columns])
        for axis in "xy":
            guess, origin, _, fits, _ = getattr(curve, axis)
            self._offer(f"{axis} column", columns, getattr(curve.choice, axis))
            units = {name: name for name in unit_names(getattr(curve.source, f"{axis}_quantity"))}
            self._offer(f"{axis} unit", units if fits else {"Choose…": ""} | units, guess.unit * fits)
            self._ticks[axis].show(guess.log10)
            self._inputs[f"{axis} scale"].value = f"{guess.scale:g}"
            self._origins[axis].object = escape(origin)
        for side in ("below", "above"):
            index = getattr(curve.choice, f"error_{side}")
            self._offer(side, {"None": _NONE} | columns, _NONE if index is None else index)
        ours = [c.series.label for c in [*result.sampled.curves, *result.sampled.overlays]] if result else []
        ours += [pinned.series.label for pinned in self._comparison.pinned_curves()]
        ours += (
            [curve.against] if curve.against and curve.against != CLOSEST else []
        )  # also while it is not drawn
        self._offer(
            "against",
            {"What the controls name": "", "The closest": CLOSEST}
            | {label: label for label in ours if label},
            curve.against or "",
        )
        self._offer("decimal", _DECIMALS, curve.source.decimal or "guess")
        self._show_x_options(curve)
        self._preview.object = _preview(curve)
        misfit = "Hidden while the axes are not {} and {}.".format(*curve.source.identity[1:])
        self._notes.object = paragraphs(
            [misfit] * bool(plot and not curve.suits(plot)) + list(curve.reading.notes)
        )

    def _show_x_options(self, curve: OwnCurve) -> None:
        """A guess is an entry of its own, so that choosing the same column settles the doubt."""
        names = curve.reading.x_options
        mark(self._x_of_file, "hidden", not names)
        options = {"Guess": ""} | {shorten(name): name for name in names}
        self._offer("x of file", options, curve.source.x if curve.source.x in names else "")

    def _offer(self, key: str, options: dict[str, Any], value: Any) -> None:
        self._inputs[key].param.update(options=options, value=value)

    def _input(self, key: str, kind: Any, on_change: Callable[[Any], None], **options: Any) -> Any:
        self._inputs[key] = self._maker.make(kind, on_change, **options)
        return self._inputs[key]

    def _menu(self, key: str, label: str, on_change: Callable[[Any], None]) -> pn.widgets.Select:
        return self._input(key, pn.widgets.Select, on_change, label=label, css="field")

    def _explained(self, explanation: str, *inputs: Any) -> pn.Column:
        return box(*inputs, hint(explanation), css="control")

    def _axis_inputs(self, axis: str) -> pn.Column:
        def choose(name: str, value: Any) -> None:
            self._choose(**{f"{axis}_{name}": value})

        def set_scale(text: str) -> None:
            try:
                choose("scale", read_number(text))
            except ValueError as error:
                self._origins[axis].object = escape(not_used(text, error))

        self._ticks[axis] = Tick(f"The {axis} values are log10", partial(choose, "log10"))
        return box(
            self._menu(f"{axis} column", f"{axis} column", partial(choose, "column")),
            self._menu(f"{axis} unit", f"{axis} unit", partial(choose, "unit")),
            self._input(
                f"{axis} scale",
                pn.widgets.TextInput,
                set_scale,
                label=f"Multiply {axis} by",
                css="field number",
            ),
            self._ticks[axis].view,
            self._origins[axis],
            css="control",
        )

    def _error_menu(self, side: str) -> pn.widgets.Select:
        def set_column(index: int) -> None:
            choice, column = self._curve.choice, None if index == _NONE else index
            # The first column chosen serves for both sides.
            sides = (
                ("below", "above") if choice.error_below is None and choice.error_above is None else (side,)
            )
            self._choose(**{f"error_{each}": column for each in sides})

        return self._menu(side, f"Error {side}", set_column)

    def _choose(self, **choices: Any) -> None:
        self._comparison.choose(self._curve, **choices)

    def _select(self, index: int) -> None:
        self._index = index
        self.show()

    def _set_against(self, label: str) -> None:
        self._choose(against=label or None)

    def _set_decimal(self, decimal: str) -> None:
        self._comparison.read_again(self._curve, decimal=None if decimal == "guess" else decimal)

    def _set_x_of_file(self, name: str) -> None:
        self._comparison.read_again(self._curve, x=name or None)

    def _zoom(self) -> None:
        live, plot = self._comparison.live, self._comparison.plot
        points = self._comparison.own_curves().get(self._curve)
        if plot and points:
            log = live.window.apply(plot.x, "x").log
            span = full_span(points.x / live.window.range_size(plot.x, "x"), log)
            live.options.update(x_range=padded(span, log, 0.02, 0.02), y_range=None)


def _numbered(names: list[str]) -> dict[str, int]:
    return {f"{index + 1}: {shorten(name)}".removesuffix(": "): index for index, name in enumerate(names)}


def _preview(curve: OwnCurve) -> str:
    """The columns in use come first, each under what it is taken for."""
    choice, columns = curve.choice, curve.table.columns
    errors = (
        {choice.error_above: "error ±"}
        if choice.error_below == choice.error_above
        else {choice.error_below: "error −", choice.error_above: "error +"}
    )
    roles = {choice.x: "x", choice.y: "y"} | {
        index: role for index, role in errors.items() if index is not None
    }
    shown = list(dict.fromkeys([*roles, *range(len(columns))]))[:_PREVIEW_COLUMNS]
    names = list(_numbered([column.name for column in columns]))
    first_rows = zip(*(columns[index].values[:_PREVIEW_ROWS] for index in shown), strict=True)
    rows = [["" if np.isnan(value) else number_text(value, 5) for value in row] for row in first_rows]
    caption = f"{shorten(curve.source.name)}: {curve.reading.format}, {curve.size:,} points"
    table = markup.table(
        [names[index] for index in shown], [[f"as {roles[i]}" if i in roles else "" for i in shown], *rows]
    )
    return paragraphs([caption]) + table
