"""Photon splitting: each event's spectrum as a Chebyshev series, from which the kernel draws.

A daughter's share x is mapped as in `_processes/loop/splitting.py`, 2x − 1 = tanh(ws)/tanh w with
w = −½ ln(1 − k⊥/2), and the series is in s. Its terms are smooth in w, so many photons in one field take
theirs from a polynomial through a few.
"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.polynomial.chebyshev import chebpts1, chebvander

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array
from physics._calls.memory import Store
from physics._calls.validity import collect_notes
from physics._numerics.batches import split_evenly
from physics._processes.leptons import sine
from physics._processes.loop import splitting
from physics._transport.draws import PHOTON_FIELDS, Batch, Columns, Draw
from physics._transport.grouping import changes, over_runs, run_numbers, runs, sorted_by
from physics._transport.particles import Photons, photon_arguments
from physics.kernels.transport import split as kernels
from physics.kernels.transport.states import OPEN
from physics.particles import Photon

_panels = Store(most=1024, most_bytes=8 * 10**6)

_PANEL = 0.5  # in w
_SOFTEST, _HIGHEST_W = 1e-7, 15.0  # outside of this k⊥ and this w, the spectrum changes only by rounding
_WORTH_A_PANEL = 16  # events in one field
_EVENTS_AT_ONCE = 1024


class _Options(NamedTuple):
    channels: tuple[str, ...]  # the modes of the parent and of both daughters
    selection: str
    low_frequency: bool
    rtol: float


def split(
    b: Any,
    photon: Any,
    modes: tuple[Any, Any],
    selection: Any,
    low_frequency: Any,
    rtol: Any,
    size: Any,
    seed: Any,
) -> tuple[Photons, Photons]:
    daughters = check.mode("mode_1", modes[0]), check.mode("mode_2", modes[1])
    channels = tuple(splitting.channel_weights(selection, None, *daughters))
    options = _Options(channels, selection, check.flag("low_frequency", low_frequency), check.tolerance(rtol))
    draw = Draw(
        size, seed, {"b": check.field("b", b), **photon_arguments(photon)}, PHOTON_FIELDS, PHOTON_FIELDS
    )
    draw.check(partial(_check, options, daughters))
    first, second = draw.collect(partial(_split, options))
    return Photons.unchecked(**first), Photons.unchecked(**second)


def _is_open(options: _Options, mode: Array) -> Array:
    """By event and channel."""
    parents = np.array([MODES.index(channel[0]) for channel in options.channels], int)
    return (mode[:, None] == parents) | (mode[:, None] == OPEN)


def _check(options: _Options, daughters: tuple[Any, Any], columns: Columns) -> None:
    mode, k_perp = columns["mode"], columns["omega"] * sine(columns["theta"])
    if (is_closed := ~_is_open(options, mode).any(axis=1)).any():
        asked = (*MODES, None)[mode[np.argmax(is_closed)]], *daughters
        allowed = ", ".join(
            f"{each[0]} → {each[1:]}" for each in splitting.SELECTIONS[options.selection.lower()]
        )
        raise ValueError(
            "mode = {!r}, mode_1 = {!r}, mode_2 = {!r}: this splitting is closed. ".format(*asked)
            + f"selection = {options.selection!r} allows only {allowed}."
        )
    if not k_perp.all():
        raise ValueError("ω sinθ = 0: splitting is closed for a photon along B.")
    # The spectrum refuses and warns for us.
    hardest, strongest = Photon(max(k_perp.max(), _SOFTEST), np.pi / 2), columns["b"].max()
    with threads.preparing():
        splitting.spectrum(strongest, hardest, hardest.omega / 2, daughters, *options[1:])


def _share(w: Array, s: Array) -> Array:
    return np.sinh(w * (1 + s)) / (2 * np.sinh(w) * np.cosh(w * s))


def _series(options: _Options, b: Array, w: Array, panel: int) -> Array:
    """By photon, channel and term. Each photon's are normalised."""
    # The poles of tanh, at s = ±iπ/2w, set the number of terms.
    decay = math.asinh(np.pi / (2 * _PANEL * (panel + 1)))
    s = chebpts1(math.ceil((splitting.e_folds_for(options.rtol) + 9) / decay) + 4)[::-1]
    k_perp, w = -2 * np.expm1(-2 * w[:, None]), w[:, None]
    photons = (Photon(k_perp, np.pi / 2, channel[0]) for channel in options.channels)
    with collect_notes(), threads.preparing():
        values = [
            splitting.spectrum(
                b[:, None], photon, k_perp * _share(w, s), (channel[1], channel[2]), *options[1:]
            )
            for photon, channel in zip(photons, options.channels, strict=True)
        ]
    series = scipy.fft.dct(np.stack(values, axis=1) / np.cosh(w * s)[:, None] ** 2)
    series[..., 0] /= 2
    return series / series[..., :1].sum(axis=1, keepdims=True)


def _interpolated(options: _Options, b: float, w: Array, panel: int) -> Array:
    """`_series`, from those at the panel's nodes."""
    nodes = chebpts1(math.ceil(splitting.e_folds_for(options.rtol) / 2))
    if (terms := _panels.get(key := (options, b, panel))) is None:
        at_nodes = _series(options, np.full(nodes.size, b), _PANEL * (panel + 0.5 * (nodes + 1)), panel)
        terms = np.tensordot(np.linalg.inv(chebvander(nodes, nodes.size - 1)), at_nodes, 1)
        _panels.keep(key, terms)
    # Not by BLAS, whose threads would spin.
    return np.einsum("ej,jct->ect", chebvander(2 * (w / _PANEL - panel) - 1, nodes.size - 1), terms)


def _split(options: _Options, batch: Batch) -> list[Columns]:
    b, omega, theta, mode, phi = (batch.columns[name] for name in ("b", "omega", "theta", "mode", "phi"))
    w = np.minimum(-0.5 * np.log1p(-0.5 * np.maximum(omega * sine(theta), _SOFTEST)), _HIGHEST_W)
    panel, channel, s = (w / _PANEL).astype(int), np.empty(batch.size, int), np.empty(batch.size)

    def work(task: tuple[Array, bool]) -> None:
        rows, is_crowded = task
        if is_crowded:
            series = _interpolated(options, float(b[rows[0]]), w[rows], int(panel[rows[0]]))
        else:
            is_new = changes(b[rows], w[rows])
            series = _series(options, b[rows[is_new]], w[rows[is_new]], panel[rows[0]])[run_numbers(is_new)]
        series = np.ascontiguousarray(series * _is_open(options, mode[rows])[..., None])
        found = np.empty(rows.size, np.int64), np.empty(rows.size)
        kernels.splittings(batch.stream(rows), series, *found)
        channel[rows], s[rows] = found

    order = sorted_by(b, w)
    is_crowded = over_runs(np.add, np.ones(batch.size), changes(b[order])) >= _WORTH_A_PANEL
    few = order[~is_crowded]
    groups = [(rows, True) for rows in runs(order[is_crowded], b, panel)]
    groups += [(rows, False) for rows in runs(few[np.argsort(panel[few], kind="stable")], panel)]
    tasks = [(part, kind) for rows, kind in groups for part in split_evenly(rows, _EVENTS_AT_ONCE)]
    threads.run(work, tasks, parallel=False)  # the amplitudes inside have the threads
    modes = np.array([[MODES.index(each) for each in name[1:]] for name in options.channels])[channel].T
    return [
        {"omega": omega * _share(w, sign * s), "theta": theta, "mode": own, "phi": phi % (2 * np.pi)}
        for sign, own in zip((1, -1), modes, strict=True)
    ]
