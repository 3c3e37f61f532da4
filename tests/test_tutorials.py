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
from scipy import stats

from dashboard.cli import main
from physics import Electron, Photon, collect_notes, compton, events, synchrotron, units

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


@pytest.fixture
def compiler(tmp_path, monkeypatch):
    if missing := [tool for tool in ("cc", "nc-config", "ncdump") if not shutil.which(tool)]:
        give_up = pytest.fail if os.environ.get("MAGNETIC_QED_REQUIRE_COMPILER") else pytest.skip
        give_up(f"needs {', '.join(missing)}")
    monkeypatch.chdir(tmp_path)


def test_the_c_program_reads_what_the_library_computes(compiler):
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


def test_the_c_program_draws_the_events_of_the_library(compiler):
    Path("emit.c").write_text(*blocks("outcomes.md", "c"), encoding="utf-8")
    table, build, run = "".join(blocks("outcomes.md", "sh")).splitlines()
    assert main(shlex.split(table)[1:]) == 0
    shell(f"{build} -Wall -Wextra -Werror")
    assert [shell(run)] == blocks("outcomes.md", "text")

    count, beyond = 100_000, "quasi-classical"
    for n in (3, 1000, 10**6):
        lines = shell(f"./emit {n} {count}").replace("O", "0").replace("X", "1").splitlines()
        wait, *drawn = np.loadtxt(lines).T
        with collect_notes():
            photon, lepton = events.decay(0.1, Electron(n), beyond=beyond, size=count, seed=1)
            assert wait.mean() * synchrotron.rate(0.1, Electron(n), beyond=beyond) == pytest.approx(1, 0.015)
        expected = photon.mode, lepton.n, np.cos(photon.theta), photon.omega
        for ours, theirs in zip(drawn, expected, strict=True):
            assert abs(ours.mean() - theirs.mean()) < 4.5 * theirs.std() * np.sqrt(2 / count)
            assert stats.ks_2samp(ours, theirs, method="asymp").statistic < 0.01
