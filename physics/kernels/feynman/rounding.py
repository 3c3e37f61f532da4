"""How far rounding can move an amplitude: its terms, with every part taken at its full size.

The sizes of the terms themselves do not show that. Beside a soft photon's pole a term is what is left of
parts 1/ω times larger.
"""

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lanes import join, split, sqrt
from physics.kernels.compiler.rows import zero_modes
from physics.kernels.compiler.vectors import Lanes, Modes, Wide
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.diagram import FIRST, STOP, Diagram
from physics.kernels.feynman.kinematics import energy
from physics.kernels.feynman.propagator import (
    LEAST_WIDTH,
    Propagator,
    VirtualLine,
    damping,
    detuning,
    level_at,
    running_factor,
)
from physics.kernels.feynman.spinors import Spinor, orientation
from physics.kernels.feynman.vertex import Ellipse, Wave
from physics.kernels.maths.columns import overlaps_in
from physics.kernels.maths.laguerre import Overlaps

ROUNDING = 3e-16
"""Of one part, after the few operations that make it."""


@formula
def coupling_sizes(
    up: Lanes, down: Lanes, d: Overlaps, photon: Wave, state: Spinor
) -> tuple[Lanes, Lanes, Lanes]:
    """What `vertex.couplings` would be if nothing in them cancelled."""
    kept = abs(up * (state.up * d.up_up)) + abs(down * (state.down * d.down_down))
    turned = abs(up * (state.down * d.up_down)) + abs(down * (state.up * d.down_up))
    return photon.along * kept, abs(photon.across) * turned, turned


@formula
def inverse_size(detuned: Lanes, width: Lanes) -> Lanes:
    return 1 / sqrt(detuned * detuned + width * width)


@routine
def _diagram_parts(
    diagram: Diagram,
    propagator: Propagator,
    line: VirtualLine,
    photons: tuple[Wave, Wave],
    states: tuple[Spinor, Spinor],
    swapped: bool,
) -> Modes:
    """Of a two-photon diagram whose window is chosen. The `photons` are in the order of its line."""
    (i, f), running, total = states, running_factor(propagator.settings, line), zero_modes()
    for n in range(diagram.window[FIRST], diagram.window[STOP]):
        virtual = level_at(propagator, n)
        for spin in range(2):
            up, down = orientation(virtual, spin)
            z, x, y = coupling_sizes(up, down, overlaps_in(diagram.entry, n), photons[0], i)
            z_out, x_out, y_out = coupling_sizes(up, down, overlaps_in(diagram.exit, n), photons[1], f)
            width = damping(propagator, n, spin) * running + LEAST_WIDTH
            size = (energy(line.momentum) + virtual.mass) * inverse_size(
                detuning(propagator.settings, line, n), width
            )
            entering = join(size * (z + x), size * y)
            total += join(entering * (z_out + x_out), entering * y_out)
    total *= 0.5 * (i.right + abs(i.left)) * (f.right + abs(f.left))
    if swapped:
        return total
    (oo, xo), (ox, xx) = split(split(total)[0]), split(split(total)[1])
    return join(join(oo, ox), join(xo, xx))


@formula
def amplitude_parts(work: Workspace, c: Collision, states: tuple[Spinor, Spinor]) -> Modes:
    """The size of the parts of a two-photon amplitude between these states, after `amplitude.prepare`."""
    direct = _diagram_parts(work.direct, work.propagator, c.line_1, (c.photon_1, c.photon_2), states, False)
    return direct + _diagram_parts(
        work.exchanged, work.propagator, c.line_2, (c.photon_2, c.photon_1), states, True
    )


@formula
def turned_sizes(linear: Modes, ellipse: Ellipse) -> Modes:
    """What `vertex.turned` would give if nothing in it cancelled."""
    o, x = split(linear)
    return join(ellipse.cos * o + abs(ellipse.sin) * x, abs(ellipse.sin) * o + ellipse.cos * x)


@formula
def error_of_square(square: Wide, size: Wide) -> Wide:
    """Of an amplitude whose parts have this size."""
    return ROUNDING * size * (2 * sqrt(square) + ROUNDING * size)
