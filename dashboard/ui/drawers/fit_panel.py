"""Ticking the parameters to vary, and reading the result of a fit."""

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import OwnCurve
from dashboard.fitting.on_page import Fitter
from dashboard.fitting.unknowns import FACTOR, variable
from dashboard.model import Number
from dashboard.model.links import shorten
from dashboard.ui.drawers import fit_report
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import Inputs, asset, box, button, group, hint, html, mark, paragraphs, say, widget

_HOW = "The controls give the first guess. The field may be off by a factor of two, and an angle by anything."


class FitPanel:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._page = comparison, comparison.live.page
        fitter = self._fitter = Fitter(comparison, Mailbox().errands)
        self._identity, self._inputs = "", Inputs()
        self._curves = self._inputs.make(pn.widgets.Select, self._select, label="Curve", css="field")
        self._against = hint("")
        self._varied = widget(pn.widgets.CheckBoxGroup, css="varied")
        self._varied.param.watch(lambda _: self._show_fit(), "value")
        self._start = button("Start the fit", self._fit, css="once")
        self._progress = html(css="hint making")
        self._busy = box(self._progress, button("Cancel", fitter.cancel, css="small"), css="row tight")
        self._failure, self._notes = html(css="notes refusal"), html(css="notes")
        self._report, self._whether_shown = html(css="fit-report"), hint("")
        self._report.stylesheets = [*self._report.stylesheets, asset("styles/fit.css")]
        self._again = button("Set the page to it", fitter.show_outcome, css="small once")
        self._divide = button("Divide my curve by the factor", fitter.divide_by_factor, css="small")
        self._result = box(
            group("Result"),
            self._notes,
            self._report,
            self._whether_shown,
            box(self._again, self._divide, css="row"),
            css="controls",
        )
        self.view = box(
            box(self._curves, self._against, css="control"),
            box(group("Vary"), self._varied, hint(_HOW), css="control"),
            self._start,
            self._busy,
            self._failure,
            self._result,
            css="controls",
        )
        fitter.param.watch(lambda *_: self._show_fit(), ["outcome", "failure", "busy", "progress"])

    def choose(self, curve: OwnCurve) -> None:
        self._select(curve.identity)

    def stop(self) -> None:
        self._fitter.cancel()

    def show(self) -> None:
        own = self._comparison.own
        if self._curve is None and own:
            self._identity = next(iter(self._comparison.own_curves()), own[0]).identity
        labels = {f"{index + 1}: {shorten(curve.label)}": curve.identity for index, curve in enumerate(own)}
        with self._inputs.showing():
            self._curves.param.update(options=labels, value=self._identity if own else None)
        ours = [ratio.against for ratio in self._comparison.ratios if ratio.curve.identity == self._identity]
        say(self._against, f"Fitted by our “{ours[0]}”. Another can be chosen under Compare." if ours else "")
        self._show_parameters()
        self._show_fit()

    @property
    def _curve(self) -> OwnCurve | None:
        return next((curve for curve in self._comparison.own if curve.identity == self._identity), None)

    def _select(self, identity: str) -> None:
        self._identity = identity
        self.show()

    def _show_parameters(self) -> None:
        if not (plot := self._comparison.plot):
            return
        options = {}
        for name in variable(self._page, self._comparison.live.current.values, plot):
            number = self._page.parameters[name]
            assert isinstance(number, Number)
            options[f"{number.label} {number.quantity.symbols(self._page.value('units'))[0]}"] = name
        options["A free factor"] = FACTOR
        if options != self._varied.options:
            ticked = self._varied.value if self._varied.options else ["b"]
            self._varied.param.update(options=options, value=[n for n in ticked if n in options.values()])

    def _fit(self) -> None:
        if (curve := self._curve) and self._comparison.plot:
            ticked = [name for name in self._varied.values if name in self._varied.value]
            self._fitter.start(curve, ticked)

    def _show_fit(self) -> None:
        fitter, outcome, curve = self._fitter, self._fitter.outcome, self._fitter.fitted_curve()
        self._start.disabled = fitter.busy or not (self._curve and self._varied.value)
        mark(self._busy, "hidden", not fitter.busy)
        self._progress.object = fit_report.progress(fitter.progress) * fitter.busy
        self._failure.object = paragraphs(filter(None, [fitter.failure]), role="alert")
        mark(self._result, "hidden", not curve)
        if not (outcome and curve):
            return
        self._report.object = fit_report.report(outcome, self._page)
        self._notes.object = paragraphs(outcome.fit.notes)
        undo = " Back undoes that." * bool(self._page.settings.follow)
        said = (
            f"The page is set to these values.{undo}" if fitter.is_shown else "The page has other values now."
        )
        say(self._whether_shown, said * (list(outcome.fit.values) != [FACTOR] or not fitter.is_shown))
        mark(self._again, "hidden", fitter.is_shown)
        mark(
            self._divide,
            "hidden",
            FACTOR not in outcome.fit.values or curve.y.guess != outcome.points.y_guess,
        )
