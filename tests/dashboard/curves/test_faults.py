"""Small files that are easily misread, each with what it holds."""

from pathlib import Path

import numpy as np
import pytest

from dashboard.curves import Guess, read_file, read_text
from dashboard.curves.units import to_natural

FOLDER = Path(__file__).with_name("samples")
X, Y, ERRORS = [10, 20, 40], [0.11, 0.23, 0.47], [0.01, 0.02, 0.03]
PLAIN, BARS = [(X, Y)], [(X, Y, ERRORS, ERRORS)]
TENFOLD = [1.1, 2.3, 4.7]
LUMINOSITY = np.hypot(0.3, 0.08 * np.array([5, 6, 7]))
HOLDS = {
    "errors.qdp": BARS,
    "two_sided.qdp": [(X[:2], y, [0.01, 0.02], [0.02, 0.03]) for y in (Y[:2], [0.51, 0.63])],
    "errors.agr": BARS,
    "blank_field.mrt": [([10, 40], [0.11, 0.47]), (X, [0.011, 0.023, 0.047])],
    "errors_nested_unit.csv": [(X, Y, 0.03, 0.04)],
    "errors_sides.csv": [(X, Y, 0.03, 0.04), (X, TENFOLD, 0.3, 0.4)],
    "errors_twice.csv": [(X, Y, 0.03, 0.04), (X, TENFOLD, 0.5, 0.5)],
    "errors_other_unit.csv": BARS,
    "dex.ecsv": [([1, 1.5, 2], [-25, -24.5, -24.25])],
    "common_factor.txt": [(X, [110, 230, 1470])],
    "ipac.tbl": BARS,
    "numbered_columns.dat": BARS,
    "unnamed_last_column.txt": BARS,
    "nulls.ipac": [([10, 30, 40], [0.5, 0.7, 0.8]), ([10, 20, 30, 40], [1, 1.2, 1.4, 1.6])],
    "hepdata_free_labels.csv": [([5, 15, 25], [5, 6, 7], LUMINOSITY, LUMINOSITY)],
    "hepdata_signed_errors.csv": [([5, 15, 25], [5, 6, 7], [0.5, 0.3, 0.1**0.5], [0.1**0.5, 0.5, 0.1**0.5])],
    "hepdata_page.json": [([5, 15, 25], [5, 6, 7], 0.3, 0.3)],
    "quoted_digits.csv": [([1, 2, 3], [3, 4, 6])],
    "quoted_hash.csv": [([1, 2, 3], [3, 4, 6])],
    "quoted_line_break.csv": [([1, 2, 3], [2, 3, 5]), ([1, 2, 3], [3, 4, 6])],
    "count_line.table": [([-1, 0, 1, 2], y) for y in ([-3.1, -1.2, -0.4, -0.1], [0.5, 0.6, 0.7, 0.8])],
    "pandas_filtered.csv": PLAIN,
    "pandas_no_names.csv": PLAIN,
    "pandas_default.json": PLAIN,
    "plotly6.json": PLAIN,
    "numpy2_repr.txt": PLAIN,
    "bands.txt": [([1.25, 6, 55], Y)],
    "label_with_one_point.csv": [(X, Y), ([10, 20], [0.51, 0.63]), ([15], [0.9])],
    "errors.tex": [(X, Y, ERRORS, [0.02, 0.03, 0.03])],
    "bracket_exponent.txt": [(X, [1.1e-3, 2.3e-2, 0.47])],
}


def assert_holds(reading, expected):
    assert len(reading.curves) == len(expected)
    for curve, numbers in zip(reading.curves, expected, strict=True):
        found = [v for v in (curve.x, curve.y, curve.error_below, curve.error_above) if v is not None]
        for values, wanted in zip(found, numbers, strict=True):
            np.testing.assert_allclose(values, wanted, rtol=1e-12)


@pytest.mark.parametrize("name", HOLDS)
def test_numbers(name):
    assert_holds(read_file(FOLDER / name), HOLDS[name])


@pytest.mark.parametrize(
    "name",
    ["blank_field.mrt", "ipac.tbl", "numbered_columns.dat", "unnamed_last_column.txt", "hepdata_page.json"],
)
def test_units(name):
    assert {(c.x_guess, c.y_guess) for c in read_file(FOLDER / name).curves} == {
        (Guess("keV"), Guess("barn"))
    }


def test_names_logarithms_and_factors():
    (grace,), (dex,) = (read_file(FOLDER / name).curves for name in ("errors.agr", "dex.ecsv"))
    assert (grace.name, grace.x_guess) == ("O mode", Guess("keV"))
    assert (dex.x_guess, dex.y_guess) == (Guess("keV", log10=True), Guess("cm²", log10=True))
    firsts = [to_natural(c.y, c.y_guess, 1)[0] for c in read_file(FOLDER / "unit_factors.csv").curves]
    assert firsts == pytest.approx([1.1e-25 / 6.6524587e-25] * 5)


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("errors_twice.csv", "“a_errn” below and “a_errp” above. Not counted as well: “a_err”"),
        ("errors_twice.csv", "is “total error”. Not counted as well: “stat”, “sys”"),
        ("errors_sides.csv", "“e_a” below and “E_a” above"),
        ("count_line.table", "number of rows"),
        ("common_factor.txt", "multiplied"),
        ("bands.txt", "middle"),
    ],
)
def test_guesses_are_said(name, note):
    assert note in " ".join(read_file(FOLDER / name).notes)


