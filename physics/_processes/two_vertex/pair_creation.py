"""Two-photon pair creation, γγ → e⁻e⁺. In the frame of zero total p_z, and with ψ†ψ = 2E,

    σ/σ_T = 3b/(16 k₁·k₂) Σ_{levels, spins, both roots for p_z} |M|² / (E₋E₊ |v₋ − v₊|)

Here k₁·k₂ = ω₁ω₂ (1 − cosθ₁₂), and M is the amplitude of `virtual_lepton`, in which the positron's hole
absorbs both photons and becomes the electron. This is Eq. (108) of arXiv:2603.26545. The public docstrings
have ψ†ψ = 1, which divides |M|² by 4E₋E₊.

A call passes through `_create` below, which plans it and divides by k₁·k₂, and `jobs.run`. Then, under
`kernels/`:

    processes/two_vertex/pair_creation.py   the kinematics, and the sum over the open pairs of levels
    feynman/amplitude.py                    M, from `vertex.py` and `propagator.py`
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field
from physics._processes import costs, leptons, pairs
from physics._processes.entries import Features, TableKind
from physics._processes.pairs import ANY_PAIR, PairStates
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.processes.two_vertex import pair_creation as kernels
from physics.particles import Photon

_CHANNELS = 16  # two spins and two modes


@compared_with_whole_sum
def cross_section(
    b: ArrayLike, photon_1: Photon, photon_2: Photon, states: PairStates, *, options: Options
) -> Values:
    return _create(b, photon_1, photon_2, options, states, by_level=False).select(
        spin_electron=states.spin_electron,
        spin_positron=states.spin_positron,
        mode_1=photon_1.mode,
        mode_2=photon_2.mode,
    )


@compared_with_whole_sum
def channels(
    b: ArrayLike, photon_1: Photon, photon_2: Photon, by_level: bool, *, options: Options
) -> Channels:
    return _create(b, photon_1, photon_2, options, ANY_PAIR, check.flag("by_level", by_level)).channels()


def _create(
    b: ArrayLike, photon_1: Photon, photon_2: Photon, options: Options, states: PairStates, by_level: bool
) -> Estimate:
    arguments = {"b": check.field("b", b)}
    for name, photon in (("photon_1", photon_1), ("photon_2", photon_2)):
        check.instance(name, photon, Photon)
        arguments |= {
            f"{name}.{field}": getattr(photon, field) for field in ("omega", "theta", "phi", "ellipticity")
        }
    shape, (fields, omega_1, theta_1, phi_1, _, omega_2, theta_2, phi_2, _) = check.broadcast(**arguments)
    k_1, k_2 = omega_1 * leptons.sine(theta_1), omega_2 * leptons.sine(theta_2)
    in_plane = 2 * omega_1 * omega_2 * np.sin(0.5 * (theta_1 - theta_2)) ** 2  # k₁·k₂ at equal azimuths
    root_s = np.sqrt((k_1 + k_2) ** 2 + 2 * in_plane)
    is_open, highest = (
        root_s > LOWEST_PAIR_THRESHOLD,
        states.highest_level(fields, root_s * leptons.ROUNDED_UP),
    )
    virtual, damped = _check_work(shape, options, states, fields, (k_1, k_2), is_open, highest)

    (o_1, x_1), (o_2, x_2) = (virtual_lepton.pair_widths(options, fields, k) for k in (k_1, k_2))
    point = kernels.Point(
        omega_1=omega_1,
        theta_1=theta_1,
        omega_2=omega_2,
        theta_2=theta_2,
        delta_phi=phi_2 - phi_1,
        pair_o_1=o_1,
        pair_x_1=x_1,
        pair_o_2=o_2,
        pair_x_2=x_2,
    )
    size = int(highest.max(initial=0)) + 1
    side = size if by_level else 1
    electron, positron = (
        (0, size) if n is None else (n, min(n + 1, size)) for n in (states.n_electron, states.n_positron)
    )
    kernel = partial(kernels.cross_sections, kernels.Levels(*electron, *positron, size))
    job = Job(
        b=fields,
        points=table_of(point),
        damped_levels=damped,
        microseconds=costs.CROSSED_LEVEL * virtual * costs.open_pairs(highest),
        multiple=kernels.POINTS_AT_ONCE,
        most_pieces=size if states.n_electron is None else 1,
    )
    both = np.zeros((2, len(fields), side * side, _CHANNELS))
    both[:, is_open] = jobs.run([kernel], job.only(is_open), options, (side * side, _CHANNELS))
    flux = (in_plane + 2 * k_1 * k_2 * np.sin(0.5 * (phi_2 - phi_1)) ** 2)[:, None, None]  # k₁·k₂
    with np.errstate(divide="ignore", over="ignore"):
        np.divide(both, flux, out=both, where=both > 0)
    both = both.reshape(2, *shape, side, side, 2, 2, 2, 2)
    return Estimate(pairs.as_channels(both, ("mode_1", "mode_2"), by_level), options.rtol)


def _check_work(
    shape: tuple[int, ...],
    options: Options,
    states: PairStates,
    b: Array,
    k_perps: tuple[Array, Array],
    is_open: Array,
    highest: Array,
) -> tuple[Array, Array]:
    """Refuses too many levels. Warns of too strong a field, and of a photon that can make a pair alone.

    Returns the highest virtual level, and the highest whose width matters.
    """
    k_1, k_2 = k_perps
    k_perp = np.maximum(k_1, k_2)
    virtual = is_open * highest_coupled_level(highest, k_perp / np.sqrt(2 * b))
    damped = virtual_lepton.crossed_levels(options, highest, is_open * np.sqrt(k_1 * k_2 / (2 * b)))
    in_own_width = pairs.highest_pair_level(b, k_perp) * options.damped
    virtual_lepton.check_size(shape, options, np.maximum(highest, in_own_width), virtual, damped)
    check_field(b, states.n_electron, states.n_positron)
    virtual_lepton.check_two_step(False, k_perp)
    return virtual, damped


def _features(b: float, photon_1: Photon, photon_2: Photon) -> Features:
    """The ω₁ at which E² − p_z² of the two photons reaches the squared mass M² of a pair of levels."""
    square, constant = np.sin(photon_1.theta) ** 2, (photon_2.omega * np.sin(photon_2.theta)) ** 2
    linear = photon_2.omega * (1 - np.cos(photon_1.theta) * np.cos(photon_2.theta))
    heaviest = np.sqrt(square * photon_1.omega**2 + 2 * linear * photon_1.omega + constant)
    masses = pairs.threshold_energies(b, np.pi / 2, max(heaviest, 1))
    excess = np.array([mass**2 - constant for mass in masses if mass**2 > constant])
    roots = excess / (linear + np.sqrt(linear**2 + square * excess))
    return Features(
        thresholds=[*roots.tolist(), *pairs.threshold_energies(b, photon_1.theta, photon_1.omega)]
    )


EXAMPLES = {
    "pair_creation.two_photon_*": {
        "b": 1.5,
        "photon_1": Photon(1.1, 1.0, phi=0.2),
        "photon_2": Photon(2.1, 2.3, phi=1.4),
    }
}
TABLES = {
    "two-photon-pair-creation": TableKind(
        "pair creation by two photons",
        "sigma_T",
        "pair_creation.two_photon_cross_section",
        "pair_creation.two_photon_channels",
        highest_level=lambda b, photon_1, photon_2: pairs.highest_level_from(b, photon_1, photon_2),
        features=_features,
    )
}
