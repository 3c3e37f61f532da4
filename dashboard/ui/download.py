"""A button that has a file made, with its progress, its Cancel and its failure."""

import asyncio
import io
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Protocol

import panel as pn

from dashboard.live.errands import Report
from dashboard.live.workers import Failure, Post, failure_of
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import box, button, html, mark, paragraphs, widget

Job = Callable[[Report], str | bytes]

_GLANCE = 0.05  # seconds between two looks at a plot that is not ready, or at the job's progress
_QUIET = 0.5  # seconds for which a quick file moves nothing under the pointer


class Shown(Protocol):
    """What a file is made from, such as a plot."""

    active: Any
    post: Post


class Download:
    """`prepare` is called on the event loop once all `is_settled`, and gives the job for another thread.

    A click while the file is on its way adds nothing. Leaving what is `shown` cancels it.
    """

    def __init__(
        self,
        name: str,
        shown: Shown,
        prepare: Callable[[], Job],
        is_settled: Callable[[], bool] = lambda: True,
        label: str = "",
    ) -> None:
        self._shown, self._prepare, self._is_settled = shown, prepare, is_settled
        self._errands = Mailbox().errands
        self._kind = name.rpartition(".")[2].upper()
        self._making: asyncio.Future[str | bytes | Failure] | None = None
        self._done: float | None = None
        self.button = widget(
            pn.widgets.FileDownload, label=label or self._kind, filename=name, callback=self._file, css="fit"
        )
        self._progress, self._failure = html(css="hint making"), html(css="notes refusal")
        self._busy = box(self._progress, button("Cancel", self._cancel, css="small"), css="row tight hidden")
        self.status = box(self._busy, self._failure)

    async def _file(self) -> io.BytesIO:
        """Panel has no other way to send nothing than to be cancelled."""
        if self._making:
            raise asyncio.CancelledError
        making = self._making = asyncio.ensure_future(self._made())
        self._done, due = None, time.monotonic() + _QUIET
        self._show("", "")
        try:
            while not (await asyncio.wait([making], timeout=_GLANCE))[0]:
                if time.monotonic() > due:
                    self._show(self._progress_text(), "")
                    due = time.monotonic() + _QUIET
        finally:
            self._making = None
            self._show("", "")
        if isinstance(made := making.result(), Failure):
            self._show("", f"The {self._kind} file could not be made. {made.message}")
            raise asyncio.CancelledError
        # A CSV file gets the mark that spreadsheets look for.
        encoding = "utf-8-sig" if self._kind == "CSV" else "utf-8"
        return io.BytesIO(made.encode(encoding) if isinstance(made, str) else made)

    async def _made(self) -> str | bytes | Failure:
        shown = self._shown
        while shown.active and not self._is_settled():  # a file never holds a coarse result
            await asyncio.sleep(_GLANCE)
        if not shown.active:
            raise asyncio.CancelledError
        try:
            job = self._prepare()
        except Exception as error:
            return failure_of(error)
        return await self._errands.start(job, partial(setattr, self, "_done"), lambda: shown.active)

    def _cancel(self) -> None:
        if self._making:
            self._making.cancel()

    def _progress_text(self) -> str:
        if self._done is None:
            return f'<span role="status">The {self._kind} file waits for its turn.</span>'
        value = f' value="{self._done:.2f}"' if self._done else ""
        return f'<span role="status">{self._kind} <progress{value}></progress></span>'

    def _show(self, progress: str, failure: str) -> None:
        def show() -> None:
            self._progress.object = progress
            self._failure.object = paragraphs(filter(None, [failure]), "alert")
            mark(self._busy, "hidden", not progress)

        self._shown.post(show)


def downloads(*files: Download, after: Sequence[pn.widgets.Button] = ()) -> pn.Column:
    """A row of their buttons, `after` others, over what they have to say."""
    return box(box(*after, *(file.button for file in files), css="row"), *(file.status for file in files))
