"""Tables on disk: what other programs read, and what happens when a run is cut short."""

import io
import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import physics
from dashboard.cli import main
from physics import tables
from physics._calls import validity
from physics.tables import computing
from physics.tables.storage import files

pytestmark = [
    pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning"),
    # The usual grid has a point on the pair threshold.
    pytest.mark.filterwarnings("ignore:.*k⊥ = 2:physics.ValidityWarning"),
]
ROOT = Path(__file__).resolve().parents[3]
GRID = {"b": "1,10", "omega": "log:0.01:2:50", "theta": "lin:10:90:5"}
COMMAND = ["table", "compton", *(word for key, grid in GRID.items() for word in (f"--{key}", grid))]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def expected():
    return tables.table("compton", **GRID)


@pytest.fixture
def boxes(monkeypatch):
    """Counts the boxes computed, and interrupts the one numbered `fail_at`."""

    def compute(request):
        if compute.count == compute.fail_at:
            compute.fail_at = None
            raise KeyboardInterrupt
        compute.count += 1
        return computing.compute(request)

    compute.count, compute.fail_at = 0, None
    monkeypatch.setattr("physics.tables.run.compute", compute)
    return compute


def listing():
    return sorted(path.name for path in Path().iterdir())


def test_the_command_writes_netcdf_that_xarray_and_h5py_read(expected, capsys):
    assert main([*COMMAND, "-o", "a b.nc"]) == 0
    messages = capsys.readouterr().err
    assert "2 b × 50 omega × 5 theta × 2 mode; 500 points, 1,000 values, 8 kB" in messages
    assert (
        messages.index("8 kB")
        < messages.index("warning: The grid steps over a line")
        < messages.index("left")
    )
    assert listing() == ["a b.nc"]

    data = xr.load_dataset("a b.nc")
    xr.testing.assert_equal(data, expected)
    assert data.attrs["command"] == f"magnetic-qed {' '.join(COMMAND)} -o 'a b.nc'"
    assert (data.attrs["regulator"], data.attrs["rtol"], data.attrs["format_version"]) == ("running", 1e-6, 1)
    assert data.attrs["magnetic_qed_version"] == physics.__version__
    assert "Sokolov-Ternov" in data.attrs["conventions"] and "steps over" in data.attrs["warnings"]
    assert [data[name].attrs["units"] for name in ("cross_section", "theta")] == ["sigma_T", "degree"]
    with h5py.File("a b.nc") as file:
        assert np.array_equal(file["cross_section"], expected.cross_section)
        assert list(file["mode"].asstr()) == ["O", "X"]


@pytest.mark.skipif(not shutil.which("ncdump") and not os.environ.get("CI"), reason="apt install netcdf-bin")
def test_ncdump_reads_it():
    tables.write("a.nc", "synchrotron", b=[1, 2], n=1)
    assert subprocess.check_output(["ncdump", "-k", "a.nc"], text=True).strip() == "netCDF-4"
    text = subprocess.check_output(["ncdump", "a.nc"], text=True)
    assert "double rate(b, n, mode)" in text and 'mode = "O", "X"' in text


@pytest.mark.parametrize("suffix", [".nc", ".csv"])
def test_files_hold_every_variable_and_digit(suffix):
    request = {"b": 1, "omega": [0.6, 0.8], "theta": [60, 90], "refine": 0.2, "cdf": 2, "resolve": "spin"}
    data = tables.table("compton", **request)
    tables.write("a" + suffix, "compton", **request)
    if suffix == ".nc":
        xr.testing.assert_equal(xr.load_dataset("a.nc"), data)
        return
    text = Path("a.csv").read_text(encoding="utf-8")
    frame = pd.read_csv(io.StringIO(text), comment="#", dtype=str)
    assert "# format_version: 1\n" in text and "# column omega: photon energy [m c^2]\n" in text
    assert list(frame.columns) == [*data.cdf.dims, "cross_section", "cdf", "interpolation_error"]
    for name in frame:
        assert (
            frame[name].to_numpy(str).astype(type(data[name].values.flat[0])).tolist()
            == data[name].broadcast_like(data.cdf).transpose(*data.cdf.dims).values.ravel().tolist()
        )


def test_negative_grids_and_a_dry_run(capsys):
    assert (
        main(
            [
                "table",
                "synchrotron",
                "--b",
                "1",
                "--n",
                "3",
                "--spin",
                "-1,1",
                "--resolve",
                "level",
                "--dry-run",
            ]
        )
        == 0
    )
    assert capsys.readouterr().out.startswith(
        "synchrotron: 1 b × 1 n × 2 spin × 2 mode × 3 n_final; 2 points"
    )
    assert listing() == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "-o"),
        (["-o", "a.txt"], "must end in"),
        (["-o", "nowhere/a.nc"], "does not exist"),
        (["-o", "a.nc", "--b", "1e-5"], "limit"),
        (["-o", "a.nc", "--b", "lin:1:2:1e6", "--omega", "lin:1:2:1e6", "--pz", "lin:0:1:1e4"], "is free"),
    ],
)
def test_a_refused_command_leaves_nothing(words, cause, capsys):
    assert main([*COMMAND, *words]) == 1
    assert cause in capsys.readouterr().err
    assert listing() == []


def test_a_bad_number_of_threads_is_a_usage_error(capsys):
    with pytest.raises(SystemExit, match="2"):
        main([*COMMAND, "-o", "a.nc", "--threads", "0"])
    assert "--threads: '0' is not a whole number" in capsys.readouterr().err
    assert listing() == []


