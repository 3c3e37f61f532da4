"""Scattering and absorption as integrands of `maxwellian.average`."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from physics._calls.arguments import MODES, Array, largest
from physics._calls.validity import check_limits, collect_notes
from physics._numerics.quadrature import Integral
from physics._processes import leptons
from physics._processes.averages.fitted_compton import Response, Scattering, photon_of, sharpness
from physics._processes.averages.maxwellian import DEPTH, Bath, Lines, Respond, average, depths
from physics._processes.one_vertex.absorption import profiles
from physics._processes.two_vertex import virtual_lepton
from physics._processes.two_vertex.compton import check_work
from physics._processes.two_vertex.virtual_lepton import Options, pole_widths
from physics.particles import Electron

_SIX_DIGITS = 1e-6
_FOR_ABSORPTION = virtual_lepton.checked_options("energy", "synchrotron", None, _SIX_DIGITS)


def check_scattering(
    shape: tuple[int, ...],
    bath: Bath,
    chosen: Options,
    depth: Any,
    n_final: int | None,
    mode: str | None = None,
    highest: Any = None,
    least: Any = 0.0,
) -> None:
    """Refuses too many levels within `depth`, and warns. `highest` is the highest final level, if it is
    known, and `least` the depth that a lepton needs to take part."""
    reached = bath.reached(depth)
    levels = bath.highest_filled(depth)
    external = reached if highest is None else highest
    external = np.maximum(levels, external if n_final is None else np.minimum(external, n_final))
    check_limits(
        shape,
        (external, virtual_lepton.OPEN_LIMIT, "open Landau levels"),
        (bath.highest_filled(DEPTH), leptons.ONE_VERTEX_LIMIT, "filled Landau levels"),
    )
    final = n_final if highest is None else int(largest(external))
    check_work(shape, chosen, bath.b, 0, bath.k_perp, reached, final, mode)
    # A loose rtol does not make the excited leptons matter less, and few of them can outdo all the others.
    shown = depths(bath, min(chosen.rtol, _SIX_DIGITS), n_final)[0]
    virtual_lepton.check_two_step(bool(largest(bath.highest_filled(shown + least))))


class Scatterer:
    """Keeps its fits of the lowest level from one batch of photons to the next."""

    def __init__(self, scattering: Scattering, k_perp: float, x: float) -> None:
        self._scattering = replace(
            scattering, chosen=replace(scattering.chosen, rtol=0.4 * scattering.chosen.rtol)
        )
        self._lowest = Response(self._scattering, k_perp, x + 1, sharpness(scattering.b) ** 2)
        self._lines = Lines(partial(pole_widths, scattering.chosen, scattering.b), scattering.least_final)

    def __call__(self, bath: Bath, rtol: Any, upto: Any = np.inf) -> Integral:
        return average(bath, self._respond, self._lines, rtol, upto)

    def _respond(self, n: int) -> Respond:
        return Response(replace(self._scattering, n=n), 1.0, 1.0, 1.0) if n else self._lowest


def absorption(bath: Bath, profile: str, n_final: int | None, rtol: float) -> Integral:
    def respond(n: int, small: Array, large: Array, _: Array) -> tuple[Array, Array]:
        photon = photon_of(small, large)
        with collect_notes():
            sigma = profiles(bath.b, Electron(n), photon, profile, n_final)
        values = (
            np.array([sigma.select(mode=mode) for mode in MODES])
            * leptons.rest_energy(bath.b, n)
            * photon.omega
        )
        return values, 0 * values

    widths = partial(pole_widths, _FOR_ABSORPTION, bath.b)
    lines = Lines(widths, n_final, has_threshold=False, two_steps=False, has_kinks=profile == "natural")
    return average(bath, lambda n: partial(respond, n), lines, rtol)
