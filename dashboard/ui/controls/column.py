"""A column of controls: those that matter first, and the rest folded under headings."""

from collections.abc import Collection, Mapping, Sequence

import panel as pn

from dashboard.model import Page
from dashboard.ui.controls.control import control_for
from dashboard.ui.parts import Follower, box, group, mark, widget


class _Fold:
    def __init__(self, heading: str, members: list[pn.Column]) -> None:
        self.toggle = widget(pn.widgets.Toggle, label=heading, css="fold-head")
        self._body = box(*members, css="controls hidden")
        self.toggle.param.watch(lambda event: mark(self._body, "hidden", not event.new), "value")
        self.view = box(self.toggle, self._body, css="folded")


class Controls(Follower):
    """The controls of a page's parameters, in `groups` under headings. They follow it while open.

    If some come `first`, the groups are folded, but for those that hold a value other than the default.
    """

    def __init__(self, page: Page, groups: Mapping[str, Sequence[str]], first: Sequence[str] = ()) -> None:
        super().__init__(page)
        self._controls = {name: control_for(page, name) for names in groups.values() for name in names}
        self.view = box(*(self._controls[name].view for name in first), css="controls")
        self._sections: list[tuple[pn.Column, list[str]]] = []
        self._folds: list[tuple[_Fold, list[str]]] = []
        for heading, names in groups.items():
            if rest := [name for name in names if name not in first]:
                members = [self._controls[name].view for name in rest]
                if first:
                    self._folds.append((_Fold(heading, members), rest))
                view = self._folds[-1][0].view if first else box(group(heading), *members, css="controls")
                self._sections.append((view, rest))
                self.view.append(view)
        self._first_count = len(first)

    def unfold_changed(self) -> None:
        for fold, names in self._folds:
            if any(self._page.value(name) != self._page.parameters[name].default for name in names):
                fold.toggle.value = True

    def only(self, names: Collection[str]) -> None:
        """Hide the other controls, and the headings left with none."""
        for name, control in self._controls.items():
            mark(control.view, "hidden", name not in names)
        for view, members in self._sections:
            mark(view, "hidden", not any(name in names for name in members))

    def insert(self, view: pn.viewable.Viewable) -> None:
        """Put something under the first controls, or else under the first group."""
        self.view.insert(self._first_count or 1, view)

    def _show(self) -> None:
        reasons = self._page.disabled()
        for name, control in self._controls.items():
            control.show(reasons.get(name, ""))
