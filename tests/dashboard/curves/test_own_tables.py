"""Every kind of table, in every format, comes back as curves; also after xarray has been at it."""

import threading

import numpy as np
import pytest
import xarray as xr

from dashboard.curves import CurveFileError, CurveFileWarning, Guess, read_bytes, read_curves, read_file
from dashboard.curves.columns.arguments import is_argument
from dashboard.curves.columns.headers import guess
from dashboard.curves.model import Column
from physics import Electron, Photon, compton, tables
from physics.tables.processes import PROCESSES
from tests.dashboard.curves.test_faults import FOLDER, assert_holds
from tests.physics.tables.cases import CASES

pytestmark = pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
OURS = {
    "B_Q": "B_Q",
    "m c^2": "mc²",
    "m c": "mc",
    "degree": "degrees",
    "km": "km",
    "sigma_T": "σ_T",
    "m c^2 / hbar": "mc²/ħ",
}
OMEGA = [0.1, 0.2, 0.3, 0.4]


def along_one_axis(kind):
    """The kind's request with a single value for all its axes but one; and the name of that one."""
    process, request = PROCESSES[kind], CASES[kind][0]
    request = {name: value for name, value in request.items() if name != "resolve"}
    axes = [name for name in request if name in (*process.required, *process.optional)]
    long = [name for name in axes if np.size(request[name]) > 1 and not name.startswith("spin")]
    x = long[-1]
    single = {name: np.ravel(request[name])[-1] for name in axes if name != x and np.size(request[name]) > 1}
    texts = {name: 2 for name in axes if isinstance(request[name], str)}
    return request | single | texts | ({"rtol": 1e-2} if process.is_costly else {}), x


@pytest.mark.filterwarnings("ignore::dashboard.curves.CurveFileWarning", "ignore::physics.ValidityWarning")
@pytest.mark.parametrize("kind", PROCESSES)
def test_every_kind_in_every_format(kind, tmp_path):
    request, x = along_one_axis(kind)
    for suffix in ("nc", "csv"):
        tables.write(tmp_path / f"t.{suffix}", kind, **request)
    data = xr.load_dataset(tmp_path / "t.nc")
    expected = [
        (data[x].values[np.isfinite(row)], row[np.isfinite(row)], OURS.get(variable.units))
        for variable in data.data_vars.values()
        for row in variable.transpose(..., x).values.reshape(-1, data.sizes[x])
        if np.isfinite(row).any()
    ]
    for suffix in ("nc", "csv"):
        curves = read_curves(tmp_path / f"t.{suffix}")
        for curve, (xs, ys, unit) in zip(curves, expected, strict=True):
            assert (curve.x.tolist(), curve.y.tolist()) == (xs.tolist(), ys.tolist())
            assert (curve.x_guess, curve.y_guess) == (Guess(OURS.get(data[x].units)), Guess(unit))


def test_every_axis_is_known_as_an_argument_in_a_plain_table():
    axes = {name for process in PROCESSES.values() for name in (*process.required, *process.optional)}
    assert [name for name in axes if not is_argument(Column(name, np.empty(0), guess(name)))] == []


def sigma(mode, b=10, omega=OMEGA, theta=30):
    return compton.cross_section(b, Electron(), Photon(np.array(omega), np.radians(theta), mode))


@pytest.fixture(scope="module")
def table():
    return tables.table("compton", b=[1, 10], omega=OMEGA, theta=[30, 60])


def saved(dataset, tmp_path, **options):
    dataset.to_netcdf(tmp_path / "saved.nc", **options)
    return tmp_path / "saved.nc"


@pytest.mark.parametrize("name", ["packed.nc", "selected.nc"])
def test_samples(name):
    for curve, mode in zip(read_curves(FOLDER / name), "OX", strict=True):
        assert (curve.name, curve.x.tolist(), curve.y_guess) == (mode, OMEGA, Guess("σ_T"))
        assert curve.y == pytest.approx(sigma(mode), abs=5e-6)


