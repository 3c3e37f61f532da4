"""The photons that a lepton scatters out of Planck light, per time and final energy.

Given ω′, the lepton leaves with one of two momenta ±p′_z on each final level. With ψ†ψ = 2E,

    dΓ/dω′ = (σ_T/2π²E) ∫ ½ dk₊ dk₋ n_B(ω) Σ_{n′, ±} (3⟨|M|²⟩/16)/|p′_z|

M is that of Eq. (69) of arXiv:2603.26545, and ⟨ ⟩ the mean over the azimuth and the incoming mode. It is
interpolated along a panel of k₊ where five nodes show that it may be.

A call passes through `planck.py` (both integrals) and `compton.py`, to
`kernels/processes/averages/compton_transitions.py`.
"""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._numerics.batches import in_batches
from physics._numerics.fits import interpolate_costly
from physics._numerics.quadrature import Breakpoints, checked
from physics._processes.averages import planck
from physics._processes.averages.compton import ComptonAtRest
from physics._processes.averages.planck import LeptonsInLight
from physics._processes.entries import Features, TableKind
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import Options
from physics.kernels.maths.quadrature import NODES
from physics.particles import Blackbody, Lepton

_INTERPOLATION_SHARE, _LEVELS_SHARE = 0.1, 0.03  # of the tolerance
_POINTS_AT_ONCE = 64


@compared_with_whole_sum
def spectrum(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    omega_final: ArrayLike,
    finals: tuple[Any, Any, Any],
    *,
    options: Options,
) -> Values:
    omega_final = check.energy("omega_final", omega_final)
    shape, points, energies, compton_in = planck.leptons_in_light(
        b, lepton, light, finals, options, omega_final
    )

    def work(field: float, rows: Array) -> Array:
        return _over_final_levels(points.only(field, rows), compton_in(field), energies[rows])

    return checked(in_batches(work, points.b, 1, _POINTS_AT_ONCE), shape, options.rtol)


def _over_final_levels(points: LeptonsInLight, compton: ComptonAtRest, omega_final: Array) -> Array:
    rtol = compton.options.rtol
    omega_max = points.omega_max_for(omega_final, rtol, compton.threshold, compton.n, compton.n_final)
    highest = compton.n + int((points.largest_s_minus_m2(omega_max) / (2 * points.b)).max())
    levels = range(highest + 1) if compton.n_final is None else [compton.n_final]
    total, last, stages = np.zeros((2, omega_final.size)), np.zeros(omega_final.size), threads.Stages()
    goes_on = np.ones(omega_final.size, bool)
    for done, n_final in enumerate(levels):
        least = points.least_s_minus_m2(omega_final, 2 * omega_max, n_final)
        if not (rows := np.flatnonzero(goes_on & (least < points.largest_s_minus_m2(omega_max)))).size:
            break
        own = points.only(points.b, rows)
        level = _FinalLevel(own, replace(compton, n_final=n_final), n_final, omega_final[rows])
        with stages.take(1 / (len(levels) - done)):
            (term,), (error,), _ = planck.average(
                own,
                level.compton,
                level.integrand,
                omega_max[rows],
                least_s_minus_m2=least[rows],
                along_k_plus=level.along_k_plus,
                along_s=level.leaving_along_b() + level.left_at_rest(),
                floor=total[0, rows] / (4 + highest),  # the levels share the error of their sum
            )
        # Past the first line's levels the terms change slowly, or fall. None that follows is then larger.
        rest = (term + error) * (highest - n_final)
        ends = (
            (n_final > compton.n + 1) & (term < last[rows]) & (rest < _LEVELS_SHARE * rtol * total[0, rows])
        )
        total[:, rows] += term, error + np.where(ends, rest, 0)
        last[rows], goes_on[rows] = term, ~ends
    return total[:, None]


