"""Runs the kernel of Lorentzian absorption lines, for one lepton or for an average over many."""

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import costs, leptons, level_widths, threads
from physics._calls.arguments import table_of
from physics._calls.channels import Channels
from physics._calls.validity import check_field, check_limits
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes import absorption as kernels
from physics.particles import Lepton, Photon

LINES_ABOVE = 64


def profiles(b: ArrayLike, lepton: Lepton, photon: Photon, n_final: int | None, resolved: bool) -> Channels:
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    n, n_final = lepton.n, check.optional_level("n_final", n_final)
    shape, (b, pz, theta, omega, _) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, theta=photon.theta, omega=photon.omega, phi=photon.phi
    )
    highest = (
        leptons.level_reached(b, n, pz, omega, theta) if n_final is None else np.full(len(b), max(n_final, n))
    )
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, n, n_final)
    highest[:] = highest + LINES_ABOVE if n_final is None else n_final
    points = table_of(kernels.Point(b=b, pz=pz, theta=theta, n_final=highest, omega=omega))
    order, parts = threads.by_field(b, highest * costs.vertex(n), LANES)
    out = np.zeros((len(points), int(highest.max(initial=0)) + 1 if resolved else 1, 8))

    def work(part: slice) -> None:
        rows = part if order is None else order[part]
        widths, values = (
            level_widths.table("synchrotron", b[rows][0], max(int(highest[rows].max()), n)),
            out[rows],
        )
        kernels.cross_sections(widths, n, n_final or 0, points[rows], values)
        out[rows] = values

    threads.run(work, parts)
    return leptons.as_channels(lepton, out, shape, ("mode",))
