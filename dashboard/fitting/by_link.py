"""A fit for a program, which names the page by a link."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.comparing.ratios import Theirs, ratios
from dashboard.comparing.units import convert, settle
from dashboard.comparing.waiting import progress_bar
from dashboard.curves import Column, Curve
from dashboard.drawing.families import sample_view
from dashboard.drawing.sampled import Sampled, SampledCurve, Window
from dashboard.drawing.sampling import COARSEST
from dashboard.fitting.result import Fit, FitWarning
from dashboard.fitting.solving import Task
from dashboard.fitting.theory import series_of
from dashboard.fitting.unknowns import FACTOR
from dashboard.model import LinePlot, Page, Series
from dashboard.model.links import write_link
from dashboard.model.mode_labels import without_shape
from dashboard.views.by_name import page_from, showing_plot
from physics import collect_notes

_FAR = 20  # times the end of the axis: keV that are taken for mc² would cost minutes for nothing


def fit(
    curve: Curve, link: str, vary: Sequence[str], *, against: str | None = None, plot: str | None = None
) -> Fit:
    """Find the parameters with which a plot of the dashboard goes through a curve's points.

    Parameters
    ----------
    curve : dashboard.curves.Curve
        The points, with their error bars if they have any. Where its guess names no unit, that of the link's
        axis is assumed: natural units and degrees, unless the link has ``units=astro``.
    link : str
        A link copied from the address bar, or a page's name. It gives the first guess, and all that is fixed.
    vary : list of str
        The keys of up to four continuous parameters, and ``"factor"`` for a free factor on our curve.
    against : str, optional
        The label of our curve. By default it is the one that the curve's name or else the link names.
    plot : str, optional
        Which of the page's plots. By default it is the main one of the open tab.

    Returns
    -------
    Fit
        Its `Fit.values` and `Fit.errors` by name, in natural units and degrees, and the `Fit.link` to them.

    Raises
    ------
    ValueError
        If a parameter cannot be varied, a unit does not fit its axis, or too few points can be compared.

    Warns
    -----
    FitWarning
        For each of the `Fit.notes`.

    Notes
    -----
    A search comes first, so the field may be off by a factor of two, a temperature by five, and an angle by
    anything. `scipy.optimize.least_squares` then minimises χ². Without error bars it takes the errors from
    the scatter, in x as well as y, and gives outliers less weight. docs/fitting.md has the details.

    Examples
    --------
    >>> import numpy as np
    >>> from dashboard.curves import Curve
    >>> from dashboard.fitting import fit
    >>> from physics import Electron, Photon, compton
    >>> omega = np.geomspace(0.02, 0.2, 60)
    >>> sigma = compton.cross_section(0.07, Electron(), Photon(omega, np.radians(35), "X"))
    >>> found = fit(Curve("paper", omega, sigma), "?page=compton&mode=X&b=0.12", vary=["b", "theta"])
    >>> {name: round(value, 3) for name, value in found.values.items()}
    {'b': 0.07, 'theta': 35.0}
    """
    if not isinstance(curve, Curve):
        raise TypeError(f"curve must be one dashboard.curves.Curve, not a {type(curve).__name__}")
    page = page_from(link, {})
    stage, view = showing_plot(page, plot)
    with collect_notes():
        sampled = sample_view(stage.views[view], stage.values().among_lists(), lambda _: Window(), COARSEST)
    if not isinstance(sampled.plot, LinePlot):
        raise ValueError(f"the plot {view} has no curves to fit")
    curve = _in_units_of(_as_arrays(curve), Window.of(stage.options_of(view)), sampled.plot, stage)
    if against is None:
        against = _likely_label(curve, sampled, stage.value("b"))
    elif without_shape(against) not in (labels := series_of(sampled.plot)):
        raise ValueError(f"the plot has no curve {against!r}, only {', '.join(map(repr, labels))}")
    names = [vary] if isinstance(vary, str) else list(vary)
    task = Task.of(stage, view, curve, against, names)
    with progress_bar() as bar:
        found = task.solve(lambda fraction: bar.update(fraction - bar.n))
    stage.update(**{name: value for name, value in found.values.items() if name != FACTOR})
    for note in found.notes:
        warnings.warn(note, FitWarning, stacklevel=2)
    return replace(found, link=write_link(page))


def _as_arrays(curve: Curve) -> Curve:
    """One that is made in a script may hold lists, or one number for all its error bars."""
    x, y = np.asarray(curve.x, float), np.asarray(curve.y, float)
    if x.ndim != 1 or x.shape != y.shape:
        raise ValueError(f"a curve needs one y for each x, and not the shapes {x.shape} and {y.shape}")
    below, above = (
        None if side is None else np.broadcast_to(np.asarray(side, float), x.shape)
        for side in (curve.error_below, curve.error_above)
    )
    return replace(curve, x=x, y=y, error_below=below, error_above=above)


def _in_units_of(curve: Curve, window: Window, plot: LinePlot, page: Page) -> Curve:
    shown, system = replace(window, b=page.value("b")).shown(plot), page.value("units")
    x, y = (
        settle(Column("", values, guess), "", axis.quantity, system)
        for values, guess, axis in ((curve.x, curve.x_guess, shown.x), (curve.y, curve.y_guess, shown.y))
    )
    if misfits := [axis.origin for axis in (x, y) if not axis.fits]:
        raise ValueError(" ".join(misfits))
    natural = convert(curve.x[np.isfinite(curve.x)], x.guess, plot.x.quantity, page.value("b"))
    if x.is_assumed and plot.x.span and natural.size and np.median(natural) > _FAR * abs(plot.x.span[1]):
        raise ValueError(
            f"x has no unit, and as {x.guess.unit} it lies far beyond the plot. Give the curve its unit, as "
            'in x_guess=Guess("keV"), or add units=astro to the link.'
        )
    return replace(curve, x_guess=x.guess, y_guess=y.guess)


def _likely_label(curve: Curve, sampled: Sampled, b: float) -> str:
    """The one that the page would divide it by."""
    plot = sampled.plot
    assert isinstance(plot, LinePlot)
    x = convert(curve.x, curve.x_guess, plot.x.quantity, b)
    y = convert(curve.y, curve.y_guess, plot.y.quantity, b)
    theirs = Theirs(SampledCurve(Series(curve.name, None), x, y, np.ones(x.shape, bool)), curve.name, None)
    return ratios(sampled, [theirs], {c.series.label: c for c in sampled.curves}, COARSEST)[0].against
