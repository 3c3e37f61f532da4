"""The manual's commands are safe to copy, and a table follows the library's defaults."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from scipy import integrate

from dashboard.cli import main
from physics import Electron, Photon, absorption, compton, tables
from physics.tables.processes import PROCESSES

ROOT = Path(__file__).resolve().parents[3]
PAGES = ["README.md", "docs/tables.md"]


def commands(page):
    text = (ROOT / page).read_text(encoding="utf-8").replace("\\\n", "")
    return [shlex.split(line)[1:] for line in re.findall(r"^magnetic-qed table .*", text, re.MULTILINE)]


@pytest.mark.parametrize("page", PAGES)
def test_the_first_command_gives_spectra_with_the_right_area(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    words = commands(page)[0]
    assert main(words) == 0
    assert "warning" not in capsys.readouterr().err
    data = xr.load_dataset(words[-1])
    assert np.isfinite(data.cross_section).all()
    b, theta, ends = 1, data.theta.values[1], data.omega.values[[0, -1]]
    lines = compton.resonances(b, Electron(), np.radians(theta), ends[1])
    area, _ = integrate.quad(
        lambda omega: compton.cross_section(b, Electron(), Photon(omega, np.radians(theta), "X")),
        *ends,
        points=[line.omega for line in lines],
        epsrel=1e-5,
        limit=200,
    )
    assert lines and data.cross_section.sel(b=b, theta=theta, mode="X").integrate("omega") == pytest.approx(
        area, rel=1e-3
    )


def test_no_command_of_the_manual_gets_a_warning(capsys):
    for words in commands("docs/tables.md"):
        assert main([*words, "--dry-run"]) == 0
        assert capsys.readouterr().err == ""


@pytest.mark.filterwarnings("ignore::physics.ValidityWarning")
def test_a_node_on_a_pole_is_named_at_the_callers_line():
    with pytest.warns(
        tables.InterpolationWarning, match="infinite at b = 1, omega = 2, theta = 90"
    ) as caught:
        tables.table("compton", b=1, omega=2, theta=90)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("name", PROCESSES)
def test_the_help_gives_the_librarys_defaults(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["table", name, "--help"])
    text = " ".join(capsys.readouterr().out.split("axes:")[1].split())
    for key, default in (PROCESSES[name].options | PROCESSES[name].defaults).items():
        own = re.split(f" --{key.replace('_', '-')}(?:, --no-\\w+)? ", text)[1].split(" --")[0]
        if isinstance(default, str):
            assert f"default: {default}" in own and default in own.split()[0]
        elif isinstance(default, float):
            assert f"default: {default:g}" in own


def test_the_default_of_an_axis_that_is_left_out_is_recorded():
    data = tables.table("escape-energy-splitting", b_pole=4.939, colatitude=30, rtol=1e-4)
    assert (data.attrs["compactness"], data.attrs["radius_km"], data.attrs["low_frequency"]) == (0.41, 10, 0)
    assert data.energy.sel(mode="X").item() == pytest.approx(1.004, abs=5e-4)
    assert tables.table("coulomb", b=1, pz=1).attrs["ion_charge"] == 1
    assert "ion_charge" not in tables.table("coulomb", b=1, pz=1, ion_charge=2).attrs


@pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
@pytest.mark.parametrize("profile", [None, "lorentz"])
def test_absorption_by_level_does_not_depend_on_the_rest_of_its_box(profile):
    omega = np.geomspace(0.01, 3, 40)
    data = tables.table("absorption", b=0.5, omega=omega, theta=80, resolve="level", profile=profile)
    profile = profile or "natural"
    assert data.attrs["profile"] == profile
    by_level, photon = data.cross_section.sel(mode="O").squeeze(), Photon(omega, np.radians(80), "O")
    for level in data.n_final.values[-8:-1]:
        expected = absorption.cross_section(0.5, Electron(), photon, n_final=level, profile=profile)
        np.testing.assert_allclose(by_level.sel(n_final=level), expected, rtol=1e-6)
    whole = absorption.cross_section(0.5, Electron(), photon, profile=profile)
    np.testing.assert_allclose(by_level.sum("n_final"), whole, rtol=1e-6)
