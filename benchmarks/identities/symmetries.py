"""What holds for every function: boosts, mirrors, charge conjugation, and that parts add up to the whole."""

import inspect
import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.identities.judging import DEFAULT_RTOL, FAINTEST, ONE_PHOTON_RTOL, Trial, check
from benchmarks.identities.situations import FAMILIES, Arguments, Family, taken_by
from physics import MODES, SPINS, Blackbody, Channels, Electron, Photon, Positron, Thermal
from physics.particles import Lepton
from tests.physics.every_call import FUNCTIONS
from tests.physics.frames import boost_all, expected_factor, numbers_in

# Planck light and a fixed charge have no drift to be given.
_IN_ONE_FRAME = ("inverse_compton", "collisions.coulomb")


def _rtol_of(name: str, arguments: Arguments) -> float:
    """Two calls are compared, and each may be off."""
    has_one = "rtol" in inspect.signature(FUNCTIONS[name]).parameters
    return 2 * arguments.get("rtol", DEFAULT_RTOL if has_one else ONE_PHOTON_RTOL)


def _floor(values: Any) -> float:
    return FAINTEST * np.sum(np.abs(values), where=np.isfinite(values))


def _scaled(arguments: Arguments, factor: float) -> Arguments:
    def scale(key: str, value: Any) -> Any:
        if isinstance(value, Photon):
            return replace(value, omega=factor * value.omega, ellipticity=factor * value.ellipticity)
        if isinstance(value, Lepton):
            return replace(value, pz=factor * value.pz + (factor - 1) * (key in ("electron", "lepton_1")))
        is_energy = key in ("omega", "omega_1") and "photon" not in arguments
        return factor * value if is_energy or key == "ellipticity" else value

    return {key: scale(key, value) for key, value in arguments.items()}


def _mirrored(arguments: Arguments) -> Arguments:
    """In the plane across B."""

    def mirror(key: str, value: Any) -> Any:
        if isinstance(value, Photon):
            return replace(value, theta=math.pi - value.theta, ellipticity=-value.ellipticity)
        if isinstance(value, Lepton):
            return replace(value, pz=-value.pz)
        if isinstance(value, Thermal):
            return replace(value, drift=-value.drift)
        if isinstance(value, Blackbody):
            return Blackbody(value.kT, math.pi - value.theta_max, math.pi - value.theta_min)
        return math.pi - value if key.startswith("theta") else -value if key == "ellipticity" else value

    return {key: mirror(key, value) for key, value in arguments.items()}


def _conjugated(arguments: Arguments) -> Arguments:
    """Charges, spins, azimuths and ellipticities reversed. A sum over the final states stays as it was."""

    def conjugate(key: str, value: Any) -> Any:
        if isinstance(value, Lepton):
            return (Positron if value.charge < 0 else Electron)(value.n, value.spin and -value.spin, value.pz)
        if isinstance(value, Photon):
            return replace(value, phi=-value.phi, ellipticity=-value.ellipticity)
        if isinstance(value, Thermal):
            return replace(value, charge=-value.charge)
        return -value if ("phi" in key or key == "ellipticity") and value is not None else value

    swap = {"electron": "positron", "positron": "electron"}
    return {swap.get(key, key): conjugate(key, value) for key, value in arguments.items()}


def _frames(family: Family, trial: Trial) -> None:
    """A fast call against its mirror image in the slow frame, with the charges reversed."""
    name = trial.in_turn(family.functions)
    rapidity = 0.0 if name.startswith(_IN_ONE_FRAME) else trial.rapidity()
    fast = taken_by(name, family.situation(trial))
    # An angle near π has few digits, so it is the rounded one that is taken back.
    fast = _mirrored(_mirrored(boost_all(name, fast, rapidity)[0] if rapidity else fast))
    slow, doppler = boost_all(name, fast, -rapidity) if rapidity else (fast, 1.0)
    factor, rtol = expected_factor(name, slow, fast, 1 / doppler), _rtol_of(name, fast)
    if "two_photon_spectrum" in name or "angular_distribution" in name:
        slow |= {key: fast[key] for key in {"omega", "theta"} & set(fast)}
    if not rapidity or all(_keeps_digits(value, key) for key, value in slow.items()):
        slow = boost_all(name, _mirrored(fast), rapidity)[0] if rapidity else _mirrored(slow)
    result = trial.ask(FUNCTIONS[name], **fast)
    if isinstance(result, float):
        slow = _conjugated(slow)

    def expected(nudge: float) -> Any:
        return factor * numbers_in(trial.ask(FUNCTIONS[name], **_scaled(slow, nudge)))

    trial.agree(numbers_in(result), expected, rtol, _floor(numbers_in(result)))


