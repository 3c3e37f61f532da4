"""What every page has under its controls."""

from typing import Protocol

import panel as pn

from dashboard.model import Page


class Part(Protocol):
    """A component that follows its page between `open` and `close`."""

    view: pn.Column

    def open(self) -> None: ...

    def close(self) -> None: ...


def sidebar_extras(page: Page) -> list[Part]:
    """Called once for each tab, when it is first opened."""
    return []
