"""The markup of a fit's values, errors and residuals."""

import math

import numpy as np

from dashboard.comparing.units import convert
from dashboard.drawing.scene import Scale
from dashboard.fitting.on_page import Outcome
from dashboard.fitting.remarks import distance
from dashboard.model import Number, Page
from dashboard.model.links import shorten
from dashboard.model.quantities import NUMBER, Quantity, power_of_ten, pretty
from dashboard.ui.typesetting import typeset

_FACTOR = NUMBER.called("factor", "factor", "")
_MOST_DIGITS = 8
_PLAIN_POWERS = range(-3, 5)
_LEFT, _RIGHT, _MIDDLE, _REACH = 24, 258, 48, 42  # of the residuals' frame, in the units of its viewBox
_LEAST_RANGE, _MOST_RANGE = 3, 10  # in standard deviations


def with_error(value: float, error: float) -> str:
    """As in (3.214 ± 0.015)×10¹², to the error's second digit."""
    if not math.isfinite(error):
        return f"{pretty(value, 3)} ± ∞"
    power = math.floor(math.log10(max(abs(value), error) or 1))
    error = max(error, 10.0 ** (power - _MOST_DIGITS + 2))
    shift = 0 if power in _PLAIN_POWERS else power
    decimals = 1 - math.floor(math.log10(float(f"{error:.1e}"))) + shift
    rounded = (round(number / 10.0**shift, decimals) for number in (value, error))
    text = " ± ".join(f"{number:z.{max(decimals, 0)}f}" for number in rounded).replace("-", "−")
    return f"({text})×{power_of_ten(shift)}" if shift else text


def progress(fraction: float | None) -> str:
    if fraction is None:
        return '<span role="status">The fit waits for its turn.</span>'
    return f'<span role="status">Fitting <progress value="{fraction:.2f}"></progress></span>'


def report(outcome: Outcome, page: Page) -> str:
    fit, units, rows = outcome.fit, page.value("units"), ""
    for name, value in fit.values.items():
        number = page.parameters.get(name)
        quantity = number.quantity if isinstance(number, Number) else _FACTOR
        symbol, amount = quantity.symbols(units)[0], _amount(quantity, value, fit.errors[name], units)
        rows += f'<tr><th class="text">{typeset(symbol)}</th><td>{typeset(amount)}</td></tr>'
    if fit.chi_square is None:
        quality = f"It has no error bars, so the errors come from its scatter of {distance(fit.scatter)}."
    else:
        quality = f"χ² = {pretty(fit.chi_square, 4)} for {fit.degrees_of_freedom:,} degrees of freedom."
    said = typeset(f"{shorten(outcome.curve.label)}, fitted by “{fit.against}”. {quality}")
    return f'<div role="status"><table>{rows}</table><p>{said}</p></div>{_residuals(outcome, units)}'


def _amount(quantity: Quantity, value: float, error: float, units: str) -> str:
    unit = quantity.unit(units)
    text = with_error(value * unit.factor, error * unit.factor)
    return f"{text.replace(' ±', '° ±')}°" if unit.text == "deg" else f"{text} {unit.text}".strip()


def _residuals(outcome: Outcome, units: str) -> str:
    """A point beyond the frame is drawn on its edge, in another colour."""
    fit, axis, points = outcome.fit, outcome.plot.x, outcome.points
    used = np.isfinite(fit.residuals)
    x = convert(points.x, points.x_guess, axis.quantity, outcome.values["b"])[used]  # type: ignore[arg-type]
    residuals, low, high = fit.residuals[used], x.min(), x.max()
    shares = Scale(low, high, axis.log and low > 0).share(x) if high > low else np.full(x.size, 0.5)
    reach = int(np.clip(np.ceil(np.abs(residuals).max()), _LEAST_RANGE, _MOST_RANGE))
    across = _LEFT + 4 + shares * (_RIGHT - _LEFT - 8)
    up = _MIDDLE - _REACH * (residuals / reach).clip(-1, 1)
    is_beyond = np.abs(residuals) > reach
    dots = _dots("within", across[~is_beyond], up[~is_beyond])
    dots += _dots("beyond", across[is_beyond], up[is_beyond])
    top, bottom, band = _MIDDLE - _REACH, _MIDDLE + _REACH, _REACH / reach
    labels = [
        (_LEFT - 3, top + 4, "end", f"+{reach}"),
        (_LEFT - 3, _MIDDLE + 4, "end", "0"),
        (_LEFT - 3, bottom + 2, "end", f"−{reach}"),
        (_LEFT, bottom + 14, "start", axis.quantity.equation(low, units, 3)),
        (_RIGHT, bottom + 14, "end", axis.quantity.amount(high, units, 3)),
    ]
    texts = "".join(
        f'<text x="{a}" y="{u}" text-anchor="{side}">{text}</text>' for a, u, side, text in labels
    )
    caption = f"Residuals, in units of {'the scatter' if fit.chi_square is None else 'the error bars'}"
    width = f'x="{_LEFT}" width="{_RIGHT - _LEFT}"'
    return (
        f"<figure><figcaption>{caption}</figcaption>"
        f'<svg viewBox="0 0 260 108" role="img" aria-label="{caption}">'
        f'<rect class="frame" {width} y="{top}" height="{2 * _REACH}"/>'
        f'<rect class="band" {width} y="{_MIDDLE - band:.1f}" height="{2 * band:.1f}"/>'
        f'<path class="zero" d="M{_LEFT} {_MIDDLE}H{_RIGHT}"/>{dots}{texts}</svg></figure>'
    )


def _dots(kind: str, across: np.ndarray, up: np.ndarray) -> str:
    path = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in zip(across, up, strict=True))
    return f'<path class="{kind}" d="{path}"/>'
