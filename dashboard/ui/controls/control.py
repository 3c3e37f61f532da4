"""Widgets made from a parameter. The parameter is the truth; a widget only shows it and asks to change it."""

import math
from typing import Any

import panel as pn

from dashboard.model import Choice, Number, Page
from dashboard.model.lists import Listed, each_value
from dashboard.model.presets import presets
from dashboard.model.quantities import pretty
from dashboard.ui.panel_internals import QuickSlider, TypesetInput
from dashboard.ui.parts import Inputs, Tick, box, hint, mark, not_used, say

_NO_OBJECT = "Pick a real object…"
_BLANK = "—"


def _digits_of(value: float) -> int:
    """All those of a number that someone chose, and four of one that a conversion made."""
    return next((n for n in range(4, 9) if math.isclose(float(f"{value:.{n}g}"), value, rel_tol=1e-13)), 4)


class Control:
    """Widgets for one parameter, with a tip that explains it, or a line that says why it cannot apply."""

    def __init__(self, page: Page, name: str) -> None:
        self.page, self.name = page, name
        self.parameter: Any = page.parameters[name]
        self._shown: tuple | None = None
        self.slid: float | None = None
        """The last value that a slider gave."""
        self._inputs = Inputs()
        self._widgets = self._make_widgets()
        self._hint = hint("")
        self.view = box(*self._widgets, self._hint, css=f"control control-{name}")

    def show(self, why_disabled: str) -> None:
        state = (self.page.value(self.name), why_disabled, self.page.settings.units)
        if state == self._shown:
            return
        self._shown = state
        with self._inputs.showing():
            self._show_value(self.page.value(self.name))
        for each in self._widgets:
            each.disabled = bool(why_disabled)
        say(self._hint, why_disabled or self._explanation(), tip=not why_disabled)

    def forget(self) -> None:
        """So that the next `show` replaces whatever was typed."""
        self._shown = None

    def fit_slider(self, span: tuple[float, float] | None) -> None:
        """Where there is one, it runs between these values, or else over the parameter's span."""

    def _make_widgets(self) -> list[Any]:
        raise NotImplementedError

    def _show_value(self, value: Any) -> None:
        self._widgets[0].value = value

    def _explanation(self) -> str:
        return self.parameter.doc or ""

    def _set(self, value: Any) -> None:
        self.page.update(**{self.name: value})


class _SwitchControl(Control):
    def _make_widgets(self) -> list[pn.widgets.Widget]:
        self._tick = Tick(self.parameter.label, self._set)
        return [self._tick.view]

    def _show_value(self, value: bool) -> None:
        self._tick.show(value)


class _ChoiceControl(Control):
    def _make_widgets(self) -> list[pn.widgets.Widget]:
        options = self._options()
        return [
            self._inputs.make(
                pn.widgets.Select, self._choose, label=self.parameter.label, options=options, css="field"
            )
        ]

    def _choose(self, text: str) -> None:
        if text:
            self._set(self.parameter.read(text))

    def show(self, why_disabled: str) -> None:
        """A menu that cannot apply shows a dash: its last choice would contradict the reason."""
        with self._inputs.showing():
            menu, self._is_blank = self._widgets[0], bool(why_disabled)
            if (_BLANK in menu.options) != self._is_blank:
                menu.options = {_BLANK: ""} if self._is_blank else self._options()
        super().show(why_disabled)

    def _options(self) -> dict[str, str]:
        return {label: self.parameter.write(value) for value, label in self.parameter.options.items()}

    def _show_value(self, value: Any) -> None:
        super()._show_value("" if self._is_blank else self.parameter.write(value))


