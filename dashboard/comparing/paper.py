"""A visitor's way through a paper or a picture: its pages, one page, one panel. No widgets.

The file stays in the server's memory and nowhere else. Each step reads it off the event loop.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import param

from dashboard import tracing
from dashboard.comparing.taking import Taking
from dashboard.live.workers import Failure, Post, run_once
from dashboard.tracing import Box, Panel, Sheet

_PAGE_SIZE, _PANEL_SIZE, _THUMBNAIL_SIZE = 1400, 1400, 300  # pixels
_THUMBNAILS_AT_ONCE = 12


@dataclass(frozen=True, eq=False)
class OpenPage:
    """The `image` is a PNG."""

    number: int
    sheet: Sheet
    image: bytes


class Paper(param.Parameterized):
    """It shows the panel that it is `taking`, or else the `page`, or else all its pages."""

    count = param.Integer(0, doc="Of the pages; 0 until the file has been opened.")
    page = param.ClassSelector(class_=OpenPage)
    taking = param.ClassSelector(class_=Taking)
    busy = param.String("", doc="What is being done. Meanwhile no other step is taken.")
    failure = param.String("", doc="Why the last step was not taken.")

    def __init__(self, file_name: str, content: bytes, post: Post) -> None:
        super().__init__()
        self.file_name, self._content, self._post = file_name, content, post
        self._thumbnails: dict[int, bytes] = {}
        self._step("Opening the file", self._first_view)

    @property
    def source_name(self) -> str:
        return (
            f"{self.file_name}, page {self.page.number}" if self.page and self.count > 1 else self.file_name
        )

    def open_page(self, number: int) -> None:
        if 1 <= number <= self.count:
            self._step(f"Reading page {number}", partial(self._page_view, number))

    def open_panel(self, index: int) -> None:
        if (page := self.page) and index < len(page.sheet.panels):
            self._step("Enlarging the panel", lambda: self._panel_view(page, page.sheet.panels[index]))

    def open_region(self, box: Box) -> None:
        """A frame that the visitor has drawn."""
        if page := self.page:
            read = partial(tracing.read_region, self._content, page.number, box)
            self._step("Tracing the curves", lambda: self._panel_view(page, read()))

    def show_page(self) -> None:
        if not self.busy:
            self.param.update(taking=None, failure="")

    def show_all_pages(self) -> None:
        if not self.busy and self.count > 1:
            self.param.update(taking=None, page=None, failure="")

    def thumbnails(self, numbers: Sequence[int], receive: Callable[[dict[int, bytes]], None]) -> None:
        """Of the first few. One that cannot be drawn is empty."""
        wanted = [number for number in numbers if 1 <= number <= self.count][:_THUMBNAILS_AT_ONCE]
        missing = [number for number in wanted if number not in self._thumbnails]

        def done(images: list[bytes] | Failure) -> None:
            if not isinstance(images, Failure):
                self._thumbnails.update(zip(missing, images, strict=True))
            receive({number: self._thumbnails.get(number, b"") for number in wanted})

        job = partial(tracing.render_pages, self._content, missing, _THUMBNAIL_SIZE)
        run_once(self._post, job, done) if missing else done([])

    def _first_view(self) -> dict[str, Any]:
        count = tracing.page_count(self._content)
        return {"count": count} | (self._page_view(1) if count == 1 else {})

    def _page_view(self, number: int) -> dict[str, Any]:
        """With its panel open, if there is nothing to choose."""
        sheet = tracing.read_page(self._content, number)
        page = OpenPage(number, sheet, tracing.render(self._content, number, size=_PAGE_SIZE))
        only = self._panel_view(page, sheet.panels[0]) if len(sheet.panels) == 1 else {"taking": None}
        return {"page": page} | only

    def _panel_view(self, page: OpenPage, panel: Panel) -> dict[str, Any]:
        image = tracing.render(self._content, page.number, panel.view, size=_PANEL_SIZE)
        return {"taking": Taking(panel, image)}

    def _step(self, doing: str, job: Callable[[], dict[str, Any]]) -> None:
        def done(view: dict[str, Any] | Failure) -> None:
            self.param.update({"failure": view.message} if isinstance(view, Failure) else view, busy="")

        if not self.busy:
            self.param.update(busy=doing, failure="")
            run_once(self._post, job, done)
