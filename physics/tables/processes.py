"""The tables on offer, with the axes, states and options that their functions' signatures give them."""

import dataclasses
import inspect
import re
from typing import Any

from physics import Cold
from physics._catalogue import TABLES, public_function
from physics._processes.entries import TableKind
from physics.tables.axes import FIELDS, Quantity

# The axes that an argument needs, and those that it may have.
_AXES = {
    "lepton": ((), ("pz", "n", "spin")),
    "lepton_1": (("pz_1",), ("n_1", "spin_1")),
    "lepton_2": (("pz_2",), ("n_2", "spin_2")),
    "electron": (("pz_electron",), ("n_electron", "spin_electron")),
    "positron": (("pz_positron",), ("n_positron", "spin_positron")),
    "photon": (("omega", "theta"), ()),
    "photon_1": (("omega_1", "theta_1"), ()),
    "photon_2": (("omega_2", "theta_2"), ("delta_phi",)),
    "phi_final": ((), ("delta_phi",)),
    "thermal": (("kT",), ("drift",)),
    "cold": (("density_cm3",), ()),
    "light": (("kT",), ("theta_min", "theta_max")),
}
_OPTIONS = (
    "regulator",
    "widths",
    "n_virtual_max",
    "rtol",
    "profile",
    "direction",
    "selection",
    "low_frequency",
    "vacuum",
    "beyond",
)
_VARIABLES = {"from_star": "Q", "resonance_energy": "energy", "resonance_density": "density"}


class Process:
    """A kind of table. Its dimensions are the axes given, `modes`, and what is asked of `resolvable`."""

    def __init__(self, kind: TableKind) -> None:
        self.kind, self.summary = kind, kind.summary
        function = public_function(kind.function)
        name = _VARIABLES.get(function.__name__, re.sub("^(one|two)_photon_", "", function.__name__))
        fields = getattr(inspect.signature(function).return_annotation, "_fields", ())
        meanings = FIELDS | {each: (each, Quantity(text, kind.units)) for each, text in kind.fields.items()}
        self.results = dict(meanings[each] for each in fields) or {name: Quantity(kind.summary, kind.units)}
        """The variables that the function gives: several, if its result is a named tuple."""
        self.variable = next(iter(self.results))
        self.required: tuple[str, ...] = ()
        self.optional: tuple[str, ...] = ()
        self.modes: tuple[str, ...] = ()
        self.resolvable: tuple[str, ...] = ()
        self.options: dict[str, Any] = {}
        self.defaults: dict[str, float] = {}  # of the optional axes that are plain numbers
        parameters = inspect.signature(function).parameters
        for name, parameter in parameters.items():
            if name not in kind.fixed:
                self._add(name, parameter.default)
        if kind.elliptical:
            self._add("ellipticity", 0.0)
        if "cold" in parameters:
            for field in dataclasses.fields(Cold)[1:]:
                self._add(field.name, field.default)
        if "thermal" in parameters and not kind.power_law:
            self.options["levels"] = "thermal" if kind.needs_level else "lowest"
        self.has_one_lepton = bool({"lepton", "lepton_1", "thermal"} & set(parameters))
        self.is_costly = "rtol" in self.options
        self.sampled_axis = "pz" if self.variable == "momentum_cdf" else None
        """The axis of a cumulative distribution. If it is left out, the table chooses it."""
        self.energy_axis = next(filter(re.compile("omega").match, self.required), "omega")

    def _add(self, name: str, default: Any) -> None:
        if name in _OPTIONS:
            self.options[name] = None if default is inspect.Parameter.empty else default
        elif name == "lepton" and self.kind.needs_level:
            self.required += ("n",)
            self.optional += ("pz", "spin")
        elif name == "thermal" and self.kind.power_law:
            self.required += ("power_index", "pz_min", "pz_max")
        elif name in _AXES:
            required, optional = _AXES[name]
            self.required += required
            self.optional = optional + self.optional if default is None else self.optional + optional
            self.modes += (name.replace("photon", "mode"),) * name.startswith("photon")
        elif name in ("mode", "mode_1", "mode_2"):
            self.modes += (name,)
        elif default is inspect.Parameter.empty:
            self.required += (name,)
        elif name == "n_final" and not self.kind.channels:  # then it picks one level
            self.options[name] = None
        elif name.startswith(("n_", "spin_", "mode_")):
            self.resolvable += (name,)
        elif default is None:
            self.optional = (name, *self.optional)
        else:
            self.optional += (name,)
            self.defaults[name] = float(default)


PROCESSES = {name: Process(kind) for name, kind in sorted(TABLES.items(), key=lambda each: each[1].function)}
