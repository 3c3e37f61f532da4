"""The plot and the verdict of any claim, and the tables of them all."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    Series,
    Strip,
    TableColumn,
    TablePlot,
    Values,
    X,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import NUMBER, power_of_ten, pretty
from dashboard.views.paper.looks import LOOKS, STYLES, Look
from dashboard.views.paper.settings import arguments
from dashboard.views.shared.comparisons import QUANTITIES, as_published
from physics.comparisons import CLAIMS, UNTESTED, Check, Claim

_RESIDUAL = Axis(NUMBER.called("relative difference", "ratio − 1", r"\Delta\Gamma/\Gamma"))
_ERROR = Axis(NUMBER.called("relative error", "error", r"\mathrm{error}"), (1e-13, 10), log=True)
_RATIO = Axis(NUMBER.called("lowest level over all", "ratio", r"\mathrm{ratio}"), (0, 1.3))
_POINTS = 91


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _unbroken(text: str) -> str:
    """No line of a table breaks beside a sign, or within a section's number."""
    return re.sub(
        r" [=±+] |^[IV]+ |^App\. D ", lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), text
    )


def _series(claim: Claim, look: Look, curves: Expr) -> Iterator[Series]:
    is_shared = "{}" not in look.theirs
    for index, channel in enumerate(claim.channels):
        style, curve = STYLES.get(channel, styles.TOTAL), curves[index]
        if look.theirs and not (is_shared and index):
            pale = as_published(styles.Style("grey") if is_shared else style)
            yield Series(_capital(look.theirs.format(channel)), curve.published, pale, if_zero=look.if_zero)
        label = _capital(look.ours.format(channel))
        yield Series(label, curve.ours, style, mark=look.mark, if_zero=look.if_zero)


def _strip(claim: Claim, look: Look, curves: Expr) -> Strip | None:
    first, style = curves[0], STYLES.get(claim.channels[0], styles.TOTAL)
    match look.below:
        case "error":
            return Strip(_ERROR, [Series("Error", lib.np.abs(first.residual), style, mark="points")])
        case "ratio":
            return Strip(_RATIO, [Series("Lowest level over all", first.published / first.ours, style)])
        case "residual":
            each = enumerate(claim.channels)
            return Strip(
                _RESIDUAL,
                [Series(f"Difference, {name}", curves[i].residual, STYLES[name]) for i, name in each],
            )
    return None


def plot_of(claim: Claim, p: Values) -> LinePlot:
    look, settings, tested = LOOKS[claim.name], arguments(claim, p), lib.comparisons.CLAIMS[claim.name]
    if "as_printed" in settings:  # a curve must not pass for the paper's once we have changed a sign
        look = replace(look, title=f"{look.title}, {'as printed' if p.as_printed else 'one sign reversed'}")
    (low, high), features = evaluate([tested.span(**settings), tested.features(**settings)])
    is_angle = claim.x_quantity == "theta_final"
    span = (math.degrees(low), math.degrees(high)) if is_angle else (low, high)
    curves = tested.compare(radians(X) if is_angle else X, **settings)
    return LinePlot(
        look.title,
        Axis(
            QUANTITIES[claim.x_quantity],
            span,
            look.log_x,
            bounds=span,
            whole=claim.x_quantity.startswith("n"),
            asinh=low < 0 and claim.x_quantity == "pz",
        ),
        Axis(QUANTITIES[claim.y_quantity], log=look.log_y, decades=look.decades),
        list(_series(claim, look, curves)),
        landmarks=lambda start, stop: [Landmark(*each) for each in features if start <= each.x <= stop],
        below=_strip(claim, look, curves),
        points=_POINTS,
        if_empty=f"Nothing to draw: {look.if_zero}" if look.if_zero else LinePlot.if_empty,
    )


def _claimed(check: Check) -> str:
    exponent = math.log10(check.tolerance) if check.tolerance else 0.0
    tolerance = (
        power_of_ten(round(exponent))
        if exponent < -3 and exponent.is_integer()
        else pretty(check.tolerance, 2)
    )
    return _unbroken(pretty(check.claimed) + f" ± {tolerance}" * bool(check.tolerance))


def _met(check: Check) -> str:
    word = "yes" if check.passed else "no"
    return word if check.counts else f"({word})"


def verdict_of(claim: Claim, p: Values) -> TablePlot:
    numbers = computed(lib.comparisons.CLAIMS[claim.name].test(**arguments(claim, p)))
    finding = evaluate(numbers)
    checks = finding.checks
    found = ["closed" if math.isnan(c.found) else numbers.checks[i].found for i, c in enumerate(checks)]
    return TablePlot(
        _capital(finding.verdict),
        [
            TableColumn("Test", [_unbroken(check.case) for check in checks]),
            TableColumn("Found", found, 3),
            TableColumn("Claimed", [_claimed(check) for check in checks]),
            TableColumn("Met", [_met(check) for check in checks]),
        ],
    )


def every_claim(p: Values) -> TablePlot:
    claims = CLAIMS.values()
    numbers = [computed(lib.comparisons.CLAIMS[name].test()) for name in CLAIMS]
    findings = evaluate(numbers)
    deciding = [finding.deciding for finding in findings]
    return TablePlot(
        "Every claim that we test",
        [
            TableColumn("Section", [_unbroken(claim.section) for claim in claims]),
            TableColumn("Claim", [claim.title for claim in claims]),
            TableColumn("Verdict", [finding.verdict for finding in findings]),
            TableColumn("Deciding test", [_unbroken(check.case) for check in deciding]),
            TableColumn("Found", [each.deciding.found for each in numbers], 3),
            TableColumn("Claimed", [_claimed(check) for check in deciding]),
        ],
    )


def untested(p: Values) -> TablePlot:
    return TablePlot(
        "What we could not compare",
        [
            TableColumn("Section", [each.section for each in UNTESTED]),
            TableColumn("The paper says", [each.statement for each in UNTESTED]),
            TableColumn("Why we have no test", [each.reason for each in UNTESTED]),
        ],
    )
