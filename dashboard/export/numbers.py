"""The CSV file of a line plot or a map."""

import numpy as np

from dashboard import curves
from dashboard.comparing.picture import Picture
from dashboard.comparing.units import NO_UNIT, shown_unit
from dashboard.drawing.sampled import Curve, Sampled
from dashboard.export.curve_file import Export, write_export
from dashboard.model import LinePlot, MapPlot, Number, Page, Series, Values, evaluate
from dashboard.model.links import write_link
from dashboard.model.quantities import Quantity
from physics import grids


def csv_text(picture: Picture, page: Page, values: Values) -> str:
    """Every curve on the plot, in the units shown. A map is written as one curve for each of its columns."""
    sampled, plot, units = picture.sampled, picture.window.shown(picture.sampled.plot), page.settings.units
    if isinstance(plot, MapPlot):
        x, y, drawn = plot.y.quantity, plot.z.quantity, _map_columns(plot, sampled, units)
    elif isinstance(plot, LinePlot):
        x, y = plot.x.quantity, plot.y.quantity
        drawn = [*sampled.curves, *sampled.overlays, *picture.pinned, *picture.own]
        drawn = [curve for curve in drawn if curve.key.name not in picture.window.hidden]
    else:
        raise TypeError(f"a {type(plot).__name__} has no curves")
    used = values.used()
    return write_export(
        Export(
            f"{page.title}: {plot.title}",
            x.symbols(units)[0],
            _unit(x, units),
            y.symbols(units)[0],
            _unit(y, units),
            [_shown(curve, x.unit(units).factor, y.unit(units).factor) for curve in drawn],
            {name: _setting(page, name, value) for name, value in used.items()},
            used.get("regulator", ""),
            write_link(page),
        )
    )


def _unit(quantity: Quantity, units: str) -> str:
    name = shown_unit(quantity, units)
    return "" if name == NO_UNIT else name + "/sr" * quantity.natural.text.endswith("/sr")


def _setting(page: Page, name: str, value: object) -> str:
    parameter = page.parameters[name]
    unit = parameter.quantity.natural.text if isinstance(parameter, Number) else ""
    return f"{parameter.write(value)} {unit}".strip()  # type: ignore[arg-type]


def _shown(curve: Curve, x_factor: float, y_factor: float) -> curves.Curve:
    curve = curve.only(np.isfinite(curve.x) & np.isfinite(curve.y))
    below, above = (None, None) if curve.bars is None else np.abs(curve.bars - curve.y) * y_factor
    return curves.Curve(curve.series.label, curve.x * x_factor, curve.y * y_factor, below, above)


def _map_columns(plot: MapPlot, sampled: Sampled, units: str) -> list[Curve]:
    assert sampled.cells is not None and sampled.cell_spans is not None
    (rows, columns), (across, up) = sampled.cells.shape, sampled.cell_spans
    if sampled.cell_points:
        x = evaluate(sampled.cell_points[0])
        y = evaluate(sampled.cell_points[1], x)
    else:
        x, y = (
            grids.cells(*across, columns, **plot.x.spacing),
            grids.cells(*up, rows, log=plot.y.log)[:, None],
        )
    return [
        Curve(Series(plot.x.quantity.equation(at, units, 12), None), heights, values, np.ones(rows, bool))
        for at, heights, values in zip(x, np.broadcast_to(y, (rows, columns)).T, sampled.cells.T, strict=True)
    ]