class _NumberControl(Control):
    """A slider, logarithmic for a wide range, and a box for typed values in the units shown."""

    def _make_widgets(self) -> list[pn.widgets.Widget]:
        start, end = self._slider_ends(self.parameter.span)
        step = 1 if self.parameter.whole else 10 ** math.floor(math.log10((end - start) / 100))
        if self.parameter.is_wide:
            step = 0.02
        self._box = self._inputs.make(TypesetInput, self._type, css="field number")
        self._slider: Any = self._inputs.make(
            QuickSlider, self._slide, start=start, end=end, step=step, show_value=False, tooltips=False
        )
        return [self._box, self._slider]

    def _explanation(self) -> str:
        if isinstance(self.page.value(self.name), Listed):
            return "Each value has its own curves. Type a single one to get the slider back."
        return f"{super()._explanation()} Type a list, or START:STOP:COUNT, for several curves."

    def fit_slider(self, span: tuple[float, float] | None) -> None:
        start, end = self._slider_ends(span or self.parameter.span)
        if (start, end) != (self._slider.start, self._slider.end):
            with self._inputs.showing():
                self._slider.param.update(start=start, end=end)
                self._show_value(self.page.value(self.name))

    def _slider_ends(self, span: tuple[float, float]) -> tuple[float, float]:
        start, end = map(self.parameter.position, span)
        # The slider counts its steps from the start, which should make round values reachable.
        return (
            (math.floor(start * 50) / 50, math.ceil(end * 50) / 50)
            if self.parameter.is_wide
            else (start, end)
        )

    def _value_at(self, position: float) -> float:
        number, (low, high) = self.parameter, self.parameter.span
        if number.whole:
            return round(position)
        value = number.value_at(round(position, 10)) + 0.0  # never −0
        return min(max(float(f"{value:.3g}") if number.is_wide else value, low), high)

    def _slide(self, position: float) -> None:
        self.slid = self._value_at(position)
        self._set(self.slid)

    def _type(self, text: str) -> None:
        try:
            value = self.parameter.read_typed(text, self.page.settings.units)
        except ValueError as error:
            say(self._hint, not_used(text, error), error=True)
            self._shown = None  # so that the next change puts the true value back
        else:
            self._shown = None
            self._set(value)
            self.show("")  # the value may be the same, and the text another
            if remark := self.parameter.how_read(text, self.page.settings.units):
                say(self._hint, remark)

    def _show_value(self, value: float) -> None:
        quantity, units = self.parameter.quantity, self.page.settings.units
        self._box.label = f"{self.parameter.label} {quantity.label(units)}"
        shown = [each * quantity.unit(units).factor for each in each_value(value)]
        self._box.value = ", ".join(pretty(each, _digits_of(each)) for each in shown)
        mark(self._box, "listed", isinstance(value, Listed))
        mark(self._slider, "hidden", isinstance(value, Listed))  # it would put one value in the list's place
        value = each_value(value)[0]
        if (
            self._value_at(self._slider.value) != value
            or not self._slider.start <= self._slider.value <= self._slider.end
        ):
            self._slider.value = min(
                max(self.parameter.position(value), self._slider.start), self._slider.end
            )
        self._describe_slider(value)

    def _describe_slider(self, value: float) -> None:
        """For `names.js`: the slider itself knows only its position, which may be a logarithm."""
        quantity, units = self.parameter.quantity, self.page.settings.units
        known = (value, self._value_at(self._slider.start), self._value_at(self._slider.end))
        now, *ends = (float(each * quantity.unit(units).factor) for each in known)
        text = quantity.amount(value, units, _digits_of(now))
        self._slider.tags = [self._box.label, text, now, min(now, *ends), max(now, *ends)]


class _FieldControl(_NumberControl):
    """b, with a menu of real objects."""

    def _make_widgets(self) -> list[pn.widgets.Widget]:
        self._objects = {preset.name: preset for preset in presets()}
        options = [_NO_OBJECT, *self._objects]
        self._menu = self._inputs.make(
            pn.widgets.Select, self._pick, label="Object", options=options, css="field"
        )
        return [*super()._make_widgets(), self._menu]

    def _pick(self, name: str) -> None:
        if name in self._objects:
            self._set(self.page.field_of(self._objects[name]))

    def _show_value(self, value: float) -> None:
        super()._show_value(value)
        self._menu.value = self.page.preset.name if self.page.preset else _NO_OBJECT

    def _explanation(self) -> str:
        preset = self._objects.get(self._menu.value)
        return self.page.source_of(preset) if preset else super()._explanation()


def control_for(page: Page, name: str) -> Control:
    parameter = page.parameters[name]
    if isinstance(parameter, Number):
        return (_FieldControl if name == "b" else _NumberControl)(page, name)
    return (_ChoiceControl if isinstance(parameter, Choice) else _SwitchControl)(page, name)
