"""Exact values: a line under the plot for the marker, and a drawer for every line, threshold and crossing."""

from collections.abc import Callable
from functools import partial

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.places import MOST_PLACES, at_landmarks, at_markers
from dashboard.comparing.readings import ABOUT_ESTIMATES, Wording
from dashboard.drawing.sampled import SampledCurve
from dashboard.live.derived import Derived
from dashboard.model.lists import each_value
from dashboard.ui.drawers.drawer import Drawer
from dashboard.ui.parts import box, hint, html, mark, say
from dashboard.ui.plots import markup

_ABOUT = "Each value is computed at its place, and has as many digits as the tolerance allows."


class _Readout:
    """Follows a comparison's plot with numbers of its own."""

    def __init__(self, comparison: Comparison, picked: Callable[[], float | None]) -> None:
        self._comparison, self._live, self._picked = comparison, comparison.live, picked
        self._found = Derived(self._live.post)
        self._found.param.watch(lambda *_: self._write(), ["value", "failure", "busy"])

    def stop(self) -> None:
        self._found.clear()

    def _follow(self, job: Callable[[tuple[float, ...], list[SampledCurve]], object]) -> None:
        live, comparison = self._live, self._comparison
        if not comparison.plot:
            self.stop()
        elif not live.busy:
            markers, window = () if (picked := self._picked()) is None else each_value(picked), live.window
            curves = [curve for curve in comparison.computed_curves() if not window.hides(curve)]
            inputs = (live.result, comparison.pins, window.hidden, markers)
            self._found.follow(inputs, partial(job, markers, curves))
        self._write()

    @property
    def _is_stale(self) -> bool:
        return self._found.busy or self._live.busy

    def _wording(self) -> Wording | None:
        plot, live = self._comparison.plot, self._live
        return Wording(plot, live.drawn_window, live.page.settings.units) if plot else None

    def _write(self) -> None:
        raise NotImplementedError


class MarkerLine(_Readout):
    """Its `drawer` has all the values. A `small` plot has the line only if it has a marker."""

    def __init__(self, comparison: Comparison, picked: Callable[[], float | None], *, small: bool) -> None:
        super().__init__(comparison, picked)
        self._is_small = small
        self._text = html(css="readout")
        self.drawer = Drawer(self._live.page.settings, "Values", partial(ValuesPanel, comparison, picked))
        self.drawer.toggle.visible = True
        self.view = box(self._text, self.drawer.toggle, css="row tight values-line hidden")

    def show(self) -> None:
        if plot := self._comparison.plot:
            mark(self.view, "hidden", self._is_small and not plot.x.picks)
        if self._picked() is None:
            self.stop()
        else:
            self._follow(lambda markers, curves: at_markers(markers, _foremost(curves)))

    def _write(self) -> None:
        self._text.tags = ["busy"] * (self._found.busy and not self._live.busy)
        wording, places = self._wording(), self._found.value or []
        if not self._is_stale:
            found = [
                (
                    ", ".join(filter(None, [wording.where(place), wording.in_common(place)])),
                    wording.values(place),
                )
                for place in places
                if wording
            ]
            self._text.object = markup.readout(found, wording.y_label if wording else "", self._found.failure)


def _foremost(curves: list[SampledCurve]) -> list[SampledCurve]:
    """Those for which one line has room: no published ones, and of a family only the main series."""
    ours = [curve for curve in curves if not curve.is_published]
    return [curve for curve in ours if curve.series.is_main or not curve.kin] or ours


class ValuesPanel(_Readout):
    def __init__(self, comparison: Comparison, picked: Callable[[], float | None]) -> None:
        super().__init__(comparison, picked)
        self._tables, self._about = html(css="places"), hint(_ABOUT)
        self.view = box(self._about, self._tables, css="controls")

    def show(self) -> None:
        sampled = self._live.result and self._live.result.sampled

        def job(markers: tuple[float, ...], curves: list[SampledCurve]) -> object:
            assert sampled
            others, count = at_landmarks(sampled, curves)
            return at_markers(markers, curves) + others, count - len(others)

        self._follow(job)

    def _write(self) -> None:
        self._tables.tags = ["busy"] * self._is_stale
        if self._is_stale:
            self._tables.object = self._tables.object or markup.progress(0.0, False)
            return
        wording, (places, left_out) = self._wording(), self._found.value or ([], 0)
        found = [
            (
                ", for ".join(filter(None, [place.name, wording.in_common(place)])),
                wording.where(place),
                wording.values(place),
            )
            for place in places
            if wording
        ]
        self._tables.object = markup.places(found, wording.y_label if wording else "")
        remarks = [
            _ABOUT if places else "This plot has no marker, line, threshold or crossing in view.",
            ABOUT_ESTIMATES * bool(wording and wording.has_estimates(places)),
            f"About {MOST_PLACES} places are listed: zoom in for the other {left_out:,}." * bool(left_out),
            "For values at any x, type those under Export.",
        ]
        failure = self._found.failure
        say(self._about, failure or " ".join(filter(None, remarks)), error=bool(failure))
