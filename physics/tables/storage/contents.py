"""What a table says about itself."""

import math
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np

import physics
from physics import units
from physics.kernels.compiler import source
from physics.tables.axes import QUANTITIES, Array, Quantity
from physics.tables.refining import THRESHOLD_GAP, RefinedAxis
from physics.tables.request import Request

FORMAT_VERSION = 1

_CONVENTIONS = (
    "m = c = hbar = 1; b = B/B_Q; B along z; angles in degrees from B. Sokolov-Ternov spin states: on "
    "level 0 the electron has spin -1 and the positron +1, and a state that does not exist holds 0. Mode O "
    "has its electric vector in the k-B plane, X across it. Outgoing states that are no dimension are "
    "summed. An incoming lepton has n = 0, pz = 0 and an averaged spin unless those are dimensions. "
    "Rates are in the frame in which the momenta are given."
)
_ELLIPTICAL = (
    " With the ellipticity chi and fields that go as exp(-i omega t), mode O is "
    "cos(chi) e_O + i sin(chi) e_X and X is cos(chi) e_X + i sin(chi) e_O; mode_final stays linear."
)
_ENDLESS_LEVELS = " The last n_final holds all higher levels too."
_BINS = (
    " Draw a cell from the cdf, then evenly between its edges *_from and *_to, and round a level or a gap "
    "down. The outcome is in the frame where the parent has no momentum along B, with either sign. "
    "In the cdf an open initial spin counts half and half, not by its rate."
)
_GAP = (
    " With k = omega sin(theta), the higher level is max(ceil(((k - sqrt(1 + 2 b n_lower))^2 - 1)/(2 b)) "
    "- 1 - gap, 0). Either lepton may be the lower; the spins are those with the electron lower."
)
_MEANING_OF_NONE = {"n_virtual_max": "converged", "n_final": "all", "direction": "both"}
_ERROR = Quantity("worst relative error measured from this node to the next; NaN across a threshold")


class Contents(NamedTuple):
    """A table without its values. `axis` is the refined energy axis, if it has one."""

    request: Request
    axis: RefinedAxis | None
    command: str
    warnings: list[str]

    def fixed_variables(self) -> dict[str, tuple[str, Array, dict[str, str]]]:
        """The coordinates and the interpolation error, each with its dimension and attributes."""
        found = {name: (name, self.request.nodes(name), _described(name)) for name in self.request.dimensions}
        if self.axis:
            found["interpolation_error"] = (self.request.process.energy_axis, self.axis.errors, vars(_ERROR))
        return found

    def attributes(self) -> dict[str, Any]:
        request = self.request
        found: dict[str, Any] = {
            "format": "magnetic-qed table",
            "format_version": np.int32(FORMAT_VERSION),
            "process": request.name,
            # A file's name can hold bytes that are no text.
            "command": self.command.encode(errors="backslashreplace").decode(),
            "conventions": _CONVENTIONS
            + _ELLIPTICAL * ("ellipticity" in request.grid)
            + _ENDLESS_LEVELS * (request.name == "absorption")
            + _BINS * bool(request.outcomes)
            + _GAP * ("gap_bin" in request.dimensions),
            **({"lepton": request.lepton} if request.process.has_one_lepton else {}),
            **dict.fromkeys(("regulator", "rtol"), "not applicable"),
            **{name: _recorded(name, value) for name, value in request.options.items()},
            **{name: value for name, value in request.process.defaults.items() if name not in request.grid},
            "magnetic_qed_version": physics.__version__,
            "magnetic_qed_source": source.LIBRARY,
            **{f"{package}_version": metadata.version(package) for package in ("numpy", "scipy", "numba")},
            "reference": "O. Kiuru, arXiv:2603.26545",
            "B_Q_gauss": units.B_Q_GAUSS,
            "mc2_keV": units.MC2_KEV,
            "sigma_T_cm2": units.SIGMA_T_CM2,
            "mc2_over_hbar_per_second": units.RATE_PER_SECOND,
        }
        if self.axis:
            found |= {
                "interpolation": f"linear or log-log along {request.process.energy_axis} only",
                "interpolation_error_requested": request.refine,
                "interpolation_error_measured": self.axis.worst_error,
                "interpolation_threshold_gap": THRESHOLD_GAP,
            }
        return found | ({"warnings": "\n".join(self.warnings)} if self.warnings else {})


def _described(dimension: str) -> dict[str, str]:
    """Fortran cannot read a variable of strings, so an attribute gives the modes too."""
    return vars(QUANTITIES[dimension]) | (
        {"order": "".join(physics.MODES)} if dimension.startswith("mode") else {}
    )


def _recorded(name: str, option: Any) -> Any:
    """An option as a number or as text: NetCDF has no attribute for None or for a truth value."""
    if option is None:
        return _MEANING_OF_NONE.get(name, "default")
    return np.int32(option) if isinstance(option, bool | np.bool_) else np.asarray(option).item()


def value_count(request: Request) -> int:
    return sum(math.prod(request.shape + request.sizes(v.channels)) for v in request.variables.values())


def summary(request: Request) -> str:
    """One line on how large a table is."""
    sizes = " × ".join(f"{request.nodes(name).size:,} {name}" for name in request.dimensions)
    count = value_count(request)
    points = math.prod(request.shape)
    return f"{request.name}: {sizes}; {points:,} points, {count:,} values, {size_text(8 * count)}"


def size_text(count: int) -> str:
    power = min((len(str(count)) - 1) // 3, 5)
    return f"{count / 1000**power:.3g} {('B', 'kB', 'MB', 'GB', 'TB', 'PB')[power]}"
