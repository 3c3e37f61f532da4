"""A column of controls under headings."""

from collections.abc import Collection, Mapping, Sequence

import panel as pn

from dashboard.model import Page
from dashboard.ui.controls.control import control_for
from dashboard.ui.parts import Follower, box, group, mark


class Controls(Follower):
    """The controls of a page's parameters, in `groups` under headings. They follow it while open."""

    def __init__(self, page: Page, groups: Mapping[str, Sequence[str]]) -> None:
        super().__init__(page)
        self._controls = {name: control_for(page, name) for names in groups.values() for name in names}
        self.view = box(css="controls")
        self._headings = {group(heading): names for heading, names in groups.items()}
        for heading, names in self._headings.items():
            self.view.extend([heading, *(self._controls[name].view for name in names)])

    def only(self, names: Collection[str]) -> None:
        """Hide the other controls, and the headings left with none."""
        for name, control in self._controls.items():
            mark(control.view, "hidden", name not in names)
        for heading, members in self._headings.items():
            heading.visible = any(name in names for name in members)

    def insert(self, view: pn.viewable.Viewable, after: str | None) -> None:
        """Put something under the control of the parameter `after`."""
        self.view.insert(self.view.index(self._controls[after].view) + 1 if after else 0, view)

    def _show(self) -> None:
        reasons = self._page.disabled()
        for name, control in self._controls.items():
            control.show(reasons.get(name, ""))
