"""Which column is x, which are errors and which name the curves; and how a user overrules that."""

import io

import numpy as np
import pandas as pd
import pytest

from dashboard.cli import main
from dashboard.curves import (
    CurveFileError,
    CurveFileWarning,
    Guess,
    read_bytes,
    read_curves,
    read_file,
    read_text,
)
from dashboard.curves.columns.headers import guess
from tests.dashboard.curves.test_faults import BARS, ERRORS, FOLDER, PLAIN, TENFOLD, X, Y, assert_holds

ABOVE = [0.02, 0.03, 0.05]
TWO_SIDED = [(X, Y, ERRORS, ABOVE)]
LOW, HIGH, UNSORTED = [1, 15, 30], [15, 30, 90], [11, 7.7, 17.5]
OMEGA = [0.1, 0.2, 0.3]


def csv(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "x_not_first.csv",
            [([1, 4, 16], UNSORTED), ([1, 4, 16], [0.11, 0.23, 0.35], *[[0.01, 0.03, 0.02]] * 2)],
        ),
        ("stated_centre.csv", [([10, 200, 1000], [0.11, 0.23, 0.35], ERRORS, ERRORS)]),
        ("error_before_value.csv", [([10, 20, 30], [0.11, 0.23, 0.35], ERRORS, ABOVE)]),
        ("alternating_labels.csv", [(OMEGA, [0.25, 0.27, 0.29]), (OMEGA, [0.009, 0.035, 0.08])]),
        ("index_twice.csv", PLAIN),
        ("errors_dn_up.csv", TWO_SIDED),
        ("deluxetable.tex", [([10, 20, 30], [0.11, 0.23, 0.35])]),
    ],
)
def test_samples(name, expected):
    assert_holds(read_file(FOLDER / name), expected)


@pytest.mark.parametrize("x", ["E (GeV)", "E [TeV]", "B (T)", "p (MeV/c)", "omega", "Energy", "theta", "kT"])
@pytest.mark.parametrize("first", [UNSORTED, TENFOLD])
def test_x_is_the_only_argument_and_the_doubt_is_said(x, first):
    reading = read_text(csv(f"snr,{x},sigma,sigma_err", first, X, Y, ERRORS))
    assert_holds(reading, [(X, first), *BARS])
    assert reading.doubt in reading.notes and list(reading.x_options) == [x, "snr"]


@pytest.mark.parametrize("modes", ["OX", "XO"])
def test_arrays_named_after_the_modes_are_not_x(modes):
    np.savez(file := io.BytesIO(), **dict(zip(modes, (Y, TENFOLD), strict=True)), omega=X)
    assert_holds(read_bytes(file.getvalue()), [(X, Y), (X, TENFOLD)])


@pytest.mark.parametrize(
    "first", ["n", "b", "kT", "height", "x", "theta (deg)", "temperature (K)", "r (km)", "gamma"]
)
def test_an_energy_may_be_a_result(first):
    reading = read_text(csv(f"{first},E (keV),width", X, Y, TENFOLD))
    assert_holds(reading, [(X, Y), (X, TENFOLD)])
    assert not reading.notes


@pytest.mark.parametrize(
    ("header", "columns", "expected"),
    [
        ("channel,E (keV),sigma", ([5, 6, 9], X, Y), PLAIN),
        ("channel,counts,err", (X, Y, ERRORS), BARS),
        (",Unnamed: 0.1,Unnamed: 0,f,g", ([0, 1, 2], [0, 1, 2], [3, 5, 9], X, Y), PLAIN),
        (",level_0,index,f,g", ([4, 2, 7], [0, 1, 2], [3, 5, 9], X, Y), PLAIN),
        ('"","X","E","sigma"', ([1, 2, 3], [1, 2, 3], X, Y), PLAIN),
        ("a,b,rate", (X, TENFOLD, Y), [(X, TENFOLD), *PLAIN]),
        ("phase,E (keV),width", (X, TENFOLD, Y), [(X, TENFOLD), *PLAIN]),
        ("y,e_ref,e_max,e_min", (Y, X, HIGH, LOW), PLAIN),
        ("e_min （keV）,e_max （keV）,e_ref （keV）,y", (LOW, HIGH, X, Y), PLAIN),
        ("b,omega,y", ([1, "", 1], X, Y), PLAIN),
        ("x,a,c,c_err", (X, Y, ["1 mb"] * 3, ERRORS), PLAIN),
        ("Y,X", (Y, X), PLAIN),
        ("E_lo,E_hi,E,y", (LOW, HIGH, X, Y), PLAIN),
        ("E_lo,E_mid,E_hi,y", (LOW, X, HIGH, Y), PLAIN),
        ("e_ref,e_min,e_max,y", (X, LOW, HIGH, Y), PLAIN),
        ("ENERG_LO,ENERG_HI,ENERGY,y", (LOW, HIGH, X, Y), PLAIN),
        ("low,high,centre,y", (LOW, HIGH, X, Y), PLAIN),
        ("E_min,E_max,y,E_mean", (LOW, HIGH, Y, X), PLAIN),
        ("CHANNEL,E_MIN,E_MAX,y", ([0, 1, 2], [5, 15, 25], [15, 25, 55], Y), PLAIN),
        (",E_min,E_max,y", ([0, 1, 2], [5, 15, 25], [15, 25, 55], Y), PLAIN),
        ("b,E_min (keV),E_max (keV)", (X, LOW, HIGH), [(X, LOW), (X, HIGH)]),
        ("x,y,y_min,y_max", (X, X, LOW, HIGH), [(X, X, [9, 5, 10], [5, 10, 50])]),
        ("y,y_min,y_max,x", (X, LOW, HIGH, Y), [(Y, X, [9, 5, 10], [5, 10, 50])]),
        ("x,y_min,y,y_max", (Y, LOW, X, HIGH), [(Y, X, [9, 5, 10], [5, 10, 50])]),
        ("E,dsigma,sigma", (X, ERRORS, Y), BARS),
        ("sigma_err,E,sigma", (ERRORS, X, Y), BARS),
        ("E,a,b_err,b", (X, TENFOLD, ERRORS, Y), [(X, TENFOLD), *BARS]),
        ("E,e_y,E_y,y", (X, ERRORS, ABOVE, Y), TWO_SIDED),
        ("x,sigma_O,sigma_X", (X, Y, TENFOLD), [(X, Y), (X, TENFOLD)]),
    ],
)
def test_roles_in_any_order(header, columns, expected):
    assert_holds(read_text(csv(header, *columns)), expected)


