"""From a link in a lesson file to the scene that it stands for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from urllib.parse import parse_qsl

from dashboard.lessons.model import LessonError, Scene
from dashboard.model import Page
from dashboard.model.links import VERSION, apply_entry, in_order, shorten
from dashboard.model.page import LOOK

_MOST_PLOTS = 3


def unknown(kind: str, name: str, known: Iterable[str]) -> LessonError:
    names = list(known)
    close = get_close_matches(name.lower(), names, n=1, cutoff=0.7)
    advice = f"Did you mean “{close[0]}”?" if close else f"The choices are: {', '.join(names)}."
    return LessonError(f"there is no {kind} “{shorten(name)}”. {advice}")


def read_scene(
    link: str, plots: Sequence[str], pages: Mapping[str, type[Page]], earlier: Scene | None = None
) -> Scene:
    """A link that names a page starts from its defaults; any other changes the `earlier` scene."""
    query = _query(link)
    if (version := query.pop("v", str(VERSION))) != str(VERSION):
        raise LessonError(f"the link has version {shorten(version)}, and this release reads {VERSION}.")
    if "page" in query:
        if (slug := query.pop("page")) not in pages:
            raise unknown("page", slug, pages)
        page = pages[slug]()
    elif earlier:
        page = earlier.staged()
    else:
        raise LessonError("it names no page. Copy it from the address bar, or begin it with page=compton.")
    for key in in_order(page, query):
        _apply(page, key, query[key])
    if earlier and not plots and type(page) is earlier.page and set(earlier.plots) <= set(page.shown_plots):
        plots = earlier.plots
    return _scene_of(page, plots or [page.open_tab.main.__name__])


def _query(link: str) -> dict[str, str]:
    """Of a whole address or of its end. A long one may be broken into lines at its & signs."""
    entries = re.split(r"[&\n]", link.rpartition("?")[2].partition("#")[0])
    for entry in entries:
        if entry.strip() and "=" not in entry:
            raise LessonError(f"“{shorten(entry.strip())}” has no value. Write entries as in b=10&theta=30.")
    # A + is a sign here, as in b=1e+2: no value has a space.
    pairs = parse_qsl("&".join(entries).replace("+", "%2B"), keep_blank_values=True)
    return {key.strip(): text.strip() for key, text in pairs if key.strip()}


def _apply(page: Page, key: str, text: str) -> None:
    try:
        apply_entry(page, key, text)
    except KeyError:
        plot, _, option = key.rpartition(".")
        if not plot:
            raise unknown("parameter", key, page.parameters) from None
        if plot not in page.views:
            raise unknown("plot", plot, page.views) from None
        raise unknown("plot option", option, _options(page, plot)) from None
    except ValueError as error:
        raise LessonError(f"{key} = “{shorten(text)}” cannot be used: {error}.") from None


def _options(page: Page, plot: str) -> dict:
    return page.plot_options[plot].chosen()


def _scene_of(page: Page, plots: Sequence[str]) -> Scene:
    if len(set(plots)) > _MOST_PLOTS:
        raise LessonError(f"a step has room for {_MOST_PLOTS} plots.")
    options = {plot: _options(page, plot) for plot in page.views}
    for plot in plots:
        if plot not in page.shown_plots:
            tab = f"the tab “{page.open_tab.title}” has" if len(page.tabs) > 1 else "the page has"
            raise LessonError(f"{tab} no plot “{shorten(plot)}”, only {', '.join(page.shown_plots)}.")
    # A copied address also holds the look, which is the visitor's to choose.
    values = {name: page.value(name) for name in page.parameters if name not in LOOK}
    return Scene(type(page), tuple(dict.fromkeys(plots)), values, options)
