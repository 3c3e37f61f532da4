"""The parts of Compton scattering. The amplitude M of `virtual_lepton` is a sum of parts M_p, by diagram,
virtual level and virtual spin. In the notation of `compton.py`, the share of one is

    σ_p/σ_T = 3/(16 p·k) Σ_{n′} ∫dy ⟨Re(M_p M*)⟩

and the part alone has |M_p|² there. The two diagrams are T_s and T_u in Appendix D of arXiv:2603.26545.

A call is checked and planned as one for the total is. Then, under `kernels/`:

    processes/two_vertex/compton_parts.py   the sum over n′ and ∫dy, on the mesh of `compton_level.py`
    feynman/parts.py                        the parts, from the terms of `amplitude.py`
"""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import DIAGRAMS, Channels
from physics._calls.estimate import Estimate
from physics._processes import leptons
from physics._processes.photons import check_elliptical, linear_mode
from physics._processes.two_vertex import compton, jobs
from physics._processes.two_vertex.shares import Shares
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import VIRTUAL_LIMIT, Options
from physics.kernels.feynman.amplitude import FULL_PRECISION
from physics.kernels.feynman.parts import Part
from physics.kernels.processes.two_vertex import compton_parts as kernel
from physics.kernels.processes.two_vertex.compton_parts import ALONE, SHARES, WHOLE
from physics.particles import Lepton, Photon

_MODES, _INCOMING = ("mode", "mode_final"), ("mode",)
_PAST_EVERY_LEVEL = 2 * VIRTUAL_LIMIT
_COST = 3  # of a point, over that of its total
_CHECK = 0.2  # the share of the work that judging `n_virtual_max` takes


class Chosen(NamedTuple):
    """A part, as the caller names it. None sums."""

    diagram: str | None = None
    n_virtual: int | None = None
    spin_virtual: int | None = None


def checked_part(diagram: Any, n_virtual: Any, spin_virtual: Any) -> Chosen:
    return Chosen(
        None if diagram is None else check.one_of("diagram", diagram, DIAGRAMS),
        check.optional_level("n_virtual", n_virtual),
        check.spin("spin_virtual", spin_virtual),
    )


def _for_kernel(chosen: Chosen, charge: int) -> Part:
    """Kernels know only electrons, so a positron's spin is reversed."""
    diagram = None if chosen.diagram is None else DIAGRAMS.index(chosen.diagram)
    level = None if chosen.n_virtual is None else min(chosen.n_virtual, _PAST_EVERY_LEVEL)
    mix = {None: (1.0, 0.0), -charge: (0.0, 1.0), charge: (1.0, -1.0)}[chosen.spin_virtual]
    return Part(*_range_of(diagram, len(DIAGRAMS)), *_range_of(level, _PAST_EVERY_LEVEL), *mix)


def _range_of(index: int | None, count: int) -> tuple[int, int]:
    return (0, count) if index is None else (index, index + 1)


def _integrate(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    wanted: int,
    part: Part,
    final: tuple[int | None, int | None],
    options: Options,
) -> tuple[Array, Array]:
    """The kernel's rows, and the error of its probe. Each ends in the axes quantity, mode and final mode."""
    n_final, spin_final = check.optional_level("n_final", final[0]), check.spin("spin_final", final[1])
    is_every = wanted == kernel.EVERY_SHARE
    shape, job, highest = compton.plan(
        b, lepton, photon, None, options, n_final, None if is_every else linear_mode(photon)
    )
    rtol = min(options.rtol, jobs.LOOSEST_RTOL)
    # A part or a final level that is asked for by name should have digits of its own, even if it is faint.
    cut = max(rtol if is_every and n_final is None else rtol**2, FULL_PRECISION)
    spins = _range_of(None if spin_final is None else int(spin_final != lepton.charge), 2)
    kernels = compton.by_spin(
        partial(kernel.shares, kernel.Request(wanted, part, *spins, cut)), lepton, n_final, highest
    )
    height = SHARES + len(DIAGRAMS) * (int(check.largest(job.damped_levels)) + 1 if is_every else 1)
    job = job._replace(microseconds=_COST * job.microseconds)
    rows, errors = jobs.run(kernels, job, options, (height, 8)).reshape(2, *shape, height, 2, 2, 2)
    return rows, errors[..., 0, :, :, :]


