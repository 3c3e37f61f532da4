"""Scales, nulls, units and vectors, as FITS and its kin declare them."""

import io

import numpy as np
import pytest
from astropy import units as u
from astropy.io import fits
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time

from dashboard.curves import CurveFileError, Guess, read_bytes, read_file
from tests.dashboard.curves.test_faults import FOLDER, PLAIN, TENFOLD, X, Y, assert_holds

pytestmark = pytest.mark.filterwarnings("ignore::astropy.utils.exceptions.AstropyWarning")
FOUR = [([10, 20, 30, 40], [0.11, 0.23, 0.35, 0.47])]
ENERGY = fits.Column("E", "D", array=X)


def fits_file(*columns, kind=fits.BinTableHDU, **cards):
    """The cards are set in the written header, so that the arrays are the stored values."""
    part = kind.from_columns(list(columns))
    part.header.update({f"Z{key[1:]}": value for key, value in cards.items()})
    part.writeto(file := io.BytesIO())
    data = file.getvalue()
    for key in cards:
        data = data.replace(f"Z{key[1:]}".encode(), key.encode())
    return data


def written(table, kind="fits", **options):
    table.write(file := io.StringIO() if kind == "ascii.ecsv" else io.BytesIO(), format=kind, **options)
    return file.getvalue().encode() if kind == "ascii.ecsv" else file.getvalue()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("null_scaled.fits", [([10, 30, 40], [0.11, 0.35, 0.47])]),
        ("one_row.fits", FOUR),
        ("variable_length.fits", FOUR),
    ],
)
def test_samples(name, expected):
    reading = read_file(FOLDER / name)
    assert_holds(reading, expected)
    assert (reading.curves[0].x_guess, reading.curves[0].y_guess) == (Guess("keV"), Guess("barn"))


def test_a_channel_s_number_is_neither_x_nor_a_curve():
    (curve,) = read_file(FOLDER / "channel_first.fits").curves
    assert (curve.x.tolist(), curve.x_guess, curve.y[0]) == ([10, 20, 30, 40], Guess("keV"), 1.1e-25)


@pytest.mark.parametrize(
    ("form", "stored", "cards", "values"),
    [
        ("I", [3, 7, 5], {"TNULL2": 7, "TSCAL2": 0.5, "TZERO2": 5.5}, [7, 8]),  # a value that equals TNULL
        ("I", [-32765, 32767, -32763], {"TNULL2": 32767, "TZERO2": 2**15}, [3, 5]),
        ("J", [3 - 2**31, 0, 5 - 2**31], {"TNULL2": 0, "TZERO2": 2**31}, [3, 5]),
        ("B", [131, 255, 133], {"TNULL2": 255, "TZERO2": -128}, [3, 5]),
    ],
)
def test_a_null_is_a_stored_value(form, stored, cards, values):
    reading = read_bytes(fits_file(ENERGY, fits.Column("N", form, array=stored), **cards))
    assert_holds(reading, [([10, 40], values)])
    assert "Point 2 was skipped" in reading.notes[0]


@pytest.mark.parametrize(("form", "null"), [("I4", "-99"), ("F8.1", "-99.0"), ("I4", "")])
def test_nulls_and_blanks_in_an_ascii_table(form, null):
    column = fits.Column("N", form, array=[0, -99, 5], null=null or None)
    data = fits_file(fits.Column("E", "F8.1", array=X), column, kind=fits.TableHDU)
    assert_holds(read_bytes(data if null else data.replace(b"-99", b"   ")), [([10, 40], [0, 5])])


@pytest.mark.parametrize("dtype", ["i2", "u2", "u4", "f4"])
@pytest.mark.parametrize("method", ["null_value", "data_mask"])
@pytest.mark.parametrize("kind", ["fits", "ascii.ecsv"])
def test_masks_as_astropy_writes_them(kind, method, dtype):
    table = Table({"E": X, "N": MaskedColumn([3, 4, 5], mask=[0, 1, 0], dtype=dtype)})
    assert_holds(read_bytes(written(table, kind, serialize_method=method)), [([10, 40], [3, 5])])


def test_logarithmic_units():
    table = QTable(
        {"E": X * u.dex(u.keV), "sigma": Y * u.dex(u.cm**2), "when": Time([1, 2, 3], format="mjd")}
    )
    columns = [fits.Column("E", "D", "log(keV)", array=X), fits.Column("s", "D", "log(cm**2)", array=Y)]
    votable = written(Table({"E": X * u.keV, "s": Y * u.m}), "votable")
    votable = votable.replace(b'"keV"', b'"[keV]"').replace(b'"m"', b'"[cm2]"')
    for data in (written(table), fits_file(*columns), votable, (FOLDER / "log_units.fits").read_bytes()):
        (curve,) = read_bytes(data).curves
        assert (curve.x_guess, curve.y_guess) == (Guess("keV", log10=True), Guess("cm²", log10=True))


@pytest.mark.parametrize("kind", ["fits", "votable", "ascii.ecsv"])
def test_each_row_of_vectors_is_a_curve_named_by_its_settings(kind):
    table = Table({"theta": [30.0, 60], "b": [1.0, 1], "E": [X, X], "range": [[0, 1]] * 2, "s": [Y, TENFOLD]})
    reading = read_bytes(written(table, kind))
    assert_holds(reading, [(X, Y), (X, TENFOLD)])
    assert [curve.name for curve in reading.curves] == ["theta = 30", "theta = 60"]
    assert "another shape: “range”" in " ".join(reading.notes)
    assert_holds(read_bytes(written(table[:1], kind)), PLAIN)


def test_vectors_beside_a_curve_are_left_out_by_name():
    reading = read_bytes(written(Table({"E": X, "s": Y, "scan": [[1, 2]] * 3, "stat_scan": [[3, 4]] * 3})))
    assert_holds(reading, PLAIN)
    assert reading.notes == ("Left out, as each cell holds several numbers: “scan”, “stat_scan”.",)


@pytest.mark.parametrize("kind", "PQ")
def test_vectors_of_variable_length_with_scales_and_nulls(kind):
    energies = fits.Column("E", f"{kind}D()", array=[np.array(X, float), np.array([1.0, 2])])
    counts = fits.Column("N", f"{kind}J()", array=[np.array([11, -1, 47]), np.array([5, 7])])
    reading = read_bytes(fits_file(energies, counts, TSCAL2=0.01, TZERO2=1, TNULL2=-1))
    assert_holds(reading, [([10, 40], [1.11, 1.47]), ([1, 2], [1.05, 1.07])])


def test_vectors_that_claim_more_than_the_limit_are_refused():
    data = fits_file(*(fits.Column(name, "PD()", array=[np.ones(77)]) for name in "xy"))
    with pytest.raises(CurveFileError, match="more cells"):
        read_bytes(data.replace((77).to_bytes(4), (10**9).to_bytes(4), 1))
