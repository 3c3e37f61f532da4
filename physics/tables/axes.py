"""The quantities that a table can run over or hold, and the grids that give their values."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array as Array

MOST_NODES = 2_000_000


@dataclass(frozen=True)
class Quantity:
    """The attributes of a variable. They are ASCII, which every HDF5 and NetCDF reader can print."""

    long_name: str
    units: str = "1"


QUANTITIES = {
    "b": Quantity("magnetic field", "B_Q"),
    "b_pole": Quantity("polar field of the star", "B_Q"),
    "colatitude": Quantity("colatitude from which the photon leaves", "degree"),
    "compactness": Quantity("2GM/Rc^2 of the star"),
    "radius_km": Quantity("radius of the star", "km"),
    "height": Quantity("height above the surface, in stellar radii"),
    "inclination": Quantity("angle from the dipole's axis to the line of sight", "degree"),
    "impact": Quantity("distance from the centre of the star's image, over its radius"),
    "azimuth": Quantity("angle on the sky, anticlockwise from the dipole's axis", "degree"),
    "obliquity": Quantity("angle from the angular velocity to the dipole's axis", "degree"),
    "viewing_angle": Quantity("angle from the angular velocity to the line of sight", "degree"),
    "phase": Quantity("rotational phase, 0 with the pole nearest", "degree"),
    "density_cm3": Quantity("electrons and positrons per volume", "cm^-3"),
    "positrons": Quantity("share of the leptons that are positrons"),
    "ion_mass": Quantity("mass of the ions per charge, in proton masses"),
    "scale_height_cm": Quantity("scale height of the density, along the ray", "cm"),
    "omega": Quantity("photon energy", "m c^2"),
    "omega_1": Quantity("energy of photon 1", "m c^2"),
    "omega_2": Quantity("energy of photon 2", "m c^2"),
    "omega_min": Quantity("least energy of either photon, in the frame of zero total p_z", "m c^2"),
    "omega_final": Quantity("energy of the scattered photon", "m c^2"),
    "kT": Quantity("temperature, in the frame of the plasma or light", "m c^2"),
    "mu": Quantity("chemical potential of the electrons, rest mass included", "m c^2"),
    "drift": Quantity("gamma beta of the plasma along B"),
    "power_index": Quantity("dN/dp_z of the leptons falls as this power of p_z"),
    "pz_min": Quantity("least momentum of the leptons along B", "m c"),
    "pz_max": Quantity("greatest momentum of the leptons along B", "m c"),
    "theta_min": Quantity("least angle of the light from B", "degree"),
    "theta_max": Quantity("greatest angle of the light from B", "degree"),
    "theta": Quantity("angle of the photon from B", "degree"),
    "theta_1": Quantity("angle of photon 1 from B", "degree"),
    "theta_2": Quantity("angle of photon 2 from B", "degree"),
    "theta_final": Quantity("angle of the scattered photon from B", "degree"),
    "ellipticity": Quantity(
        "ellipticity of the modes: 0 is linear, and at 45 O has positive helicity", "degree"
    ),
    "cos_theta_final": Quantity("cosine of the angle of the scattered photon from B"),
    "delta_phi": Quantity("azimuth of the second or scattered photon, less that of the first", "degree"),
    "p_parallel_squared": Quantity("E^2 - p_z^2 of the lepton, off the mass shell", "(m c)^2"),
    "pz": Quantity("momentum of the lepton along B", "m c"),
    "pz_electron": Quantity("momentum of the electron along B", "m c"),
    "pz_positron": Quantity("momentum of the positron along B", "m c"),
    **{f"pz_{i}": Quantity(f"momentum of incoming lepton {i} along B", "m c") for i in (1, 2)},
    **{f"n_{i}": Quantity(f"Landau level of incoming lepton {i}") for i in (1, 2)},
    **{f"spin_{i}": Quantity(f"spin of incoming lepton {i}") for i in (1, 2)},
    "ion_charge": Quantity("fixed charge, in units of e"),
    "n": Quantity("Landau level of the incoming lepton"),
    "n_final": Quantity("Landau level of the outgoing lepton"),
    "n_electron": Quantity("Landau level of the electron"),
    "n_positron": Quantity("Landau level of the positron"),
    "spin": Quantity("spin of the incoming lepton"),
    "spin_final": Quantity("spin of the outgoing lepton"),
    "spin_electron": Quantity("spin of the electron"),
    "spin_positron": Quantity("spin of the positron"),
    "mode": Quantity("polarisation of the photon: O, X"),
    "mode_1": Quantity("polarisation of photon 1: O, X"),
    "mode_2": Quantity("polarisation of photon 2: O, X"),
    "mode_final": Quantity("polarisation of the scattered photon: O, X"),
    "n_final_bin": Quantity("bin of the Landau level of the outgoing lepton"),
    "cos_theta_bin": Quantity("bin of |cos(theta)| of the photon, in the frame where the lepton had no p_z"),
    "n_lower_bin": Quantity("bin of the lower Landau level of the pair"),
    "gap_bin": Quantity(
        "bin of the number of levels by which the other lepton is below its highest open one"
    ),
}
OUTCOME_AXES = {"synchrotron": ("n_final", "cos_theta"), "one-photon-pair-creation": ("n_lower", "gap")}
"""What the cdf of each of these tables is binned by."""

FIELDS = {
    "ellipticity": ("chi", Quantity("ellipticity of the mode", "degree")),
    "longitudinal": ("longitudinal", Quantity("electric field along the ray, over that across it")),
    "refractivity": ("refractivity", Quantity("Re n - 1")),
    **{
        name: (name, Quantity(f"Stokes {name} over I, of light born X; Q > 0 along the dipole"))
        for name in "QUV"
    },
    "limiting_radius": ("limiting_radius", Quantity("polarisation-limiting radius, in stellar radii")),
    "colatitude": ("source_colatitude", QUANTITIES["colatitude"]),
    "inclination": ("dipole_inclination", QUANTITIES["inclination"]),
    "axis_angle": ("axis_angle", Quantity("angle on the sky from the spin axis to the dipole's", "degree")),
}
"""The variable that holds each field of a named tuple. With an axis's name, in CSV it would be an axis."""


