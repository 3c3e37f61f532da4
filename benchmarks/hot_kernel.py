"""How well the processor is used by the terms and their average, which take most of a Compton total."""

import math
import re
import timeit

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.measure import matrix_multiply_rate, print_table
from physics import synchrotron
from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat
from physics.kernels.compiler.rows import lane_numbers, repeat, zero_modes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.kinematics import add, direction, emit
from physics.kernels.feynman.propagator import Settings, VirtualLine, level_at
from physics.kernels.feynman.regulators import RUNNING
from physics.kernels.feynman.spinors import PARTICLE, spinor
from physics.kernels.feynman.vertex import ABSORBED, EMITTED, wave
from physics.kernels.processes.two_vertex import compton

# Counted in the source, for one node: a level of `terms.fill_terms`; and in the average,
# a level of the direct and of the exchanged diagram, and a pair of them.
_FLOPS_OF_TERM, _FLOPS_OF_DIRECT, _FLOPS_OF_EXCHANGED, _FLOPS_OF_PAIR = 94, 40, 16, 16
_REPEATS, _TURNS = 20_000, 5

_ARITHMETIC = r"^\s*v?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)"


@uncached_kernel
def _repeat(settings: Settings, widths: Array, points: Array, n_final: int, repeats: int) -> tuple:
    work = compton.workspace_for(
        settings, widths, compton.States(0, 0, 0, n_final + 1), points, settings.rtol
    )
    b, before, averaged = (
        splat(settings.b),
        compton.incoming(settings.b, 0, 0, repeat(compton.Point, points, 0)),
        splat(math.nan),
    )
    total, excess = add(before.p, before.k), compton.excess_over(settings.b, before, n_final)
    k, p = emit(total, 1 + 2 * n_final * b, excess, direction((lane_numbers() + 0.5) * (math.pi / LANES)))
    lines = (
        VirtualLine(total, n_final, excess),
        compton.crossed_line(before, n_final, k, p),
    )
    c = amplitude.Collision(0, n_final, wave(b, before.k, ABSORBED), wave(b, k, EMITTED), *lines)
    order = amplitude.prepare(work, c, averaged)
    amplitude.set_initial_state(work, c, spinor(level_at(work.propagator, 0), 0, before.p, PARTICLE))
    final, result = spinor(level_at(work.propagator, n_final), 0, p, PARTICLE), zero_modes()
    for _ in range(repeats):
        amplitude.set_final_state(work, c, final, (splat(0.0), splat(0.0)))
        result += amplitude.squared(work, c, order, averaged)[0]
    return lane_sum(result), work.direct.window, work.exchanged.window, order


def _rate() -> float:
    """GFLOP/s at the costliest point of the first job, for a typical final level."""
    b, n_final = 0.1, 3
    point = np.array(
        [compton.Point(pz=0, omega=1, theta=np.pi / 3, pair_o=0, pair_x=0, theta_final=0, delta_phi=0)]
    )
    arguments = Settings(b, RUNNING, 1000, 1e-5, 0, 1), synchrotron.widths(b, 100), point, n_final, _REPEATS
    _, direct, exchanged, order = _repeat(*arguments)
    n, m = np.arange(*direct[:2]), np.arange(*exchanged[:2])
    pairs = np.count_nonzero(np.abs(n[:, None] + m - n_final) < order)
    average = _FLOPS_OF_DIRECT * len(n) + _FLOPS_OF_EXCHANGED * len(m) + _FLOPS_OF_PAIR * pairs
    flops = LANES * (_FLOPS_OF_TERM * (len(n) + len(m)) + average)
    return flops * _REPEATS / min(timeit.repeat(lambda: _repeat(*arguments), number=1, repeat=7)) / 1e9


def _vector_instructions() -> str:
    code = _repeat.inspect_asm(_repeat.signatures[0])
    code = "".join(re.findall(r"^\w*(?:fill_terms|_average)\w*:.*?^\.Lfunc_end", code, re.M | re.S))
    packed = re.findall(_ARITHMETIC + r"pd\s.*%([xyz]mm)", code, re.M)
    scalar = re.findall(_ARITHMETIC + r"sd\s", code, re.M)
    if not packed:
        return "counted on x86-64 only"
    return (
        f"{len(packed)} of {len(packed) + len(scalar)}, on `{max(set(packed), key=packed.count)}` registers"
    )


def share_of_peak() -> None:
    # In turns, so that a slow spell of the host cannot fall on one side alone.
    rates, peaks = zip(*[(_rate(), matrix_multiply_rate()) for _ in range(_TURNS)], strict=True)
    rate, (peak, blas) = max(rates), max(peaks)
    row = [
        f"{rate:.0f} GFLOP/s",
        f"{peak:.0f} GFLOP/s ({blas})",
        f"{rate / peak:.0%}",
        _vector_instructions(),
    ]
    header = ["Hot kernel", "Matrix multiply", "Share", "Arithmetic instructions that are vector ones"]
    print_table("The hot kernel on one thread, in doubles", header, [row])