def test_an_existing_file_is_replaced_only_when_asked_and_only_by_a_whole_table(boxes, expected):
    Path("a.nc").write_text("mine")
    with pytest.raises(FileExistsError, match="--overwrite"):
        tables.write("a.nc", "compton", **GRID)
    boxes.fail_at = 3
    assert main([*COMMAND, "-o", "a.nc", "--overwrite"]) == 130
    assert Path("a.nc").read_text() == "mine"
    tables.write("a.nc", "compton", overwrite=True, **GRID)
    xr.testing.assert_equal(xr.load_dataset("a.nc"), expected)


def test_a_file_that_appears_meanwhile_is_kept(monkeypatch):
    def compute(request):
        Path("a.nc").write_text("mine")
        return computing.compute(request)

    monkeypatch.setattr("physics.tables.run.compute", compute)
    with pytest.raises(FileExistsError):
        tables.write("a.nc", "synchrotron", b=1, n=1)
    assert (Path("a.nc").read_text(), listing()) == ("mine", ["a.nc", "a.nc.partial"])


def test_an_interrupted_run_resumes_without_repeating_a_box(boxes, expected, capsys):
    tables.write("whole.nc", "compton", **GRID)
    total, boxes.count, boxes.fail_at = boxes.count, 0, 10
    assert main([*COMMAND, "-o", "a.nc"]) == 130
    assert "the same command resumes it" in capsys.readouterr().err
    assert listing() == ["a.nc.partial", "whole.nc"]
    with pytest.raises(FileExistsError, match="another request"):
        tables.write("a.nc", "compton", rtol=1e-3, **GRID)
    assert main([*COMMAND, "-o", "a.nc"]) == 0
    assert (boxes.count, listing()) == (total, ["a.nc", "whole.nc"])
    xr.testing.assert_equal(xr.load_dataset("a.nc"), expected)


def test_the_worst_warning_of_a_kind_is_recorded_even_after_resuming(monkeypatch):
    errors = iter([2e-5, 3e-5, 0.5, None, 1e-3])

    def compute(request):
        if (error := next(errors)) is None:
            raise KeyboardInterrupt
        with physics.collect_notes() as notes:
            validity.warn("tolerance", f"It is off by {error}.", worst=error)
        return computing.compute(request)[0], notes

    monkeypatch.setattr("physics.tables.run.compute", compute)
    with pytest.warns(physics.ValidityWarning) as caught, pytest.raises(KeyboardInterrupt):
        tables.write("a.nc", "synchrotron", b="lin:1:2:64", n=1)
    assert [str(each.message) for each in caught] == ["It is off by 2e-05.", "It is off by 0.5."]
    with pytest.warns(physics.ValidityWarning):
        tables.write("a.nc", "synchrotron", b="lin:1:2:64", n=1)
    assert xr.load_dataset("a.nc").attrs["warnings"] == "It is off by 0.5."


def test_a_refined_axis_is_not_refined_again_on_resuming(boxes, monkeypatch):
    request = {"b": 1, "omega": [0.6, 0.8], "theta": 90, "refine": 0.01}
    whole, boxes.fail_at = tables.table("compton", **request), 1
    with pytest.raises(KeyboardInterrupt):
        tables.write("a.nc", "compton", **request)
    monkeypatch.setattr("physics.tables.refining.measure", None)
    tables.write("a.nc", "compton", **request)
    xr.testing.assert_equal(xr.load_dataset("a.nc"), whole)


def test_a_failure_while_writing_leaves_no_table(monkeypatch):
    def fill_the_disk(path, *_):
        path.write_text("half")
        raise OSError("No space left on device")

    monkeypatch.setattr(files, "_write_csv", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        tables.write("a.csv", "synchrotron", b=1, n=1)
    assert listing() == ["a.csv.partial"]


STALLING_RUN = """
import itertools, sys, time
from dashboard.cli import main
from physics.tables import computing, run

def compute(request, counter=itertools.count()):
    if next(counter) == 10:
        print("stalled", flush=True)
        time.sleep(120)
    return computing.compute(request)

run.compute = compute
main(sys.argv[1:])
"""


def test_a_run_locks_its_table_and_resumes_after_a_kill(tmp_path, expected, capsys):
    command = [*COMMAND, "-o", str(tmp_path / "a.nc")]
    with subprocess.Popen(
        [sys.executable, "-c", STALLING_RUN, *command], cwd=ROOT, stdout=subprocess.PIPE
    ) as other:
        try:
            assert other.stdout.readline().strip() == b"stalled"
            assert main([*command, "--overwrite"]) == 1
            assert "another run" in capsys.readouterr().err
        finally:
            other.kill()
    assert "a.nc" not in listing()
    assert main(command) == 0
    assert "Resuming" in capsys.readouterr().err
    assert listing() == ["a.nc"]
    xr.testing.assert_equal(xr.load_dataset("a.nc"), expected)


def test_memory_is_a_small_part_of_the_table():
    request = {"b": "lin:1:2:400", "n": 30, "theta": "lin:0:180:25", "resolve": "level,spin"}
    tables.write("warm.nc", "synchrotron-differential", **request | {"b": 1})
    tracemalloc.start()
    try:
        tables.write("a.nc", "synchrotron-differential", **request)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < Path("a.nc").stat().st_size / 3


def test_the_library_does_not_import_the_tables():
    script = "import sys, physics; print({'physics.tables', 'xarray', 'netCDF4', 'dask'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "set()"


@pytest.mark.parametrize("name", [".", "", "/"])
def test_a_folder_is_no_target(name):
    with pytest.raises(IsADirectoryError, match="name a file"):
        tables.write(name, "synchrotron", b=1, n=1)


def test_a_refusal_names_a_point_past_the_limit():
    # ω = 2 across B opens (3² − 1)/2b levels.
    with pytest.raises(ValueError, match=r"4000 open .* b = 0\.001, omega = 2, theta = 90"):
        tables.describe("compton", b=[0.001, 1], omega=[0.01, 2], theta=90)
