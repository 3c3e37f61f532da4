"""Messages from markup and scripts in the browser to the server. They travel in a Bokeh model's tags."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from html import escape
from typing import Any

from bokeh.model import Model

from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import asset


class Channel:
    """Calls `actions[name](value)` on the visitor's event loop, for each message.

    `model` must not be the root of a Bokeh pane: Panel drops the callbacks of that when it leaves the screen.
    """

    def __init__(self, model: Model, actions: Mapping[str, Callable[[Any], None]]) -> None:
        self._actions, self._post = actions, Mailbox().post
        model.on_change("tags", self._received)
        self.onclick = f'onclick="({escape(asset("scripts/action.js"))})(event, &quot;{model.id}&quot;)"'
        """For an element whose buttons have `data-do` (the name) and `data-value`."""

    def _received(self, attribute: str, old: Any, new: Any) -> None:
        name, value, *_ = json.loads(new[0])
        self._post(partial(self._actions[name], value))
