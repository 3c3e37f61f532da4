"""Which process a photon meets first: scattering, splitting or pair creation."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Lead,
    LinePlot,
    Number,
    Page,
    Ray,
    Region,
    RegionMap,
    Series,
    Tab,
    Values,
    X,
    Y,
    evaluate,
    lib,
    styles,
)
from dashboard.model.presets import presets
from dashboard.model.quantities import ENERGY, FIELD, NUMBER, Quantity, Unit
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.landmarks import cyclotron_lines, is_along_field, line_energy
from dashboard.views.shared.marker import holding_marker
from dashboard.views.shared.paths import PATH, SLOWEST, path_of
from dashboard.views.shared.thresholds import energy_for, mass_between, pair_thresholds, transverse_momentum
from physics import collect_notes, grids, units
from physics.estimates import ESCAPES, PAIR_LEVELS, PROCESSES

_KM = Unit("km", r"\mathrm{km}")
DISTANCE = Quantity("length to escape", "L", "L", "distance", _KM, _KM)
WINNER = NUMBER.called("number of the winning region", "region", r"\mathrm{region}")

_FIELDS, _ENERGIES, _BOUNDS = (1e-4, 300), (1e-3, 1e4), (1e-6, 1e6)
_PROBED_FIELDS, _PROBES = (1e-3, 0.01, 0.1, 1.0, 10.0, 100.0), 22
_CM_PER_KM = 1e5
_LINES = 4  # that are marked: past them the curve is an estimate
_THRESHOLDS = 30  # that are marked: further ones lie within a few pixels
_LINES_FOLLOWED = 7  # by the rows of the map: further ones blend, unless the plasma is cold
_UNKNOWN = -1  # the library's winner where it has none

np = lib.np


def _at_rest(p: Values) -> Values:
    return p.but(n=0, pz=0, particle="electron")


def _contest(p: Values, **options: bool) -> Expr:
    photon, length = controls.photon(p, p.mode), p.length * _CM_PER_KM
    return lib.estimates.contest(
        p.b, p.kT, p.density, photon, selection=p.selection, length_cm=length, **options
    )


def _leads(p: Values, **clicked: str) -> list[Lead]:
    """For each process, the page and the values with which it shows the same mean free path."""
    photon = {"theta": p.theta, "mode": p.mode}
    splitting = {"theta": p.theta, "parent": p.mode, "selection": p.selection}
    return [
        Lead("opacity", {"tab": "scattering", **photon, "kT": p.kT, "density": p.density}, **clicked),
        Lead("vacuum", {"tab": "splitting", **splitting, "shown": "path"}, **clicked),
        Lead(
            "pair-creation",
            {"tab": "one-photon", **photon, "shown": "path", "levels": PAIR_LEVELS},
            **clicked,
        ),
    ]


def _fastest(contest: Expr) -> Expr:
    """The number of the process with the greatest rate, of those that have a value."""
    rates = contest.scattering, contest.splitting, contest.pair_creation
    return np.argmax(np.nan_to_num([rate.value for rate in rates]), axis=0)


@dataclass(frozen=True, eq=False)
class _ToFastest(Lead):
    """A photon that escapes leads to the process that comes nearest to stopping it."""

    _: KW_ONLY
    fastest: Expr
    leads: Sequence[Lead]

    def at(self, x: float, y: float) -> Lead:
        with collect_notes():
            return self.leads[evaluate(self.fastest, x, y)].at(x, y)


def _starting_at(lead: Lead, **photon: float) -> Lead:
    """For the arrow in the legend, which has no clicked place."""
    return replace(lead, values={**lead.values, **{name: float(value) for name, value in photon.items()}})


def _amid(is_inside: Any) -> int | None:
    """The middle one of the points that are inside."""
    inside = is_inside.nonzero()[0]
    return int(inside[inside.size // 2]) if inside.size else None


def _probes(p: Values, b: float) -> list[float]:
    """Energies among which each process is likely to win once, to the three digits that a click gives."""
    line = evaluate(line_energy(_at_rest(p.but(b=b)), 1))
    return sorted(float(f"{omega:.3g}") for omega in (*grids.plain(*_ENERGIES, _PROBES, log=True), line))


def _region_leads(p: Values) -> list[Lead]:
    """By the library's number of the winner. Each starts at a photon of its region, if the map has one."""
    q, leads = p.but(b=X, omega=Y), _leads(p, x="b", y="omega")
    b, omega = zip(*((b, omega) for b in _PROBED_FIELDS for omega in _probes(p, b)), strict=True)
    found, fastest = evaluate(_contest(q, only_winner=True).winner, b, omega), _fastest(_contest(q))
    places = [_amid(found == winner) for winner in range(ESCAPES + 1)]
    free = places[ESCAPES] or 0
    nearest = leads[evaluate(fastest, b[free], omega[free])]
    leads.append(_ToFastest(nearest.page, nearest.values, fastest=fastest, leads=tuple(leads)))
    return [
        lead if at is None else _starting_at(lead, b=b[at], omega=omega[at])
        for lead, at in zip(leads, places, strict=True)
    ]


