"""Compton scattering by a plasma, per lepton. For a thermal one, in the notation of `maxwellian.py`,

    ⟨(1 − v cosθ) σ⟩ = (1/ωγZ) Σ_n g_n ∫dy e^{−(E − 1)/kT} (p·k) σ

where σ is that of `two_vertex/compton.py`, Eq. (69) of arXiv:2603.26545, averaged over the lepton's spin.
Cut off at some p_z, the same integral gives the distribution of the leptons that scatter. With dσ/dcosθ′
in place of σ, it gives the scattering in one direction.

A call passes through `_scatter` below, which checks it, and then through

    maxwellian.py           the sum over n and ∫dy; or `populations.py`, for other leptons
    fitted_compton.py       (p·k) σ at the nodes, read from fits where many lie close together
    compton.py              the exact (p·k) σ behind those fits, from `two_vertex/compton.py`
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import MODES, Array, Values, largest
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_limits
from physics._numerics.batches import in_batches
from physics._numerics.quadrature import Integral
from physics._processes.averages.compton import ComptonAtRest, quality_factor
from physics._processes.averages.fitted_compton import FittedCompton
from physics._processes.averages.populations import photons_among
from physics._processes.averages.rapidity import (
    CrossSection,
    KnownLines,
    Nodes,
    Photons,
    by_mode,
    in_plasma_frame,
)
from physics._processes.averages.thermal_absorption import cut_off_features, power_law_features
from physics._processes.entries import TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT
from physics._processes.photons import check_elliptical, linear_mode
from physics._processes.two_vertex.compton import channel_picks, check_work
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import (
    OPEN_LIMIT,
    Options,
    check_two_step,
    checked_options,
    pole_widths,
)
from physics.particles import Photon, Population

_FIT_SHARE = 0.4  # of the tolerance, for the exact values to which the fits are made
_WARNING_RTOL = 1e-6  # at a looser one excited leptons matter no less, so their warning is judged at this


@compared_with_whole_sum
def cross_section(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    n_final: Any,
    spin_final: Any,
    mode_final: Any,
    *,
    options: Options,
    theta_final: Array | None = None,
) -> Values:
    """Per cosθ′ if there is a `theta_final`, and otherwise the total."""
    picks, n_final = channel_picks(photon, spin_final, mode_final), check.optional_level("n_final", n_final)
    return _scatter(b, thermal, photon, options, theta_final=theta_final, n_final=n_final, **picks).select(
        mode=photon.mode
    )


@compared_with_whole_sum
def channels(b: ArrayLike, thermal: Population, photon: Photon, *, options: Options) -> Channels:
    return _scatter(b, thermal, photon, options).channels()


def momentum_cdf(b: ArrayLike, thermal: Population, photon: Photon, pz: ArrayLike, rtol: float) -> Values:
    check_elliptical(photon)
    options, mode = default_options(0.5 * check.tolerance(rtol)), photon.mode
    below = _scatter(b, thermal, photon, options, pz_max=check.momentum("pz", pz), mode=mode)
    whole = _scatter(b, thermal, photon, options, mode=mode).select(mode=mode)
    # A far tail need not have digits of its own, so its error is not read.
    return check.result(np.minimum(below.both.select(mode=mode)[0] / whole, 1))


def default_options(rtol: float) -> Options:
    return checked_options("running", "synchrotron", None, rtol)


class ThermalScattering:
    """The average in one field, for photons up to this k⊥ and harmonic. It keeps its fits between batches."""

    def __init__(self, compton: ComptonAtRest, k_perp: float, harmonic: float) -> None:
        self._compton = compton.with_rtol(_FIT_SHARE * compton.options.rtol)
        self._lowest = FittedCompton(self._compton, k_perp, harmonic + 1, quality_factor(compton.b) ** 2)
        self._lines = KnownLines(partial(pole_widths, compton.options, compton.b), compton.least_final)

    def __call__(self, points: Photons, rtol: Any, pz_max: Any = np.inf) -> Integral:
        total = points.theta_final is None
        return points.average(self._total if total else self._differential, self._lines, rtol, pz_max)

    def _total(self, n: int) -> CrossSection:
        """An excited level is never fitted, so the bounds of its photons are idle."""
        fitted = FittedCompton(replace(self._compton, n=n), 1.0, 1.0, 1.0) if n else self._lowest
        return lambda nodes: fitted(nodes.small, nodes.large, nodes.rtol, nodes.ellipticity)

    def _differential(self, n: int) -> CrossSection:
        return partial(_towards, replace(self._compton, n=n))


def _towards(compton: ComptonAtRest, nodes: Nodes) -> tuple[Array, Array]:
    """(p·k) dσ/dcosθ′ in the laboratory: that at rest, times the square of the photon's Doppler factor."""
    points, rows, chi = nodes.points, nodes.rows[:, None], nodes.ellipticity
    assert points.theta_final is not None
    plus, minus = in_plasma_frame(1.0, points.theta_final[rows], points.rapidity[rows] + nodes.y)
    up, down = np.sqrt(np.where(nodes.is_mirrored, [minus, plus], [plus, minus]))
    found = compton.cross_sections(
        nodes.small.ravel(),
        nodes.large.ravel(),
        0.0 if chi is None else chi.ravel(),
        2 * np.arctan2(down, up).ravel(),
    )
    values, errors = found.swapaxes(1, 2).reshape(2, -1, *plus.shape) * (2 / (plus + minus)) ** 2
    return values, errors