def _keeps_digits(value: Any, key: str) -> bool:
    """Whether the mirror image of this argument is as precise as the argument."""
    theta = value.theta if isinstance(value, Photon) else value if key.startswith("theta") else 1.0
    return not 0 < theta < 0.1


def _splits(name: str, arguments: Arguments) -> list[tuple[float, list[Arguments]]]:
    """Every way to take a call apart by a spin or a mode: the weight of a part, and the parts' arguments."""
    found = [
        (1.0, [arguments | {key: each} for each in (SPINS if "spin" in key else MODES)])
        for key in inspect.signature(FUNCTIONS[name]).parameters
        if key.startswith(("spin", "mode")) and not name.endswith(("line_width", "line_strength"))
    ]
    for key, value in arguments.items():
        if isinstance(value, Photon) and value.mode is None:
            found.append((0.5, [arguments | {key: replace(value, mode=each)} for each in MODES]))
        if isinstance(value, Lepton) and value.spin is None and value.n:
            found.append((0.5, [arguments | {key: replace(value, spin=each)} for each in SPINS]))
        if key == "direction" and value is None:
            found.append((1.0, [arguments | {key: each} for each in ("forward", "backward")]))
    return found


def _pick_channel(trial: Trial, channels: Channels) -> Arguments:
    """One that is open, or a sum over some of its axes."""
    open_ones = np.argwhere(channels.values > _floor(channels.values))
    if channels.axes == ("n_final", "spin_final", "mode") and channels.incoming:
        open_ones = open_ones[open_ones[:, 0] < len(channels.values) - 1]  # absorption's last holds the rest
    index = trial.pick(*open_ones.tolist()) if len(open_ones) else [0] * len(channels.axes)
    names = {"spin": SPINS, "mode": MODES}
    return {
        axis: names.get(axis[:4], range(at + 1))[at]
        for axis, at in zip(channels.axes, index, strict=True)
        if trial.chance(0.7)
    }


def _single_function(name: str) -> str:
    """The function that gives one of these channels."""
    stem = name.removesuffix("channels").removesuffix("spin_")
    ends = ("distribution", "cross_section", "rate", "differential_rate")
    return next(
        each
        for each in (stem[:-1], *(stem + end for end in ends[::-1]))
        if each in FUNCTIONS and _same_arguments(each, name)
    )


def _same_arguments(one: str, other: str) -> bool:
    required = (
        {
            key
            for key, each in inspect.signature(FUNCTIONS[name]).parameters.items()
            if each.default is each.empty
        }
        for name in (one, other)
    )
    return next(required) == next(required)


def _one_of_the_channels(trial: Trial, name: str, arguments: Arguments) -> None:
    channels = trial.ask(FUNCTIONS[name], **arguments)
    picks = _pick_channel(trial, channels)
    options = {axis: pick for axis, pick in picks.items() if axis not in channels.incoming}
    for axis in channels.incoming:
        key = axis.replace("mode", "photon").replace("spin", "lepton")
        options[key] = replace(arguments[key], **{axis.partition("_")[0]: picks.get(axis)})
    alone = trial.ask(FUNCTIONS[_single_function(name)], **arguments | options)
    trial.agree(channels.select(**picks), alone, _rtol_of(name, arguments), _floor(channels.values))


def _parts(family: Family, trial: Trial) -> None:
    name = trial.in_turn([each for each in family.functions if each.endswith(_ADDITIVE)])
    arguments = taken_by(name, family.situation(trial))
    if name.endswith("channels"):
        _one_of_the_channels(trial, name, arguments)
    elif splits := _splits(name, arguments):
        weight, calls = trial.pick(*splits)
        parts = np.array([trial.ask(FUNCTIONS[name], **each) for each in calls])
        size = weight * np.abs(parts[np.isfinite(parts)]).sum()
        whole = trial.ask(FUNCTIONS[name], **arguments)
        trial.agree(whole, weight * parts.sum(), 0, _rtol_of(name, arguments) * size)
        if parts.any() and not name.endswith("loss_rate"):
            trial.holds(parts >= 0, "no part is negative")


_ADDITIVE = ("rate", "cross_section", "channels", "spectrum", "distribution", "redistribution")

for _name, _family in FAMILIES.items():
    check(_family.draws, f"{_name}-frames")(partial(_frames, _family))
    check(_family.draws, f"{_name}-parts")(partial(_parts, _family))
