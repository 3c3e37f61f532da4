"""Every kind of table, written in every format and read back."""

import functools
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from physics import tables
from physics.tables import computing
from physics.tables.processes import PROCESSES
from tests.physics.tables.cases import CASES

pytestmark = [
    pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning"),
    pytest.mark.filterwarnings("ignore::physics.ValidityWarning"),
]


@pytest.fixture(autouse=True)
def in_scratch_folder_computing_each_box_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    compute = functools.cache(lambda request: computing.compute(pickle.loads(request)))
    for module in ("run", "making"):
        monkeypatch.setattr(f"physics.tables.{module}.compute", lambda part: compute(pickle.dumps(part)))


def last_point(name):
    """The axes of a kind's case at their last values, with every option at its default."""
    process, grid = PROCESSES[name], CASES[name][0]
    axes = {key: grid[key] for key in process.required + process.optional if key in grid}
    last = {key: value[-1] if isinstance(value, list) else value for key, value in axes.items()}
    return {key: value for key, value in last.items() if not key.startswith("spin")} | (
        {"direction": "parallel"} if name == "rosseland" else {}
    )


def without_command(data):
    return data.assign_attrs(command="")


def assert_reads_back(name, request):
    data = tables.table(name, **request)
    data.to_netcdf("saved.nc")
    xr.testing.assert_identical(xr.load_dataset("saved.nc"), data)

    tables.write("a.nc", name, **request)
    xr.testing.assert_identical(without_command(xr.load_dataset("a.nc")), without_command(data))

    tables.write("a.csv", name, **request)
    frame = pd.read_csv("a.csv", comment="#", dtype=str, keep_default_na=False)
    variable = data[PROCESSES[name].variable]
    for column in (*data.dims, *data.data_vars):
        expected = data[column].broadcast_like(variable).transpose(*variable.dims).values.ravel()
        np.testing.assert_array_equal(frame[column].to_numpy(str).astype(expected.dtype), expected)
    header = Path("a.csv").read_text(encoding="utf-8").splitlines()
    for key in PROCESSES[name].options:
        assert f"# {key}: {data.attrs[key]}" in header
    return data.attrs


@pytest.mark.parametrize("name", PROCESSES)
def test_every_kind_at_its_defaults(name):
    assert assert_reads_back(name, last_point(name))["process"] == name


@pytest.mark.parametrize(
    ("name", "option", "given", "recorded"),
    [
        ("splitting", "low_frequency", None, 0),
        ("splitting", "low_frequency", True, 1),
        ("splitting", "low_frequency", np.True_, 1),
        ("coulomb", "direction", None, "both"),
        ("bhabha", "direction", "backward", "backward"),
        ("compton", "n_virtual_max", None, "converged"),
        ("compton", "n_virtual_max", np.uint8(3), 3),
        ("compton", "rtol", np.array(0.25, np.float16), 0.25),
        ("compton", "regulator", np.str_("mass"), "mass"),
        ("thermal-absorption", "n_final", None, "all"),
    ],
)
def test_options_of_every_type_are_recorded(name, option, given, recorded):
    assert assert_reads_back(name, last_point(name) | {option: given})[option] == recorded


@pytest.mark.parametrize("name", ["a.nc4", "a.h5", "a.hdf5", "a.NC"])
def test_every_suffix_of_netcdf(name):
    tables.write(name, "synchrotron", b=1, n=1)
    xr.testing.assert_equal(xr.load_dataset(name), tables.table("synchrotron", b=1, n=1))
