"""Between a `Visit` and its browser tab, which keeps the state, the files and the history: see `tab.js`."""

import itertools
import json
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, urlencode

import panel as pn
from bokeh import models
from bokeh.core.properties import Int, String
from bokeh.model import DataModel

from dashboard.comparing.own_curves import why_too_much
from dashboard.comparing.sources import Source
from dashboard.hosting.seats import this_worker
from dashboard.live import building
from dashboard.live.workers import Failure, run_once
from dashboard.state import files
from dashboard.state.older_curves import migrated
from dashboard.state.records import Data, trying
from dashboard.state.visit import Visit
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.panel_internals import one_message

TITLE = "Magnetic QED"
_OPEN_A_PAGE = ("go", "return", "restore")


class Requests(DataModel):
    """The browser's latest request, and the number of the last that was answered. The `seat` is a query,
    with which to ask whether the server still has this page."""

    seat = String("")
    latest = String("")
    answered = Int(0)


class Browser:
    """The browser sends one numbered request at a time. Each message to it has the number of the last that
    was carried out, so it can drop those that were on their way before."""

    def __init__(self, visit: Visit, query: Mapping[str, str]) -> None:
        self._visit, self._query, self._post = visit, query, Mailbox().post
        self._is_due, self._answered, self._in_work = False, 0, 0
        self._kept_files: set[str] = set()
        # Numbered, and repeated until the next full message, which can take the place of an early one.
        self._left: list[tuple[int, Data]] = []
        self._count = itertools.count(1)
        self._actions: dict[str, Callable[[Any], None]] = {
            "go": visit.go_to,
            "return": self._return,
            "restore": self._restore,
            "file": self._take_file,
            "older": self._take_older,
        }
        session = getattr(getattr(pn.state.curdoc, "session_context", None), "id", "")
        seat = urlencode({"session": session, "worker": this_worker()})
        self._state = models.Spacer(name="address", tags=[self.message()], visible=False)
        self._files, self._requests = (
            models.Spacer(name="files", visible=False),
            Requests(name="requests", seat=seat),
        )
        for model, name, call in (
            (self._state, "tags", "follow(cb_obj.tags[0])"),
            (self._files, "tags", "tab.keep(cb_obj.tags[0])"),
            (self._requests, "answered", "answered(cb_obj.answered)"),
        ):
            model.js_on_change(name, models.CustomJS(code=f"magneticQED.{call}"))
        self._requests.on_change("latest", self._received)
        # In a row, since Panel drops the callbacks of a pane's root.
        self.view = pn.pane.Bokeh(models.Row(children=[self._state, self._files], tags=[self._requests]))
        self._place = visit.place
        visit.param.watch(lambda *_: self._follow(), ["changed", "is_moving"])

    def message(self) -> str:
        visit, settings = self._visit, self._visit.settings
        self._left += [(next(self._count), entry) for entry in visit.left]
        entry, visit.left = visit.entry(), []
        history = {"link": entry["link"], "entry": entry, "left": self._left, "place": visit.place}
        look = {"theme": settings.theme, "presentation": settings.presentation, "enlarged": visit.is_enlarged}
        awaited = list(dict.fromkeys(source.digest for source in visit.awaited()))
        kept = {"saved": visit.saved(), "awaited": awaited, "in_work": self._in_work}
        page = {"page": visit.slug, "title": f"{visit.page.title} · {TITLE}", "notes": visit.notes}
        return json.dumps(history | look | kept | page | {"answered": self._answered})

    def _received(self, attribute: str, old: Any, new: Any) -> None:
        """One with no action asks only for a sign of life."""
        number, action, value = json.loads(new)[:3]
        if not action:  # also while the visitor's plots wait for their turn
            self._requests.answered = number
            return
        kind = building.Step if action in _OPEN_A_PAGE else partial
        self._post(kind(self.carry_out, number, action, value))

    def carry_out(self, number: int, action: str, value: Any) -> None:
        """A request that is sent twice is done once."""
        try:
            if number > self._answered:
                self._answered = number
                self._send_soon()
                self._actions[action](value)
        finally:
            self._post(partial(self._requests.update, answered=number))

    def _follow(self) -> None:
        """A new place, or a reset, is in the history before it shows: Back might else leave the site."""
        visit = self._visit
        if not visit.is_moving and (visit.left or visit.place != self._place):
            self._place = visit.place
            with one_message():
                self._state.tags = [self.message()]
        self._send_soon()

    def _send_soon(self) -> None:
        if not self._is_due:
            self._is_due = True
            self._post(self._send)

    def _send(self) -> None:
        self._is_due = False
        read = {each.digest: each.content for each in self._visit.sources() if each.reading}
        if new := {digest: files.packed(read[digest]) for digest in read.keys() - self._kept_files}:
            self._kept_files.update(new)
            self._files.tags = [json.dumps(new)]
        self._state.tags, self._left = [self.message()], []

    def _return(self, request: dict[str, Any]) -> None:
        """An entry that an earlier release made has only its address."""
        if request["entry"]:
            self._visit.return_to(request["entry"])
        else:
            self._visit.open_link(dict(parse_qsl(request["address"][1:])))

    def _restore(self, request: dict[str, Any]) -> None:
        """What the tab has kept, and then the way in: a step through the history, a link, or a reload."""
        visit = self._visit
        with visit.moving():
            is_whole = visit.restore(request["saved"])
            notes = visit.notes
            if request["entry"] and is_whole:
                visit.return_to(request["entry"])
            elif self._query and not (request["is_same"] and is_whole):
                visit.open_link(self._query)
        visit.notes = list(dict.fromkeys(notes + visit.notes))

    def _take_file(self, request: dict[str, Any]) -> None:
        for source in self._visit.awaited():
            if source.digest == request["digest"]:
                self._read(partial(files.filled, source, request["content"]), partial(self._settle, source))

    def _settle(self, awaited: Source, read: Source | Failure) -> None:
        if isinstance(read, Source):
            self._kept_files.add(read.digest)
        self._visit.settle(awaited, read.message if isinstance(read, Failure) else read)

    def _take_older(self, file: dict[str, Any]) -> None:
        job = partial(migrated, file.get("record"), file.get("content"))  # type: ignore[arg-type]
        self._read(job, partial(self._add_older, file))

    def _add_older(self, file: dict[str, Any], read: tuple[Source, str] | Failure) -> None:
        name, faults = "A file", list[str]()
        with trying(files.DAMAGED, faults):
            name = str(file["record"]["name"])
            slug, plot = file["plot"].split(".")
            options = self._visit.page_named(slug).options_of(plot)
            if isinstance(read, Failure):
                faults.append(read.message)
            elif read[0].identity not in (source.identity for source in options.sources):
                if reason := why_too_much(sources := [*options.sources, read[0]]):
                    faults.append(reason)
                else:
                    options.sources = sources
                    self._visit.notes = [*self._visit.notes, *filter(None, read[1:])]
        for fault in faults:
            self._visit.report_lost(name, fault)

    def _read(self, job: Callable[[], Any], then: Callable[[Any], None]) -> None:
        def done(outcome: Any) -> None:
            self._in_work -= 1
            self._send_soon()
            then(outcome)

        self._in_work += 1
        run_once(self._post, job, done)
