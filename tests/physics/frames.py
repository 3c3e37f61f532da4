"""What a boost along B does to the arguments and the result of any function, known by their names."""

import numpy as np

from physics import Channels, Electron, Photon, Thermal
from physics.particles import Lepton
from tests.physics.helpers import boosted, energy

# Their arguments are of the frame of zero total p_z, or they have none that a boost would change.
IN_THEIR_OWN_FRAME = (
    "two_photon_spectrum",
    "spectrum_channels",
    "angular_distribution",
    "angular_channels",
    "widths",
)
DECAYS = ("synchrotron", "self_energy", "pair_creation.trident")


def boost_all(name, arguments, rapidity):
    """The arguments in the other frame, and the Doppler factor of the direction among them."""
    particles = (Lepton, Photon, Thermal)
    moved = {
        k: boosted(arguments["b"], v, rapidity) if isinstance(v, particles) else v
        for k, v in arguments.items()
    }
    doppler = 1.0
    for angle in {"theta", "theta_final"} & set(arguments) if not name.endswith(IN_THEIR_OWN_FRAME) else ():
        ray = boosted(0, Photon(1.0, arguments[angle]), rapidity)
        moved[angle], doppler = ray.theta, ray.omega
        moved |= {
            key: doppler * arguments[key] for key in {"omega", "omega_max", "omega_final"} & set(arguments)
        }
    if "theta_1" in arguments:
        one, two = (boosted(0, Photon(1.0, arguments[angle]), rapidity) for angle in ("theta_1", "theta_2"))
        moved |= {"theta_1": one.theta, "theta_2": two.theta, "omega_1": one.omega * arguments["omega_1"]}
        doppler = one.omega * two.omega**2
    elif "omega_1" in arguments:
        moved["omega_1"] = arguments["omega_1"] * moved["photon"].omega / arguments["photon"].omega
    if "pz" in arguments:
        moved["pz"] = boosted(1, Electron(pz=arguments["pz"]), rapidity).pz
    return moved, doppler


def expected_factor(name, before, after, doppler):
    """What a boost multiplies the result by: 1 for a cross section, and less for a slowed clock."""
    function = name.partition(".")[2]
    if function in ("resonances", "lines", "thresholds", "cut_offs") or function.endswith(
        ("energy", "width", "strength")
    ):
        return doppler
    if {"thermal", "photon"} <= set(before) and function != "momentum_cdf":
        # Per lepton, and their density grows with the plasma's γ.
        denser = np.hypot(1, after["thermal"].drift) / np.hypot(1, before["thermal"].drift)
        harder = after["photon"].omega / before["photon"].omega
        beaming = doppler**2 if "differential" in name else doppler
        return (harder if function.startswith("emissivity") else beaming / harder) / denser
    if function == "power":  # energy and time change alike
        return 1.0
    factor = 1.0
    if "theta_1" in before:
        factor = doppler
    elif "differential" in name or function == "stokes":
        factor = doppler if "omega" in before else doppler**2
    if name.startswith(DECAYS) and "lepton" in before:
        factor *= energy(before["b"], before["lepton"]) / energy(before["b"], after["lepton"])
    if name.startswith(("pair_creation.one_photon", "splitting.rate")):
        factor *= before["photon"].omega / after["photon"].omega
    if name.startswith(("vacuum", "splitting.spectrum")):
        factor *= (before["photon"].omega / after["photon"].omega) ** 2
    return factor


def numbers_in(result):
    """Of any kind of result, as one array."""
    if isinstance(result, list):
        return np.array([[item.omega, getattr(item, "width", 0)] for item in result])
    return result.values if isinstance(result, Channels) else np.asarray(result)