def winners(p: Values) -> RegionMap:
    q, leads = p.but(b=X, omega=Y), _region_leads(p)
    contest = _contest(q, only_winner=True)

    def inside(winner: int) -> Expr:
        return np.where(np.equal(contest.winner, winner), contest.margin, -contest.margin)

    def won(process: str, alpha: float) -> Region:
        style, number = styles.PROCESS[process].but(alpha=alpha), PROCESSES.index(process)
        return Region(process.capitalize(), inside(number), style, leads[number])

    unknown = Region("Not known", inside(_UNKNOWN), styles.Style("grey", alpha=0.15))
    free = Region("Escapes freely", inside(ESCAPES), styles.Style("amber", alpha=0.1), leads[ESCAPES])
    regions = [won("scattering", 0.3), won("splitting", 0.5), unknown, won("pair creation", 0.5), free]
    x, notes = holding_marker(p, Axis(FIELD, _FIELDS, log=True, bounds=(1e-4, 1e3), picks="b"))
    return RegionMap(
        f"Which process takes an {p.mode} photon within {p.show(DISTANCE, p.length, 3)}?",
        x,
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(WINNER),
        np.select([region.inside > 0 for region in regions[:0:-1]], [4, 3, 2, 1], 0),
        regions=regions,
        follow=Series("Cyclotron line", line_energy(_at_rest(q), 1), styles.Style("blue", "dashed", 1.2)),
        harmonics=[line_energy(_at_rest(q), n) for n in range(2, _LINES_FOLLOWED + 1)],
        marks=[
            Landmark(preset.b, preset.name, name=f"{preset.name}. {preset.source}") for preset in presets()
        ],
        notes=notes,
        cells=(54, 181),
    )


def _curve_leads(p: Values) -> list[Lead]:
    """Each starts where its process is the fastest in this field, or else where it comes nearest to that."""
    omega = _probes(p, p.b)
    contest = evaluate(_contest(p.along("omega"), only_winner=True), omega)
    rates = evaluate(np.array([np.fmax(rate.value, rate.low) for rate in contest[: len(PROCESSES)]]))
    shares, leads = rates / (rates.max(axis=0) + SLOWEST), _leads(p, x="omega")
    for number, share in enumerate(shares):
        wins = contest.winner == number
        leads[number] = _starting_at(
            leads[number], omega=omega[_amid(wins if wins.any() else share == share.max()) or 0]
        )
    return leads


def paths(p: Values) -> LinePlot:
    q, leads = p.along("omega"), _curve_leads(p)
    contest, k = _contest(q), transverse_momentum(q)
    rates = contest.scattering, contest.splitting, contest.pair_creation
    can_split = not (is_along_field(p) or (p.mode, p.selection) == ("O", "dispersion"))
    unknown = "it is not known here."
    if_zero = unknown, unknown if can_split else "this photon cannot split.", "this photon makes no pairs."
    series = [
        Series(
            process.capitalize(),
            path_of(rate.value),
            styles.PROCESS[process].but(width=2.2),
            valid=rate.is_exact,
            if_zero=reason,
            lead=lead,
        )
        for process, rate, reason, lead in zip(PROCESSES, rates, if_zero, leads, strict=True)
    ]
    length = p.length * _CM_PER_KM / units.LENGTH_CM
    way_out = Series(p.show(DISTANCE, p.length, 3), length, styles.REFERENCE.but(width=1.0), fitted=False)

    def landmarks(*span: float) -> list[Landmark]:
        lines = cyclotron_lines(_at_rest(q), _LINES, (span[0], span[1]))
        marks = [replace(line, label="cyclotron line" * (line.label == "n = 1")) for line in lines]
        averaged_from = energy_for(p, mass_between(p.b, PAIR_LEVELS))
        thresholds = pair_thresholds(
            p.b, k, (span[0], max(min(span[1], averaged_from), span[0])), _THRESHOLDS
        )
        return marks + [Landmark(mark.x, mark.label, mark.kind) for mark in thresholds]

    return LinePlot(
        f"Mean free path at {FIELD.equation(p.b, p.units, 3)}",
        Axis(ENERGY, _ENERGIES, log=True, bounds=_BOUNDS),
        Axis(PATH, (1e-10 / units.LENGTH_CM, 1e18 / units.LENGTH_CM), log=True),
        [*series, way_out],
        landmarks=landmarks,
        # Scattering can win by its bounds alone, and then has no curve to shade.
        contest=np.isin(contest.winner, [1, 2])
        | (np.equal(contest.winner, 0) & np.isfinite(contest.scattering.value)),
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
    length = Number(
        10.0,
        DISTANCE,
        (1e-10, 1e20),
        log=True,
        span=(1e-5, 1e8),
        doc="A photon escapes if every mean free path is longer. A star's field falls off over about 10 km.",
    )

    tabs: ClassVar = {
        "overview": Tab(
            "Overview",
            winners,
            beside=(paths,),
            summary="The process with the shortest mean free path takes the photon, unless it escapes first. "
            "Click one for its page.",
            formula=r"\frac{1}{\ell} = n_e\,\langle\sigma\rangle \qquad\text{or}\qquad \frac{\Gamma}{c}",
            symbols={r"\ell": "mean free path", "n_e": "density of electrons", "c": "speed of light"},
            graphs=feynman.contest,
            explanation="Scattering needs electrons, and is strongest on the cyclotron line. Splitting and "
            "pair creation need only the field. Solid curves are good to 1%. Past "
            f"{_LINES} lines, scattering is estimated as Klein–Nishina’s plus the absorption lines: "
            "to 25% up to b = 0.3, and to a factor of 1.7 beyond. The points can step over those lines, "
            "if they are narrow. Above the pair threshold, splitting is "
            "estimated to 25% in a weak field, and not computed in a strong one. A missing curve is "
            "replaced by its bounds, and a winner is named only if those settle it. Past level "
            f"{PAIR_LEVELS} the threshold sawtooth of pair creation is averaged.",
            controls={
                "Field": ("b", "length"),
                "Photon": ("theta", "mode", "selection"),
                "Plasma": ("density", "kT"),
            },
            first=("b", "theta", "mode", "length"),
            photons=(Ray("theta", "mode"),),
        )
    }
