"""The library against published results, computed when asked for."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from dashboard.model import (
    Axis,
    Choice,
    Expr,
    LinePlot,
    Page,
    Series,
    Strip,
    Tab,
    TableColumn,
    TablePlot,
    Values,
    computed,
    evaluate,
    lib,
    styles,
)
from dashboard.model.quantities import ENERGY, FIELD, NUMBER
from dashboard.views.shared.comparisons import CHANNEL_STYLES, QUANTITIES, as_published
from dashboard.views.shared.feynman.compared import compared
from physics import published
from physics.comparisons import COMPARISONS, KNOWN_BAND, Comparison, Result

RESIDUAL = NUMBER.called("residual", "ours/published − 1", r"\Delta")


def _result(name: str) -> Expr:
    return computed(lib.comparisons.COMPARISONS[name].compute())


def _verdict(result: Expr) -> Expr:
    return result.verdict.replace("disagrees", "DISAGREES")


def _allowed(comparison: Comparison) -> float | str:
    return f"known ratios ± {KNOWN_BAND:.0%}" if comparison.known_difference else comparison.tolerance


def _places(numbers: Expr) -> Expr:
    """The comparison's x, with angles in degrees."""
    is_angle = QUANTITIES[evaluate(numbers.comparison.x_quantity)].dimension == "angle"
    return lib.np.degrees(numbers.x) if is_angle else numbers.x


def _point_names(p: Values) -> list[str]:
    """The third party's points are only numbered along x, so hovering tells where each lies."""
    if COMPARISONS[p.comparison].x_quantity != "point":
        return []
    table = published.tabulated_pair_creation()
    return [
        f"{FIELD.equation(b, p.units)}, {ENERGY.equation(omega, p.units)}"
        for b, omega in zip(table.b, table.omega, strict=True)
    ]


def _every_point(result: Result) -> tuple[float, float] | None:
    """A log axis that fits the data leaves out the least values, and the verdict may name one of those."""
    if not result.comparison.log_y:
        return None
    values = np.ravel([(curve.ours, curve.published) for curve in result.curves])
    low, high = float(values[values > 0].min()), float(values.max())
    margin = max((high / low) ** 0.05, 1.2)
    return low / margin, high * margin


def overlay(p: Values) -> LinePlot:
    comparison, numbers = COMPARISONS[p.comparison], _result(p.comparison)
    result: Result = evaluate(numbers)
    x = _places(numbers)
    series, residuals = [], []
    for index, curve in enumerate(result.curves):
        style, each = CHANNEL_STYLES.get(curve.label, styles.TOTAL), numbers.curves[index]
        error, share = (None, None) if curve.error is None else (each.error, each.error / each.published)
        series += [
            Series(
                f"Published, {curve.label}",
                each.published,
                as_published(style),
                mark="line" if comparison.joined else "points",
                at=x,
            ),
            Series(
                f"Ours, {curve.label}",
                each.ours,
                style,
                mark="points",
                at=x,
                error=error,
                names=_point_names(p),
            ),
        ]
        residuals.append(
            Series(f"Residual, {curve.label}", each.residual, style, mark="points", at=x, error=share)
        )
    return LinePlot(
        comparison.title,
        Axis(
            QUANTITIES[comparison.x_quantity],
            log=comparison.log_x,
            whole=comparison.x_quantity in ("n", "point"),
        ),
        Axis(QUANTITIES[comparison.y_quantity], _every_point(result), comparison.log_y),
        series,
        below=Strip(Axis(RESIDUAL), residuals),
    )


def verdict(p: Values) -> TablePlot:
    comparison, numbers = COMPARISONS[p.comparison], _result(p.comparison)
    result: Result = evaluate(numbers)

    def place_of_largest(values: Any) -> str:
        row, column = divmod(int(np.argmax(values)), result.x.size)
        place = QUANTITIES[comparison.x_quantity].equation(evaluate(_places(numbers))[column], p.units)
        return f"{place}, {result.curves[row].label}"

    known = {
        "Ratios moved by": numbers.drift.max(),
        "Most at": place_of_largest(result.drift),
        "The difference": comparison.known_difference,
    }
    facts = {
        "Worst deviation": numbers.worst_deviation,
        "Found at": place_of_largest(np.abs([curve.residual for curve in result.curves])),
        "Allowed": _allowed(comparison),
        **(known if comparison.known_difference else {}),
        "Conditions": comparison.conditions,
        "Source": comparison.source,
    }
    found = evaluate(_verdict(numbers))
    return TablePlot(
        "A known difference" if found == "known difference" else f"The library {found}",
        [TableColumn("", list(facts)), TableColumn("Result", list(facts.values()), 2)],
    )


def _table(most: int) -> TablePlot:
    """With the results of the first so many."""
    results = [lib.comparisons.COMPARISONS[name].compute() for name in COMPARISONS][:most]
    waiting = ["…"] * (len(COMPARISONS) - len(results))
    return TablePlot(
        "Every comparison",
        [
            TableColumn("Comparison", [comparison.title for comparison in COMPARISONS.values()]),
            TableColumn("Worst deviation", [*(result.worst_deviation for result in results), *waiting], 2),
            TableColumn("Allowed", [_allowed(comparison) for comparison in COMPARISONS.values()], 2),
            TableColumn("Verdict", [*map(_verdict, results), *waiting]),
            TableColumn("Source", [comparison.source for comparison in COMPARISONS.values()]),
        ],
    )


def overview(p: Values) -> TablePlot:
    return replace(_table(len(COMPARISONS)), preview=_table)


class Validation(Page):
    slug, title, order = "validation", "Validation", 80
    subject_from = "comparison"

    comparison = Choice(
        "Comparison",
        {name: comparison.title for name, comparison in COMPARISONS.items()},
        default="along-field",
        doc="Each has its own field and energies, which its verdict names.",
    )

    tabs: ClassVar = {
        "comparison": Tab(
            "One comparison",
            overlay,
            beside=(verdict,),
            summary="Our numbers on a published result, both computed just now, by code that shares nothing.",
            formula=r"\Delta = \frac{\mathrm{ours}}{\mathrm{published}} - 1",
            symbols={r"\Delta": "relative deviation"},
            graphs=compared,
            explanation="An exact result must agree to 10⁻⁸. A limit or an approximation is allowed its own "
            "error, which the conditions name, and a Monte Carlo run about four of its error bars. The test "
            "suite runs the same comparisons. A known "
            "difference is one that we have not resolved: the ratio at each point must stay within "
            f"{KNOWN_BAND:.0%} of the one recorded.",
            controls={"Published result": ("comparison",)},
        ),
        "overview": Tab(
            "Overview", overview, summary="The worst deviation from each published result, computed just now."
        ),
    }
