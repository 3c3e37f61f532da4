"""The one owner of a visitor's state: the place, the settings and every page.

Its methods are the visitor's actions that reach beyond one page. All else only reads it.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import param

from dashboard.comparing.sources import Source
from dashboard.model import Lead, Page, Settings
from dashboard.model.links import apply_link, shorten, write_link
from dashboard.model.options import MOST_PINS, PlotOptions
from dashboard.model.page import controls_of
from dashboard.state import records
from dashboard.state.records import Data, trying
from dashboard.views import pages

VERSION = 1
_PLACE = ("tab", "lesson", "step")
"""With the page, what makes an entry of the browser's history."""


class Visit(param.Parameterized):
    slug = param.String(doc="Of the open page.")
    notes = param.List(doc="What could not be used, of a link or of what the browser kept.")
    is_moving = param.Boolean(False, doc="The state is on its way to another place, and not yet fit to show.")
    changed = param.Event(doc="Fires when anything in the state has changed.")

    def __init__(self, kinds: Mapping[str, type[Page]] | None = None) -> None:
        self.kinds = kinds or pages()
        super().__init__(slug=next(iter(self.kinds)))
        self.settings = Settings(follow=self.follow)
        self.pages: dict[str, Page] = {}
        self.left: list[Data] = []
        """The entries of the history that have been left, for whoever writes the history to take."""
        self.param.watch(lambda *_: self._tell(), ["slug", "notes"])

    @property
    def page(self) -> Page:
        return self.page_named(self.slug)

    def page_named(self, slug: str) -> Page:
        if slug not in self.pages:
            page = self.pages[slug] = self.kinds[slug](self.settings)
            page.watch(self._tell)
            page.watch_options(self._tell)
            page.param.watch(lambda _: self.left.append(self.entry(with_plots=True)), "resetting")
        return self.pages[slug]

    def all_options(self) -> Iterator[PlotOptions]:
        for page in self.pages.values():
            for subject in page.subjects:
                yield from page.showing(subject).options_for(subject).values()

    @property
    def is_enlarged(self) -> bool:
        return any(self.page.plot_options[name].enlarged for name in self.page.shown_plots)

    def note(self, text: str) -> None:
        self.notes = [*self.notes, text]

    def present(self, on: bool) -> None:
        self.settings.presentation = on
        enlarge_main(self.page, on)

    # Going somewhere

    @contextmanager
    def moving(self) -> Iterator[None]:
        before, self.is_moving = self.is_moving, True
        try:
            yield
        finally:
            self.is_moving = before

    def go_to(self, slug: str) -> None:
        if slug != self.slug and slug in self.kinds:
            self.left.append(self.entry())
            preset = self.settings.b and self.page.preset
            with self._moving_to(slug) as page:
                if preset:  # pages differ in which of an object's fields they take
                    self.settings.b = page.field_of(preset)

    def follow(self, lead: Lead) -> None:
        """One that names no page sets values on this one and leaves all else, as a fit does."""
        self.left.append(self.entry())
        if not lead.page:
            self.page.update(**lead.values)
            return
        lead = replace(lead, values={"b": self.page.value("b"), **lead.values})
        with self._moving_to(lead.page) as page:
            page.arrive(lead)

    def open_link(self, query: Mapping[str, str]) -> None:
        """The page shows what the link names. What the visitor had made there stays too."""
        slug, notes = query.get("page", first := next(iter(self.kinds))), []
        if slug not in self.kinds:
            notes.append(f"There is no page “{shorten(slug)}”. The pages are: {', '.join(self.kinds)}.")
            slug = first
        with self.moving():
            if query.keys() - {"page"}:
                notes += self._apply(self.page_named(slug), query)
            self.param.update(slug=slug, notes=notes)

    def _apply(self, page: Page, query: Mapping[str, str]) -> list[str]:
        page.reset_values()
        if "tab" in page.param:
            page.update(tab=page.parameters["tab"].default)
        notes = apply_link(page, {key: text for key, text in query.items() if "." not in key})
        earlier = {name: options.copy() for name, options in page.plot_options.items()}
        for name in page.shown_plots:
            earlier[name].on_axes = earlier[name].on_axes.zoom_set_aside()
        for options in page.plot_options.values():
            options.reset()
            options.enlarged = False
        notes += apply_link(page, {key: text for key, text in query.items() if "." in key})
        return notes + _take_back(page, earlier)

    # The history

    @property
    def place(self) -> str:
        page = self.page
        return repr([self.slug, *(page.value(name) for name in _PLACE if name in page.parameters)])

    def entry(self, *, with_plots: bool = False) -> Data:
        """For the history. Only the entry before a reset holds what was made: going back loses nothing."""
        page = self.page
        data: Data = {"link": write_link(page), "page": self.slug, "values": records.values_data(page)}
        if page.owner("b") is self.settings:
            data["b"] = self._settings_data().get("b")
        if with_plots:
            stage = page.stage
            data["plots"] = {
                name: records.options_data(stage, o.copy()) for name, o in page.plot_options.items()
            }
        return {"version": VERSION, **data}

    def return_to(self, entry: Data) -> None:
        """To an entry of the history. The units, the look and the other pages stay as they are now."""
        damaged: list[str] = []
        notes = []
        with trying("this step of the history", damaged), self._moving_to(entry["page"]) as page:
            records.restore_values(page, entry["values"], damaged)
            if "b" in entry:
                self.settings.b = entry["b"] and page.parameters["b"].read(entry["b"])
            earlier = {name: page.plot_options[name].copy() for name in entry.get("plots", ())}
            for name, options in earlier.items():
                records.restore_options(page.stage, options, entry["plots"][name], damaged)
            notes = _take_back(page, earlier)
        self.notes = notes + _damage_notes(damaged)

    # To plain data and back

    def saved(self) -> Data:
        """All but the content of the files."""
        saved_pages = {slug: records.page_data(page) for slug, page in self.pages.items()}
        return {
            "version": VERSION,
            "page": self.slug,
            "settings": self._settings_data(),
            "pages": saved_pages,
        }

    def restore(self, data: Any) -> bool:
        """Whether all could be used. What could not is in the `notes`. The files are then `awaited`."""
        if isinstance(data, dict) and isinstance(data.get("version"), int) and data["version"] > VERSION:
            self.notes = ["What this tab had kept was made by a later release, and could not be used."]
            return False
        damaged: list[str] = []
        with self.moving():
            self._restore(data, damaged)
        self.notes = _damage_notes(damaged)
        return not damaged

    def _restore(self, data: Any, damaged: list[str]) -> None:
        with trying("the settings", damaged):
            texts, self.settings.b = dict(data["settings"]), None
            for name, parameter in controls_of(self.settings).items():
                with trying(name, damaged):
                    if name in texts:
                        setattr(self.settings, name, parameter.read(texts[name]))
        with trying("the pages", damaged):
            for slug, page_data in data["pages"].items():
                with trying(f"the page {slug}", damaged):
                    records.restore_page(self.page_named(slug), page_data, damaged)
        with trying("the open page", damaged):
            self.slug = self.page_named(data["page"]).slug

    def _settings_data(self) -> dict[str, str]:
        values = (
            (name, each, getattr(self.settings, name)) for name, each in controls_of(self.settings).items()
        )
        return {name: parameter.write(value) for name, parameter, value in values if value is not None}

    # The files

    def sources(self) -> list[Source]:
        return [source for options in self.all_options() for source in options.sources]

    def awaited(self) -> list[Source]:
        """Those whose content the browser has yet to send."""
        return [source for source in self.sources() if source.reading is None]

    def settle(self, awaited: Source, outcome: Source | str) -> None:
        """Puts a file that has been read in its place, or else says why it is lost."""
        found = [outcome] if isinstance(outcome, Source) else []
        for options in self.all_options():
            if any(each.reading is None and each == awaited for each in options.sources):
                options.sources = [
                    new for each in options.sources for new in (found if each == awaited else [each])
                ]
        if isinstance(outcome, str):
            self.report_lost(awaited.name, outcome)

    def report_lost(self, name: str, reason: str) -> None:
        if (note := f"“{shorten(name)}” was not loaded again: {reason.removesuffix('.')}.") not in self.notes:
            self.note(note)

    def _tell(self) -> None:
        self.param.trigger("changed")

    @contextmanager
    def _moving_to(self, slug: str) -> Iterator[Page]:
        """While presenting, the main plot stays enlarged."""
        enlarged = self.settings.presentation and (self.is_enlarged or _has_words_to_read(self.page))
        with self.moving():
            yield (page := self.page_named(slug))
            self.param.update(slug=slug, notes=[])
            enlarge_main(page, bool(enlarged))


def _has_words_to_read(page: Page) -> bool:
    """A lesson's question, or a claim and its verdict, which an enlarged plot would cover."""
    return page.screen != Page.screen


def enlarge_main(page: Page, on: bool) -> None:
    """The open tab's main plot, or none."""
    for name, options in page.plot_options.items():
        options.enlarged = bool(on and not _has_words_to_read(page) and name == page.shown_plots[0])


def _take_back(page: Page, earlier: Mapping[str, PlotOptions]) -> list[str]:
    lost = sum(page.plot_options[name].take_back(options) for name, options in earlier.items())
    return [f"A plot holds {MOST_PINS} pins, so {lost} of the newest found no room."] * bool(lost)


def _damage_notes(damaged: list[str]) -> list[str]:
    named = "; ".join(list(dict.fromkeys(damaged))[:5])
    return [f"Some of what this tab had kept is damaged, and was left out: {named}."] * bool(damaged)
