"""The highest Landau level that a process can end on, which gives a table's size in advance."""

import numpy as np

from physics._leptons import level_reached
from physics.absorption import _LINES_ABOVE
from physics.tables.calls import Call


def after_emission(call: Call) -> float:
    return max(call.at["n"] - 1, 0)


def after_scattering(call: Call) -> float:
    pz = call.at.get("pz", np.zeros_like(call.b))
    return level_reached(call.b, call.at.get("n", 0), pz, call.at["omega"], call.at["theta"]).max()


def after_absorption(call: Call) -> float:
    return after_scattering(call) + _LINES_ABOVE


def of_pairs(call: Call) -> float:
    """One lepton takes all of the photons' longitudinal mass but the other's 1."""
    suffixes = [suffix for suffix in ("", "_1", "_2") if "omega" + suffix in call.at]
    photons = [(call.at["omega" + suffix], call.at["theta" + suffix] / 2) for suffix in suffixes]
    plus, minus = (sum(2 * omega * part(half) ** 2 for omega, half in photons) for part in (np.cos, np.sin))
    # Rounding must never put a level that the library finds open above this one.
    heaviest = np.maximum(np.sqrt(plus * minus) * (1 + 1e-13) - 1, 1)
    return np.max((heaviest**2 - 1) / (2 * call.b))