@pytest.mark.parametrize(
    "pair",
    [
        "err_dn,err_up",
        "errdn,errup",
        "errd,erru",
        "err_d,err_u",
        "errlow,errhigh",
        "errminus,errplus",
        "lerr,uerr",
        "dy_dn,dy_up",
        "error_inf,error_sup",
        "y_err_dw,y_err_up",
        "errorDown,errorUp",
        "unc_negative,unc_positive",
    ],
)
def test_two_sided_errors_in_any_spelling_and_order(pair):
    below, above = pair.split(",")
    assert_holds(read_text(csv(f"x,y,{below},{above}", X, Y, ERRORS, ABOVE)), TWO_SIDED)
    assert_holds(read_text(csv(f"x,y,{above},{below}", X, Y, ABOVE, ERRORS)), TWO_SIDED)


@pytest.mark.parametrize("header", ["x,err,y,z", "x,y,err1,err2"])
def test_errors_whose_role_is_in_doubt_are_noted(header):
    assert "choose" in " ".join(read_text(csv(header, X, ERRORS, Y, ABOVE)).notes)


def long_frame(**axes):
    frame = pd.MultiIndex.from_product(axes.values(), names=list(axes)).to_frame(index=False)
    return frame.assign(rate=np.arange(len(frame)) + 0.5)


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize(
    "axes",
    [
        {"b": [1], "omega": OMEGA, "theta": [30], "mode": ["O", "X"]},
        {"b": [1, 2], "omega": OMEGA, "theta": [30, 60], "mode": ["O", "X"]},
        {"omega": OMEGA, "mode_1": ["O", "X"], "mode_2": ["O", "X"]},
        {"mode": ["O", "X"], "omega": [0.2, 0.1, 0.3]},
        {"omega": OMEGA, "n": [0, 1], "spin": [-1, 1]},
    ],
    ids=range(5),
)
def test_a_long_table_gives_a_curve_for_each_label_and_setting(axes, index):
    frame = long_frame(**axes)
    groups = frame.groupby([name for name in axes if name != "omega"], sort=False)
    assert_holds(read_text(frame.to_csv(index=index)), [(rows.omega, rows.rate) for _, rows in groups])


def test_another_axis_of_a_long_table_can_be_chosen():
    text = long_frame(omega=OMEGA, theta=[30, 60]).to_csv(index=False)
    assert [curve.name for curve in read_text(text).curves] == ["theta = 30", "theta = 60"]
    assert "If x is “theta”" in read_text(text).doubt
    reading = read_text(text, x="theta")
    assert_holds(reading, [([30, 60], [first, first + 1]) for first in (0.5, 2.5, 4.5)])
    assert (reading.curves[0].name, reading.doubt) == ("omega = 0.1", "")


FOUR = csv("p,q (keV),r,s", TENFOLD, X, Y, ERRORS)


