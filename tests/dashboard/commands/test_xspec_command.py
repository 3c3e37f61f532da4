"""`magnetic-qed xspec`."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from astropy.io import fits
from distributed import LocalCluster

from dashboard.cli import main
from physics import Thermal, transfer
from physics.tables.xspec import run

GRID = "xspec --b 0.08,0.0801 --kT 0.01 --tau log:1e-5:1e-4:2 --index 1 --omega 0.05,0.07,0.09 --photons 301"
GRID += " --omega-max 0.1"
KILLED = """
import os, sys
from dashboard.cli import main
from physics.tables.storage import journal
from physics.tables.xspec import run

follow, calls = run._follow, iter(range(9))
run._LARGEST_BATCH, journal._SECONDS_BETWEEN_COMMITS = 200, -1
run._follow = lambda batch: follow(batch) if next(calls) < 3 else os._exit(9)
main(sys.argv[1:])
"""


@pytest.fixture
def xspec(tmp_path, capsys):
    """Runs the command, and gives its status and all that it printed."""

    def command(more="", file="lines.fits"):
        try:
            status = main([*GRID.split(), *more.split(), "-o", str(tmp_path / file)])
        except SystemExit as exit:
            status = exit.code
        return status, "".join(capsys.readouterr())

    return command


def test_the_table_is_that_of_the_library_in_any_units(xspec, tmp_path):
    options = (
        "--kT 5.11keV --omega-min 20keV --cutoff 0.05MeV --cos-theta -1,0,1 --region cylinder --height 1e-3"
    )
    status, said = xspec(f"{options} --drift -0.1 --theta-max 60 --law lambert --mode X --seed 5")
    assert status == 0 and "2 b × 2 tau × 2 cos_theta × 2 energies" in said and "warning" not in said
    kT, low, cutoff = np.array([5.11, 20, 50]) / 510.99895069
    source = transfer.Source(transfer.PowerLaw(1, low, 0.1, cutoff), "centre", "lambert", "X", 0, np.pi / 3)
    grid, bins = {"b": [0.08, 0.0801], "tau": [1e-5, 1e-4]}, ([0.05, 0.07, 0.09], [-1, 0, 1])
    models = [
        [(b, Thermal(kT, -0.1), transfer.Cylinder(tau, 1e-3), source) for tau in grid["tau"]]
        for b in grid["b"]
    ]
    results = [[transfer.spectrum(*model, *bins, photons=301, seed=5) for model in row] for row in models]
    transfer.write_xspec(tmp_path / "own.fits", results, grid, logarithmic=["tau"])
    with fits.open(tmp_path / "lines.fits") as made, fits.open(tmp_path / "own.fits") as own:
        del made[0].header["HISTORY"]
        assert fits.FITSDiff(made, own, rtol=1e-6).identical


def test_a_killed_run_resumes_on_a_cluster_to_the_same_bytes(xspec, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "_LARGEST_BATCH", 200)
    killed = [sys.executable, "-c", KILLED, *GRID.split(), "-o", tmp_path / "lines.fits"]
    assert subprocess.run(killed, cwd=Path(__file__).parents[3], capture_output=True).returncode == 9
    assert not (tmp_path / "lines.fits").exists()
    assert "unfinished work for another request" in xspec("--seed 1")[1]
    options = {
        "host": "127.0.0.1",
        "protocol": "tcp",
        "scheduler_port": 0,
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **options) as cluster:
        assert "Resuming: 3 of 8 batches" in xspec(f"--scheduler {cluster.scheduler_address}")[1]
    xspec(file="unbroken.fits")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["lines.fits", "unbroken.fits"]
    assert (tmp_path / "lines.fits").read_bytes() == (tmp_path / "unbroken.fits").read_bytes()


def test_batches_add_up_to_one_photon_for_each_of_a_thin_source(xspec, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "_LARGEST_BATCH", 200)
    assert xspec("--tau 1e-12 --omega 0,1 --omega-min 0.05 --quiet") == (0, "")
    np.testing.assert_allclose(fits.getdata(tmp_path / "lines.fits", "SPECTRA")["INTPSPEC"], 1, 1e-7)


def test_a_dry_run_tells_of_coarse_steps_and_of_the_time(xspec, tmp_path, monkeypatch):
    monkeypatch.setattr(transfer, "duration", lambda b, thermal, slab, source, photons: 3.6e8 * slab.tau)
    status, said = xspec("--b 3e12G,4e12G --tau log:1e-8:1e-4:5 --dry-run")
    assert status == 0 and "steps in b are too coarse" in said
    assert "roughly 22 hours" in said and "--scheduler" in said  # 2 × 11.111
    assert not any(tmp_path.iterdir())
    assert "roughly 22 hours" in xspec("--quiet")[1]


def test_a_file_is_replaced_only_when_told(xspec, tmp_path):
    (tmp_path / "lines.fits").write_text("old")
    status, said = xspec()
    assert status == 1 and "--overwrite" in said and (tmp_path / "lines.fits").read_text() == "old"
    assert xspec("--overwrite --name mine")[0] == 0
    assert fits.getval(tmp_path / "lines.fits", "MODLNAME") == "mine"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--tau 0,1", "tau = 0"),
        ("--b 0.08,0.08", "b = 0.08 must be given only once"),
        ("--b 0.08 --tau 1e-4", "no parameters"),
        ("--kT 5,6keV", "give each number its unit"),
        ("--kT 5cm", "no unit of temperature"),
        ("--height 1", "--region cylinder"),
        ("--source-kT 0.01", "either --index"),
        ("--omega 0,0.1", "--omega-min"),
        ("--omega-min 0.2", "must be below omega_max"),
        ("--theta-max 200", "theta_max = 200"),
        ("--logarithmic kT", "logarithmic has 'kT'"),
        ("--name cyclotron_lines", "12 characters"),
        ("--photons 0.5", "photons = 0.5"),
        ("--seed -1", "seed = -1"),
        ("--b lin:0.1:0.2:2000 --tau lin:1:2:2000", "4,000,000 models"),
    ],
)
def test_bad_options_are_refused_before_any_work(xspec, tmp_path, options, message):
    status, said = xspec(options)
    assert status and message in said
    assert not any(tmp_path.iterdir())
