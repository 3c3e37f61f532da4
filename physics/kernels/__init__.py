"""Compiled code: plain numbers in, and no checks. Each layer uses only those below it.

    processes/   phase space, in the same groups and under the same names as `physics/_processes/`
    feynman/     kinematics, spinors, the vertex, the propagator and amplitudes
    maths/       special functions, quadrature and interpolation
    compiler/    the decorators, the cache of machine code, and vectors

Most formulas work on `Lanes`: eight doubles, one for each of eight points or nodes, with Python's operators.
Read them as plain numbers. `splat(x)` puts a number in every lane, `lane(v, i)` takes one out, and
`where(test, a, b)` is an `if` for each lane. `join` and `split` set vectors side by side, so that all spins
and polarisations go through one formula: two make a `Twin`, four `Modes` and eight a `Block`.
"""
