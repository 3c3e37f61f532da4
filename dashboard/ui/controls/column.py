"""A column of controls: those that matter first, and the rest folded under headings."""

from collections.abc import Callable, Collection, Mapping, Sequence

import panel as pn

from dashboard.model import Count, OwnFile, Page
from dashboard.ui.controls.control import Control, control_for
from dashboard.ui.controls.count import CountControl
from dashboard.ui.controls.file_control import FileControl
from dashboard.ui.parts import Follower, box, group, mark, widget

_OWN_CONTROLS: dict[type, Callable[[Page, str], Control]] = {Count: CountControl, OwnFile: FileControl}


class _Fold:
    """Its controls are made when it is first unfolded: they would be a quarter of a page's components."""

    def __init__(self, heading: str, names: list[str], make: Callable[[list[str]], list[pn.Column]]) -> None:
        self.names, self._make = names, make
        self.toggle = widget(pn.widgets.Toggle, label=heading, css="fold-head")
        self._body = box(css="controls hidden")
        self.toggle.param.watch(lambda event: self._unfold(event.new), "value")
        self.view = box(self.toggle, self._body, css=" ".join(["folded", *(f"holds-{n}" for n in names)]))

    def _unfold(self, on: bool) -> None:
        if on and not self._body.objects:
            self._body.objects = self._make(self.names)
        mark(self._body, "hidden", not on)


class Controls(Follower):
    """The controls of a page's parameters, in `groups` under headings.

    If some come `first`, the groups are folded, but for those that hold a value other than the default.
    """

    def __init__(self, page: Page, groups: Mapping[str, Sequence[str]], first: Sequence[str] = ()) -> None:
        super().__init__(page)
        self._controls: dict[str, Control] = {}
        self._spans: Mapping[str, tuple[float, float]] = {}
        self._offered: Collection[str] = [name for names in groups.values() for name in names]
        self.view = box(*self._make(first), css="controls")
        self._sections: list[tuple[pn.Column, list[str]]] = []
        self._folds: list[_Fold] = []
        for heading, names in groups.items():
            if rest := [name for name in names if name not in first]:
                if first:
                    self._folds.append(_Fold(heading, rest, self._make))
                    view = self._folds[-1].view
                else:
                    view = box(group(heading), *self._make(rest), css="controls")
                self._sections.append((view, rest))
                self.view.append(view)
        self._first_count = len(first)
        page.param.watch(lambda _: self._drop_rejected_text(), "resetting")

    def _make(self, names: Sequence[str]) -> list[pn.Column]:
        for name in names:
            make = _OWN_CONTROLS.get(type(self._page.parameters[name]), control_for)
            self._controls[name] = make(self._page, name)
            mark(self._controls[name].view, "hidden", name not in self._offered)
        self._show()
        self.fit_sliders(self._spans)
        return [self._controls[name].view for name in names]

    def unfold_changed(self) -> None:
        for fold in self._folds:
            if any(self._page.value(name) != self._page.parameters[name].default for name in fold.names):
                fold.toggle.value = True

    def only(self, names: Collection[str]) -> None:
        """Hide the other controls, and the headings left with none."""
        self._offered = names
        for name, control in self._controls.items():
            mark(control.view, "hidden", name not in names)
        for view, members in self._sections:
            mark(view, "hidden", not any(name in names for name in members))

    def fit_sliders(self, spans: Mapping[str, tuple[float, float]]) -> None:
        """Those that are named run between these values, and the others over their own span."""
        names, self._spans = {*self._spans, *spans}, spans
        for name in names & self._controls.keys():
            self._controls[name].fit_slider(spans.get(name))

    def is_slid(self, name: str) -> bool:
        """Whether its value came from its slider."""
        return name in self._controls and self._controls[name].slid == self._page.value(name)

    def insert(self, view: pn.viewable.Viewable) -> None:
        """Put something under the first controls, or else under the first group."""
        self.view.insert(self._first_count or 1, view)

    def _drop_rejected_text(self) -> None:
        for control in self._controls.values():
            control.forget()
        self._show()

    def _show(self) -> None:
        reasons = self._page.disabled()
        for name, control in self._controls.items():
            control.show(reasons.get(name, ""))
