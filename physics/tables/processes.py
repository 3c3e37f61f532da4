"""The tables on offer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from physics.tables import calls, features, levels
from physics.tables.calls import Call
from physics.tables.features import Features

SECOND_ORDER_DEFAULTS = {"regulator": "running", "widths": "synchrotron", "n_virtual_max": None, "rtol": 1e-6}


@dataclass(frozen=True)
class Process:
    """A kind of table. Its dimensions are the axes given, `modes`, and what is asked of `resolvable`."""

    summary: str
    variable: str
    units: str
    compute: Callable[[Call], Any]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    modes: tuple[str, ...] = ("mode",)
    resolvable: tuple[str, ...] = ()
    highest_level: Callable[[Call], float] | None = None
    energy_axis: str = "omega"
    features: Callable[[Call, float], Features] | None = None
    is_second_order: bool = False

    @property
    def has_one_lepton(self) -> bool:
        return "pz" in self.optional


_LEPTON = ("pz", "n", "spin")
_FINAL = ("n_final", "spin_final")
_PAIR = ("n_electron", "spin_electron", "n_positron", "spin_positron")
_MOMENTA = ("b", "pz_electron", "pz_positron")

_COMPTON = Process(
    "Compton scattering",
    "cross_section",
    "sigma_T",
    calls.compton,
    required=("b", "omega", "theta"),
    optional=_LEPTON,
    resolvable=(*_FINAL, "mode_final"),
    highest_level=levels.after_scattering,
    features=features.compton_features,
    is_second_order=True,
)
_SYNCHROTRON = Process(
    "synchrotron emission",
    "rate",
    "m c^2 / hbar",
    calls.synchrotron,
    required=("b", "n"),
    optional=("pz", "spin"),
    resolvable=_FINAL,
    highest_level=levels.after_emission,
)
_TWO_PHOTON_ANNIHILATION = Process(
    "annihilation into two photons",
    "cross_section",
    "sigma_T",
    calls.two_photon_annihilation,
    required=(*_MOMENTA, "omega_min"),
    optional=_PAIR,
    modes=("mode_1", "mode_2"),
    is_second_order=True,
)

PROCESSES = {
    "compton": _COMPTON,
    "compton-differential": replace(
        _COMPTON,
        summary="Compton scattering per cos(theta_final) or, with delta_phi, per steradian",
        variable="differential_cross_section",
        compute=calls.compton_differential,
        required=("b", "omega", "theta", "theta_final"),
        optional=("delta_phi", *_LEPTON),
    ),
    "synchrotron": _SYNCHROTRON,
    "synchrotron-differential": replace(
        _SYNCHROTRON,
        summary="synchrotron emission per cos(theta)",
        variable="differential_rate",
        compute=calls.synchrotron_differential,
        required=("b", "n", "theta"),
    ),
    "self-energy": Process(
        "decay rate from the self-energy",
        "rate",
        "m c^2 / hbar",
        calls.self_energy,
        required=("b", "n"),
        optional=("p_parallel_squared", "pz", "spin"),
        modes=(),
    ),
    "absorption": replace(
        _COMPTON,
        summary="cyclotron absorption, with Lorentzian lines",
        compute=calls.absorption_profile,
        resolvable=_FINAL,
        highest_level=levels.after_absorption,
        features=features.absorption_lines,
        is_second_order=False,
    ),
    "absorption-lines": Process(
        "cross section of an absorption line, integrated over omega",
        "line_strength",
        "sigma_T m c^2",
        calls.line_strength,
        required=("b", "theta", "n_final"),
        optional=_LEPTON,
        resolvable=("spin_final",),
    ),
    "one-photon-pair-creation": Process(
        "pair creation by one photon",
        "rate",
        "m c^2 / hbar",
        calls.one_photon_pairs,
        required=("b", "omega", "theta"),
        resolvable=_PAIR,
        highest_level=levels.of_pairs,
        features=features.one_photon_thresholds,
    ),
    "two-photon-pair-creation": Process(
        "pair creation by two photons",
        "cross_section",
        "sigma_T",
        calls.two_photon_pairs,
        required=("b", "omega_1", "theta_1", "omega_2", "theta_2"),
        optional=("delta_phi",),
        modes=("mode_1", "mode_2"),
        resolvable=_PAIR,
        highest_level=levels.of_pairs,
        energy_axis="omega_1",
        features=features.two_photon_thresholds,
        is_second_order=True,
    ),
    "one-photon-annihilation": Process(
        "annihilation into one photon",
        "cross_section",
        "sigma_T",
        calls.one_photon_annihilation,
        required=_MOMENTA,
        optional=_PAIR,
    ),
    "two-photon-annihilation": _TWO_PHOTON_ANNIHILATION,
    "two-photon-annihilation-differential": replace(
        _TWO_PHOTON_ANNIHILATION,
        summary="two-photon annihilation per omega, cos(theta) of photon 1 and, with delta_phi, radian",
        variable="differential_cross_section",
        units="sigma_T / (m c^2)",
        compute=calls.two_photon_annihilation_differential,
        required=(*_MOMENTA, "omega", "theta"),
        optional=("delta_phi", *_PAIR),
    ),
}
