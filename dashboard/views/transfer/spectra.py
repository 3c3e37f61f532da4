"""What leaves the plasma towards the observer: the spectrum, its ratio to the source's, its polarisation."""

from collections.abc import Sequence
from typing import Any

from dashboard.model import Axis, Expr, Landmark, LinePlot, Series, Values, evaluate, lib, styles
from dashboard.model.quantities import ANY_SCALE, ENERGY, NUMBER, POLARISATION, Quantity
from dashboard.units import Unit
from dashboard.views.shared.landmarks import numbered
from dashboard.views.transfer import model

_SPECTRUM = Quantity(
    "photon spectrum",
    "dN/dω dcosθ",
    r"dN/d\omega\,d\cos\theta",
    ANY_SCALE,
    Unit("1/mc²", r"1/mc^2"),
    Unit("keV⁻¹", r"\mathrm{keV}^{-1}", 1 / ENERGY.astro.factor),
)
_RATIO = NUMBER.called("ratio to the continuum", "emerging/source", r"\mathrm{emerging}/\mathrm{source}")
_TOTAL = styles.TOTAL.but(width=2.0)
_LINES = 3
_LEFT_OUT = (
    "Left out: gravity’s redshift and bending, any change of field, density or temperature from place to "
    "place, absorption and emission, and the plasma’s effect on the modes. No outside code has checked these "
    "line shapes.",
    "Under Compare, lay an observed photon spectrum over this one, with its energy in keV and at any scale.",
)


def _continuum(p: Values) -> Expr:
    """The source's photons in the bins that are viewed."""
    binned = lib.transfer.source_spectrum(model.source(p), model.edges(p), model.COS_EDGES)
    return binned.sum(axis=2)[:, model.viewed(p)]


def _steps(p: Values, label: str, y: Expr, style: styles.Style, **drawn: Any) -> Series:
    return Series.binned(label, y, model.edges(p), style, filled=False, **drawn)


def _measured(p: Values, label: str, mean: Expr, per: Any, style: styles.Style, **drawn: Any) -> Series:
    """Of a `transfer.Mean` by energy and angle."""
    value, error = (part[:, model.viewed(p)] / per for part in (mean.value, mean.error))
    return _steps(p, label, value, style, error=error, **drawn)


def _plot(p: Values, title: str, y: Axis, series: Sequence[Series], notes: Sequence[str] = ()) -> LinePlot:
    low, *_, high = evaluate(model.edges(p)).tolist()
    lines = [Landmark(float(evaluate(model.line_energy(p, n))), str(n)) for n in range(1, _LINES + 1)]
    if lines[0].x > high:
        notes = [
            f"No line shows: the first lies at {p.show(ENERGY, lines[0].x, 3)}, above this source.",
            *notes,
        ]
    return LinePlot(
        f"{title} at {model.angles_of(model.viewed(p))}",
        Axis(ENERGY, (low, high)),
        y,
        series,
        landmarks=lambda start, stop: numbered([line for line in lines if start <= line.x <= stop], "n ="),
        notes=notes,
        estimate=model.run(p),
    )


def emerging(p: Values) -> LinePlot:
    found = model.run(p).result
    size = lib.np.diff(model.edges(p)) * lib.np.diff(model.COS_EDGES)[model.viewed(p)]
    by_mode = (
        (mode, lib.transfer.Mean(found.values[..., place], found.errors[..., place]))
        for place, mode in enumerate("OX")
    )
    series = [
        _steps(p, "Source", _continuum(p) / size, styles.REFERENCE),
        *(
            _measured(p, f"{mode} mode", mean, size, styles.MODE[mode].but(width=1.2))
            for mode, mean in by_mode
        ),
        _measured(p, "Total", found.both_modes, size, _TOTAL, is_main=True),
    ]
    return _plot(p, "The spectrum that leaves", Axis(_SPECTRUM, log=True, decades=4), series, _LEFT_OUT)


def ratio(p: Values) -> LinePlot:
    continuum = _continuum(p)
    series = [
        _steps(p, "Source", lib.np.ones_like(continuum), styles.REFERENCE),
        _measured(p, "Total", model.run(p).result.both_modes, continuum, _TOTAL, is_main=True),
    ]
    return _plot(p, "Ratio to the continuum", Axis(_RATIO), series)


def polarisation(p: Values) -> LinePlot:
    series = [_measured(p, "(X − O)/(X + O)", model.run(p).result.polarisation, 1, _TOTAL, is_main=True)]
    notes = ["Above 0 the X mode leads, and below 0 the O mode. The source is unpolarised."]
    return _plot(p, "Polarisation", Axis(POLARISATION, (-1.05, 1.05)), series, notes)
