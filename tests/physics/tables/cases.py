"""A small request for every kind of table, and a call that gives one of its values."""

import numpy as np

from physics import (
    Blackbody,
    Cold,
    Electron,
    NonThermal,
    Photon,
    Positron,
    Thermal,
    absorption,
    annihilation,
    collisions,
    compton,
    escape,
    inverse_compton,
    pair_creation,
    plasma,
    polarisation,
    self_energy,
    splitting,
    synchrotron,
    vacuum,
)

RAD = np.pi / 180
PAIR = {"b": [1, 2], "pz_electron": [0.5, 1], "pz_positron": -0.7}
LEPTONS = Electron(pz=1), Positron(pz=-0.7)
HOT = {"b": [1, 2], "kT": [0.02, 0.05], "omega": 1.2, "theta": 70, "drift": 0.3}
IN_IT, PLASMA, IN_LINE = {"kT": 0.05, "mode": "X"}, Thermal(0.05, 0.3), Photon(1.2, 70 * RAD, "X")
FAST = {"b": [1, 2], "power_index": [1, 2.5], "pz_min": 0.1, "pz_max": [2, 3], "omega": 1.2, "theta": 70}
AMONG_THEM, POWER_LAW = {"power_index": 2.5, "pz_max": 3, "mode": "X"}, NonThermal(2.5, 0.1, 3)
LIT = {"b": 2, "kT": 1e-3, "pz": [-20, 20], "theta_max": 80, "n_final": 0}
IN_LIGHT = Electron(pz=20), Blackbody(1e-3, 0, 80 * RAD)

