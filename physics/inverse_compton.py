"""A lepton in `Blackbody` light: how often it scatters, how fast it cools, and the photons that it makes.

Rates are per time in the frame of the light, in mc²/ħ. The options are those of `physics.compton`. The faster
the lepton, the more levels the light opens: `n_final=0` then reaches further, and is much quicker.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._numerics.quadrature import Integral
from physics._processes import leptons
from physics._processes.averages import planck
from physics._processes.averages.batches import checked, in_batches
from physics._processes.averages.fitted_compton import Scattering
from physics._processes.entries import Features, TableKind
from physics._processes.two_vertex.compton import check_work
from physics._processes.two_vertex.truncation import warns_if_truncated
from physics._processes.two_vertex.virtual_lepton import Options, checked_options
from physics.particles import Blackbody, Electron, Lepton

__all__ = ["loss_rate", "rate", "spectrum"]


@warns_if_truncated
def rate(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """Scatterings per time, (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B(ω) σ.

    >>> from physics import Blackbody, Electron, published
    >>> ours = rate(1e-3, Electron(pz=10), Blackbody(1e-4), n_final=0, rtol=1e-3)
    >>> round(ours / published.resonant_thomson_rate(1e-3, 10, 1e-4), 1)
    1.0
    """
    chosen, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return _average(b, lepton, light, chosen, finals, of_loss=False)


@warns_if_truncated
def loss_rate(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The mean of ω' − ω per time, in mc² × mc²/ħ. It is negative for a slow lepton that the light heats."""
    chosen, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return _average(b, lepton, light, chosen, finals, of_loss=True)


@warns_if_truncated
def spectrum(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    omega_final: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """Scattered photons per time and unit of `omega_final`, in all directions."""
    chosen, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return _average(b, lepton, light, chosen, finals, omega_final=check.energy("omega_final", omega_final))


def _average(
    b: Any,
    lepton: Lepton,
    light: Blackbody,
    chosen: Options,
    finals: tuple[Any, Any, Any],
    *,
    of_loss: bool = False,
    omega_final: Any = None,
) -> Values:
    leptons.check_lepton(lepton)
    check.instance("light", light, Blackbody)
    n_final = check.optional_level("n_final", finals[0])
    states = (
        lepton.charge,
        lepton.n,
        lepton.spin,
        n_final,
        check.spin("spin_final", finals[1]),
        check.mode("mode_final", finals[2]),
    )
    shape, (fields, *columns, energies) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        kT=light.kT,
        theta_min=light.theta_min,
        theta_max=light.theta_max,
        omega_final=0.0 if omega_final is None else omega_final,
    )
    beam = planck.beam_of(fields, lepton.n, *columns)
    hardest = planck.hardest_for(beam, energies, 2 * fields * max((n_final or 0) - lepton.n, 0), chosen.rtol)
    reached = lepton.n + np.floor(beam.gain(hardest) / (2 * fields))
    check_work(shape, chosen, fields, lepton.n, beam.k_perp(hardest), reached, n_final)

    def work(field: float, rows: Array) -> Integral:
        part, scattering = beam.only(field, rows), Scattering(field, chosen, *states)
        if omega_final is None:
            return planck.rate(part, scattering, of_loss=of_loss)
        return planck.spectrum(part, scattering, energies[rows])

    found = in_batches(work, fields, 1, 128 if omega_final is None else 16)
    return checked(found, shape, chosen.rtol)


_EXAMPLE = {"b": 1.5, "lepton": Electron(pz=5.0), "light": Blackbody(0.002, 0.4, 2.6), "omega_final": 0.1}
_TABLES = {
    "inverse-compton": TableKind("scatterings of a lepton in Planck light", "m c^2 / hbar", rate),
    "inverse-compton-loss": TableKind(
        "energy lost by a lepton in Planck light", "(m c^2)^2 / hbar", loss_rate
    ),
    "inverse-compton-spectrum": TableKind(
        "photons scattered by a lepton in Planck light, per omega_final",
        "1 / hbar",
        spectrum,
        features=lambda: Features(),
    ),
}
