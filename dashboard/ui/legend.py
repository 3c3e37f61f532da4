"""A plot's legend, whose entries can be clicked."""

from collections.abc import Callable, Sequence
from typing import Any

import param
from panel.custom import JSComponent

from dashboard.drawing.scene import Key
from dashboard.ui.panel_internals import light
from dashboard.ui.parts import asset
from dashboard.ui.plots import markup


class LegendButtons(JSComponent):
    """Sends the `data-do` and `data-value` of a button that is clicked in its markup."""

    markup = param.String("")
    _esm = asset("scripts/legend.js")


class Legend:
    """Calls the action that an entry's button names, with the entry's identity."""

    def __init__(self, **actions: Callable[[str], None]) -> None:
        self._actions = actions
        self.view = light(LegendButtons)(
            css_classes=["legend"], margin=0, stylesheets=[asset("styles/text.css")]
        )
        self.view.on_msg(self._clicked)

    def show(self, keys: Sequence[Key], theme: str) -> None:
        self.view.markup = markup.legend(keys, theme)

    def _clicked(self, event: Any) -> None:
        action, identity = event.data
        self._actions[action](str(identity))
