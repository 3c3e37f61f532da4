"""Files written by the libraries that define them, and by ourselves."""

import gzip
import io
import subprocess
import sys

import h5py
import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from astropy.io import fits
from astropy.table import MaskedColumn, Table

from dashboard.curves import MAX_BYTES, CurveFileError, Guess, read_bytes, read_file, read_text
from dashboard.curves.units import to_natural
from physics import Electron, Photon, compton, tables
from tests.dashboard.curves.test_faults import BARS, ERRORS, PLAIN, X, Y, assert_holds

FORMATS = ["ascii.ecsv", "ascii.ipac", "ascii.mrt", "fits", "votable"]


def saved(save, *arrays, **named):
    save(file := io.BytesIO(), *arrays, **named)
    return file.getvalue()


@pytest.mark.filterwarnings("ignore:The unit 'barn'")
@pytest.mark.parametrize("packed", [bytes, gzip.compress])
@pytest.mark.parametrize("kind", FORMATS)
def test_astropy_tables_keep_units_errors_and_gaps(kind, packed, tmp_path):
    sigma = MaskedColumn([*Y, 9.0], mask=[0, 0, 0, 1], unit="barn")
    errors = [10.0, 20, 30, 40] * u.Unit("1e-27 cm2")
    table = Table({"energy": [*X, 50.0] * u.keV, "sigma": sigma, "sigma_err": errors, "run": list("abcd")})
    table.write(tmp_path / "table", format=kind)
    reading = read_bytes(packed((tmp_path / "table").read_bytes()))
    assert_holds(reading, BARS)
    assert (reading.curves[0].x_guess, reading.curves[0].y_guess) == (Guess("keV"), Guess("barn"))
    assert "oint 4 was skipped" in " ".join(reading.notes)


def test_sextractor_and_binary_votable(tmp_path):
    header = (
        "#   1 ENERGY   Photon energy  [keV]\n#   2 FLUX_ISO  Flux  [count]\n#   3 FLUXERR_ISO  Its error  "
        "[count]\n"
    )
    reading = read_text(header + "10 0.11 0.01\n20 0.23 0.02\n40 0.47 0.03\n")
    assert_holds(reading, BARS)
    assert (reading.format, reading.curves[0].x_guess) == ("SExtractor", Guess("keV"))
    Table({"x": X, "y": Y}).write(tmp_path / "t", format="votable", tabledata_format="binary2")
    assert_holds(read_file(tmp_path / "t"), PLAIN)


def test_fits_extensions_nulls_and_a_row_of_arrays():
    counts = [fits.Column("E", "D", array=X), fits.Column("N", "J", null=-1, array=[3, -1, 5])]
    row = [
        fits.Column(name, "3D", array=[v])
        for name, v in (("E_LO", [5, 15, 25]), ("E_HI", [15, 25, 55]), ("A", Y))
    ]
    parts = [fits.BinTableHDU.from_columns(counts), fits.BinTableHDU.from_columns(row)]
    reading = read_bytes(saved(fits.HDUList([fits.PrimaryHDU(), *parts]).writeto))
    assert_holds(reading, [([10, 40], [3, 5]), *PLAIN])


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("E [erg]", Guess("keV", scale=6.241509e8)),
        ("B (kG)", Guess("G", scale=1e3)),
        ("rate (Hz)", Guess("s⁻¹")),
        ("s [0.001 barn]", Guess("barn", scale=1e-3)),
        ("s [2.5×10⁻²⁵ cm²]", Guess("cm²", scale=2.5e-25)),
        ("s ($\\times 10^{-24}$ cm$^2$)", Guess("cm²", scale=1e-24)),
        ("s [cm2 sr-1]", Guess("cm²")),
        ("s (×10⁻³)", Guess(scale=1e-3)),
        ("s [dex(mbarn)]", Guess("mb", log10=True)),
        ("s (10 keV)", Guess()),
    ],
)
def test_units_in_any_spelling(header, expected):
    found = read_text(f"x;{header}\n1;2").curves[0].y_guess
    theirs, ours = (to_natural(np.array([2.0]), each, 1) for each in (found, expected))
    assert theirs == pytest.approx(ours, rel=1e-6, abs=0) and bool(found.unit) == bool(expected.unit)


