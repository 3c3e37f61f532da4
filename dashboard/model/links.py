"""The address of a page: `?v=1&page=compton&b=0.1&theta=60&spectrum.x_range=0.05:0.3`.

Values are in natural units and degrees, whatever units the page shows.
"""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any
from urllib.parse import quote, unquote, urlencode

from dashboard.model.axis_choices import ON_AXES, Axes
from dashboard.model.options import MOST_PINS, SLOPE, PlotOptions, is_drawable
from dashboard.model.page import Page
from dashboard.model.parameters import Switch
from dashboard.model.quantities import UNIT_NAMES
from dashboard.model.typed import read_number
from physics.published import FORMULAS

VERSION = 1
_SWITCH = Switch("", doc="")
_DEFAULTS = PlotOptions().chosen()


def write_link(page: Page) -> str:
    """The query, with every parameter: the link then outlives a change of defaults."""
    query = {"v": str(VERSION), "page": page.slug} | written_values(page)
    implied, shown = page.implied(), page.shown_plots
    for plot, options in page.plot_options.items():
        # The axes of a plot that is not on show may have changed since it was zoomed.
        chosen = options.chosen() | ({} if plot in shown else options.on_axes.in_force(Axes()))
        for name, value in chosen.items():
            if value not in (None, implied.get(f"{plot}.{name}", _DEFAULTS[name])):
                query[f"{plot}.{name}"] = write_option(page, name, value)
    return "?" + urlencode(query, safe=":,;", quote_via=quote)


def written_values(page: Page) -> dict[str, str]:
    """The text of each parameter, but for files and those that others imply."""
    implied, files = page.implied().items(), page.file_names
    values = ((name, page.value(name)) for name in page.parameters if name not in files)
    return {name: page.parameters[name].write(v) for name, v in values if (name, v) not in implied}


def in_order(page: Page, keys: Iterable[str]) -> list[str]:
    """The `leading` parameters, the others, and then the options, which belong to what those have set.
    Lists set "panels" by their order, unless it is given."""
    return sorted(keys, key=lambda key: ("." in key, key == "panels", (*page.leading, key).index(key)))


def apply_link(page: Page, query: Mapping[str, str]) -> list[str]:
    """Set what a query names. Returns a note for each entry that could not be used; the others apply."""
    notes = []
    if query.get("v", str(VERSION)) != str(VERSION):
        notes.append(f"This link has version {shorten(query['v'])}; it was read as version {VERSION}.")
    for key in in_order(page, query):
        text = query[key]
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
    elif option not in _DEFAULTS:
        raise KeyError(key)
    else:
        options = page.plot_options[plot]
        value = read_option(page, option, text)
        if option in ON_AXES:
            options.axes = Axes()  # it is meant for the picture to come
        options.update(**{option: value})


def shorten(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def write_option(page: Page, name: str, value: Any) -> str:
    if name == "pins":
        return ";".join("" if pin is None else _write_pin(page, pin) for pin in value) or "none"
    if name in ("hidden", "lower"):
        return (
            ";".join(quote(label, safe=" ,") if re.search("[;%]", label) else label for label in value)
            or "none"
        )
    if name == "names":
        return ";".join(":".join(quote(text, safe=" ,") for text in pair) for pair in value.items()) or "none"
    if isinstance(value, bool):
        return _SWITCH.write(value)
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return ",".join(value) or "none"
    return ":".join(repr(float(end)) for end in value)


def _write_pin(page: Page, pin: Mapping[str, Any]) -> str:
    """One made with another file than the page's gets none, so that it is never drawn with the wrong one."""
    files = page.file_names
    differing: dict[str, Any] = {
        name: None if name in files else value for name, value in pin.items() if value != page.value(name)
    }
    return (
        ",".join(f"{name}:{page.parameters[name].write(value)}" for name, value in differing.items())
        or "same"
    )


def _read_pin(page: Page, text: str) -> dict[str, Any]:
    pin = page.pinnable()
    entries = re.split(r",(?![-+.\d])", text)  # a value may be a list
    for name, _, value in (entry.partition(":") for entry in entries if entry != "same"):
        if name not in pin:
            raise ValueError(f"a pin has no parameter “{shorten(name)}”; write pins as in b:1,theta:30;b:10")
        pin[name] = page.parameters[name].read(value)
    return pin


def read_option(page: Page, name: str, text: str) -> Any:
    entries = [] if text == "none" else text.split(";")
    if name.startswith("log_") or name == "enlarged":
        return _SWITCH.read(text)
    if name.startswith("unit_"):
        if text not in UNIT_NAMES:
            raise ValueError(f"it must be one of {', '.join(UNIT_NAMES)}")
        return text
    if name == "hidden":
        return [unquote(entry) for entry in entries]
    if name == "lower":
        if entries not in ([], [SLOPE]) and len(entries) != 2:
            raise ValueError(f"it must be “{SLOPE}”, or two names from the legend as in O mode;X mode")
        return [unquote(entry) for entry in entries]
    if name == "names":
        return {
            unquote(old): unquote(new) for old, _, new in (entry.partition(":") for entry in entries) if new
        }
    if name == "pins":
        if len(entries) > MOST_PINS:
            raise ValueError(f"a plot holds {MOST_PINS} pins")
        return [_read_pin(page, entry) if entry else None for entry in entries]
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
