"""Describes once what many public functions share.

In a docstring, a line such as `$b $lepton` is replaced by those entries of `SHARED`. `$` stands for nothing
else, and an unknown name fails on import.
"""

import inspect
import re
from collections.abc import Callable
from typing import TypeVar

Documented = TypeVar("Documented", bound=Callable[..., object])

SHARED = {
    # Parameters
    "b": """b : float or array_like
        The field B/B_Q, above 0, where B_Q = 4.414 × 10¹³ G.""",
    "one_b": """b : float
        The field B/B_Q, above 0, where B_Q = 4.414 × 10¹³ G. One number.""",
    "lepton": """lepton : Electron or Positron
        The incoming lepton: its level, its spin (None averages) and its p_z in mc.""",
    "one_lepton": """lepton : Electron or Positron
        The incoming lepton, with one p_z in mc.""",
    "electron": """electron : Electron
        The incoming electron: its level, its spin (None averages) and its p_z in mc.""",
    "positron": """positron : Positron
        The incoming positron, likewise.""",
    "photon": """photon : Photon
        The incoming photon: its energy in mc², its angles in radians and its mode (None averages).""",
    "photon_in_both_modes": """photon : Photon
        The incoming photon: its energy in mc² and its angles in radians. Its mode is ignored.""",
    "elliptical_photon": """photon : Photon
        The incoming photon: its energy in mc², its angles in radians, its mode (None averages) and any
        ellipticity.""",
    "elliptical_photon_in_both_modes": """photon : Photon
        The incoming photon: its energy in mc² and its angles in radians. Its mode is ignored, and the axis
        mode has "O" and "X" at its ellipticity.""",
    "ellipticity": """ellipticity : float or array_like, default 0
        The χ of the modes "O" and "X", in radians from −π/2 to π/2, as `Photon` defines it.""",
    "theta": """theta : float or array_like
        The photon's angle from B, in radians from 0 to π.""",
    "one_theta": """theta : float
        The photon's angle from B, in radians from 0 to π. One number.""",
    "omega_max": """omega_max : float
        The highest photon energy to list, in mc², above 0.""",
    "theta_final": """theta_final : float or array_like
        The outgoing photon's angle from B, in radians from 0 to π.""",
    "n_final": """n_final : int, optional
        The outgoing lepton's Landau level: 0, 1, 2, … None sums all that are open.""",
    "spin_final": """spin_final : {-1, +1}, optional
        The outgoing lepton's spin. None sums both.""",
    "mode": """mode : {"O", "X"}, optional
        The emitted photon's polarisation. None sums both.""",
    "mode_final": """mode_final : {"O", "X"}, optional
        The outgoing photon's polarisation. None sums both.""",
    "modes": """mode_1, mode_2 : {"O", "X"}, optional
        The polarisation of each outgoing photon. None sums both.""",
    "by_level": """by_level : bool, default True
        With False the outgoing levels are summed and have no axis, which saves memory and time.""",
    "regulator": """regulator : {"running", "energy", "mass", "none"}, default "running"
        How a level's decay rate Γ enters the propagator's denominator s − E₀² + iw. "energy" has w = E₀Γ.
        "running" has that on the resonance, but scales it with s − 1, which keeps the limit of low
        energies right. "mass" has w = Γ, as the paper prints it: its lines are too narrow by 1/E₀. "none"
        is the tree level, and inf on a pole.""",
    "widths": """widths : {"synchrotron", "self-energy"}, default "synchrotron"
        Where Γ comes from. The two routes give the same numbers.""",
    "n_virtual_max": """n_virtual_max : int, optional
        The highest level of the virtual lepton. None converges the sum, and 0 is the lowest-level
        approximation. With a number the call is made twice, and warns if the result is more than 5% off
        that of the whole sum.""",
    "rtol": """rtol : float, default 1e-6
        The relative tolerance, above 0 and below 1. It is met, or a `ValidityWarning` says otherwise.""",
    "beyond_levels": """beyond : {"refuse", "quasi-classical"}, default "refuse"
        What to do past level 4,000. "quasi-classical" goes on approximately, and warns.""",
    # Raises
    "bad_input": """ValueError
        If an argument is outside its range, or the shapes do not broadcast together.""",
    "one_vertex_limit": """WorkLimitError
        If a level above 4,000 is needed.""",
    "beyond_limit": """WorkLimitError
        If a level above 4,000 is needed, and `beyond` refuses it, or it has γ = √(1 + 2nb) < 9, or a spin or
        a final level is named.""",
    "two_vertex_limit": """WorkLimitError
        If a real lepton would be above level 400, or the virtual one above the limits that
        `WorkLimitError` lists.""",
    # Warns
    "validity": """ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1, outside the theory's validity.""",
    "beyond_validity": """ValidityWarning
        If the result is quasi-classical, with its error. Also if b > 300 or αb(2n)^⅓ > 1.""",
    # References
    "paper": """O. Kiuru, "Evaluation of QED cross sections in strong magnetic fields", arXiv:2603.26545.""",
}

_PLACEHOLDERS = re.compile(r"^\$\w+(?: \$\w+)*$", re.MULTILINE)


def documented_with(**entries: str) -> Callable[[Documented], Documented]:
    """`documented`, with a module's own entries beside the shared ones."""
    known = {
        name: "\n    ".join(line.strip() for line in text.splitlines())
        for name, text in (SHARED | entries).items()
    }

    def fill(function: Documented) -> Documented:
        if function.__doc__:  # `python -OO` strips it
            function.__doc__ = _PLACEHOLDERS.sub(
                lambda line: "\n".join(known[word.removeprefix("$")] for word in line[0].split()),
                inspect.cleandoc(function.__doc__),
            )
        return function

    return fill


def documented(function: Documented) -> Documented:
    """Fills in the shared entries of a function's docstring."""
    return documented_with()(function)
