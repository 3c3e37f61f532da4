"""How each claim is drawn, and which page shows its physics in full."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Literal

from dashboard.model import Lead, styles
from dashboard.model.styles import Style
from dashboard.views.shared.comparisons import CHANNEL_STYLES

STYLES: dict[str, Style] = {
    **CHANNEL_STYLES,
    "mass shift": Style("indigo"),
    "energy shift": Style("sky", "dashed", 2.6),
    "all levels, O": styles.MODE["O"],
    "real electrons on level 0, O": styles.MODE["O"].but(dash="dashed"),
    "all levels, X": styles.MODE["X"],
    "Compton scattering": styles.PROCESS["scattering"],
    "two-photon creation": styles.PROCESS["pair creation"],
    "one-photon annihilation": styles.nth(2),
    "into this level": styles.nth(0),
    "O + O": styles.MODE["O"],
    "O + X": Style("indigo"),
    "X + X": styles.MODE["X"],
    "along B": styles.TOTAL.but(dash="dashed"),
}


@dataclass(frozen=True, kw_only=True)
class Look:
    """`ours` and `theirs` label the two curves of a channel, whose name goes in their braces. Without braces
    `theirs` is drawn for the first channel only, and if it is empty not at all. `below` is the lower panel.
    `lead` gets the claim's settings as the page has them."""

    title: str
    lead: Callable[[SimpleNamespace], Lead]
    ours: str = "Ours, {}"
    theirs: str = "The paper, {}"
    log_x: bool = False
    log_y: bool = True
    decades: float = 10
    mark: Literal["line", "points", "line+points", "bars"] = "line"
    below: Literal["", "residual", "error", "ratio"] = ""
    if_zero: str = ""
    symbols: Mapping[str, str] = field(default_factory=dict)


def _compton(at: SimpleNamespace, **more: Any) -> Lead:
    shared = {name: value for name, value in vars(at).items() if name in ("b", "omega", "theta", "n")}
    return Lead("compton", {"tab": "spectrum"} | shared | more)


_TRANSVERSE = {r"k_\perp": "ω sinθ", r"k'_\perp": "ω′ sinθ′"}

