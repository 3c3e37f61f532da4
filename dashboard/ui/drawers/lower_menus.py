"""Choosing what the panel below a plot shows."""

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.drawing.compose import legend_of
from dashboard.model.links import shorten
from dashboard.model.options import LIVE, SLOPE
from dashboard.ui.parts import Inputs, box, group, mark

_NOTHING, _RATIO = "", "ratio"
_KINDS = {"Nothing": _NOTHING, "One curve over another": _RATIO, "The slope, d ln y/d ln x": SLOPE}


class LowerMenus:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._live, self._inputs = comparison, comparison.live, Inputs()
        self._kind = self._inputs.make(
            pn.widgets.Select, self._choose_kind, label="Show", options=_KINDS, css="field"
        )
        self._parts = [
            self._inputs.make(pn.widgets.Select, lambda _: self._choose_parts(), label=label, css="field")
            for label in ("Divide", "by")
        ]
        self.view = box(group("Panel below"), self._kind, *self._parts, css="control lower-menus")

    def show(self) -> None:
        plot, chosen = self._comparison.plot, self._live.options.lower
        mark(self.view, "hidden", not plot or plot.polar)
        if not plot:
            return
        entries = self._entries()
        with self._inputs.showing():
            self._kind.value = _RATIO if len(chosen) == 2 else SLOPE if chosen else _NOTHING
            for menu, name in zip(self._parts, chosen if len(chosen) == 2 else [LIVE] * 2, strict=True):
                gone = {} if name in entries.values() else {f"{shorten(name)} (not on the plot)": name}
                menu.param.update(options=entries | gone, value=name)
                mark(menu, "hidden", len(chosen) != 2)

    def _entries(self) -> dict[str, str]:
        """The identities of the legend's entries, by what they are called."""
        window, entries = self._live.window, {"All live curves": LIVE}
        for key in legend_of(self._comparison.computed_curves(), window):
            called = shorten(window.called(key))
            entries[f"{key.name}: {called}" if key.marker or called in entries else called] = key.name
        return entries

    def _choose_kind(self, kind: str) -> None:
        self._live.options.lower = self._likely_ratio() if kind == _RATIO else [kind] * bool(kind)

    def _likely_ratio(self) -> list[str]:
        """Live over the newest pin; or else O over X; or else all over the main curve."""
        names, curves = list(self._entries().values()), self._comparison.computed_curves()
        if pins := [curve.pin.name for curve in curves if curve.pin]:
            return [LIVE, pins[-1]]
        if {"O mode", "X mode"} <= set(names):
            return ["O mode", "X mode"]
        main = next((curve for curve in curves if curve.series.is_main), curves[0])
        is_only_series = len({curve.relations[0] for curve in curves if not curve.is_published}) == 1
        return [LIVE, main.keys[0 if is_only_series else -1].name]

    def _choose_parts(self) -> None:
        self._live.options.lower = [menu.value for menu in self._parts]
