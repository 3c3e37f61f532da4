"""Each process as a call of the library, at points that share their levels and spins."""

from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics import MODES, SPINS, Electron, Photon, Positron, absorption, annihilation, pair_creation
from physics import compton as scattering
from physics import self_energy as loop
from physics import synchrotron as emission
from physics.tables.axes import Array, is_level


class Call(NamedTuple):
    """Values by axis (angles in radians), the library's keyword options, and the channels wanted."""

    at: dict[str, Any]
    options: dict[str, Any]
    channels: tuple[str, ...] = ()
    lepton_type: str = "electron"

    @property
    def b(self) -> Any:
        return self.at["b"]

    def lepton(self, which: str = "") -> Any:
        """The incoming lepton; of a pair, the "electron" or the "positron"."""
        kind = Positron if (which or self.lepton_type) == "positron" else Electron
        n, spin, pz = (f"{name}_{which}".rstrip("_") for name in ("n", "spin", "pz"))
        return kind(self.at.get(n, 0), self.at.get(spin), self.at.get(pz, 0.0))

    def photon(self, suffix: str = "", mode: str | None = None) -> Photon:
        phi = self.at.get("delta_phi", 0.0) if suffix == "_2" else 0.0
        return Photon(self.at["omega" + suffix], self.at["theta" + suffix], mode, phi)

    def pair(self) -> tuple[Any, Any]:
        return self.lepton("electron"), self.lepton("positron")


class Result(NamedTuple):
    """Like the library's `Channels`: values for each point, and along each of the named axes."""

    values: Array
    axes: tuple[str, ...]


def arranged(result: Result, wanted: tuple[str, ...], level_count: int) -> Array:
    """The wanted channels in order, the others summed, and every axis of levels at its full length."""
    kept = [name for name in result.axes if name in wanted]
    summed = result.values.sum(axis=tuple(1 + i for i, name in enumerate(result.axes) if name not in wanted))
    values = summed.transpose(0, *(1 + kept.index(name) for name in wanted))
    missing = [
        level_count - size if is_level(name) else 0
        for name, size in zip(wanted, values.shape[1:], strict=True)
    ]
    return np.pad(values, [(0, 0), *((0, count) for count in missing)]) if any(missing) else values


def _one_by_one(call: Call, function: Callable[..., Any]) -> Result:
    """The wanted modes and spins by one call each, where all channels at once would be too many."""
    states = product(*(MODES if name.startswith("mode") else SPINS for name in call.channels))
    values = np.stack([function(**dict(zip(call.channels, state, strict=True))) for state in states], axis=-1)
    return Result(values.reshape(-1, *(2 for _ in call.channels)), call.channels)


def compton(call: Call) -> Any:
    return scattering.channels(call.b, call.lepton(), call.photon(), **call.options)


def compton_differential(call: Call) -> Any:
    direction = call.at["theta_final"], call.at.get("delta_phi")
    return scattering.differential_channels(call.b, call.lepton(), call.photon(), *direction, **call.options)


def synchrotron(call: Call) -> Any:
    return emission.channels(call.b, call.lepton())


def synchrotron_differential(call: Call) -> Any:
    return emission.differential_channels(call.b, call.lepton(), call.at["theta"])


def self_energy(call: Call) -> Result:
    off_shell = call.at.get("p_parallel_squared")
    return Result(np.asarray(loop.rate(call.b, call.lepton(), p_parallel_squared=off_shell)), ())


def absorption_profile(call: Call) -> Any:
    return absorption.channels(call.b, call.lepton(), call.photon())


def line_strength(call: Call) -> Result:
    line = call.b, call.lepton(), call.at["theta"], call.at["n_final"]
    return _one_by_one(call, lambda **state: absorption.line_strength(*line, **state))


def line_energy(call: Call) -> Any:
    return absorption.line_energy(call.b, call.lepton(), call.at["theta"], call.at["n_final"])


def one_photon_pairs(call: Call) -> Any:
    if "n_electron" in call.channels:
        return pair_creation.one_photon_channels(call.b, call.photon())
    return _one_by_one(
        call, lambda mode, **spins: pair_creation.one_photon_rate(call.b, call.photon("", mode), **spins)
    )


def two_photon_pairs(call: Call) -> Any:
    return pair_creation.two_photon_channels(call.b, call.photon("_1"), call.photon("_2"), **call.options)


def one_photon_annihilation(call: Call) -> Any:
    return annihilation.one_photon_channels(call.b, *call.pair())


def two_photon_annihilation(call: Call) -> Any:
    return annihilation.two_photon_channels(
        call.b, *call.pair(), omega_min=call.at["omega_min"], **call.options
    )


def two_photon_annihilation_differential(call: Call) -> Any:
    photon: tuple[Any, Any, Any] = call.at["omega"], call.at["theta"], call.at.get("delta_phi")
    return annihilation.two_photon_differential_channels(call.b, *call.pair(), *photon, **call.options)