@pytest.mark.parametrize(
    ("text", "picks", "expected"),
    [
        (FOUR, {"x": "q"}, [(X, TENFOLD), (X, Y), (X, ERRORS)]),
        (FOUR, {"x": "Q", "y": ["s", "r"]}, [(X, ERRORS), (X, Y)]),
        (FOUR, {"x": "q (keV)", "y": "r", "error": "s"}, BARS),
        (FOUR, {"x": "q", "y": "r", "error": ("s", "p")}, [(X, Y, ERRORS, TENFOLD)]),
        (csv("", Y, ERRORS, X), {"x": "3", "error": "column 2"}, BARS),
        (csv("f,f_err,g", Y, ERRORS, X), {"x": "g"}, BARS),
        (csv("f,g", Y, X), {"y": "f"}, PLAIN),
        (csv("x,err,y", X, ERRORS, Y), {"error": "err"}, BARS),
    ],
    ids=range(8),
)
def test_named_columns_overrule_the_guess(text, picks, expected):
    assert_holds(read_text(text, **picks), expected)


@pytest.mark.parametrize(
    ("picks", "cause"),
    [
        ({"x": "t"}, "no column of numbers named “t”, only “p”, “q \\(keV\\)”, “r”, “s”"),
        ({"error": "s"}, "Name y too"),
        ({"x": 1}, "x takes names"),
        ({"error": ["p", "r", "s"]}, "below and above"),
    ],
)
def test_a_wrong_name_is_explained(picks, cause):
    with pytest.raises(ValueError, match=cause):
        read_text(FOUR, **picks)


def test_the_function_and_the_command_say_the_doubt_and_take_the_answer(tmp_path, capsys, recwarn):
    (path := tmp_path / "four.csv").write_text(FOUR)
    with pytest.warns(CurveFileWarning, match="not clear which column is x"):
        read_curves(path)
    assert read_curves(path, x="p")[0].x.tolist() == TENFOLD and not recwarn
    assert main(["curves", str(path)]) == 0 and "--x NAME" in capsys.readouterr().err
    assert main(["curves", str(path), "--x", "q", "--y", "r", "--error", "s", "--error", "p"]) == 0
    said = capsys.readouterr()
    assert said.out.splitlines()[2] == "10.0\t0.11\t0.01\t1.1" and not said.err


@pytest.mark.parametrize(
    "unit",
    [
        *[
            "keV-1 ph s-1",
            "g-1 cm2",
            "cm2/g",
            "cm2 g^-1",
            "cm² g⁻¹",
            "photons keV^-1 s^-1",
            "erg.s-1",
            "W/m2",
        ],
        *["counts/s/keV", "photons/m2", "Hz-1 s-1", "keV cm-1", "cm3 s-1", "barn keV", "1/(cm2 s)", "g cm2"],
        *["sigma_T / (m c^2)", "(m c^2)^2 / hbar", "sigma_T m c^2", "(m c)^2", "1 / (m c^2)", "σ_T/mc²"],
    ],
)
@pytest.mark.parametrize("header", ["f [{}]", "f ({})", "f, {}"])
def test_a_part_of_a_compound_unit_is_no_unit(header, unit):
    assert guess(header.format(unit)) == Guess()


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("kappa_cm2_g", None),
        ("kappa_cm2_per_g", None),
        ("E/(m c^2)", "mc²"),
        ("E_keV (min)", "keV"),
        ("E_ph/keV", "keV"),
        ("E/(10 keV)", None),
        ("f (photons s^-1)", "s⁻¹"),
    ],
)
def test_units_outside_brackets(header, unit):
    assert guess(header) == Guess(unit)


DELUXE = r"""\begin{deluxetable*}{ccc}
\tablecaption{Cross sections at 3 energies, 2 ways\label{tab:1}}
\tablewidth{0pt}
\tablehead{
\colhead{$E$} & % the photon's
\multicolumn{1}{c}{\textbf{sigma}\tablenotemark{a}} & \colhead{other} \\
\colhead{($\mathrm{keV}$)} & \colhead{($10^{-24}\,{\rm cm}^{2}$)} & \colhead{} \\
\colhead{(1)} & \colhead{(2)} & \colhead{(3)}
}
\startdata
10 & 0.11\tablenotemark{b} & 1 \\
20 & \phn0.23 & \nodata \\ \hline
40 & \textbf{0.47} & 3
\enddata
\tablecomments{From 2 runs & 3 codes.}
\end{deluxetable*}"""


def test_a_latex_table_loses_its_typesetting_and_keeps_its_lines():
    reading = read_text(DELUXE)
    assert_holds(reading, [*PLAIN, ([10, 40], [1, 3])])
    assert (reading.curves[0].x_guess, reading.curves[0].y_guess) == (Guess("keV"), Guess("cm²", scale=1e-24))
    assert [note[:26] for note in reading.notes] == ["Line 12 was partly skipped"]
    (curve,) = read_file(FOLDER / "deluxetable.tex").curves
    assert (curve.name, curve.x_guess, curve.y_guess) == ("sigma [barn]", Guess("keV"), Guess("barn"))


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf", b"\x04\r\n", b"%!\n", b"\xc5\xd0\xd3\xc6\x1e\0"])
def test_postscript_is_no_table(start):
    with pytest.raises(CurveFileError, match=r"PostScript.*Convert it to PDF"):
        read_bytes(start + (FOLDER / "drawing.eps").read_bytes())
