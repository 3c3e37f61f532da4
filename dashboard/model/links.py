"""The address of a page: `?v=1&page=compton&b=0.1&theta=60&spectrum.x_range=0.05:0.3`.

Values are in natural units and degrees, whatever units the page shows.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any
from urllib.parse import urlencode

from dashboard.model.page import Page, PlotOptions, is_drawable
from dashboard.model.parameters import Switch, read_number
from physics.published import FORMULAS

VERSION = 1
_SWITCH = Switch("", doc="")


def write_link(page: Page) -> str:
    """The query, with every parameter: the link then outlives a change of defaults."""
    query = {"v": str(VERSION), "page": page.slug}
    implied = page.implied().items()
    for name, parameter in page.parameters.items():
        if (name, page.value(name)) not in implied:
            query[name] = parameter.write(page.value(name))
    for plot, options in page.plot_options.items():
        for name, value in options.param.values().items():
            if name != "name" and value is not None and (f"{plot}.{name}", value) not in implied:
                query[f"{plot}.{name}"] = _write_option(value)
    return "?" + urlencode(query, safe=":,")


def apply_link(page: Page, query: Mapping[str, str]) -> list[str]:
    """Set what a query names. Returns a note for each entry that could not be used; the others apply."""
    notes = []
    if query.get("v", str(VERSION)) != str(VERSION):
        notes.append(f"This link has version {shorten(query['v'])}; it was read as version {VERSION}.")
    for key, text in ({key: query[key] for key in page.leading if key in query} | dict(query)).items():
        if key in ("v", "page") or key.startswith(("bokeh-", "utm_")):
            continue
        try:
            apply_entry(page, key, text)
        except KeyError:
            notes.append(f"The link's “{shorten(key)}” was ignored: this page has no such parameter.")
        except ValueError as error:
            notes.append(f"The link's {key} = “{shorten(text)}” was replaced by the default: {error}.")
    return notes


def apply_entry(page: Page, key: str, text: str) -> None:
    """Set one parameter or plot option from its text. KeyError: no such key. ValueError: a bad value."""
    plot, _, option = key.rpartition(".")
    if not plot:
        page.update(**{key: page.parameters[key].read(text)})
    elif option == "name" or option not in PlotOptions.param:
        raise KeyError(key)
    else:
        options = page.plot_options[plot]
        setattr(options, option, _read_option(option, text))


def shorten(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _write_option(value: Any) -> str:
    if isinstance(value, bool):
        return _SWITCH.write(value)
    if isinstance(value, list):
        return ",".join(value) or "none"
    return ":".join(repr(float(end)) for end in value)


def _read_option(name: str, text: str) -> Any:
    if name.startswith("log_"):
        return _SWITCH.read(text)
    if name == "overlays":
        names = [] if text == "none" else text.split(",")
        known = [formula.name for formula in FORMULAS]
        if unknown := [shorten(name) for name in names if name not in known]:
            guess = "".join(
                f" (did you mean {name}?)" for name in get_close_matches(unknown[0], known, 1, 0.5)
            )
            raise ValueError(f"there is no published result “{unknown[0]}”{guess}")
        return names
    ends = tuple(read_number(end) for end in text.split(":"))
    if len(ends) != 2 or not is_drawable(*ends):
        raise ValueError("it must be two rising numbers, as in 0.1:2")
    return ends