@pytest.mark.parametrize(
    ("columns", "below", "above"),
    [
        ("error (stat):3, error (sys):4", 5, 5),
        ("stat:3, sys:4, total:5", 5, 5),
        ("stat:3, sys:4, err:6", 6, 6),
        ("err:3, sys:4", 5, 5),
        ("stat:3, stat+sys:5", 5, 5),
        ("stat:3, sys1:1, sys2:2, total sys:4", 5, 5),
        ("stat:3, sys_lo:4, sys_hi:0", 5, 3),
        ("err_a:3, err_b:4, err_c:5", 5, 5),
        ("err68:2, err95:4", 2, 2),
        ("err:2, rel err (%):20", 2, 2),
        ("y_err:2, y_min:8, y_max:13", 2, 3),
        ("err (lower):2, err (upper):3", 2, 3),
        ("err(-):2, err(+):3", 2, 3),
        ("y_perr:3, y_nerr:2", 2, 3),
        ("yerr_l:2, yerr_u:3", 2, 3),
        ("b_y:8, B_y:13", 2, 3),
        ("e_y:2", 2, 2),
        ("Luminosity +:3, Luminosity -:-2", 2, 3),
        ("stat +:3, stat -:-3, total +:6, total -:-5", 5, 6),
    ],
)
def test_no_error_is_counted_twice(columns, below, above):
    names, values = zip(*(column.split(":") for column in columns.split(", ")), strict=True)
    reading = read_text(f"x,y,{','.join(names)}\n1,10,{','.join(values)}")
    assert_holds(reading, [([1], [10], below, above)])
    assert "Going by the names" in reading.notes[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x,f [Jy],err [mJy]\n1,10,2000", [([1], [10], 2, 2)]),
        ("x,s [1e-24 cm2],err [cm2]\n1,10,2e-24", [([1], [10], 2, 2)]),
        ("E [keV],s [barn],err [keV]\n1,10,2", [([1], [10])]),
        ("x,y_max,y_max_err\n1,10,2", [([1], [10], 2, 2)]),
        ("x,all,spin +,spin -\n1,5,2,3", [([1], [5]), ([1], [2]), ([1], [3])]),
        ("x,gamma,E_gamma\n1,2,3", [([1], [2]), ([1], [3])]),
        ("1,10 +0.3 -0.2\n2,10 (+0.3/-0.2)", [([1, 2], [10, 10], 0.2, 0.3)]),
        ("10-20 1\n20-40 2", [([15, 30], [1, 2])]),
        ("0.5 – 2.0;1\n2.0 – 10.0;2", [([1.25, 6], [1, 2])]),
        ("0.5-2.0 1\n2.0-10.0 2", [([1.25, 6], [1, 2])]),
        ("0.26-101 1\n0.27-100 2", [([2.6e-102, 2.7e-101], [1, 2])]),
        ("1 1.5(-1)\n2 2.5(0)\n3 3.5 (1)", [([1, 2, 3], [0.15, 2.5, 35])]),
        ("4 1\n3 2\n2 3\n1 4\n0 5", [([4, 3, 2, 1, 0], [1, 2, 3, 4, 5])]),
        (
            "a =\n 1.0e-03 *\n 1 2\n 3 4\n\nc =\n\n 1 2\n 3 4",
            [([1e-3, 3e-3], [2e-3, 4e-3]), ([1, 3], [2, 4])],
        ),
        ("      0     1\n0  10.0  0.11\n1  20.0  0.23\n2  40.0  0.47", PLAIN),
        ("\tE (keV)\ts\n2\t10.0\t0.11\n5\t20.0\t0.23\n6\t40.0\t0.47", PLAIN),
        (",O,X\n2,1,3\n5,2,4", [([2, 5], [1, 2]), ([2, 5], [3, 4])]),
        ('x;y;note\n1;3;"a\n\n7;8\n""b"""\n2;4;c', [([1, 2], [3, 4])]),
        ("@type xydxdydy\n1 10 0.5 3 2\n&\n@type xydx\n1 7 0.5\n", [([1], [10], 2, 3), ([1], [7])]),
        ('@ s0 legend "a"\n@ s1 legend "b"\n@TYPE xy\n1 2 3\n', [([1], [2]), ([1], [3])]),
        (
            "READ SERR 1\nREAD TERR 2\nlog y\n1 0.5 10 3 -2 -\n 9\n2 0.5 NO NO NO 8",
            [([1], [10], 2, 3), ([1, 2], [9, 8])],
        ),
        ('{"data":[{"x":[1],"y":[10],"error_y":{"array":[3],"arrayminus":[2]}}]}', [([1], [10], 2, 3)]),
    ],
)
def test_other_spellings_and_their_look_alikes(text, expected):
    assert_holds(read_text(text), expected)


def test_a_factor_that_can_go_either_way_is_not_applied_silently():
    reading = read_text("E,σ ×10^25 (cm²)\n1,2")
    assert reading.curves[0].y_guess == Guess("cm²") and "was not applied" in reading.notes[0]
