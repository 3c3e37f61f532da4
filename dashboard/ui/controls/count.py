"""The buttons that draw random events, and clear them."""

import panel as pn

from dashboard.model import Number, Page
from dashboard.model.lists import each_value
from dashboard.ui.controls.control import Control
from dashboard.ui.parts import box, button


class CountControl(Control):
    """Neither button is switched off at an end of the count, which would take the keyboard's focus away."""

    def __init__(self, page: Page, name: str) -> None:
        super().__init__(page, name)
        self.view.objects = [box(*self._widgets, css="row tight"), self._hint]

    def _make_widgets(self) -> list[pn.widgets.Widget]:
        return [button("Draw", self._draw, css="draw"), button("Clear", self._clear, css="clear")]

    @property
    def _count(self) -> int:
        return int(max(each_value(self.page.value(self.name))))

    @property
    def _is_full(self) -> bool:
        return self._count >= self.parameter.limits[1]

    def _show_value(self, value: float) -> None:
        more = f"{self.parameter.after(self._count) - self._count:,} {'more' if self._count else 'events'}"
        self._widgets[0].label = f"Draw {'them anew' if self._is_full else more}"

    def _draw(self) -> None:
        self._start_anew(self._count) if self._is_full else self._set(self.parameter.after(self._count))

    def _clear(self) -> None:
        if self._count:
            self._start_anew(0)

    def _start_anew(self, count: int) -> None:
        seeds = self.page.parameters["seed"]
        assert isinstance(seeds, Number)
        self.page.update(**{self.name: count}, seed=int(self.page.value("seed") % seeds.limits[1]) + 1)