def _quantity(rows: Array, row: int, which: int) -> Array:
    return rows[..., row, which, :, :]


def contribution(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    chosen: Chosen,
    alone: bool,
    n_final: int | None,
    spin_final: int | None,
    mode_final: str | None,
    options: Options,
) -> Values:
    alone = check.flag("alone", alone)
    whole = partial(compton.cross_section, b, lepton, photon, None, n_final, spin_final, mode_final)
    if chosen == Chosen():
        return whole(options=options)
    leptons.check_lepton(lepton)
    picks = {name: compton.channel_picks(photon, spin_final, mode_final)[name] for name in _MODES}
    stages = threads.Stages()
    if options.n_virtual_max is not None:  # the cut is judged by the cross section, not by a faint part
        with stages.take(_CHECK):
            whole(options=replace(options, rtol=jobs.LOOSEST_RTOL))
    part, wanted = _for_kernel(chosen, lepton.charge), kernel.ONE_ALONE if alone else kernel.ONE_SHARE
    with stages.take(1):
        rows, errors = _integrate(b, lepton, photon, wanted, part, (n_final, spin_final), options)
    total = _quantity(rows, WHOLE, 1)
    if alone:
        return _estimate(total, errors[..., 0, :, :], options).select(**picks)
    with np.errstate(invalid="ignore"):
        both, up = np.moveaxis(rows[..., SHARES:, :, :, :].sum(axis=-4), -3, 0)
        share = np.where(np.isinf(total), np.inf, part.of_both * both + part.of_up * up)
    _estimate(abs(share) + total, errors[..., 1, :, :], options).select(**picks)
    return Channels(share, _MODES, _INCOMING).select(**picks)


def _estimate(values: Array, errors: Array, options: Options) -> Estimate:
    return Estimate(Channels(np.array([values, errors]), _MODES, _INCOMING), options.rtol)


def _check_every_share(sizes: Array, errors: Array, options: Options) -> None:
    """Warns of the worst at each point: of the levels' shares and the spins', in either incoming mode."""
    both = np.array([sizes, errors]).sum(axis=-1).reshape(2, *sizes.shape[:-3], 4)
    worst = np.argmax(both[1] > options.rtol * both[0], axis=-1)[None, ..., None]
    Estimate(Channels(np.take_along_axis(both, worst, -1)[..., 0], ()), options.rtol).select()


@compared_with_whole_sum
def channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    n_final: int | None,
    spin_final: int | None,
    *,
    options: Options,
) -> Shares:
    leptons.check_lepton(lepton)
    check_elliptical(photon)
    every = _for_kernel(Chosen(spin_virtual=-lepton.charge), lepton.charge)
    rows, errors = _integrate(b, lepton, photon, kernel.EVERY_SHARE, every, (n_final, spin_final), options)
    total, shares = _quantity(rows, WHOLE, 1).copy(), rows[..., SHARES:, :, :, :]
    _check_every_share(abs(shares).sum(axis=-4) + total[..., None, :, :], errors, options)
    by_level = shares.reshape(*total.shape[:-2], shares.shape[-4] // 2, 2, 2, 2, 2).swapaxes(-5, -4)
    values, both = by_level.copy(), by_level[..., 0, :, :].copy()
    with np.errstate(invalid="ignore"):
        values[..., 0, :, :] -= values[..., 1, :, :]
    if np.isinf(total).any():
        np.copyto(values, np.inf, where=np.isinf(total)[..., None, None, None, :, :])
        np.copyto(both, np.inf, where=np.isinf(total)[..., None, None, :, :])
    return Shares(
        leptons.in_spin_order(lepton, values, -3),
        ("diagram", "n_virtual", "spin_virtual", *_MODES),
        _INCOMING,
        _by_level=Channels(both, ("diagram", "n_virtual", *_MODES), _INCOMING),
        _alone=Channels(rows[..., ALONE, :, :, :].copy(), ("diagram", *_MODES), _INCOMING),
        _interference=Channels(_quantity(rows, WHOLE, 0).copy(), _MODES, _INCOMING),
        _total=Channels(total, _MODES, _INCOMING),
    )
