"""A process module is found without being listed anywhere."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import physics

PUBLIC = """
from physics._processes.one_vertex import newcomer as process

__all__ = ["rate"]
calls = []

def rate(b, lepton, photon, *, spin_final=None):
    calls.append(b)
    return process.rate(b, photon, spin_final)
"""
PROCESS = """
from physics._processes.entries import TableKind
from physics.particles import Electron, Photon

def rate(b, photon, spin_final):
    return b * photon.omega * (1 + (photon.mode == "X")) * (1 if spin_final else 2)

EXAMPLES = {"newcomer.*": {"b": 7.0, "lepton": Electron(), "photon": Photon(1, 1)}}
TABLES = {"newcomer": TableKind("a new process", "1", "newcomer.rate")}
"""
USE = """
import physics, physics.tables
physics.warm_up("newcomer")
print(physics.newcomer.calls, "newcomer" in physics.__all__)
rate = physics.tables.table("newcomer", b=3, omega=5, theta=10, resolve="spin").rate
print(rate.dims, rate.values.ravel().tolist())
"""
UNCOMPILED = """
import sys, numba, physics
physics.warm_up()
modules = [module for name, module in sys.modules.items() if name.startswith("physics.kernels.processes.")]
modules.append(sys.modules["physics.kernels.maths.batched_quadrature"])
found = [each for module in modules for each in vars(module).values() if numba.extending.is_jitted(each)]
kernels = [each for each in found if each.targetoptions.get("nogil")]
print(len(kernels) > 10, [each.__name__ for each in kernels if len(each.signatures) != 1])
"""


def printed(script, folder):
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=environment, text=True)


def test_a_new_process_is_imported_warmed_up_and_tabulated(tmp_path):
    shutil.copytree(Path(physics.__file__).parent, tmp_path / "physics")
    (tmp_path / "physics" / "newcomer.py").write_text(PUBLIC)
    (tmp_path / "physics/_processes/one_vertex/newcomer.py").write_text(PROCESS)
    assert printed(USE, tmp_path).splitlines() == [
        "[7.0] True",
        "('b', 'omega', 'theta', 'mode', 'spin_final') [15.0, 15.0, 30.0, 30.0]",
    ]


def test_the_examples_reach_every_kernel():
    assert printed(UNCOMPILED, Path(physics.__file__).parents[1]) == "True []\n"