class _FinalLevel:
    """The term of one n′, and its breakpoints. Its forms keep the digits of soft photons and slow leptons."""

    def __init__(
        self, points: LeptonsInLight, compton: ComptonAtRest, n_final: int, omega_final: Array
    ) -> None:
        self.points, self.compton, self.omega_final, self.rtol = (
            points,
            compton,
            omega_final,
            compton.options.rtol,
        )
        self.mass, self.final_mass = compton.mass, math.sqrt(1 + 2 * n_final * points.b)
        self.rise = 2 * points.b * (n_final - compton.n)  # E₀′² − E₀²

    def integrand(self, rows: Array, s_minus_m2: Array, k_plus: Array, k_minus: Array) -> tuple[Array, Array]:
        columns = self.points.p_plus, self.points.p_minus, self.points.pz, self.omega_final
        plus, minus, pz, omega_final = (each[rows, None] for each in columns)
        k_z, twice_omega = 0.5 * (k_plus - k_minus), k_plus + k_minus
        # The change of p_z² comes from s, which is exact: ω − ω′ would round a slow lepton's recoil away.
        change = s_minus_m2[:, None] - self.rise - (plus + minus) * omega_final
        change = change + k_z * (2 * pz + k_z) - omega_final * (twice_omega - omega_final)
        recoil = (change + self.rise) / (plus + minus + 0.5 * twice_omega - omega_final)  # ω − ω′
        pz_final = np.sqrt(pz * pz + change)
        larger = 0.5 * (plus + minus) + recoil + pz_final  # E′ + |p′_z|
        # The p₋ that the lepton loses, as it leaves up B or down it.
        losses = (minus * (recoil + change / (pz + pz_final)) - self.rise) / larger, -(pz + recoil + pz_final)

        def squared(final_minus: Array, wanted: Array) -> Array:
            node = np.flatnonzero(wanted)
            panel, final = node // wanted.shape[1], final_minus.take(node)
            boost = plus.take(panel) / self.mass
            before = np.array([k_plus.take(node) / boost, k_minus.take(node) * boost])
            after = np.array([(2 * omega_final.take(panel) - final) / boost, final * boost])
            ordinary, extraordinary = self.compton.transitions(before, after).swapaxes(0, 1)
            return 0.5 * (ordinary + extraordinary)

        # An excited lepton's crossed diagram has poles along k₊, and is never interpolated.
        allowed, out = _INTERPOLATION_SHARE * self.rtol * (self.compton.n == 0), np.zeros((2, *k_plus.shape))
        for loss in losses:
            final_minus = k_minus + loss
            is_open = (final_minus > 0) & (final_minus < 2 * omega_final) & (larger > 0) & (pz_final > 0)
            if is_open.any() and k_plus.shape[1] < NODES:
                out[:, is_open] += squared(final_minus, is_open) / pz_final[is_open]
            elif is_open.any():
                found = interpolate_costly(partial(squared, final_minus), k_plus, is_open, allowed)
                out += np.where(is_open, found / pz_final, 0)
        return out[:1], out[1:]

    def along_k_plus(self, rows: Array, s_minus_m2: Array) -> list[Breakpoints]:
        """Where the photon leaves along B either way, and the inverse square root where the lepton stops."""
        points, excess, every = self.points, s_minus_m2 - self.rise, np.arange(rows.size)
        plus, pz, kT, omega_final = (
            points.p_plus[rows],
            points.pz[rows],
            points.kT[rows],
            self.omega_final[rows],
        )
        down = (excess - 2 * omega_final * plus) / (2 * omega_final)
        up = (2 * omega_final * self.mass**2 - excess * plus + 2 * omega_final * s_minus_m2) / excess
        # It stops at P₊ = E₀′ + ω′ ± root.
        root = np.sqrt(2 * self.final_mass * omega_final - excess + omega_final**2 + 0j)
        centre = (
            omega_final + self.rise / (self.final_mass + self.mass) - pz - pz * pz / (plus - pz + self.mass)
        )
        # Within rtol² of the range lies the share rtol of an inverse square root.
        finest = max(1e-2 * self.rtol**2, 1e-13) * np.minimum(s_minus_m2 / points.p_minus[rows], kT)
        is_near = np.abs(root) < 1.5 * omega_final + kT
        stops = (
            Breakpoints(every, at.real, np.abs(at.imag) + finest) for at in (centre + root, centre - root)
        )
        return [Breakpoints(every, at, np.inf) for at in (down, up)] + [stop.only(is_near) for stop in stops]

    def leaving_along_b(self) -> tuple[Breakpoints, ...]:
        """The s − E₀² at which a photon from an edge of the light gives ω′ along B: (P± − 2ω′) P∓ = E₀′²."""
        points, found = self.points, []
        with np.errstate(all="ignore"):
            for edge in points.edges:
                doppler, sine_squared = points.doppler(edge), 4 * edge.sin2 * edge.cos2
                for p, k in ((points.p_minus, edge.sin2), (points.p_plus, edge.cos2)):
                    linear, constant = (
                        doppler - 2 * self.omega_final * k,
                        self.rise + 2 * self.omega_final * p,
                    )
                    omega = constant / (linear + np.sqrt(linear**2 + sine_squared * constant))
                    at = omega * (2 * doppler + sine_squared * omega)
                    # For a fast lepton the light's whole spread in k₊ moves it by very little.
                    spread = (
                        points.kT * (points.p_plus * points.p_minus + at) / points.p_plus * np.minimum(at, 1)
                    )
                    rows = np.flatnonzero(np.isfinite(at) & (omega > 0))
                    found.append(Breakpoints(rows, at[rows], np.maximum(spread, 1e-3 * self.rtol * at)[rows]))
        return tuple(found)

    def left_at_rest(self) -> tuple[Breakpoints, ...]:
        """The s − E₀² at which a slow lepton is stopped by a photon from an edge of the light, or by one that
        leaves across B. The integrand has a square root there, on the scale of the recoil ω′²."""
        points, omega_final = self.points, self.omega_final
        kinetic = points.pz**2 / (points.p_plus - points.pz + self.mass)
        omega = omega_final + self.rise / (self.final_mass + self.mass) - kinetic
        places = [
            omega * (2 * points.doppler(edge) + 4 * edge.sin2 * edge.cos2 * omega) for edge in points.edges
        ]
        places.append(self.rise + omega_final * (2 * self.final_mass + omega_final))
        can_stop, width = (
            (omega > 0) & (points.pz < omega + omega_final),
            0.1 * self.rtol**0.5 * omega_final**2,
        )
        return tuple(Breakpoints(np.arange(omega.size), at, width).only(can_stop) for at in places)


EXAMPLES = {"inverse_compton.spectrum": {"omega_final": 0.1}}
TABLES = {
    "inverse-compton-spectrum": TableKind(
        "photons scattered by a lepton in Planck light, per omega_final",
        "1 / hbar",
        "inverse_compton.spectrum",
        features=lambda: Features(),  # it is smooth, but its axis can be refined
    )
}
