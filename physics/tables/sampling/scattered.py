"""The scattered photon of one final level: its energy at each angle, and integrals over bins of angle.

Momenta are on the light cone, p± = E ± p_z, which loses no digits for a fast lepton.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from physics import compton
from physics._calls.channels import Channels
from physics._numerics.quadrature import Breakpoints, integrate
from physics._processes.leptons import rest_energy
from physics._processes.photons import light_cone
from physics.tables.axes import Array
from physics.tables.calls import Call, arranged
from physics.units import ALPHA

_LEAST_RTOL = 1e-6  # a sample of 10¹² draws would be needed to see it


class ComptonKinematics:
    """At the points of a call. `lepton`, `photon` and their `total` are by sign, p±, and point."""

    def __init__(self, call: Call) -> None:
        self.call, self.b, self.n = call, call.at["b"], call.at.get("n", 0)
        mass = rest_energy(self.b, self.n)
        self.lepton = mass * np.exp([[1], [-1]] * np.arcsinh(call.at.get("pz", 0.0) / mass))
        self.photon = np.array(light_cone(call.at["omega"], call.at["theta"]))
        self.total = self.lepton + self.photon

    def largest_lorentz_factor(self) -> Array:
        """Along B, of the lepton or of the centre of mass."""
        ratios = np.sqrt([self.lepton[0] / self.lepton[1], self.total[0] / self.total[1]])
        return 0.5 * (ratios + 1 / ratios).max(axis=0)

    def excess(self, n_final: int) -> Array:
        """s − E₀² of the final level, which is open where this is positive."""
        s_minus_m2 = (self.lepton * self.photon[::-1]).sum(axis=0) + self.photon.prod(axis=0)
        return s_minus_m2 - 2 * (n_final - self.n) * self.b

    def omega_final(self, n_final: int, point: Array, theta_final: Array) -> Array:
        """At angles [row, node], each row for its `point`."""
        forward, backward = light_cone(1.0, theta_final)
        ahead, behind = self.total[0, point, None] * backward, self.total[1, point, None] * forward
        across = 4 * (1 + 2 * n_final * self.b[point, None]) * forward * backward
        root = np.sqrt((ahead - behind) ** 2 + across)
        return 2 * self.excess(n_final)[point, None] / (ahead + behind + root)

    def peaks(self, n_final: int) -> Array:
        """Complex angles θ' [peak, point]: the real part is a peak's centre, and the imaginary its width.

        Two are the beams along B. The others are the poles of the crossed line, on which the lepton has
        emitted a photon, or the incoming photon has made a pair.
        """
        mass, (plus, minus) = rest_energy(self.b, n_final), self.photon
        by_pairs = (np.maximum(np.sqrt(plus * minus) - mass, 1) ** 2 - 1) / (2 * self.b)
        levels = np.arange(max(self.n, int(by_pairs.max()) + 2))[:, None]
        # Less than the width of a spin flip, the narrowest there is. Too narrow a guess only costs nodes.
        width = 0.1 * ALPHA * np.minimum(self.b**3, np.sqrt(self.b))
        # u = E₀'² + k⊥² − (p'₊k₋ + p'₋k₊) is a level's E₀²: a quadratic in the final lepton's p'₊.
        value = 2 * (n_final - levels) * self.b + plus * minus + 1j * width
        root = np.sqrt(value**2 - 4 * mass**2 * plus * minus)
        larger = 0.5 * (value + np.copysign(1, value.real * root.real) * root)
        with np.errstate(all="ignore"):
            final = np.concatenate([larger / minus, mass**2 * plus / larger])
            poles = (self.total[1] - mass**2 / final) / (self.total[0] - final)
            beams = [-each[1] / each[0] for each in (self.lepton, self.total)]
            return 2 * np.arctan(np.sqrt(np.concatenate([poles, beams])))  # tan²(θ'/2) = k'₋/k'₊

    def integrals(
        self,
        n_final: int,
        bins: tuple[Array, Array, Array],
        channels: tuple[str, ...],
        totals: Array,
        weights: Callable[[Array, Array], Array] | None = None,
    ) -> Array:
        """∫ dσ over bins, given as their points and two angles, by weight, channel and bin.

        `channels` start with "mode", and `totals` [point, mode] set the scale of the tolerance. The first
        weight is 1. `weights` gives further smooth ones, from the bins' indices and angles [row, node].
        """
        point, low, high = bins

        def integrand(rows: Array, theta: Array) -> tuple[Array, float]:
            theta = np.clip(theta, 0, np.pi)
            at: dict[str, Any] = {
                name: value[point[rows], None] if np.ndim(value) else value
                for name, value in self.call.at.items()
            }
            towards = self.call._replace(at=at | {"theta_final": theta}, channels=channels)
            found = towards.make(compton.differential_channels, n_final=n_final)
            flat = Channels(found.values.reshape(theta.size, *found.values.shape[2:]), found.axes)
            density = arranged(flat, channels, 1).reshape(theta.size, -1).T.reshape(-1, *theta.shape)
            density = density * np.sin(theta)
            if weights:
                density = np.concatenate([density, *(weights(rows, theta)[:, None] * density)])
            return density, 0.0

        peaks = self.peaks(n_final)[:, point]
        is_near = np.abs(peaks - 0.5 * (low + high)) < high - low
        marks = Breakpoints(np.nonzero(is_near)[1], peaks[is_near].real, np.abs(peaks[is_near].imag))
        count, extra = 2 ** len(channels), len(weights(point[:0], low[:0, None])) if weights else 0
        floor = np.full(((1 + extra) * count, point.size), np.inf)
        floor[:count] = totals[point].T.repeat(count // 2, axis=0) / count
        ends = low, np.where(self.excess(n_final)[point] > 0, high, low)
        rtol = max(_LEAST_RTOL, self.call.options["rtol"])
        found = integrate(integrand, ends, [marks], rtol, channels=len(floor), floor=floor)
        return found.value.reshape(1 + extra, *(2 for _ in channels), point.size)
