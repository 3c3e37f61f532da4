"""Which process a photon meets first: scattering, splitting or pair creation."""

import math
from typing import ClassVar

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Lead,
    LinePlot,
    Page,
    Ray,
    Region,
    RegionMap,
    Series,
    Tab,
    Values,
    X,
    Y,
    lib,
    styles,
)
from dashboard.model.presets import presets
from dashboard.model.quantities import ENERGY, FIELD, LENGTH, NUMBER
from dashboard.views.shared import controls
from dashboard.views.shared.landmarks import cyclotron_lines, is_along_field, line_energy
from dashboard.views.shared.thresholds import pair_thresholds, transverse_momentum
from physics import units
from physics.estimates import PAIR_LEVELS, PROCESSES

PATH = LENGTH.in_unit(LENGTH.astro)  # as the density is always per cm³
WINNER = NUMBER.called("number of the winning region", "region", r"\mathrm{region}")

_ENERGIES, _BOUNDS = (1e-3, 1e4), (1e-6, 1e6)
_LINES = 4  # that are marked: past them the curve is an estimate
_SLOWEST = 1e-150  # a rate whose path still fits a double, in any unit
_UNKNOWN = -1  # the library's winner where it has none

np = lib.np


def _at_rest(p: Values) -> Values:
    return p.but(n=0, pz=0, particle="electron")


def _contest(p: Values, **options: bool) -> Expr:
    photon = controls.photon(p, p.mode)
    return lib.estimates.contest(p.b, p.kT, p.density, photon, selection=p.selection, **options)


def _leads(p: Values, **clicked: str) -> dict[str, Lead]:
    photon = {"theta": p.theta, "mode": p.mode}
    return {
        "scattering": Lead(
            "opacity", {"tab": "scattering", **photon, "kT": p.kT, "density": p.density}, **clicked
        ),
        "splitting": Lead(
            "vacuum", {"tab": "splitting", "theta": p.theta, "selection": p.selection}, **clicked
        ),
        "pair creation": Lead("pair-creation", {"tab": "one-photon", **photon, "shown": "path"}, **clicked),
    }


def winners(p: Values) -> RegionMap:
    q, leads = p.but(b=X, omega=Y), _leads(p, x="b", y="omega")
    contest = _contest(q, only_winner=True)

    def inside(winner: int) -> Expr:
        return np.where(np.equal(contest.winner, winner), contest.margin, -contest.margin)

    def won(process: str, alpha: float) -> Region:
        style = styles.PROCESS[process].but(alpha=alpha)
        return Region(process.capitalize(), inside(PROCESSES.index(process)), style, leads[process])

    unknown = Region("Not known", inside(_UNKNOWN), styles.Style("grey", alpha=0.15))
    regions = [won("scattering", 0.3), won("splitting", 0.5), unknown, won("pair creation", 0.5)]
    return RegionMap(
        f"Which process wins for an {p.mode} photon?",
        Axis(FIELD, (1e-4, 300), log=True, bounds=(1e-4, 300), picks="b"),
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(WINNER),
        np.select([region.inside > 0 for region in regions[:0:-1]], [3, 2, 1], 0),
        regions=regions,
        follow=Series("Cyclotron line", line_energy(_at_rest(q), 1), styles.Style("blue", "dashed", 1.2)),
        marks=[
            Landmark(preset.b, preset.name, name=f"{preset.name}. {preset.source}") for preset in presets()
        ],
        cells=(54, 121),
    )


def paths(p: Values) -> LinePlot:
    q, leads = p.along("omega"), _leads(p, x="omega")
    contest, k = _contest(q), transverse_momentum(q)
    rates = contest.scattering, contest.splitting, contest.pair_creation
    can_split = not (is_along_field(p) or (p.mode, p.selection) == ("O", "dispersion"))
    unknown = "it is not known here."
    if_zero = unknown, unknown if can_split else "this photon cannot split.", "this photon makes no pairs."
    series = [
        Series(
            process.capitalize(),
            np.where(rate.value > _SLOWEST, 1 / rate.value, math.nan),
            styles.PROCESS[process].but(width=2.2),
            valid=rate.is_exact,
            if_zero=reason,
            lead=leads[process],
        )
        for process, rate, reason in zip(PROCESSES, rates, if_zero, strict=True)
    ]
    star = Series("10 km", 1e6 / units.LENGTH_CM, styles.REFERENCE.but(width=1.0), fitted=False)

    def landmarks(*span: float) -> list[Landmark]:
        lines = cyclotron_lines(_at_rest(q), _LINES, (span[0], span[1]))
        marks = [
            Landmark(line.x, "cyclotron line" * (line.label == "n = 1"), "line", line.width) for line in lines
        ]
        thresholds = pair_thresholds(p.b, k, (span[0], span[1]), PAIR_LEVELS)
        return marks + [Landmark(mark.x, mark.label, mark.kind) for mark in thresholds]

    return LinePlot(
        f"Mean free path at {FIELD.equation(p.b, p.units, 3)}",
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(PATH, (1e-10 / units.LENGTH_CM, 1e18 / units.LENGTH_CM), log=True),
        [*series, star],
        landmarks=landmarks,
        # Scattering can win by its bounds alone, and then has no curve to shade.
        contest=(contest.winner > 0) | (np.equal(contest.winner, 0) & np.isfinite(contest.scattering.value)),
        points=260,
        notes=["Faint stretches are estimates. Gaps are not known."],
    )


class Overview(Page):
    slug, title, order = "overview", "Overview", 15
    heads_menu = True
    opens_on = "SGR 1935+2154"

    theta = controls.angle(60)
    mode = controls.one_mode("O: electric field in the k–B plane. X: across it.")
    density = controls.density(1e17, "Of the electrons. Only scattering needs them.")
    kT = controls.temperature(0.02, "Of their motion along the field; it widens the lines.", hottest=0.2)
    selection = controls.selection()

    tabs: ClassVar = {
        "overview": Tab(
            "Overview",
            winners,
            beside=(paths,),
            summary="The process with the shortest mean free path takes the photon. Click one for its page.",
            formula=r"\frac{1}{\ell} = n_e\,\langle\sigma\rangle \qquad\text{or}\qquad \frac{\Gamma}{c}",
            symbols={r"\ell": "mean free path", "n_e": "density of electrons", "c": "speed of light"},
            explanation="Scattering needs electrons, and is strongest on the cyclotron line. Splitting and "
            "pair creation need only the field. Solid curves are good to 1%. Past "
            f"{_LINES} lines, scattering is estimated as Klein–Nishina’s plus the absorption lines: "
            "to 25% up to b = 0.3, and to a factor of 1.7 beyond. The points can step over those lines, "
            "if they are narrow. Above the pair threshold, splitting is "
            "estimated to 25% in a weak field, and not computed in a strong one. A missing curve is "
            "replaced by its bounds, and a winner is named only if those settle it. Past level "
            f"{PAIR_LEVELS} the teeth of pair creation are averaged.",
            controls={"Field": ("b",), "Photon": ("theta", "mode", "selection"), "Plasma": ("density", "kT")},
            first=("b", "theta", "mode", "density"),
            photons=(Ray("theta", "mode"),),
        )
    }
