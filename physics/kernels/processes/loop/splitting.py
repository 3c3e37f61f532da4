"""The amplitude M of photon splitting: the loop with three photons on it. Arc i faces photon i.

    M = −(1/2b²) ∫dT T coth z ∫da₀ da₁ Q exp[−T(1 + k₁k₂h₀ + k₂k₀h₁ + k₀k₁h₂)]

The k⊥ are signed and add to 0. The nodes and the loop's functions depend on b alone, so points share them.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat, where
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.loop import (
    Arc,
    arc,
    first_time_node,
    has_decayed,
    least_decay,
    time_node,
    time_step,
)
from physics.kernels.maths import gauss
from physics.kernels.maths.elementary import exp, expm1

_MOST_ROWS = 2 * gauss.HIGHEST_ORDER**2 // LANES + 1


class Photons(NamedTuple):
    """Photon 0 is an X photon, and the other two share a mode: k₁ and k₂ are −k₀/2 ± `split`."""

    parent: Column  # its k⊥
    k_0: Column
    split: Column


class Mesh(NamedTuple):
    """Nodes in the sixth of the triangle where the arcs are in order of length."""

    shortest: Array
    middle: Array
    weight: Array


class Terms(NamedTuple):
    """With arcs 1 and 2 either way round: Q = even ± odd · split/k₀, and T times h₀ and h₂ ± h₁."""

    even: Lanes
    odd: Lanes
    own: Lanes
    total: Lanes
    difference: Lanes


@allocator
def _make_mesh() -> Mesh:
    return Mesh(empty_rows(_MOST_ROWS), empty_rows(_MOST_ROWS), empty_rows(_MOST_ROWS))


@formula
def _add_segment(mesh: Mesh, count: int, p: float, weight: float, start: float, end: float, rule: int) -> int:
    for node in range(gauss.order_of(rule)):
        mesh.shortest[count + node] = p
        mesh.middle[count + node] = start + (end - start) * gauss.NODES[rule, node]
        mesh.weight[count + node] = weight * (end - start) * gauss.WEIGHTS[rule, node]
    return count + gauss.order_of(rule)


@routine
def _lay_mesh(mesh: Mesh, b: float, time: float, e_folds: float) -> int:
    """Returns the number of rows.

    Q starts as a polynomial of degree 6, and later lives within about 1/z of an edge. At long times the
    exponential lives within 1/√T of where the longest arc is ½. The factors here were fitted to
    much finer meshes, from b = 1e-4 to 1e4 and up to k = 1.9999.
    """
    z = b * time
    layer, ridge = 0.55 * e_folds / z, 0.5 * math.sqrt(e_folds / time)
    bend = max(time - least_decay(b, 2.0, time), 0.0)  # 4Th at a = ½
    edge, count = min(layer, 1 / 3), 0
    outer = gauss.rule_for(3 * z * edge + 2 * min(bend * edge, e_folds), 1.1 * e_folds, 7)
    for node in range(gauss.order_of(outer)):
        p, weight = edge * gauss.NODES[outer, node], edge * gauss.WEIGHTS[outer, node]
        start, end = max(p, 0.5 - p - ridge), 0.5 * (1 - p)
        if start < layer < 0.5 * (start + end):
            rule = gauss.rule_for(2 * z * (layer - start), 1.1 * e_folds, 6)
            count, start = _add_segment(mesh, count, p, weight, start, layer, rule), layer
        width = math.sqrt(bend) * (end - start)
        rule = gauss.rule_for(
            2 * z * (end - start) * (start < layer) + width * (2 + 3 * width), 1.1 * e_folds, 6
        )
        count = _add_segment(mesh, count, p, weight, start, end, rule)
    for node in range(count, count + LANES):
        mesh.shortest[node], mesh.middle[node], mesh.weight[node] = 0.25, 0.25, 0.0
    return (count + LANES - 1) // LANES


@formula
def _terms(all_x: bool, own: Arc, one: Arc, two: Arc, time: float) -> Terms:
    if all_x:  # a third of Q_XX; the rest is the same with the other photons as photon 0
        even = (2 / 3) * (own.A * one.A * two.A + own.s * one.s * two.s)
        even += own.A * (one.S * two.D + one.D * two.S) + own.s * (one.C * two.K + one.K * two.C)
    else:
        even = own.g * (one.A * two.D + one.D * two.A) + one.s * two.K + one.K * two.s
    N = own.N_X if all_x else own.N_O
    even += 0.5 * N * (one.A + two.A)
    return Terms(even, N * (two.A - one.A), time * own.h, time * (two.h + one.h), time * (two.h - one.h))


@routine
def _add_row(terms: Terms, weight: Lanes, time: float, points: Array, first: int, sums: Array) -> None:
    even, gap = weight * terms.even, abs(terms.difference)
    odd = weight * where(terms.difference < 0, -terms.odd, terms.odd)
    for index in range(first, len(points)):
        k = point_at(Photons, points, index)
        skew, square = abs(k.k_0 * k.split), k.k_0 * k.k_0
        larger = (k.split * k.split - 0.25 * square) * terms.own + 0.5 * square * terms.total + skew * gap
        # The two ways round differ little if photon 0 is soft, while split/k₀ grows.
        fall = expm1(-2 * skew * gap)
        both = even * (2 + fall) - odd * fall * (skew / square)
        store(sums, index, load(sums, index) + exp(larger - time) * both)


@kernel
def amplitudes(b: float, all_x: bool, e_folds: float, points: Array, out: Array) -> None:
    """M_OO, or photon 0's part of M_XX, to e^−e_folds. The `Photons` are in order of the parent's k⊥."""
    mesh, sums, scale = _make_mesh(), empty_rows(len(points)), min(1.0, 1 / b)
    for index in range(len(points)):
        store(sums, index, splat(0.0))
    node, first, step = first_time_node(e_folds), 0, time_step(e_folds)
    while True:
        time, interval = time_node(step, node)
        time, interval, node = scale * time, scale * interval, node + 1
        while first < len(points) and has_decayed(b, point_at(Photons, points, first).parent, time, e_folds):
            first += 1
        if first == len(points):
            break
        z = b * time
        for row in range(_lay_mesh(mesh, b, time, e_folds)):
            p, q = load(mesh.shortest, row), load(mesh.middle, row)
            weight = load(mesh.weight, row) * (-0.5 * interval * time / (math.tanh(z) * b * b))
            arcs = arc(z, p, 1 - p), arc(z, q, 1 - q), arc(z, 1 - p - q, p + q)
            for i in range(3):
                terms = _terms(all_x, arcs[i], arcs[(i + 1) % 3], arcs[(i + 2) % 3], time)
                _add_row(terms, weight, time, points, first, sums)
    for index in range(len(points)):
        out[index] = lane_sum(load(sums, index))
