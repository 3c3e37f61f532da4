"""Kernels follow Numba's own rules for the language, and its settings."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import physics
from physics._catalogue import PROCESSES
from physics.kernels.compiler.jit import formula, routine, uncached_kernel


@formula
def _spread(values):
    return max(values) - min(values)


@routine
def _least_of_pair(pair):
    return min(pair)


@uncached_kernel
def _with_builtins(values):
    squares = [value**2 for value in values]
    pair = (values[0], values[1])
    return max(values), _spread(values), _least_of_pair(pair), max(squares), int(values[1]), max(1, pair[0])


def test_builtins_take_arrays_tuples_and_lists():
    assert _with_builtins(np.array([2.5, -7.5, 4.0])) == (4, 11.5, -7.5, 56.25, -7, 2.5)


WITHOUT_JIT = """
import physics
from physics import _catalogue, comparisons, estimates, tables
print(physics.pair_creation.threshold_energy(4, 3.141592653589793 / 2, 1, 0))
for name in _catalogue.PROCESSES:
    try:
        physics.warm_up(name)
    except RuntimeError as error:
        print(error)
"""


def test_without_the_compiler_a_formula_runs_and_every_process_says_why_it_cannot():
    threshold, *refusals = subprocess.check_output(
        [sys.executable, "-c", WITHOUT_JIT],
        cwd=Path(physics.__file__).parents[1],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONIOENCODING": "utf-8"},
        encoding="utf-8",
    ).splitlines()
    assert float(threshold) == 1 + (1 + 2 * 4) ** 0.5
    assert len(refusals) == len(PROCESSES)
    assert all(each.startswith("NUMBA_DISABLE_JIT is set, and physics.kernels.") for each in refusals)
