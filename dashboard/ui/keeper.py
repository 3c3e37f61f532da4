"""Has the browser keep the visitor's curves, and takes them back after a reload. See `kept.js`."""

import uuid
from collections.abc import Callable
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from dashboard.comparing import kept
from dashboard.comparing.own_curves import OwnCurve, Upload, why_too_much
from dashboard.live.workers import Failure, Post, run_once
from dashboard.model import Page
from dashboard.model.links import shorten


class CurveKeeper:
    """`on_change` is called when `changes` may have something new, and `on_loss` with a sentence."""

    def __init__(self, post: Post, on_change: Callable[[], None], on_loss: Callable[[str], None]) -> None:
        self._post, self._on_change, self._on_loss = post, on_change, on_loss
        self._ids: WeakKeyDictionary[Upload, str] = WeakKeyDictionary()
        self._sent: dict[str, list[OwnCurve]] = {}
        self._waiting: dict[str, list[OwnCurve]] = {}

    def changes(self, page: Page) -> dict[str, Any]:
        """For each plot whose curves have changed, the records of its files, with the content of new ones."""
        found = {}
        for plot, options in page.plot_options.items():
            key = f"{page.slug}.{plot}"
            if key in self._waiting:
                options.own = [*options.own, *self._waiting.pop(key)]
            if options.own != self._sent.get(key, []):
                own = self._sent[key] = options.own
                found[key] = [self._file(upload, own) for upload in dict.fromkeys(c.upload for c in own)]
        return found

    def _file(self, upload: Upload, own: list[OwnCurve]) -> dict[str, Any]:
        content = {} if upload in self._ids else {"content": kept.packed(upload)}
        return {
            "id": self._ids.setdefault(upload, uuid.uuid4().hex),
            "record": kept.record_of(upload, own),
            **content,
        }

    def restore(self, file: dict[str, Any]) -> None:
        job = partial(kept.restored, file["record"], file["content"])
        run_once(self._post, job, partial(self._restored, file))

    def _restored(self, file: dict[str, Any], own: list[OwnCurve] | Failure) -> None:
        key = file["plot"]
        if isinstance(own, Failure):
            reason = own.message
        elif not (reason := why_too_much([*self._sent.get(key, ()), *self._waiting.get(key, ()), *own])):
            self._ids.update(dict.fromkeys((curve.upload for curve in own), file["id"]))
            self._waiting.setdefault(key, []).extend(own)
        if reason:
            self._on_loss(f"“{shorten(str(file['record'].get('name')))}” was not loaded again: {reason}")
        self._on_change()
