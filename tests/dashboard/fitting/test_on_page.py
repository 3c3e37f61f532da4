"""A fit as a visitor makes it, without a browser."""

import asyncio

import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.fitting.on_page import Fitter
from dashboard.live.errands import Errands
from dashboard.live.plot import LivePlot
from dashboard.state.visit import Visit
from tests.dashboard.support import Powers, on_own_loop

TABLE = "E (mc²),linear\n" + "".join(f"{x},{0.25 * x}\n" for x in (0.5, 1, 2, 4))


def visiting(steps):
    async def run():
        visit = Visit({"powers": Powers})
        live = LivePlot(visit.page, "powers", asyncio.get_running_loop().call_soon_threadsafe)
        comparison = Comparison(live)
        fitter = Fitter(comparison, Errands())

        async def settle():
            await asyncio.sleep(0.01)
            while fitter.busy or not comparison.is_settled:
                await asyncio.sleep(0.01)

        live.active = True
        await settle()
        comparison.load("mine.csv", TABLE)
        await settle()
        await steps(visit, comparison, fitter, settle)
        live.active = False

    on_own_loop(run())


def test_the_page_is_set_to_the_result_in_one_step_of_the_history():
    async def steps(visit, comparison, fitter, settle):
        visit.page.plot_options["powers"].x_range = (0.4, 5.0)
        for _ in range(2):  # a double click
            fitter.start(comparison.own[0], ["b"])
        await settle()
        assert visit.page.value("b") == pytest.approx(0.25) and fitter.is_shown
        assert visit.page.plot_options["powers"].x_range == (0.4, 5.0)
        (before,) = visit.left
        visit.return_to(before)
        assert visit.page.value("b") == 0.1 and not fitter.is_shown
        fitter.show_outcome()
        assert visit.page.value("b") == pytest.approx(0.25)

    visiting(steps)


def test_a_cancelled_or_overtaken_fit_leaves_the_page_alone():
    async def steps(visit, comparison, fitter, settle):
        fitter.start(comparison.own[0], ["b"])
        fitter.cancel()
        await settle()
        assert (fitter.outcome, visit.page.value("b")) == (None, 0.1)
        fitter.start(comparison.own[0], ["b"])
        visit.page.update(b=0.2)
        await settle()
        assert fitter.outcome and visit.page.value("b") == 0.2 and not visit.left

    visiting(steps)


def test_the_factor_can_go_into_the_curve():
    async def steps(visit, comparison, fitter, settle):
        fitter.start(comparison.own[0], ["factor"])
        await settle()
        assert fitter.outcome.fit.values == pytest.approx({"factor": 2.5}) and not visit.left
        for _ in range(2):
            fitter.divide_by_factor()
        await settle()
        assert comparison.ratios[0].curve.y == pytest.approx([1] * 4)

    visiting(steps)
