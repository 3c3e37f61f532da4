"""A visitor's state: Param classes without widgets."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import Any, ClassVar

import param

from dashboard.model.feynman import Graph
from dashboard.model.lists import Listed
from dashboard.model.options import PlotOptions
from dashboard.model.parameters import Along, Choice, Control, Number, OwnFile, Switch
from dashboard.model.plots import Lead, Plot
from dashboard.model.presets import Preset, preset_named, presets
from dashboard.model.quantities import FIELD, UNIT_SYSTEMS
from dashboard.model.rays import Ray
from dashboard.model.values import Values

View = Callable[[Values], Plot]


def controls_of(state: param.Parameterized) -> dict[str, Control]:
    return {name: p for name, p in state.param.objects(False).items() if isinstance(p, Control)}


class Settings(param.Parameterized):
    """What all pages of one visitor share."""

    b = Number(
        0.1, FIELD, (1e-4, 1e3), log=True, span=(1e-4, 300), doc="b = 1 is the critical field, 4.41×10¹³ G."
    )
    b.allow_None = True  # until the visitor chooses a field, each page has the one that it opens on
    units = Choice("Units", UNIT_SYSTEMS, doc="The units of every axis, table and control.")
    theme = Choice("Theme", {"light": "Light", "dark": "Dark"}, doc="Light or dark colours.")
    presentation = Switch("Presentation", doc="Larger type and thicker lines, for a projector.")
    open_drawer = param.Integer(0, doc="Tells the drawer opened last from the others, which then close.")
    follow = param.Callable(None, doc="Opens the page that a `Lead` names, where there are other pages.")

    def __init__(self, **values: Any) -> None:
        super().__init__(**{"b": None, **values})


LOOK = ("theme", "presentation")
_NOT_PINNED = ("units", *LOOK, "hold_axes", "tab")


@dataclass(frozen=True)
class Tab:
    """What is on screen at once: the `main` plot, smaller ones `beside` and `below` it, and `controls`, a
    mapping from heading to parameter names. `summary` says what it shows; `formula` is TeX. The sketch draws
    the `photons`. If some controls come `first`, the others are folded away. `symbols` explains those of the
    formula that `model.symbols` lacks, or that mean something else here. `graphs` gives the Feynman diagrams
    that go with the formula."""

    title: str
    main: View
    _: KW_ONLY
    summary: str
    formula: str = ""
    graphs: Callable[[Values], Sequence[Graph]] | None = None
    explanation: str = ""
    beside: Sequence[View] = ()
    below: Sequence[View] = ()
    controls: Mapping[str, Sequence[str]] = field(default_factory=dict)
    photons: Sequence[Ray] = ()
    first: Sequence[str] = ()
    symbols: Mapping[str, str] = field(default_factory=dict)

    @property
    def views(self) -> list[View]:
        return [self.main, *self.beside, *self.below]

    @property
    def control_names(self) -> list[str]:
        return [name for names in self.controls.values() for name in names]


class Page(param.Parameterized):
    """A subclass in a file of `dashboard/views/` is a page: its parameters, and its `tabs` by name."""

    slug: ClassVar[str]
    title: ClassVar[str]
    order: ClassVar[int]
    group: ClassVar[str] = ""
    """Its heading in the menu. A page without one is always in view."""
    heads_menu: ClassVar[bool] = False
    """Whether it stands before the groups."""
    tabs: ClassVar[Mapping[str, Tab]] = {}
    screen: ClassVar[str] = "dashboard.ui.screen:PageScreen"
    """The class that lays the page out."""
    opens_on: ClassVar[str] = ""
    """The preset whose field it opens with, unless the visitor has already chosen another."""
    leading: ClassVar[Sequence[str]] = ()
    """Parameters that set others, and so are the first that a link sets, in this order."""

    subject_from: ClassVar[str] = ""
    """A `Choice` between unrelated things on the same axes. Each then has its own zooms, pins and curves."""

    hold_axes = Switch("Hold the axes still", doc="Keep the ranges while parameters change.")
    subject = param.String("", doc="Which of the `options_by_subject` are in use.")
    options_changed = param.Event(doc="Fires when the `plot_options` change, or others take their place.")
    resetting = param.Event(doc="Fires before a reset, while all is still there.")

    def __init__(self, settings: Settings | None = None, **values: Any) -> None:
        if len(self.tabs) > 1 and "tab" not in type(self).param:
            titles = {name: tab.title for name, tab in self.tabs.items()}
            type(self).param.add_parameter("tab", Choice("View", titles, doc="Which plots are shown."))
        if "panels" not in vars(type(self)):
            numbers = [
                "b",
                *(name for name, p in type(self).param.objects().items() if isinstance(p, Number)),
            ]
            doc = "Of two parameters that have lists, the one whose values get a panel each."
            type(self).param.add_parameter("panels", Choice("Panels", {n: n for n in numbers}, doc=doc))
        super().__init__()
        self.settings = settings or Settings()
        self.views = {view.__name__: view for tab in self.tabs.values() for view in tab.views}
        self.options_by_subject: dict[str, dict[str, PlotOptions]] = {}
        self._own = controls_of(self)
        self.parameters = controls_of(self.settings) | self._own
        if self.subject_from:
            self.subject = self.value(self.subject_from)
            self.param.watch(lambda event: self.param.update(subject=event.new), self.subject_from)
        self.param.watch(self._tell_of_options, "subject")
        self.param.watch(self._let_go, "hold_axes")
        self.update(**values)

    @property
    def plot_options(self) -> dict[str, PlotOptions]:
        """By the names of the views."""
        return self.options_for(self.subject)

    def options_of(self, plot: str) -> PlotOptions:
        """Those of a plot that is known only by its view's name."""
        return self.plot_options[plot]

    def options_for(self, subject: str) -> dict[str, PlotOptions]:
        if subject not in self.options_by_subject:
            made = self.options_by_subject[subject] = {name: PlotOptions() for name in self.views}
            for options in made.values():
                options.param.watch(self._tell_of_options, list(options.param))
        return self.options_by_subject[subject]

    @property
    def subjects(self) -> list[str]:
        """Those that have been opened."""
        return list(self.options_by_subject)

    @property
    def stage(self) -> "Page":
        """The page whose plots are on show. Only the lessons have another."""
        return self

    def showing(self, subject: str) -> "Page":
        """The page that has a subject's plots. ValueError: there is no such subject."""
        if subject not in (self.param[self.subject_from].objects if self.subject_from else [""]):
            raise ValueError("the page has no such plot")
        return self

    def _tell_of_options(self, *events: object) -> None:
        self.param.trigger("options_changed")

    def _let_go(self, event: Any) -> None:
        if not event.new:
            for plots in self.options_by_subject.values():
                for options in plots.values():
                    options.let_go()

    @property
    def _opening_field(self) -> float:
        return self.field_of(preset_named(self.opens_on)) if self.opens_on else self.parameters["b"].default

    def field_of(self, preset: Preset) -> float:
        """The b that stands for a real object on this page."""
        return preset.b

    def source_of(self, preset: Preset) -> str:
        """Where that b comes from."""
        return preset.source

    @property
    def preset(self) -> Preset | None:
        """The real object whose field is set."""
        return next((each for each in presets() if self.field_of(each) == self.value("b")), None)

    @property
    def open_tab(self) -> Tab:
        return self.tabs[getattr(self, "tab", next(iter(self.tabs)))]

    @property
    def shown_plots(self) -> list[str]:
        """The names of the open tab's views, the main one first."""
        return [view.__name__ for view in self.open_tab.views]

    def owner(self, name: str) -> param.Parameterized:
        """The object that holds a parameter: the page or the shared settings."""
        if name not in self.parameters:
            raise ValueError(f"the page {self.slug} has no parameter {name!r}")
        return self if name in self._own else self.settings

    def value(self, name: str) -> Any:
        value = getattr(self.owner(name), name)
        return self._opening_field if name == "b" and value is None else value

    def update(self, **values: Any) -> None:
        """Set parameters, shared ones too. A list that comes second is the one that gets panels."""
        for name, value in values.items():
            is_second = isinstance(value, Listed) and (listed := self.listed()) and name not in listed
            if is_second and "panels" not in values:
                self.update(panels=name)
            setattr(self.owner(name), name, value)

    @property
    def file_names(self) -> list[str]:
        """The parameters that hold a visitor's file."""
        return [name for name, parameter in self.parameters.items() if isinstance(parameter, OwnFile)]

    def listed(self) -> list[str]:
        """The parameters that hold several values."""
        return [name for name in self.parameters if isinstance(self.value(name), Listed)]

    def arrive(self, lead: Lead) -> None:
        """Shows the lead's values, as nearly as the controls allow. What the visitor has made here stays."""
        self.reset_values()
        for name, value in lead.values.items():
            parameter = self.parameters[name]
            if isinstance(parameter, Number):
                value = min(max(value, parameter.limits[0]), parameter.limits[1])
            self.update(**{name: value})
        for name in self.shown_plots:
            options = self.plot_options[name]
            options.on_axes = options.on_axes.zoom_set_aside()

    def reset_values(self) -> None:
        """The units, the look, the open tab and the visitor's files stay."""
        kept = ("tab", *self.file_names)
        self.update(b=None, **{name: p.default for name, p in controls_of(self).items() if name not in kept})

    def reset(self) -> None:
        """Back to how the page opens, but for the visitor's files."""
        self.param.trigger("resetting")
        for options in self.plot_options.values():
            options.reset()
        self.reset_values()

    @property
    def field(self) -> float | None:
        """b, if the open tab's plots are all for that one value."""
        names = self.open_tab.control_names
        runs = any(isinstance(self.parameters[name], Along) and self.value(name) == "b" for name in names)
        return self.value("b") if "b" in names and not runs else None

    def pinnable(self) -> dict[str, Any]:
        """The values that decide the curves."""
        return {name: self.value(name) for name in self.parameters if name not in _NOT_PINNED}

    def stated(self, values: Values, but: str = "") -> str:
        """For a caption: of the values that a plot has read, the main ones and those that were changed."""
        main = ("b", *(self.open_tab.first or self.open_tab.control_names)) if self.tabs else ("b",)
        unsaid = (*_NOT_PINNED, "panels", but, *(self.open_tab.controls.get("Plot", ()) if self.tabs else ()))
        return ", ".join(
            parameter.describe(value, self.settings.units)
            for name, value in values.used().items()
            if name not in unsaid and not isinstance(parameter := self.parameters[name], Along)
            if value != parameter.default or (name in main and isinstance(parameter, Number))
        )

    def implied(self) -> dict[str, Any]:
        """What a link leaves out: values without effect, and those that `leading` parameters set."""
        return {"panels": self.parameters["panels"].default} if len(self.listed()) < 2 else {}

    def values(self, **changes: Any) -> Values:
        return Values({name: self.value(name) for name in self.parameters} | changes, self.parameters)

    def watch(self, callback: Callable[[], None]) -> Callable[[], None]:
        """Call back when any parameter changes. Returns the function that ends this."""
        watchers = [
            (state, state.param.watch(lambda *_: callback(), list(controls_of(state))))
            for state in (self.settings, self)
        ]

        def stop() -> None:
            for state, watcher in watchers:
                state.param.unwatch(watcher)

        return stop

    def watch_options(self, callback: Callable[[], None]) -> Callable[[], None]:
        """The same for the `plot_options`."""
        return partial(self.param.unwatch, self.param.watch(lambda _: callback(), "options_changed"))

    def disabled(self) -> dict[str, str]:
        """The controls that cannot apply now, each with the reason. Pages add their own."""
        choices = {name: self.parameters[name] for name in self.open_tab.control_names} if self.tabs else {}
        return {
            self.value(name): "It runs along x."
            for name, choice in choices.items()
            if isinstance(choice, Along) and self.value(name) not in choice.picks
        }