def _scatter(
    b: Any,
    thermal: Population,
    photon: Photon,
    options: Options,
    pz_max: Any = np.inf,
    mode: str | None = None,
    theta_final: Array | None = None,
    **finals: Any,
) -> Estimate:
    """Both incoming modes. `mode` is the one that will be read, for the warnings."""
    towards = {} if theta_final is None else {"theta_final": theta_final}
    shape, points, (fastest, *angles) = photons_among(b, thermal, photon, pz=pz_max, **towards)
    points = replace(points, theta_final=angles[0]) if angles else points
    n_final = finals.get("n_final")
    least_final = ComptonAtRest(0.0, options, thermal.charge, **finals).least_final
    exponent = points.tail(options.rtol, least_final).lines
    check_levels(shape, points, options, exponent, n_final, mode and linear_mode(photon))

    def work(field: float, rows: Array) -> Integral:
        part, compton = points.only(field, rows), ComptonAtRest(field, options, thermal.charge, **finals)
        sigma = ThermalScattering(compton, part.k_perp.max(), part.highest_reached(exponent[rows]).max())
        return sigma(part, options.rtol, fastest[rows])

    return by_mode(in_batches(work, points.b, len(MODES), points.at_once), shape, options.rtol)


def check_levels(
    shape: tuple[int, ...],
    points: Photons,
    options: Options,
    exponent: Any,
    n_final: int | None,
    mode: str | None = None,
    highest_final: Any = None,
    least_exponent: Any = 0.0,
) -> None:
    """Refuses points whose leptons, up to this exponent, start or end on too high a level.

    It warns as Compton scattering does: of a strong field, of a photon that can make a pair, and of excited
    leptons, which can radiate first. `highest_final` is a tighter bound than the photon's energy gives, and
    `least_exponent` that which a lepton needs to take part.
    """
    reached = points.highest_reached(exponent)
    final = reached if highest_final is None else highest_final
    final = final if n_final is None else np.minimum(final, n_final)
    external = np.maximum(points.highest_filled(exponent), final)
    check_limits(
        shape,
        (external, OPEN_LIMIT, "open Landau levels"),
        (points.highest_filled(points.LAST_EXPONENT), ONE_VERTEX_LIMIT, "filled Landau levels"),
    )
    last = n_final if highest_final is None else int(largest(external))
    check_work(shape, options, points.b, 0, points.k_perp, reached, last, mode)
    counted = points.tail(min(options.rtol, _WARNING_RTOL), n_final).continuum + least_exponent
    check_two_step(bool(largest(points.highest_filled(counted))))


EXAMPLES = {"plasma.momentum_cdf": {"pz": 0.4}, "plasma.differential_cross_section": {"theta_final": 1.3}}
TABLES = {
    "thermal-scattering": TableKind(
        "Compton scattering by a thermal plasma, per lepton",
        "sigma_T",
        "plasma.scattering_cross_section",
        features=cut_off_features,
        elliptical=True,
    ),
    "scatterer-momentum": TableKind(
        "probability that the scattering lepton is below pz", "1", "plasma.momentum_cdf", elliptical=True
    ),
}
TABLES["power-law-scattering"] = TABLES["thermal-scattering"]._replace(
    summary="Compton scattering by a power law of leptons, per lepton",
    features=power_law_features,
    power_law=True,
)