@pytest.mark.parametrize("version", ["NETCDF4", "NETCDF4_CLASSIC", "NETCDF3_64BIT"])
@pytest.mark.parametrize(
    "encoding",
    [
        {"dtype": "i2", "scale_factor": 1e-5, "add_offset": 0.1, "_FillValue": -9999},
        {"dtype": "f4", "_FillValue": -9999.0},
        {"missing_value": -1.0, "_FillValue": None},
    ],
    ids=["packed", "filled", "missing"],
)
def test_scales_and_fill_values(table, encoding, version, tmp_path):
    part = table.sel(b=10, theta=30).where(table.omega != 0.2)
    part.cross_section.encoding, part.omega.encoding = (
        encoding,
        {"dtype": "i2", "scale_factor": 0.1, "_FillValue": -1},
    )
    with pytest.warns(CurveFileWarning, match="2 of the values"):
        curves = read_curves(saved(part, tmp_path, format=version))
    for curve, mode in zip(curves, "OX", strict=True):
        assert curve.name == mode and curve.x == pytest.approx([0.1, 0.3, 0.4])
        assert curve.y == pytest.approx(sigma(mode)[[0, 2, 3]], abs=5e-6)


def test_selections(table, tmp_path):
    (curve,) = read_curves(saved(table.sel(b=10, theta=30, mode="X"), tmp_path))
    assert curve.name == "X" and curve.y == pytest.approx(sigma("X"))
    curves = read_curves(saved(table.sel(b=10, omega=0.2, drop=True).transpose(), tmp_path))
    assert (curves[1].x.tolist(), curves[1].x_guess) == ([30, 60], Guess("degrees"))
    assert curves[1].y == pytest.approx(sigma("X", omega=0.2, theta=[30, 60]))
    _, point = read_curves(saved(table.sel(b=10, omega=0.2, theta=30), tmp_path))
    assert point.x.tolist() == [0.2] and point.y == pytest.approx(sigma("X", omega=[0.2]))
    with pytest.raises(CurveFileError, match="no axis of numbers"):
        read_curves(saved(table.sel(b=10, omega=0.2, theta=30, drop=True), tmp_path))


def test_an_axis_without_values_is_not_x(table, tmp_path):
    reading = read_file(saved(table.sel(b=10, mode="X").drop_vars("omega"), tmp_path))
    assert [curve.x.tolist() for curve in reading.curves] == [[30, 60]] * 4


def test_another_axis_can_be_chosen(table, tmp_path):
    path = saved(table.sel(b=10, mode="X"), tmp_path)
    assert "If x is “theta”" in read_file(path).doubt
    curves = read_curves(path, x="theta")
    assert (curves[1].name, curves[1].x.tolist()) == ("X, omega = 0.2", [30, 60])
    assert curves[1].y == pytest.approx(sigma("X", omega=0.2, theta=[30, 60]))


def test_uploads_are_read_in_threads():
    data, readings = (FOLDER / "selected.nc").read_bytes(), []
    threads = [threading.Thread(target=lambda: readings.append(read_bytes(data))) for _ in range(8)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert len(readings) == 8
    for reading in readings:
        assert_holds(reading, [(curve.x, curve.y) for curve in read_bytes(data).curves])


def test_a_csv_table_after_editing(tmp_path):
    tables.write(tmp_path / "t.csv", "compton", b=10, omega=OMEGA, theta=30)
    text = (tmp_path / "t.csv").read_text().replace("mode,cross_section", "Mode,Cross Section,Remarks")
    reading = read_bytes(text.replace("10.0,0.2,30.0,O", "?,0.2,30.0,O").encode())
    assert_holds(reading, [([0.1, 0.3, 0.4], sigma("O")[[0, 2, 3]]), (OMEGA, sigma("X"))])
    assert [(curve.name, curve.y_guess.unit) for curve in reading.curves] == [("O", "σ_T"), ("X", "σ_T")]
    assert "was skipped: “?”" in " ".join(reading.notes)


@pytest.mark.parametrize("suffix", ["nc", "csv"])
def test_the_cumulative_distribution_runs_along_the_cosine(suffix, tmp_path):
    tables.write(tmp_path / f"t.{suffix}", "compton", b=10, omega=0.2, theta=30, cdf=8)
    ordinary, _, *parts = read_file(tmp_path / f"t.{suffix}").curves
    assert ordinary.y == pytest.approx(sigma("O", omega=[0.2]))
    assert {(part.x_guess, part.x.min(), part.x.max()) for part in parts} == {(Guess("cosθ"), -1, 1)}
    assert (parts[0].y[0], parts[-1].y[-1]) == pytest.approx((0, 1))
