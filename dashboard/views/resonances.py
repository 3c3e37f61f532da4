"""The cyclotron lines of Compton scattering: where they lie, their shape, and their area."""

from typing import Any, ClassVar

import numpy as np

from dashboard.model import (
    Along,
    Axis,
    Expr,
    LinePlot,
    MapPlot,
    Ray,
    Series,
    Tab,
    TableColumn,
    TablePlot,
    Values,
    Y,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, ENERGY, LEVEL, LINE_STRENGTH
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.controls import REGULATOR_NAMES, SPIN_NAMES, accuracy, lepton, photon
from dashboard.views.shared.landmarks import is_along_field, line_energy, line_width
from dashboard.views.shared.marker import holding_marker
from dashboard.views.shared.scattering import (
    chosen_level,
    few_lines,
    last_energy,
    line_chosen,
    line_close_up,
    lines_shown,
    published_totals,
)
from physics import grids, kinematics

_ONE_LINE = "Along the field there is only one line."
_REGULATOR_STYLES = {
    "running": styles.TOTAL,
    "energy": styles.Style("sky", "dashed", 2.6),
    "mass": styles.Style("indigo"),
    "none": styles.Style("wine", "dotted", 2.2),
}


def _cross_section(p: Values, omega: Any, **changes: Any) -> Expr:
    return lib.compton.cross_section(
        p.b, lepton(p), photon(p.but(omega=omega), p.mode), **accuracy(p, **changes)
    )


def _lines(p: Values) -> range:
    return range(p.n + 1, p.n + (1 if is_along_field(p) else p.lines) + 1)


def landscape(p: Values) -> MapPlot:
    """A cell on a line has the line's value, and one beside a threshold the value two cells from it."""
    q = p.along(p.x)
    x, _ = holding_marker(p, p.axis(p.x, {"b": (1e-3, 30)}.get(p.x)))
    along = grids.plain(*x.span, 91, **x.spacing) if x.span else None
    first, last = evaluate([line_energy(q, p.n + 1), last_energy(q)], along)
    sharpness = min(max(5 / (p.n + p.lines), 0.3), 1.0)
    ridge = styles.Style("white", width=1.0)
    return MapPlot(
        "Cross section and resonances",
        x,
        p.axis("omega", (first.min() / 3, last.min() if p.x == "theta" else last.max())),
        Axis(CROSS_SECTION, log=True),
        _cross_section(q, Y, rtol=1e-3),
        series=[Series(f"n = {n}", line_energy(q, n), ridge) for n in _lines(q)],
        limit=few_lines(q.but(omega=Y)),
        ridges=p.regulator != "none",  # on a line without a width there is no value
        edges=[
            Series(
                f"pairs on levels {low} and {high}" if high else "pair threshold",
                lib.pair_creation.threshold_energy(q.b, radians(q.theta), low, high),
                styles.Style("white", "dashed", 1.0 if high else 1.6),
            )
            for low, high in ((0, 0), (0, 1), (1, 1), (0, 2))[: 4 if p.x == "theta" else 1]
        ],
        cells=(round(56 * sharpness), round(180 * sharpness)),
    )


def _under_each_regulator(p: Values) -> list[Series]:
    return [
        # The pole of the bare line would only squash the others.
        Series(
            label,
            _cross_section(p, p.omega, regulator=name),
            _REGULATOR_STYLES[name],
            fitted=name != "none",
            is_main=name == p.regulator,
        )
        for name, label in REGULATOR_NAMES.items()
    ]


def close_up(p: Values) -> LinePlot:
    # The mass shift makes a line taller by E₀², which in a strong field would flatten the others.
    y = Axis(CROSS_SECTION, log=kinematics.rest_energy(p.b, chosen_level(p)) ** 2 > 10)
    return line_close_up(
        p, y, _under_each_regulator, lambda near: published_totals(near, [p.mode], for_scale=False)
    )


def areas(p: Values) -> TablePlot:
    n, names = chosen_level(p), [name for name in REGULATOR_NAMES if name != "none"]
    line = p.b, lepton(p), radians(p.theta), n
    strength = lib.absorption.line_strength(*line, mode=p.mode)
    measured = [
        computed(lib.estimates.line_area(*line, mode=p.mode, **accuracy(p, regulator=name))) for name in names
    ]
    found, obstacle = [each.value for each in measured], max(each.obstacle for each in evaluate(measured))
    return TablePlot(
        f"Area of line n = {n}, wings included",
        [
            TableColumn(
                "",
                ["Absorption strength", *(REGULATOR_NAMES[name] for name in names), REGULATOR_NAMES["none"]],
            ),
            TableColumn(LINE_STRENGTH, [strength, *found, np.inf], 4),
            TableColumn("Ratio", [1.0, *(area / strength for area in found), np.inf], 4),
        ],
        notes=[f"A dash: {obstacle} lies too close to tell the line from its surroundings."] * bool(obstacle),
    )


def catalogue(p: Values) -> TablePlot:
    levels = _lines(p)
    energies = lib.np.array([line_energy(p, n) for n in levels])
    widths = [
        TableColumn(
            ENERGY.called("width", f"FWHM, spin {name}", ""), [line_width(p, n, spin) for n in levels], 3
        )
        for spin, name in SPIN_NAMES.items()
    ]
    heights = TableColumn(CROSS_SECTION.called("height", "Height", ""), _cross_section(p, energies), 4)
    return TablePlot(
        "The lines",
        [TableColumn(LEVEL, list(levels)), TableColumn(ENERGY, energies, 6), *widths, heights],
        notes=[_ONE_LINE] * (is_along_field(p) and p.lines > 1),
    )


class Resonances(controls.LeptonPage, controls.MethodPage):
    slug, title, order = "resonances", "Resonances", 20
    group = "Scattering"

    x = Along({"theta": "Angle θ", "b": "Field b", "pz": "Momentum pz"}, picks=True)
    omega = controls.energy(0.1)
    theta = controls.angle(60)
    mode = controls.mode()
    line = line_chosen()
    lines = lines_shown(4)

    tabs: ClassVar = {
        "lines": Tab(
            "Lines",
            landscape,
            beside=(close_up, areas),
            below=(catalogue,),
            summary="Each line lies where the photon can lift the electron to level n. Its shape depends "
            "on the regulator.",
            formula=r"\omega_n = \frac{2nb}{1 + \sqrt{1 + 2nb\sin^2\theta}}, \qquad D = s - E_0^2 + iw, "
            r"\qquad "
            r"w = E_0\Gamma\,\frac{s - 1}{2nb},\;\; E_0\Gamma,\;\; \Gamma,\;\; 0",
            graphs=feynman.resonance,
            explanation="ωₙ is for an electron at rest on the lowest level. The four values of w are the "
            "running width, the energy shift, the mass shift and none. The area is that above the "
            "continuum, with the far wings continued as 1/(ω − ωₙ)².",
            symbols={r"\Gamma": "decay rate of the level at rest", "i": "√−1"},
            first=("b", "theta", "mode", "line"),
            photons=(Ray("theta", "mode"),),
            controls={
                "Field": ("b",),
                "Photon": ("theta", "mode"),
                "Plot": ("x", "line", "lines"),
                "Lepton": controls.LEPTON,
                "Method": controls.METHOD,
            },
        )
    }
