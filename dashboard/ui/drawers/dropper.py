"""A file input that sends a file in parts: Bokeh's websocket closes at a message of 20 MB."""

import base64
from collections.abc import Callable
from typing import Any

from panel.custom import JSComponent

from dashboard import tracing
from dashboard.curves import CurveFileError, limits
from dashboard.ui.panel_internals import light, tell_script
from dashboard.ui.parts import asset

_MEGABYTES = tracing.MAX_FIGURE_BYTES // 2**20
_TOO_LARGE = f"It is larger than the limit of {_MEGABYTES} MB. Save the figure's page on its own."


class PartsInput(JSComponent):
    """Sends a file's name and size with each part, and waits to hear whether more is wanted."""

    _esm = asset("scripts/dropper.js")


class Dropper:
    """Calls `take` with a file's name and content. It calls `refuse` with the name and the reason as soon as
    the first part shows that the file is too large for its kind."""

    def __init__(self, take: Callable[[str, bytes], None], refuse: Callable[[str, str], None]) -> None:
        self._take, self._refuse, self._content = take, refuse, bytearray()
        self.view = light(PartsInput)(
            css_classes=["dropper"], margin=0, stylesheets=[asset("styles/widgets.css")]
        )
        self.view.on_msg(self._received)

    def _received(self, event: Any) -> None:
        wants_more = False
        try:
            wants_more = self.add(**event.data)
        finally:
            tell_script(self.view, {"more": wants_more})

    def add(self, name: str, size: int, start: int, part: str) -> bool:
        """Whether more is wanted. The `part` is in base 64, and begins at the byte `start`."""
        content, self._content = self._content if start else bytearray(), bytearray()
        try:
            if len(content) != start:
                raise CurveFileError("A part of it did not arrive. Drop it again.")
            content += base64.b64decode(part)
            _check_size(bytes(content[:2048]), max(size, len(content)))
        except CurveFileError as error:
            self._refuse(name, str(error))
            return False
        if len(content) < size:
            self._content = content
            return True
        self._take(name, bytes(content))
        return False


def _check_size(head: bytes, size: int) -> None:
    if not tracing.kind_of(head):
        limits.check_bytes(size)
    elif size > tracing.MAX_FIGURE_BYTES:
        raise CurveFileError(_TOO_LARGE)
