"""Completes a formula's docstring with its arguments, its range and its source, each written only once."""

import inspect
import textwrap
from collections.abc import Callable

_NUMBERS = "float or array_like"
_MODE = '{"O", "X"}'
_ARGUMENTS = {
    "b": (_NUMBERS, "The field B/B_Q, above 0."),
    "omega": (_NUMBERS, "The incoming photon's energy in mc², above 0."),
    "omega_1": (_NUMBERS, "The energy of photon 1 in mc², above 0."),
    "omega_2": (_NUMBERS, "The energy of photon 2 in mc², above 0."),
    "theta": (_NUMBERS, "The incoming photon's angle from B, in radians from 0 to π."),
    "theta_1": (_NUMBERS, "The angle of photon 1 from B, in radians from 0 to π."),
    "theta_2": (_NUMBERS, "The angle of photon 2 from B, in radians from 0 to π."),
    "theta_final": (_NUMBERS, "The outgoing photon's angle from B, in radians from 0 to π."),
    "theta_min": (_NUMBERS, "The least angle from B at which the light travels, in radians from 0 to π."),
    "theta_max": (_NUMBERS, "The greatest such angle."),
    "delta_phi": (_NUMBERS, "The second photon's azimuth less the first's, in radians."),
    "mode": (_MODE, "The incoming photon's polarisation. None averages both."),
    "mode_final": (_MODE, "The outgoing photon's polarisation. None sums both."),
    "ellipticity": (_NUMBERS, "The incoming photon's χ, in radians; for a positron, reverse it."),
    "n": ("int or array_like", "The electron's Landau level: 0, 1, 2, …"),
    "spin": ("{-1, +1}", "The electron's spin; for a positron, reverse it. None averages both."),
    "n_final": ("int or array_like", "The electron's level afterwards."),
    "spin_final": ("{-1, +1}", "The electron's spin afterwards. None sums both."),
    "as_printed": ("bool", "Whether to keep the sign that the paper prints, which we find to be reversed."),
    "pz": (_NUMBERS, "The electron's momentum along B, in mc."),
    "pz_electron": (_NUMBERS, "The electron's momentum along B, in mc."),
    "pz_positron": (_NUMBERS, "The positron's momentum along B, in mc."),
    "p_perp_squared": (_NUMBERS, "The square of the final momentum across B, in m²c². Level n has 2nb."),
    "scale_height_cm": (_NUMBERS, "The length along the ray in which the density falls by e, in cm."),
    "ion_mass": (_NUMBERS, "The ions' mass per charge, in proton masses."),
    "kT": (_NUMBERS, "The temperature in mc², above 0."),
}
_COLUMNS = 100


def completed(function: Callable[..., object], source: str, validity: str, compares_with: str) -> str:
    """The function's own docstring has a summary, Returns, Notes and Examples."""
    parameters = "Parameters\n----------\n"
    for name, parameter in inspect.signature(function).parameters.items():
        kind, meaning = _ARGUMENTS[name]
        parameters += f"{name} : {kind}{', optional' * (parameter.default is not parameter.empty)}\n"
        parameters += f"    {meaning}\n"
    note = (
        f"Range: {validity}. The library's own result is `{compares_with}`. "
        f"The code is in `{function.__module__.replace('.', '/')}.py`."
    )
    closing = f"{textwrap.fill(note, _COLUMNS)}\n\nReferences\n----------\n{source}.\n"
    text = inspect.getdoc(function) or ""
    return text.replace("\nReturns\n", f"\n{parameters}\nReturns\n").replace(
        "\nExamples\n", f"\n{closing}\nExamples\n"
    )