# The grid; the place looked up, at b = 2; and the call that should give the value there.
CASES = {
    "normal-modes": (
        {"b": [1, 2], "density_cm3": [1e23, 1e25], "omega": 0.01, "theta": 20, "positrons": 0.1},
        {"density_cm3": 1e25, "mode": "X"},
        lambda: polarisation.normal_mode(2, Cold(1e25, 0.1), Photon(0.01, 20 * RAD, "X")).ellipticity / RAD,
    ),
    "mode-scattering": (
        {"b": [1, 2], "density_cm3": [1e22, 1e24], "omega": 0.01, "theta": 20, "resolve": "mode"},
        {"density_cm3": 1e24, "mode": "X", "mode_final": "O"},
        lambda: polarisation.scattering_cross_section(
            2, Cold(1e24), Photon(0.01, 20 * RAD, "X"), mode_final="O"
        ),
    ),
    "resonance-energy": (
        {"b": [1, 2], "density_cm3": [1e23, 1e25], "ion_mass": 2},
        {"density_cm3": 1e23},
        lambda: polarisation.resonance_energy(2, Cold(1e23, ion_mass=2)),
    ),
    "resonance-density": (
        {"b": [1, 2], "omega": [0.01, 0.1], "positrons": [0, 0.5]},
        {"omega": 0.1, "positrons": 0.5},
        lambda: polarisation.resonance_density(2, 0.1, positrons=0.5),
    ),
    "mode-conversion": (
        {"b": [1, 2], "omega": 0.004, "theta": [30, 60], "scale_height_cm": 2},
        {"theta": 60, "mode": "O"},
        lambda: polarisation.conversion_probability(2, Photon(0.004, 60 * RAD), 2),
    ),
    "point-polarisation": (
        {"b_pole": [1, 2], "inclination": 10, "omega": 0.004, "impact": [0.5, 1], "azimuth": [-70, 70]},
        {"impact": 1, "azimuth": 70},
        lambda: polarisation.from_point(2, 10 * RAD, 0.004, 1, 70 * RAD).Q,
    ),
    "star-polarisation": (
        {"b_pole": 2, "inclination": [10, 50], "omega": 0.004, "compactness": 0.2, "vacuum": False},
        {"inclination": 50},
        lambda: polarisation.from_star(2, 50 * RAD, 0.004, compactness=0.2, vacuum=False),
    ),
    "rotating-vector": (
        {"obliquity": [2, 30], "viewing_angle": 50, "phase": [0, 100]},
        {"phase": 100},
        lambda: polarisation.rotating_vector(2 * RAD, 50 * RAD, 100 * RAD).inclination / RAD,
    ),
    "moller": (
        {"b": [1, 2], "pz_1": [1, 2], "pz_2": -2, "n_2": [0, 1], "spin_2": [-1, 1], "lepton": "positron"},
        {"pz_1": 2, "n_2": 0, "spin_2": 1},
        lambda: collisions.moller_cross_section(2, Positron(pz=2), Positron(pz=-2)),
    ),
    "bhabha": (
        PAIR | {"n_electron": [0, 1], "direction": "backward"},
        {"pz_electron": 1, "n_electron": 1},
        lambda: collisions.bhabha_cross_section(2, Electron(1, pz=1), LEPTONS[1], direction="backward"),
    ),
    "coulomb": (
        {"b": [1, 2], "pz": [1, 3], "ion_charge": [1, 26], "resolve": "level,spin"},
        {"pz": 3, "ion_charge": 26, "n_final": 2, "spin_final": 1},
        lambda: collisions.coulomb_cross_section(2, Electron(pz=3), n_final=2, spin_final=1, ion_charge=26),
    ),
    "trident": (
        {"b": [1, 2], "n": [1, 3], "spin": [-1, 1], "rtol": 1e-3},
        {"n": 3, "spin": 1},
        lambda: pair_creation.trident_rate(2, Electron(3, 1), rtol=1e-3),
    ),
    "two-photon-emission": (
        {"b": 2, "n": 1, "omega_min": [0.1, 0.2]},
        {"omega_min": 0.1, "mode_1": "O", "mode_2": "X"},
        lambda: synchrotron.two_photon_rate(2, Electron(1), omega_min=0.1, mode_1="O", mode_2="X"),
    ),
    "refractivity": (
        {"b": [1, 2], "omega": [0.3, 3], "theta": [10, 70]},
        {"omega": 3, "theta": 70, "mode": "X"},
        lambda: vacuum.refractivity(2, Photon(3, 70 * RAD, "X")),
    ),
    "splitting": (
        {"b": [1, 2], "omega": [0.3, 3], "theta": 30, "selection": "cp"},
        {"omega": 3, "mode": "O", "mode_1": "X", "mode_2": "O"},
        lambda: splitting.rate(2, Photon(3, 30 * RAD, "O"), mode_1="X", selection="cp"),
    ),
    "splitting-spectrum": (
        {"b": [1, 2], "omega": 1.5, "omega_1": [0.2, 1, 2], "theta": 80, "low_frequency": True},
        {"omega_1": 1, "mode": "X", "mode_1": "O", "mode_2": "O"},
        lambda: splitting.spectrum(2, Photon(1.5, 80 * RAD, "X"), 1, low_frequency=True),
    ),
    "escape-energy-splitting": (
        {"b_pole": [1, 2], "colatitude": [0, 30], "compactness": [0, 0.4]},
        {"colatitude": 30, "compactness": 0.4, "mode": "X"},
        lambda: escape.energy(2, 30 * RAD, "X", compactness=0.4),
    ),
    "escape-energy-pair-creation": (
        {"b_pole": 2, "colatitude": [10, 30], "radius_km": 12},
        {"colatitude": 30, "mode": "O"},
        lambda: escape.energy(2, 30 * RAD, "O", process="pair creation", radius_km=12),
    ),
    "optical-depth-splitting": (
        {"b_pole": 2, "colatitude": 30, "omega": [0.5, 1], "height": [0.5, 2], "selection": "cp"},
        {"omega": 1, "height": 2, "mode": "O"},
        lambda: escape.optical_depth(2, 30 * RAD, 1, "O", height=2, selection="cp"),
    ),
    "optical-depth-pair-creation": (
        {"b_pole": 2, "colatitude": 30, "omega": [1, 6]},
        {"omega": 6, "mode": "X"},
        lambda: escape.optical_depth(2, 30 * RAD, 6, "X", process="pair creation"),
    ),
    "compton": (
        {"b": [1, 2], "omega": [0.3, 3], "theta": [10, 30], "pz": [0, -1], "resolve": "level,spin,mode"},
        {"omega": 3, "theta": 30, "pz": -1, "mode": "O", "n_final": 1, "spin_final": 1, "mode_final": "X"},
        lambda: compton.cross_section(
            2, Electron(pz=-1), Photon(3, 30 * RAD, "O"), n_final=1, spin_final=1, mode_final="X"
        ),
    ),
    "compton-differential": (
        {
            "b": 2,
            "omega": 1,
            "theta": 50,
            "theta_final": [20, 70],
            "delta_phi": [-40, 40],
            "regulator": "mass",
        },
        {"theta_final": 70, "delta_phi": 40, "mode": "X"},
        lambda: compton.differential_cross_section(
            2, Electron(), Photon(1, 50 * RAD, "X"), 70 * RAD, 40 * RAD, regulator="mass"
        ),
    ),
    "synchrotron": (
        {"b": [2, 3], "n": "lin:0:4:5", "spin": [-1, 1], "lepton": "positron", "resolve": ["level"]},
        {"n": 3, "spin": 1, "mode": "X", "n_final": 1},
        lambda: synchrotron.rate(2, Positron(3, 1), n_final=1, mode="X"),
    ),
    "synchrotron-differential": (
        {"b": [2, 3], "n": 2, "theta": "lin:0:180:5", "pz": 0.5},
        {"theta": 135, "mode": "O"},
        lambda: synchrotron.differential_rate(2, Electron(2, pz=0.5), 135 * RAD, mode="O"),
    ),
    "self-energy": (
        {"b": [1, 2], "n": [1, 2], "p_parallel_squared": [4, 8]},
        {"n": 2, "p_parallel_squared": 8},
        lambda: self_energy.rate(2, Electron(2), p_parallel_squared=8),
    ),
    "absorption": (
        {"b": [1, 2], "omega": [1.3, 2], "theta": 80, "resolve": "level"},
        {"omega": 2, "mode": "X", "n_final": 2},
        lambda: absorption.cross_section(2, Electron(), Photon(2, 80 * RAD, "X"), n_final=2),
    ),
    "absorption-lines": (
        {"b": [1, 2], "theta": [30, 80], "n_final": [1, 2], "resolve": "spin"},
        {"theta": 30, "n_final": 2, "mode": "O", "spin_final": 1},
        lambda: absorption.line_strength(2, Electron(), 30 * RAD, 2, spin_final=1, mode="O"),
    ),
    "one-photon-pair-creation": (
        {"b": [1, 2], "omega": [1, 6], "theta": 70, "resolve": "level"},
        {"omega": 6, "mode": "X", "n_electron": 2, "n_positron": 1},
        lambda: pair_creation.one_photon_rate(2, Photon(6, 70 * RAD, "X"), n_electron=2, n_positron=1),
    ),
    "two-photon-pair-creation": (
        {"b": 2, "omega_1": [1, 3], "theta_1": 20, "omega_2": 1.5, "theta_2": 150, "delta_phi": [0, 50]},
        {"omega_1": 3, "delta_phi": 50, "mode_1": "O", "mode_2": "X"},
        lambda: pair_creation.two_photon_cross_section(
            2, Photon(3, 20 * RAD, "O"), Photon(1.5, 150 * RAD, "X", 50 * RAD)
        ),
    ),
    "one-photon-annihilation": (
        PAIR | {"n_positron": [0, 1], "spin_positron": [-1, 1]},
        {"pz_electron": 1, "n_positron": 1, "spin_positron": -1, "mode": "X"},
        lambda: annihilation.one_photon_cross_section(2, LEPTONS[0], Positron(1, -1, -0.7), mode="X"),
    ),
    "two-photon-annihilation": (
        PAIR | {"omega_min": [0.1, 0.3]},
        {"pz_electron": 1, "omega_min": 0.3, "mode_1": "X", "mode_2": "O"},
        lambda: annihilation.two_photon_cross_section(2, *LEPTONS, omega_min=0.3, mode_1="X", mode_2="O"),
    ),
    "two-photon-annihilation-differential": (
        PAIR | {"omega": [0.5, 0.8], "theta": 60},
        {"pz_electron": 1, "omega": 0.8, "mode_1": "O", "mode_2": "X"},
        lambda: annihilation.two_photon_differential_cross_section(
            2, *LEPTONS, 0.8, 60 * RAD, mode_1="O", mode_2="X"
        ),
    ),
    "thermal-scattering": (
        HOT | {"lepton": "positron", "resolve": "spin,mode"},
        IN_IT | {"spin_final": 1, "mode_final": "O"},
        lambda: plasma.scattering_cross_section(
            2, Thermal(0.05, 0.3, charge=1), IN_LINE, spin_final=1, mode_final="O"
        ),
    ),
    "thermal-absorption": (
        HOT | {"profile": "sharp", "n_final": 1},
        IN_IT,
        lambda: plasma.absorption_cross_section(2, PLASMA, IN_LINE, profile="sharp", n_final=1),
    ),
    "power-law-scattering": (
        FAST,
        AMONG_THEM,
        lambda: plasma.scattering_cross_section(2, POWER_LAW, IN_LINE),
    ),
    "power-law-absorption": (
        FAST,
        AMONG_THEM,
        lambda: plasma.absorption_cross_section(2, POWER_LAW, IN_LINE),
    ),
    "power-law-redistribution": (
        FAST | {"omega_final": [0.7, 1], "theta_final": 100},
        AMONG_THEM | {"omega_final": 0.7},
        lambda: plasma.redistribution(2, POWER_LAW, IN_LINE, 0.7, 100 * RAD),
    ),
    "thermal-emissivity": (HOT, IN_IT, lambda: plasma.emissivity(2, Thermal(0.05, 0.3, "thermal"), IN_LINE)),
    "redistribution": (
        HOT | {"omega_final": [1, 1.1], "theta_final": 100},
        IN_IT | {"omega_final": 1.1},
        lambda: plasma.redistribution(2, PLASMA, IN_LINE, 1.1, 100 * RAD),
    ),
    "scatterer-momentum": (
        HOT | {"pz": [0, 1]},
        IN_IT | {"pz": 0},
        lambda: plasma.momentum_cdf(2, PLASMA, IN_LINE, 0),
    ),
    "synchrotron-stokes": (
        {"b": [1, 2], "n": [1, 3], "theta": [20, 130]},
        {"n": 3, "theta": 130},
        lambda: synchrotron.differential_rate(2, Electron(3), 130 * RAD),
    ),
    "rosseland": (
        {"b": [1, 2], "kT": 1e-3, "direction": "perpendicular"},
        {},
        lambda: plasma.rosseland_mean(2, Thermal(1e-3), "perpendicular"),
    ),
    "inverse-compton": (LIT, {"pz": 20}, lambda: inverse_compton.rate(2, *IN_LIGHT, n_final=0)),
    "inverse-compton-loss": (LIT, {"pz": 20}, lambda: inverse_compton.loss_rate(2, *IN_LIGHT, n_final=0)),
    "inverse-compton-spectrum": (
        LIT | {"omega_final": 0.3},
        {"pz": 20},
        lambda: inverse_compton.spectrum(2, *IN_LIGHT, 0.3, n_final=0),
    ),
}
