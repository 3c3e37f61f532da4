"""Tables from threads, on full disks and disks without locks, and in folders of any name."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import h5py
import netCDF4
import pytest
import xarray as xr

from dashboard.cli import main
from physics import tables
from physics.tables.request import make_request
from physics.tables.storage import files
from physics.tables.storage.space import check_space

pytestmark = pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
ROOT = Path(__file__).resolve().parents[3]
SMALL = {"b": [1, 2], "n": [1, 2, 3]}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_threads_write_side_by_side():
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: tables.write(f"{i}.nc", "synchrotron", b=1 + i, n=[1, 2]), range(12)))
    for i in range(12):
        xr.testing.assert_equal(xr.load_dataset(f"{i}.nc"), tables.table("synchrotron", b=1 + i, n=[1, 2]))


# The last is Latin-1 on a system that expects UTF-8, which only Linux allows.
@pytest.mark.parametrize(
    "folder",
    ["Plön 磁場 #1?%20"[: 9 if os.name == "nt" else None], *["Pl\udcf6n"] * (sys.platform == "linux")],
    ids=ascii,
)
@pytest.mark.parametrize("name", ["é.nc", "é.csv"], ids=ascii)
def test_a_folder_may_have_any_name(folder, name):
    Path(folder).mkdir()
    assert main(["table", "synchrotron", "--b", "1", "--n", "1", "--quiet", "-o", f"{folder}/{name}"]) == 0
    assert f"/{name}".encode() in Path(folder, name).read_bytes()


def test_every_text_attribute_is_characters_and_one_gives_the_modes():
    with pytest.warns(match="αb"):
        tables.write("a.nc", "synchrotron", b=200, n=1)
    with h5py.File("a.nc") as file:
        assert "αb" in file.attrs["warnings"].decode()
        assert list(file["mode"].attrs["order"].decode()) == list(file["mode"].asstr())
        assert file.attrs["format_version"].tolist() == [1]
    with netCDF4.Dataset("a.nc", "a") as file:  # the NetCDF library can add to it, too
        assert "αb" in file.warnings and list(file.dimensions) == ["b", "n", "mode"]
        file.createVariable("mine", "f8", ("mode",))[:] = 1
    assert xr.load_dataset("a.nc").mine.sel(mode="X") == 1


@pytest.mark.parametrize("flag", ["overwrite", "progress"])
@pytest.mark.parametrize("value", ["no", None, 1])
def test_a_flag_is_true_or_false(flag, value):
    Path("a.nc").write_text("mine")
    with pytest.raises(ValueError, match=flag):
        tables.write("a.nc", "synchrotron", **SMALL, **{flag: value})
    assert Path("a.nc").read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "process", "grid"),
    [
        ("a.nc", "synchrotron-differential", {"b": 1, "n": 1, "theta": "lin:0:180:80000"}),
        ("a.nc", "synchrotron-differential", {"b": "log:1:2:20", "n": 1, "theta": "lin:0:180:1300"}),
        (
            "a.csv",
            "synchrotron-differential",
            {"b": "log:1:2:3", "n": 1, "theta": "log:1:170:150", "pz": 1 / 3},
        ),
        ("a.csv", "compton", {"b": 1, "omega": "log:0.1:0.5:20", "theta": 60, "cdf": "lin:0:180:65"}),
    ],
)
def test_the_check_of_free_space_counts_all_that_is_written(name, process, grid, monkeypatch):
    def save_and_keep_the_journal(*arguments, save=files.save):
        save(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(files, "save", save_and_keep_the_journal)
    with pytest.raises(KeyboardInterrupt):
        tables.write(name, process, **grid)
    used = sum(path.stat().st_size for path in Path().iterdir())
    for path in (name, f"{name}.partial"):
        Path(path).unlink()
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=used - 1))
    with pytest.raises(OSError, match="is free"):
        tables.write(name, process, **grid)
    assert not list(Path().iterdir())
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=2 * used + 10**5))
    check_space(Path(name), make_request(process, grid), Path("none"))


@pytest.mark.parametrize("name", ["a.nc", "a.csv"])
def test_a_quota_that_runs_out_gives_a_plain_error_and_loses_nothing(name, monkeypatch):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def save_within_a_quota(*arguments, save=files.save):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
        try:
            save(*arguments)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"^\[Errno \d+\] File too large"):
        patch.setattr(files, "save", save_within_a_quota)
        tables.write(name, "synchrotron", **SMALL)
    monkeypatch.setattr("physics.tables.run.compute", None)
    tables.write(name, "synchrotron", **SMALL)
    assert list(Path().iterdir()) == [Path(name)]


NO_LOCKS = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>

#define WITHOUT_LOCKS(name) \\
    int name(int file, int command, ...) { \\
        va_list rest; va_start(rest, command); void *argument = va_arg(rest, void *); va_end(rest); \\
        if (command == F_SETLK || command == F_SETLKW || command == F_GETLK) { errno = ERROR; return -1; } \\
        return ((int (*)(int, int, ...))dlsym(RTLD_NEXT, #name))(file, command, argument); \\
    }

WITHOUT_LOCKS(fcntl)
WITHOUT_LOCKS(fcntl64)
int flock(int file, int operation) { errno = ERROR; return -1; }
"""
TWO_RUNS = """
from physics import tables
from physics.tables.storage import files

def second_run(*arguments):
    try:
        tables.write("a.nc", "synchrotron", b=[1, 2], n=[1, 2, 3], overwrite=True)
    except FileExistsError as error:
        print(error)
    save(*arguments)

save, files.save = files.save, second_run
tables.write("a.nc", "synchrotron", b=[1, 2], n=[1, 2, 3])
"""


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and a C compiler")
@pytest.mark.parametrize("error", ["ENOSYS", "ENOLCK"])  # as Lustre and NFS answer
def test_a_disk_without_locks_gets_the_table_and_one_run_at_a_time(error, tmp_path_factory):
    library = tmp_path_factory.mktemp("library") / "no_locks.so"
    command = ["cc", "-shared", "-fPIC", f"-DERROR={error}", "-xc", "-", "-o", library, "-ldl"]
    subprocess.run(command, input=NO_LOCKS, text=True, check=True)
    environment = os.environ | {"LD_PRELOAD": str(library), "PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output([sys.executable, "-c", TWO_RUNS], env=environment, text=True)
    assert "no file locks" in printed and "delete a.nc.lock" in printed
    assert list(Path().iterdir()) == [Path("a.nc")]
    xr.testing.assert_equal(xr.load_dataset("a.nc"), tables.table("synchrotron", **SMALL))
