"""Parameters that several pages have. Each page needs its own instance, so these are functions."""

from typing import Any

from dashboard.model import Choice, Expr, Number, Page, Series, Values, evaluate, lib, radians, styles
from dashboard.model.quantities import ANGLE, DENSITY, ENERGY, LEVEL, MOMENTUM, TEMPERATURE

SPIN_NAMES = {-1: "−1", 1: "+1"}
REGULATOR_NAMES = {
    "running": "Running width",
    "energy": "Energy shift",
    "mass": "Mass shift",
    "none": "No width",
}
LEPTON, METHOD = ("particle", "n", "spin", "pz"), ("regulator", "widths", "rtol")
_LIBRARY_DEFAULTS = {"regulator": "running", "widths": "synchrotron"}


def energy(default: float, doc: str = "The energy of the incoming photon.") -> Number:
    return Number(default, ENERGY, (1e-15, 1e12), log=True, span=(1e-14, 100), doc=doc)


def angle(default: float, doc: str = "0° is along the field, 90° across it.") -> Number:
    return Number(default, ANGLE, (0, 180), doc=doc)


def temperature(default: float, doc: str, hottest: float = 1) -> Number:
    return Number(default, TEMPERATURE, (1e-6, hottest), log=True, doc=doc)


def level(
    default: int,
    lowest: int = 0,
    highest: int = 30,
    doc: str = "The lepton's level; 0 is the ground state.",
    span: tuple[int, int] | None = None,
) -> Number:
    return Number(default, LEVEL, (lowest, highest), whole=True, span=span, doc=doc)


def momentum(default: float = 0.0, doc: str = "The lepton's motion along the field.") -> Number:
    return Number(default, MOMENTUM, (-1e6, 1e6), asinh=True, doc=doc)


def mode(
    label: str = "Polarisation", doc: str = "O: electric field in the k–B plane. X: across it."
) -> Choice:
    return Choice(label, {None: "Unpolarised", "O": "O (ordinary)", "X": "X (extraordinary)"}, doc=doc)


def spin(label: str = "Spin", doc: str = "+1 is along the field, −1 against it.") -> Choice:
    return Choice(label, {None: "Average", **SPIN_NAMES}, doc=doc)


def particle() -> Choice:
    options = {"electron": "Electron", "positron": "Positron"}
    return Choice("Particle", options, doc="A positron mirrors an electron of opposite spin.")


def drawn(default: str = "line") -> Choice:
    options = {"line": "Line plot", "polar": "Polar plot"}
    return Choice("Pattern as", options, default=default, doc="How the angular pattern is drawn.")


def regulator() -> Choice:
    return Choice("Regulator", REGULATOR_NAMES, doc="How a level's decay enters the propagator.")


def widths() -> Choice:
    options = {"synchrotron": "Synchrotron rate", "self-energy": "Self-energy"}
    return Choice("Widths from", options, doc="Two routes to the same decay rate.")


def tolerance(default: float = 1e-4) -> Choice:
    options = {1e-3: "10⁻³", 1e-4: "10⁻⁴", 1e-6: "10⁻⁶"}
    return Choice("Tolerance", options, default=default, doc="The relative error allowed; looser is quicker.")


def accuracy(p: Values, **changes: Any) -> dict[str, Any]:
    """The options of a process with a virtual lepton, less those that are the library's defaults."""
    options = {"regulator": p.regulator, "widths": p.widths, "rtol": p.rtol} | changes
    return {name: value for name, value in options.items() if value != _LIBRARY_DEFAULTS.get(name)}


class MethodPage(Page):
    """A page about a process with a virtual lepton."""

    regulator = regulator()
    widths = widths()
    rtol = tolerance()


class LeptonPage(Page):
    """A page about one incoming lepton."""

    particle = particle()
    n = level(0)
    spin = spin()
    pz = momentum()

    def disabled(self) -> dict[str, str]:
        reasons = super().disabled()
        if self.n == 0 and "n" not in reasons:
            reasons["spin"] = f"On n = 0 the spin is always {'−1' if self.particle == 'electron' else '+1'}."
        return reasons


def lepton(p: Values, spin: int | None = None) -> Expr:
    """The lepton of a `LeptonPage`, written with only the arguments that matter. `spin` overrules the
    page's."""
    fields = {"n": p.n, "pz": p.pz}
    if isinstance(p.n, Expr) or p.n > 0:
        fields["spin"] = spin or p.spin
    kind = lib.Electron if p.particle == "electron" else lib.Positron
    return kind(**{name: value for name, value in fields.items() if isinstance(value, Expr) or value})


def photon(p: Values, mode: str | None = None, **fields: Expr) -> Expr:
    return lib.Photon(p.omega, radians(p.theta), *([mode] if mode else []), **fields)


def rapidity(p: Values) -> float:
    """Of the page's lepton along B."""
    return evaluate(lib.kinematics.system(p.b, lepton(p)).rapidity)


def main_curve(mode: str | None, y: Any, label: str = "", **drawn: Any) -> Series:
    """What the controls name, under the `label` of a sum or else as that polarisation."""
    style = styles.MODE[mode] if mode and not label else styles.TOTAL.but(width=1.1)
    return Series(label or (f"{mode} mode" if mode else "Unpolarised"), y, style, is_main=True, **drawn)


def one_mode(doc: str) -> Choice:
    """For a photon whose two modes meet different fates, so that their mean says little."""
    return Choice("Polarisation", {"X": "X (extraordinary)", "O": "O (ordinary)"}, doc=doc)


def selection(default: str = "dispersion") -> Choice:
    options = {"dispersion": "X → OO only", "cp": "All that CP allows"}
    doc = "The vacuum's dispersion leaves only X → OO open; some authors keep all three channels."
    return Choice("Splitting channels", options, default=default, doc=doc)


def density(default: float, doc: str) -> Number:
    return Number(default, DENSITY, (1, 1e32), log=True, span=(1e10, 1e28), doc=doc)
