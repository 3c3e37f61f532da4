"""A page from what a program passes: its name or a link, and parameters. Whatever is wrong is an error."""

from collections.abc import Iterable, Mapping
from typing import cast
from urllib.parse import parse_qsl

import numpy as np

from dashboard.model import Page
from dashboard.model.links import apply_entry, apply_link, in_order
from dashboard.views import pages


def page_from(page_or_link: str, parameters: Mapping[str, object]) -> Page:
    if not isinstance(page_or_link, str):
        raise ValueError(f"the page must be a name or a link, such as 'compton', not {page_or_link!r}")
    link = page_or_link.strip().partition("#")[0]
    given = dict(parse_qsl(link.partition("?")[2] or link)) if "=" in link else {"page": link}
    slug = given.get("page", next(iter(pages())))
    if slug not in pages():
        raise ValueError(f"there is no page {slug!r}: the pages are {', '.join(pages())}")
    page = pages()[slug]()
    if notes := apply_link(page, given):
        raise ValueError(
            " ".join(notes)
            .replace("was replaced by the default", "cannot be used")
            .replace("was ignored", "cannot be used")
        )
    set_parameters(page, parameters)
    return page


def showing_plot(page: Page, name: str | None) -> tuple[Page, str]:
    """The page with the plot's tab open, and the plot's name."""
    page, name = page.stage, page.shown_plots[0] if name is None else name
    tabs = {view.__name__: key for key, tab in reversed([*page.tabs.items()]) for view in tab.views}
    if not isinstance(name, str) or name not in tabs:
        raise ValueError(f"the page {page.slug} has no plot {name!r}, only {', '.join(page.views)}")
    if page.views[name] not in page.open_tab.views:
        page.update(tab=tabs[name])
    return page, name


def set_parameters(page: Page, parameters: Mapping[str, object]) -> None:
    """By the keys of links. A value is a number in natural units or degrees, several of them, or a text as
    in a link."""
    for key in in_order(page, parameters):
        try:
            apply_entry(page, key, _as_in_a_link(parameters[key]))
        except KeyError:
            raise ValueError(
                f"the page {page.slug} has no parameter {key!r}, only {', '.join(page.parameters)}"
            ) from None
        except ValueError as error:
            raise ValueError(f"{key} = {parameters[key]!r} cannot be used: {error}") from None


def _as_in_a_link(value: object) -> str:
    if np.iterable(value) and not isinstance(value, str):
        return ";".join(map(str, cast(Iterable, value)))
    return "any" if value is None else str(value)