def test_astropy_is_imported_only_for_a_file_that_needs_it():
    script = (
        "import sys, dashboard.ui.app; from dashboard.curves import read_text;"
        "read_text('E (keV),σ [10^-25 cm²],err [cm^2]\\n1,2,3'); assert not {'astropy', 'h5py'} & "
        "{*sys.modules}"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (saved(np.save, np.column_stack([X, Y])), PLAIN),
        (saved(np.save, np.array([X, Y])), PLAIN),
        (saved(np.save, np.rec.fromarrays([X, Y, ERRORS], names="E,y,y_err")), BARS),
        (saved(np.savez, sigma=Y, omega=X, sigma_err=ERRORS, b=0.1), BARS),
        (saved(np.savez_compressed, x=X, y=np.array([Y, Y])), PLAIN * 2),
        (saved(np.savez, one=np.column_stack([X, Y]), other=np.column_stack([X, Y])), PLAIN * 2),
    ],
    ids=range(6),
)
def test_numpy(data, expected):
    assert_holds(read_bytes(data), expected)


@pytest.mark.parametrize("orient", ["columns", "index", "split", "records", "table"])
def test_pandas_json(orient):
    frame = pd.DataFrame({"E (keV)": X, "sigma": Y}, index=[2, 5, 6])
    assert_holds(read_text(frame.to_json(orient=orient)), PLAIN)


@pytest.mark.parametrize("suffix", ["csv", "nc"])
@pytest.mark.parametrize("more", [{}, {"cdf": 2}])
def test_our_tables_give_a_curve_for_each_mode_and_setting(suffix, more, tmp_path):
    omega = np.array([0.1, 0.2, 0.3])
    tables.write(tmp_path / f"t.{suffix}", "compton", b=[1, 2], omega=omega, theta=30, **more)
    curves = read_file(tmp_path / f"t.{suffix}").curves[:4]
    for curve, (b, mode) in zip(curves, [(b, mode) for b in (1, 2) for mode in "OX"], strict=True):
        assert curve.name.removeprefix("cross_section, ") == f"{mode}, b = {b}"
        assert (curve.x_guess, curve.y_guess, curve.x.tolist()) == (
            Guess("mc²"),
            Guess("σ_T"),
            omega.tolist(),
        )
        assert curve.y == pytest.approx(compton.cross_section(b, Electron(), Photon(omega, np.pi / 6, mode)))


def table_file(fill):
    with h5py.File(file := io.BytesIO(), "w") as table:
        table.attrs.update(format="magnetic-qed table", format_version=1)
        fill(table)
    return file.getvalue()


VOTABLE = '<VOTABLE><RESOURCE><TABLE {}><FIELD name="x" datatype="double"/><DATA>{}</DATA>'
VOTABLE += "</TABLE></RESOURCE></VOTABLE>"
ALIASES = "".join(f"# a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 12))
REFUSED = {
    "pickle": (saved(np.save, np.array([[1, None]] * 3)), "Pickles are not opened"),
    "one array": (saved(np.save, X), "No curve"),
    "cut array": (saved(np.save, np.ones((9, 2)))[:-9], "damaged"),
    "large npz": (saved(np.savez_compressed, a=np.zeros(MAX_BYTES // 8)), "5 MB once unpacked"),
    "large gzip": (gzip.compress(b" " * (MAX_BYTES + 1)), "5 MB once unpacked"),
    "cut gzip": (gzip.compress(b"1 2\n" * 99)[:-9], "damaged"),
    "image": (saved(fits.PrimaryHDU(np.ones((3, 3))).writeto), "no table"),
    "linked rows": (VOTABLE.format("", '<BINARY><STREAM href="rows.bin"/></BINARY>').encode(), "other files"),
    "claimed rows": (VOTABLE.format('nrows="9000000000"', "<TABLEDATA/>").encode(), "more cells"),
    "aliases": (f"# %ECSV 1.0\n# ---\n# a0: &a0 [1]\n{ALIASES}1 2\n".encode(), "aliases"),
    "shifted IPAC": (b"|  x|  y|\n  1.25 3\n", "between the bars"),
    "other HDF5": (table_file(lambda table: table.attrs.clear()), "no table of Magnetic QED"),
    "later table": (table_file(lambda table: table.attrs.update(format_version=2)), "Update"),
    "linked table": (table_file(lambda table: table.update(a=h5py.ExternalLink("b.h5", "/"))), "other files"),
    "stored apart": (
        table_file(lambda t: t.create_dataset("a", (4,), "f8", external=[("b", 0, 32)])),
        "other files",
    ),
    "large table": (
        table_file(lambda t: t.create_dataset("a", (10**9,), "f8", chunks=True)),
        "once unpacked",
    ),
}


@pytest.mark.parametrize(("data", "cause"), REFUSED.values(), ids=REFUSED)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(CurveFileError, match=cause):
        read_bytes(data)