def is_level(name: str) -> bool:
    return name.partition("_")[0] == "n"


def is_discrete(name: str) -> bool:
    return is_level(name) or name.startswith("spin")


def is_angle(name: str) -> bool:
    return QUANTITIES[name].units == "degree"


def read_axis(name: str, grid: Any, allowed: check.Range | None = None) -> Array:
    """The nodes of an axis, from numbers or from text: "1,10", "lin:10:90:5" or "log:0.01:2:50".

    Without `allowed`, the name gives their range.

    >>> read_axis("theta", "lin:10:90:3").tolist()
    [10.0, 50.0, 90.0]
    """
    if isinstance(grid, list | tuple) and grid and all(isinstance(word, str) for word in grid):
        grid = ",".join(grid)
    elif isinstance(grid, np.ndarray) and grid.dtype.kind == "U":
        grid = ",".join(grid.ravel())
    try:
        values = _from_text(grid) if isinstance(grid, str) else grid
    except ValueError as error:
        raise ValueError(
            f"{name} = {grid!r} is not a grid ({error}): give a list such as 1,10, "
            "or lin:START:STOP:COUNT, or log:START:STOP:COUNT"
        ) from None
    allowed = allowed or (check.real if is_discrete(name) else check.range_of(name, degrees=True))
    nodes = np.array(allowed(name, values), ndmin=1)
    if nodes.ndim != 1 or not nodes.size:
        raise ValueError(f"{name} has shape {nodes.shape}: an axis is one number or a flat list of them")
    if is_level(name):
        whole = np.abs(nodes - np.rint(nodes)) < np.maximum(1e-9, 1e-14 * nodes)
        _require(name, nodes, whole & (nodes >= 0) & (nodes < 2**62), "a whole number, 0 or more")
    elif is_discrete(name):
        _require(name, nodes, np.abs(nodes) == 1, "-1 or 1")
    values, counts = np.unique(nodes, return_counts=True)
    _require(name, values, counts == 1, "given only once")
    return (
        np.rint(nodes).astype(np.int32 if nodes.max() < 2**31 else np.int64) if is_discrete(name) else nodes
    )


def _from_text(text: str) -> Array:
    kind, *rest = text.strip().lower().split(":")
    if not rest:
        return np.array([float(word) for word in text.split(",")])
    if kind not in ("lin", "log") or len(rest) != 3:
        raise ValueError("it has the wrong form")
    start, stop, count = map(float, rest)
    if not (count.is_integer() and (1 if start == stop else 2) <= count <= MOST_NODES):
        raise ValueError(f"COUNT must be a whole number from 2 to {MOST_NODES:,}")
    if not np.isfinite(stop - start) or (kind == "log" and min(start, stop) <= 0):
        raise ValueError("START and STOP must be finite" + (" and positive" if kind == "log" else ""))
    return (np.geomspace if kind == "log" else np.linspace)(start, stop, int(count))


def _require(name: str, nodes: Array, good: Array, what: str) -> None:
    if not good.all():
        raise ValueError(f"{name} = {nodes[~good][0]:g} must be {what}")
