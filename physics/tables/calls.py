"""A call of the library, at points of a table that share their levels and spins."""

import inspect
from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics import MODES, SPINS, Blackbody, Channels, Cold, Electron, NonThermal, Photon, Positron, Thermal
from physics._catalogue import public_function
from physics._processes.beyond import is_allowed
from physics._processes.entries import TableKind
from physics.tables.axes import Array, is_level


def goes_beyond(options: dict[str, Any]) -> bool:
    return is_allowed(options.get("beyond", "refuse"))


class Call(NamedTuple):
    """Values by axis (angles in radians), the library's keyword options, and the channels wanted.

    `level_count` is the length of an axis of outgoing levels.
    """

    at: dict[str, Any]
    options: dict[str, Any]
    channels: tuple[str, ...] = ()
    lepton_type: str = "electron"
    level_count: int = 1

    def make(self, function: Callable[..., Any], **states: Any) -> Any:
        """Calls a function with the arguments that it names."""
        known = self.at | self.options | states
        known |= {"phi_final": known.get("delta_phi"), "by_level": any(map(is_level, self.channels))}
        known["n_max"] = self.level_count - 1  # the level that holds all higher ones
        arguments: dict[str, Any] = {}
        for name in inspect.signature(function).parameters:
            if name.startswith("lepton") or name in ("electron", "positron"):
                arguments[name] = self._lepton(name)
            elif name.startswith("photon"):
                omega, theta, mode = (
                    known.get(name.replace("photon", x)) for x in ("omega", "theta", "mode")
                )
                phi = known.get("delta_phi", 0) * (name == "photon_2")
                arguments[name] = Photon(omega, theta, mode, phi, known.get("ellipticity", 0.0))
            elif name == "thermal":
                arguments[name] = self._plasma(known)
            elif name == "cold":
                arguments[name] = Cold(
                    **{key: known[key] for key in inspect.signature(Cold).parameters if key in known}
                )
            elif name == "light":
                arguments[name] = Blackbody(
                    known["kT"], known.get("theta_min", 0), known.get("theta_max", np.pi)
                )
            elif name in known:
                arguments[name] = known[name]
        return function(**arguments)

    def _plasma(self, known: dict[str, Any]) -> Thermal | NonThermal:
        charge = 1 if self.lepton_type == "positron" else -1
        if "power_index" in known:
            return NonThermal(known["power_index"], known["pz_min"], known["pz_max"], charge)
        return Thermal(known["kT"], known.get("drift", 0.0), known["levels"], charge)

    def _lepton(self, name: str) -> Any:
        suffix, kind = (name[6:], self.lepton_type) if name.startswith("lepton") else (f"_{name}", name)
        state = self.at.get(f"n{suffix}", 0), self.at.get(f"spin{suffix}"), self.at.get(f"pz{suffix}", 0.0)
        return (Positron if kind == "positron" else Electron)(*state)


def arranged(result: Channels, wanted: tuple[str, ...], level_count: int) -> Array:
    """The wanted channels in order, the others summed, and every axis of levels at its full length."""
    kept = [name for name in result.axes if name in wanted]
    summed = result.values.sum(axis=tuple(1 + i for i, name in enumerate(result.axes) if name not in wanted))
    values = summed.transpose(0, *(1 + kept.index(name) for name in wanted))
    missing = [
        level_count - size if is_level(name) else 0
        for name, size in zip(wanted, values.shape[1:], strict=True)
    ]
    return np.pad(values, [(0, 0), *((0, count) for count in missing)]) if any(missing) else values


def all_channels(kind: TableKind, call: Call) -> Channels:
    """From one pass, or else by one call for each of the wanted modes and spins.

    The fields of a named tuple follow one another, along the axis of the points.
    """
    if kind.by_mode and goes_beyond(call.options) and call.channels == ("mode",):
        return call.make(kind.by_mode)
    if kind.channels:
        return call.make(public_function(kind.channels))
    states = product(*(MODES if name.startswith("mode") else SPINS for name in call.channels))
    values = [
        call.make(public_function(kind.function), **kind.fixed, **dict(zip(call.channels, each, strict=True)))
        for each in states
    ]
    return Channels(np.stack(values, axis=-1).reshape(-1, *(2 for _ in call.channels)), call.channels)
