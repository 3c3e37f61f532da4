"""The cache of machine code, tried on a copy of the library in another process."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import physics
from tests.physics.helpers import close

# Across B, a lepton at rest that falls from E₀ = 3 to the lowest level emits ω = 2.
SCRIPT = """
from physics import Electron, synchrotron
from physics.kernels.processes.one_vertex.synchrotron import photon_energies
print(synchrotron.photon_energy(4, Electron(1), 1.5707963267948966, 0), len(photon_energies.stats.cache_hits))
"""


@pytest.fixture
def copy(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(physics.__file__).parent, tmp_path / "physics", ignore=ignored)


def run(copy, cache):
    environment = os.environ | {"MAGNETIC_QED_CACHE": str(cache), "PYTHONPATH": str(copy.parent)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=copy.parent, env=environment)
    return tuple(map(float, printed.split()))


def test_code_is_reused_until_a_callee_in_another_file_changes(copy, tmp_path):
    assert run(copy, tmp_path / "cache") == close((2, 0), 1e-12)
    assert run(copy, tmp_path / "cache") == close((2, 1), 1e-12)
    callee = copy / "kernels" / "feynman" / "kinematics.py"
    source = callee.read_text(encoding="utf-8")
    callee.write_text(source.replace("scale(excess / (dot(", "scale(2 * excess / (dot("), encoding="utf-8")
    assert run(copy, tmp_path / "cache") == close((4, 0), 1e-12)


def test_an_unusable_directory_only_costs_a_compilation(copy, tmp_path):
    (tmp_path / "file").touch()
    assert run(copy, tmp_path / "file" / "cache") == close((2, 0), 1e-12)


def zeroed(data):
    """In the machine code, where unpickling notices nothing."""
    start = data.index(b"ELF") + 64 if b"ELF" in data else len(data) // 8
    return data[:start] + bytes(4096) + data[start + 4096 :]


@pytest.mark.parametrize("damage", [lambda data: data[:40], zeroed], ids=["cut short", "zeroed"])
def test_a_damaged_cache_only_costs_a_compilation(copy, tmp_path, damage):
    run(copy, tmp_path / "cache")
    for path in (tmp_path / "cache").rglob("*.nbc"):
        path.write_bytes(damage(path.read_bytes()))
    assert run(copy, tmp_path / "cache") == close((2, 0), 1e-12)
    assert run(copy, tmp_path / "cache") == close((2, 1), 1e-12)


def test_only_the_folders_that_an_installation_still_uses_are_kept(copy, tmp_path):
    root = tmp_path / "cache" / "kernels"
    in_use, abandoned, unmarked, foreign = (root / name for name in ("a" * 16, "b" * 16, "c" * 16, "notes"))
    for folder in (in_use, abandoned, unmarked, foreign):
        folder.mkdir(parents=True)
    for folder in (in_use, abandoned):
        (folder / "used-by-another").touch()
    os.utime(abandoned / "used-by-another", (0, 0))
    run(copy, tmp_path / "cache")
    (first,) = set(root.iterdir()) - {in_use, foreign}
    with (copy / "kernels" / "feynman" / "kinematics.py").open("a") as source:
        source.write("# changed\n")
    run(copy, tmp_path / "cache")
    assert not first.exists() and in_use.exists() and foreign.exists() and len(list(root.iterdir())) == 3