LOOKS = {
    "widths": Look(
        title="Width of the level",
        lead=lambda at: Lead("decay-rates", {"tab": "rates", "n": at.n}),
        ours="Synchrotron, {}",
        theirs="Self-energy, {}",
        log_x=True,
        decades=14,
        below="residual",
    ),
    "loops": Look(
        title="The size of one loop",
        lead=lambda at: Lead("decay-rates", {"tab": "rates", "x": "n", "b": at.b, "n": 48}),
        ours="One loop, E₀Γ",
        theirs="The paper's parameter",
        log_x=True,
        symbols={r"\alpha": "fine-structure constant; with a tilde, the expansion parameter"},
    ),
    "boosts": Look(
        title="Seen from moving frames",
        lead=_compton,
        ours="{}",
        theirs="{}, at rest",
        symbols={r"\eta": "rapidity of the boost"},
    ),
    "moving-level": Look(
        title="Decay rate of level n = 1",
        lead=lambda at: Lead("decay-rates", {"tab": "rates", "x": "pz", "b": at.b}),
        ours="Integral of the light, {}",
        theirs="Herold et al. × E₀/E, {}",
    ),
    "one-photon-creation": Look(
        title="Pairs from one photon",
        lead=lambda at: Lead("pair-creation", {"tab": "one-photon", "x": "b", "b": 100, "omega": at.omega}),
        ours="{} mode",
        theirs="Proportional to b",
        log_x=True,
        if_zero="these fields close it.",
    ),
    "lowest-pair": Look(
        title="Pairs on level 0",
        lead=lambda at: Lead("pair-creation", {"tab": "one-photon", "split": "level", "b": at.b}),
        ours="Ours",
        theirs="The known rate",
        decades=30,
    ),
    "one-photon-annihilation": Look(
        title="Into one photon",
        lead=lambda at: Lead("annihilation", {"x": "b", "b": 100, "pz": at.pz}),
        ours="Ours",
        theirs="Proportional to 1/b",
        log_x=True,
    ),
    "lowest-annihilation": Look(
        title="From level 0",
        lead=lambda at: Lead("annihilation", {"x": "pz", "b": at.b}),
        ours="Ours",
        theirs="The known result",
        log_x=True,
    ),
    "absorption": Look(
        title="The lines' energies",
        lead=lambda at: Lead("absorption", vars(at)),
        ours="Our lines",
        theirs="The paper's formula",
        log_y=False,
        mark="points",
    ),
    "mass-shift": Look(
        title="The first line",
        lead=lambda at: Lead("resonances", {"b": at.b, "theta": 0, "regulator": "mass"}),
        ours="{}",
        theirs="Absorption line",
        log_y=False,
        symbols={"m": "electron mass", "i": "√−1", r"\Gamma": "decay rate of the level at rest"},
    ),
    "crossing": Look(
        title="The u diagram alone",
        lead=lambda at: _compton(at, tab="amplitude", parts="diagram"),
        ours="Our u diagram, {}",
        theirs="The paper's s, crossed, {}",
        log_x=True,
        symbols={
            "M_s": "s diagram",
            "M_u": "u diagram",
            "k": "momentum of the incoming photon",
            "k'": "momentum of the outgoing one",
            r"\varepsilon": "polarisation of the incoming photon",
            r"\varepsilon'": "polarisation of the outgoing one",
        },
    ),
    "lowest-level": Look(
        title="Three levels of accuracy",
        lead=lambda at: _compton(at, tab="amplitude", parts="level", n_virtual_max=0, mode="O"),
        ours="{}",
        theirs="All electrons on level 0, O",
        log_x=True,
        below="ratio",
    ),
    "virtual-sum": Look(
        title="The sum, cut short",
        lead=lambda at: _compton(at, tab="amplitude", parts="level"),
        ours="Cut at level N",
        theirs="The whole sum",
        log_y=False,
        mark="line+points",
        below="error",
        symbols={"N": "highest virtual level", "n": "virtual level", "M_n": "its term", **_TRANSVERSE},
    ),
    "highest-level": Look(
        title="By final level",
        lead=lambda at: _compton(at, split="level"),
        ours="Ours",
        theirs="",
        log_y=False,
        mark="bars",
    ),
    "mushtukov": Look(
        title="The limit without recoil",
        lead=lambda at: _compton(at, omega=at.omega_over_b * max(at.b, 1e-4), split="channel"),
        theirs="Without recoil, {}",
        log_y=False,
    ),
    "two-photon-creation": Look(
        title="Pairs from two photons",
        lead=lambda at: Lead(
            "pair-creation",
            {
                "tab": "two-photon",
                "pair_x": "b",
                "b": 100,
                "omega_1": at.omega,
                "theta_1": at.theta,
                "theta_2": 180 - at.theta,
            },
        ),
        ours="{}",
        theirs="Proportional to b",
        log_x=True,
        decades=14,
    ),
    "two-photon-annihilation": Look(
        title="Into two photons",
        lead=lambda at: Lead("annihilation", {"x": "b", "b": 100, **vars(at)}),
        ours="Ours",
        theirs="Proportional to 1/b",
        log_x=True,
    ),
    "lowest-level-formula": Look(
        title="All electrons on level 0",
        lead=lambda at: _compton(at, split="accuracy", mode="O"),
        ours="Ours",
        theirs="The paper",
        symbols={"F_+": "s diagram", "F_-": "u diagram", "J_0": "Bessel function", **_TRANSVERSE},
    ),
    "proper-time": Look(
        title="O → O on level 0",
        lead=lambda at: _compton(at, split="channel", mode="O", regulator="none"),
        ours="Our sum over levels",
        theirs="The paper's proper time",
        log_y=False,
        symbols={
            "s": "proper time",
            "i": "√−1",
            "A": "E² − pz² − 1 of the virtual electron",
            "z": "ω sinθ ω′ sinθ′ exp(±iΔφ)/2b",
            "F": "terms that keep the spin",
            "G": "terms that flip it in between",
        },
    ),
    "amplitudes": Look(
        title="The four channels",
        lead=lambda at: _compton(at, split="channel", regulator="none"),
        log_y=False,
        if_zero="the photon cannot lift the electron so high.",
        symbols={
            "n": "virtual level",
            "M_n": "its term",
            "A_n": "first eight terms",
            "B_n": "the other eight",
        },
    ),
}
