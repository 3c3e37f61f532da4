"""The tutorials give what they promise, when followed to the letter."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

from dashboard.cli import main
from physics import Electron, Photon, compton, units

TUTORIALS = Path(__file__).resolve().parents[1] / "docs" / "tutorials"


def blocks(page, language):
    text = (TUTORIALS / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def shell(line):
    return subprocess.run(line, shell=True, check=True, stdout=subprocess.PIPE, text=True).stdout


def test_the_notebook_prints_what_it_says_and_saves_a_figure_one_column_wide(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code, notebook = "".join(blocks("figure.md", "python")), {}
    exec(code, notebook)
    plt.close(notebook["figure"])
    assert capsys.readouterr().out.splitlines()[:2] == re.findall(r"^print.*  # (.*)", code, re.MULTILINE)
    width = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", (tmp_path / "her-x-1.pdf").read_bytes())[1]
    assert float(width) == pytest.approx(3.4 * 72)
    assert notebook["spectra"]["X"][0] == pytest.approx(notebook["thomson"][0], rel=0.02)
    assert 1e5 < notebook["spectra"]["X"].max() < notebook["axes"].get_ylim()[1]


def test_the_c_program_reads_what_the_library_computes(tmp_path, monkeypatch):
    if missing := [tool for tool in ("cc", "nc-config", "ncdump") if not shutil.which(tool)]:
        give_up = pytest.fail if os.environ.get("MAGNETIC_QED_REQUIRE_COMPILER") else pytest.skip
        give_up(f"needs {', '.join(missing)}")
    monkeypatch.chdir(tmp_path)
    Path("opacity.c").write_text(*blocks("simulation.md", "c"), encoding="utf-8")
    table, dump, build, run = "".join(blocks("simulation.md", "sh")).splitlines()
    assert main(shlex.split(table)[1:]) == 0
    assert "double cross_section(b, omega, theta, mode)" in shell(dump)
    shell(f"{build} -Wall -Wextra -Werror")
    assert [shell(run)] == blocks("simulation.md", "text")

    lines = compton.resonances(0.07, Electron(), np.radians(60), 0.25)
    on_lines = [line.omega + offset * line.width for line in lines for offset in (-3, -0.4, 0, 0.7)]
    asked = np.r_[np.random.default_rng(0).uniform(0.01, 0.25, 100), on_lines] * units.MC2_KEV
    keV, degrees, *sigma = np.loadtxt(shell("./opacity " + " ".join(map(str, asked))).splitlines()).T
    assert keV.size == 3 * asked.size
    for mode, read in zip("OX", sigma, strict=True):
        exact = compton.cross_section(
            0.07, Electron(), Photon(keV / units.MC2_KEV, np.radians(degrees), mode)
        )
        np.testing.assert_allclose(read, exact * units.SIGMA_T_CM2, rtol=1e-3)
