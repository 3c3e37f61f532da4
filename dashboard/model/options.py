"""What a visitor has made of one plot."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import param

from dashboard.model.axis_choices import ON_AXES, RANGES, Axes, AxisChoices

MOST_PINS = 8
SLOPE, LIVE = "slope", "live"
_OFF_AXES = ("overlays", "hidden", "names", "pins", "lower", "enlarged")
RESETTABLE = ("overlays", "hidden", "names", "pins", "lower", "caption", "csv_grid", "swept", "sweep_ends")


def is_drawable(low: float, high: float) -> bool:
    """Whether an axis can run between these ends, with room for ticks."""
    return -1e200 < low < high < 1e200 and high - low > 1e-11 * abs(high)


def pin_name(place: int) -> str:
    """A pin's identity, in the legend and in links. It keeps its place until it is removed."""
    return f"pin {place + 1}"


def _on_axis(name: str) -> Any:
    return property(
        lambda options: options.on_axes.in_force(options.axes)[name],
        lambda options, value: options.update(**{name: value}),
    )


class PlotOptions(param.Parameterized):
    """`None` leaves a choice to the view. Only the visitor's actions change what is chosen. A plot that is
    drawn only completes them: `face` names the axes of a link, and `hold` notes the ranges to be held."""

    on_axes = param.ClassSelector(class_=AxisChoices, default=AxisChoices(), instantiate=False)
    overlays = param.List(None, item_type=str, allow_None=True, doc="Names of the published results shown.")
    hidden = param.List(item_type=str, doc="The identities of the legend's entries that are switched off.")
    names = param.Dict({}, doc="What the visitor calls those entries.")
    pins = param.List(doc="The page's `pinnable` values for each pin, and None for a place left free.")
    sources = param.List(doc="The visitor's files, each a `comparing.sources.Source`. No link holds them.")
    lower = param.List(
        item_type=str,
        doc="What the panel below shows: nothing, `SLOPE`, or one entry of the legend over another. `LIVE` "
        "stands for all curves that follow the controls.",
    )
    caption = param.String("")
    csv_grid = param.String("", doc="The x at which a CSV file has its values, as typed.")
    swept = param.String(None, allow_None=True, doc="The parameter chosen for Play, on a main plot.")
    sweep_ends = param.Dict({}, doc="The ends typed for Play, by parameter.")
    enlarged = param.Boolean(False)

    log_x, log_y, log_z, x_range, y_range, z_range, unit_x, unit_y, unit_z = map(_on_axis, ON_AXES)

    def __init__(self) -> None:
        super().__init__()
        self.axes = Axes()
        """What the plot last had on its axes. A new choice is stored under these."""
        self.start: dict[str, Any] = {name: getattr(self, name) for name in RESETTABLE}
        """What `reset` returns to."""

    def update(self, **changes: Any) -> None:
        if on_axes := {name: changes.pop(name) for name in ON_AXES if name in changes}:
            own, aside = self.axes.put(self.on_axes.own, on_axes), self.on_axes.aside
            if any(self.axes) and any(on_axes.get(name) for name in RANGES):  # a new zoom replaces the old
                aside = self.axes.put(aside, dict.fromkeys(RANGES))
            changes["on_axes"] = replace(self.on_axes, own=own, aside=aside)
        self.param.update(changes)

    def chosen(self) -> dict[str, Any]:
        """What a link can hold."""
        return self.on_axes.in_force(self.axes) | {name: getattr(self, name) for name in _OFF_AXES}

    def start_from(self, chosen: Mapping[str, Any]) -> None:
        """A lesson's choices, which the visitor's lie over."""
        self.start |= {name: chosen[name] for name in RESETTABLE if name in chosen}
        self.param.update(self.start, enlarged=chosen["enlarged"])
        self.set_home(chosen)

    def set_home(self, chosen: Mapping[str, Any]) -> None:
        """A lesson's choices for the axes of the picture to come."""
        home = Axes().put({}, {name: chosen.get(name) for name in ON_AXES})
        self.on_axes = replace(self.on_axes, home=home)

    def reset(self) -> None:
        """The visitor's files stay."""
        self.param.update(self.start, on_axes=AxisChoices(home=self.on_axes.home))

    def copy(self) -> "PlotOptions":
        """Of all that a reset would take away."""
        made = PlotOptions()
        made.param.update({name: getattr(self, name) for name in (*RESETTABLE, "on_axes")})
        made.axes, made.start = self.axes, self.start
        return made

    def take_back(self, earlier: "PlotOptions") -> int:
        """Adds what was chosen earlier, where nothing else is. Returns how many later pins found no room."""
        pins, renamed = list(earlier.pins), {}
        for place, pin in enumerate(self.pins):
            if pin and pin not in pins:
                pins = _with_pin(pins, pin)
            if pin in pins:
                renamed[pin_name(place)] = pin_name(pins.index(pin))
        lost = sum(pin not in pins for pin in self.pins if pin)
        self.param.update(
            on_axes=self.on_axes.over(earlier.on_axes),
            overlays=earlier.overlays if self.overlays == self.start["overlays"] else self.overlays,
            hidden=list(dict.fromkeys([*earlier.hidden, *(renamed.get(name, name) for name in self.hidden)])),
            names=earlier.names | {renamed.get(name, name): called for name, called in self.names.items()},
            pins=pins,
            lower=[renamed.get(name, name) for name in self.lower] or earlier.lower,
            caption=self.caption or earlier.caption,
            csv_grid=self.csv_grid or earlier.csv_grid,
            swept=self.swept or earlier.swept,
            sweep_ends=earlier.sweep_ends | self.sweep_ends,
        )
        return lost

    def face(self, axes: Axes) -> None:
        self.axes = axes
        if self.on_axes.has_unnamed and any(axes):
            self.on_axes = self.on_axes.named(axes)

    def hold(self, ranges: Mapping[str, Any]) -> None:
        """Those that are still free."""
        taken = self.axes.pick(self.on_axes.own) | self.axes.pick(self.on_axes.held)
        if free := {name: span for name, span in ranges.items() if name not in taken}:
            self.on_axes = replace(self.on_axes, held=self.axes.put(self.on_axes.held, free))

    def let_go(self) -> None:
        self.on_axes = replace(self.on_axes, held={})

    @property
    def is_zoomed(self) -> bool:
        return any(name in RANGES for name in self.axes.pick(self.on_axes.own))

    def reset_ranges(self) -> None:
        self.update(**dict.fromkeys(RANGES))

    def reset_axes(self) -> None:
        cleared, now = dict.fromkeys(ON_AXES), self.on_axes
        layers = {name: self.axes.put(getattr(now, name), cleared) for name in ("own", "held", "aside")}
        self.on_axes = replace(now, **layers)

    @property
    def has_zoom_aside(self) -> bool:
        aside, own = self.axes.pick(self.on_axes.aside), self.axes.pick(self.on_axes.own)
        return not aside.items() <= own.items()

    def take_zoom_back(self) -> None:
        now, none = self.on_axes, dict.fromkeys(RANGES)
        own = self.axes.put(now.own, none | self.axes.pick(now.aside))
        self.on_axes = replace(now, own=own, aside=self.axes.put(now.aside, none))

    def switch(self, name: str) -> None:
        """Hides an entry of the legend, or shows it again."""
        self.hidden = sorted({*self.hidden} ^ {name})

    def rename(self, name: str, called: str) -> None:
        self.names = {key: text for key, text in (self.names | {name: called}).items() if text}

    def pin(self, values: Mapping[str, Any]) -> None:
        self.pins = _with_pin(self.pins, values)

    def unpin(self, name: str) -> None:
        pins = [None if pin_name(place) == name else pin for place, pin in enumerate(self.pins)]
        while pins and pins[-1] is None:
            pins.pop()
        self.forget({name}, pins=pins)

    def forget(self, gone: set[str], **changes: Any) -> None:
        """Makes the changes that remove some entries of the legend. A later entry inherits nothing."""
        hidden = [name for name in self.hidden if name not in gone]
        names = {name: called for name, called in self.names.items() if name not in gone}
        lower = self.lower if gone.isdisjoint(self.lower) else []
        self.param.update(changes, hidden=hidden, names=names, lower=lower)


def _with_pin(pins: list, pin: Mapping[str, Any]) -> list:
    """In the first free place, if there is one."""
    place = pins.index(None) if None in pins else len(pins)
    return [*pins[:place], pin, *pins[place + 1 :]] if place < MOST_PINS else pins
