"""A page as plain data, and back. Values are written as in links, and so are checked as those are.

What is damaged is left out and named, and the rest applies.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dashboard.lessons.work import work_from
from dashboard.model import Number, Page
from dashboard.model.axis_choices import ON_AXES, Axes, Layer
from dashboard.model.distribution import Distribution
from dashboard.model.links import in_order, read_option, shorten, write_option, written_values
from dashboard.model.options import MOST_PINS, RESETTABLE, PlotOptions
from dashboard.state.files import DAMAGE, distribution_data, distribution_from, source_data, source_from
from dashboard.views.lessons import Lessons

Data = dict[str, Any]
_LAYERS = ("own", "held", "aside")


@contextmanager
def trying(what: str, damaged: list[str]) -> Iterator[None]:
    try:
        yield
    except (ValueError, *DAMAGE):
        damaged.append(shorten(what, 60))


def values_data(page: Page) -> dict[str, str]:
    """Without those that all pages share."""
    return {
        name: text for name, text in written_values(page).items() if page.owner(name) is not page.settings
    }


def _value_data(page: Page, name: str, value: Any) -> Any:
    return distribution_data(value) if isinstance(value, Distribution) else page.parameters[name].write(value)


def _value_from(page: Page, name: str, data: Any) -> Any:
    is_file = isinstance(data, dict) and name in page.file_names
    return distribution_from(data) if is_file else page.parameters[name].read(data)


def restore_values(page: Page, data: Mapping[str, Any], damaged: list[str]) -> None:
    for name in in_order(page, data):
        with trying(f"{name} on {page.title}", damaged):
            page.update(**{name: _value_from(page, name, data[name])})


def page_data(page: Page) -> Data:
    plots = {subject: plots_data(page.showing(subject), subject) for subject in page.subjects}
    kept: Data = {"values": values_data(page), "plots": {name: data for name, data in plots.items() if data}}
    kept["values"] |= {name: distribution_data(own) for name in page.file_names if (own := page.value(name))}
    if isinstance(page, Lessons) and page.works:
        kept["homework"] = [work.data() for work in page.works.values()]
    return kept


def restore_page(page: Page, data: Data, damaged: list[str]) -> None:
    """In place of all that the page had. Work on a homework stays, also while its file is away."""
    if isinstance(page, Lessons):
        for entry in data.get("homework", ()):
            with trying("the answers to a homework", damaged):
                page.keep(work_from(entry))
    with trying(f"the controls of {page.title}", damaged):
        restore_values(page, data["values"], damaged)
    for subject in dict.fromkeys([*page.subjects, *data["plots"]]):
        with trying(f"a plot of {page.title}", damaged):
            stage, plots = page.showing(subject), data["plots"].get(subject, {})
            for name, options in stage.options_for(subject).items():
                if name in plots or options_data(stage, options).keys() - {"sources"}:
                    restore_options(stage, options, plots.get(name, {}), damaged)


def plots_data(page: Page, subject: str) -> Data:
    plots = {name: options_data(page, options) for name, options in page.options_for(subject).items()}
    return {name: data for name, data in plots.items() if data}


def options_data(page: Page, options: PlotOptions) -> Data:
    """Only what differs from how the plot starts, so that an edited lesson shows its edits."""
    data = {name: value for name in RESETTABLE if (value := getattr(options, name)) != options.start[name]}
    if "pins" in data:
        data["pins"] = [pin and {n: _value_data(page, n, v) for n, v in pin.items()} for pin in options.pins]
    for layer in _LAYERS:
        if entries := getattr(options.on_axes, layer):
            data[layer] = [[*key, write_option(page, key[0], value)] for key, value in entries.items()]
            data["axes"] = options.axes
    if options.sources:
        data["sources"] = [source_data(source) for source in options.sources]
    return data | ({"enlarged": True} if options.enlarged else {})


def restore_options(page: Page, options: PlotOptions, data: Data, damaged: list[str]) -> None:
    def text(value: object) -> str:
        if not isinstance(value, str):
            raise TypeError(value)
        return value

    readers: dict[str, Callable[[Any], Any]] = {
        "overlays": lambda names: names and read_option(page, "overlays", ",".join(names)),
        "hidden": lambda names: list(map(text, names)),
        "names": lambda names: {name: text(called) for name, called in names.items()},
        "pins": lambda pins: [_pin(page, pin) if pin else None for pin in pins[:MOST_PINS]],
        "lower": lambda names: read_option(
            page, "lower", write_option(page, "lower", list(map(text, names)))
        ),
        "caption": text,
        "csv_grid": text,
        "swept": text,
        "sweep_ends": lambda ends: {name: _ends(page, name, *pair) for name, pair in ends.items()},
        "enlarged": bool,
    }
    options.reset()
    options.enlarged = False
    for name, value in data.items():
        with trying(f"“{name}” of a plot on {page.title}", damaged):
            if name in readers:
                options.update(**{name: readers[name](value)})
            elif name in _LAYERS:
                options.on_axes = replace(options.on_axes, **{name: _layer(page, value)})
            elif name == "axes":
                options.axes = Axes(*map(text, value))
    present = {source.identity: source for source in options.sources}
    for entry in data.get("sources", ()):
        with trying(f"a file on {page.title}", damaged):
            source = source_from(entry)
            present.setdefault(source.identity, source)
    options.sources = list(present.values())


def _pin(page: Page, texts: Mapping[str, Any]) -> dict[str, Any]:
    """A parameter that the page has gained since then has its default."""
    pin = {name: page.parameters[name].default for name in page.pinnable()}
    return pin | {name: _value_from(page, name, text) for name, text in texts.items() if name in pin}


def _ends(page: Page, name: str, start: float, stop: float) -> tuple[float, float]:
    number = page.parameters[name]
    if not isinstance(number, Number):
        raise TypeError(name)
    return number.read(number.write(start)), number.read(number.write(stop))


def _layer(page: Page, entries: list[list[str]]) -> Layer:
    return {
        (name, str(axis)): read_option(page, name, text) for name, axis, text in entries if name in ON_AXES
    }
