"""The kernels are cut to fit the processor's registers, which must not change a result."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import physics
from physics import Electron, Photon, compton
from tests.physics.helpers import close

# A soft photon, an ordinary one, and one that can make a pair: each has its own loop.
SCRIPT = """
import numpy as np
from physics import Electron, Photon, compton
from physics.kernels.compiler.lane_type import STRIPS
photon = Photon(np.repeat([1e-4, 0.7, 6.0], 8), 1.1, "O")
angles = np.linspace(0.1, 3, 24)
print(STRIPS, *compton.differential_cross_section(2, Electron(), photon, angles, mode_final="X"))
"""


def printed(folder, **settings):
    environment = os.environ | {"PYTHONPATH": str(folder)} | settings
    output = subprocess.check_output(
        [sys.executable, "-W", "ignore", "-c", SCRIPT], cwd=folder, env=environment
    )
    return np.array(output.split(), float)


def test_the_cut_for_other_processors_gives_the_same(tmp_path):
    library = Path(physics.__file__).parent
    copy = shutil.copytree(library, tmp_path / "physics", ignore=shutil.ignore_patterns("__pycache__"))
    lane_type = copy / "kernels" / "compiler" / "lane_type.py"
    source = lane_type.read_text(encoding="utf-8")
    lane_type.write_text(source.replace("_IS_ROOMY = ", "_IS_ROOMY = not "), encoding="utf-8")
    own, other = printed(library.parent), printed(tmp_path, MAGNETIC_QED_CACHE=str(tmp_path / "cache"))
    assert {own[0], other[0]} == {1, 2}
    assert other[1:] == close(own[1:], 1e-10)


@pytest.mark.filterwarnings("ignore:An excited incoming lepton")
@pytest.mark.parametrize("n", [0, 3])
def test_nodes_that_share_half_a_diagram_get_what_they_get_alone(n):
    angles = np.r_[np.linspace(0.01, 3.1, 40), np.linspace(1.5, 0.01, 24)]

    def spread(theta):
        return compton.differential_cross_section(0.02, Electron(n), Photon(0.6, 0.3), theta, n_final=n + 9)

    assert spread(angles) == close([spread(each) for each in angles], 1e-9)
