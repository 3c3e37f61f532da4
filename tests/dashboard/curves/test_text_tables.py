"""Text tables as people and programs write them."""

import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.curves import CurveFileError, read_bytes, read_curves, read_text

POINTS = [(0.5, 2.25), (1.5, -0.125), (3.0, 1250.5)]


def points(reading):
    return [list(zip(curve.x.tolist(), curve.y.tolist(), strict=True)) for curve in reading.curves]


def names(reading):
    return [curve.name for curve in reading.curves]


SAME_CURVE = {
    "plain": "0.5,2.25\n1.5,-0.125\n3,1250.5\n",
    "header": "x,y\n0.5,2.25\n1.5,-0.125\n3,1250.5",
    "tabs": "photon energy\tcross section\n0.5\t2.25\n1.5\t-0.125\n3\t1250.5\n",
    "aligning tabs": "x\t\ty\n0.5\t\t2.25\n1.500000000\t-0.125\n3\t\t1250.5\n",
    "spaces": "  0.5    2.25\n  1.5   -0.125\n  3   1250.5  \n",
    "spaces and tabs": "0.5 2.25\n1.5\t-0.125\n3 \t1250.5\n",
    "no-break spaces": "0.5\xa0\xa02.25\n1.5\xa0-0.125\n3\xa01250.5\n",
    "comma and space": "0.5, 2.25\n1.5, -0.125\n3, 1250.5\n",
    "semicolons": "x;y\n0,5;2,25\n1,5;-0,125\n3;1250,5\n",
    "decimal commas and spaces": "0,5 2,25\n1,5 -0,125\n3 1250,5\n",
    "decimal commas and tabs": "0,5\t2,25\n1,5\t-0,125\n3\t1250,5\n",
    "quoted decimal commas": '"0,5","2,25"\n"1,5","-0,125"\n3,"1250,5"\n',
    "thousands commas": 'x,y\n0.5,2.25\n1.5,-0.125\n3,"1,250.5"\n',
    "thousands points": "x;y\n0,5;2,25\n1,5;-0,125\n3;1.250,5\n",
    "thousands spaces": "x;y\n0,5;2,25\n1,5;-0,125\n3;1\u202f250,5\n",
    "thousands apostrophes": "x;y\n0.5;2.25\n1.5;-0.125\n3;1'250.5\n",
    "each line quoted": '"x,y"\n"0.5,2.25"\n"1.5,-0.125"\n"3,1250.5"\n',
    "declared separator": "sep=;\nx;y\n0.5;2.25\n1.5;-0.125\n3;1250.5\n",
    "trailing separators": "x,y,\n0.5,2.25,\n1.5,-0.125,\n3,1250.5,\n,,\n,,\n",
    "leading empty column": ",x,y\n,0.5,2.25\n,1.5,-0.125\n,3,1250.5\n",
    "Unicode minus": "0.5,2.25\n1.5,−0.125\n3,1250.5\n",
    "en dash": "0.5 2.25\n1.5 –0.125\n3 1250.5\n",
    "full-width": "０．５，２．２５\n１．５，－０．１２５\n３，１２５０．５\n",
    "Fortran": "5.0D-1 2.25d+00\n1.5D0 -0.125+000\n.3E+01 1.2505Q3\n",
    "Fortran run together": " 0.50E+00 0.225E+01\n 0.15E+01-0.125E+00\n 0.30E+01 0.12505E+04\n",
    "Mathematica export": "1/2\t2.25\n1.5\t-1.25*^-1\n3.\t1.2505`8.*^3\n",
    "powers of ten": "5×10^-1 2.25\n1.5 −1.25 × 10⁻¹\n3 1.2505x10^3\n",
    "degree signs": "0.5°,2.25\n1.5°,-0.125\n3°,1250.5\n",
    "Markdown": "```\n| x | y |\n|---|--:|\n| 0.5 | 2.25 |\n| 1.5 | -0.125 |\n| 3 | 1250.5 |\n```\n",
    "LaTeX": "\\hline\nx & y \\\\\n\\hline\n"
    "0.5 & 2.25 \\\\\n1.5 & $-0.125$ \\\\\n3 & $1.2505\\times10^{3}$ \\\\\n",
    "underlined header": "x    y\n---  ---\n0.5  2.25\n1.5  -0.125\n3    1250.5\n",
    "title": "Figure 3, b = 0.1\n\nx,y\n0.5,2.25\n1.5,-0.125\n3,1250.5\n",
    "title like a point": "(0,0) channel\nx,y\n0.5,2.25\n1.5,-0.125\n3,1250.5\n",
    "title like a matrix": "[1 keV; O mode]\n0.5 2.25\n1.5 -0.125\n3 1250.5\n",
    "title with numbers": "Figure 3 for b = 0.1\n0.5 2.25\n1.5 -0.125\n3 1250.5\n",
    "settings": "b,0.1\ntheta,60\nx,y\n0.5,2.25\n1.5,-0.125\n3,1250.5\n",
    "padded title": "My data;\n;\nx;y\n0,5;2,25\n1,5;-0,125\n3;1250,5\n",
    "comments": "# a\n% b\n! c\n// d\n0.5 2.25 # peak 1\n# 1 2\n1.5 -0.125 ! dip\n3 1250.5\n",
    "Grace": '@    title "a"\n@type xy\n0.5 2.25\n1.5 -0.125\n3 1250.5\n&\n',
    "blank row": "x y\n\n0.5 2.25\n1.5 -0.125\n \n3 1250.5\n",
    "blank rows": "x,y\n0.5,2.25\n1.5,-0.125\n\n\n3,1250.5\n\n",
    "double spaced": "0.5 2.25\n\n\n1.5 -0.125\n\n\n3 1250.5\n",
    "doubled line ends": "x,y\r\r\n0.5,2.25\r\r\n1.5,-0.125\r\r\n3,1250.5\r\r\n",
    "old Mac": "x,y\r0.5,2.25\r1.5,-0.125\r3,1250.5",
    "DOS end mark": "0.5,2.25\r\n1.5,-0.125\r\n3,1250.5\r\n\x1a",
    "header over two lines": '"energy\n(keV)",y\n0.5,2.25\n1.5,-0.125\n3,1250.5\n',
    "units row": "energy,sigma\nkeV,cm^2\n0.5,2.25\n1.5,-0.125\n3,1250.5\n",
}


@pytest.mark.parametrize("text", SAME_CURVE.values(), ids=SAME_CURVE)
def test_ordinary_forms_read_alike_and_without_remark(text):
    reading = read_text(text)
    assert points(reading) == [POINTS]
    assert reading.notes == ()


NOTED = {
    "pandas index": (",x,y\n0,0.5,2.25\n1,1.5,-0.125\n2,3,1250.5\n", "only counts the rows"),
    "R row names": ('"x" "y"\n"1" 0.5 2.25\n"2" 1.5 -0.125\n"3" 3 1250.5\n', "only counts the rows"),
    "text column": ("run,x,y\na 1,0.5,2.25\nb 2,1.5,-0.125\nc 3,3,1250.5\n", "text in column “run”"),
    "y first": ("y,x\n2.25,0.5\n-0.125,1.5\n1250.5,3\n", "“x” was taken as x"),
    "along rows": ("x,0.5,1.5,3\ny,2.25,-0.125,1250.5\n", "along the rows"),
    "comma twice, spaced": ("0,5, 2,25\n1,5, -0,125\n3, 1250,5\n", "followed by a space"),
    "comma twice": ("x,y\n0,5,2,25\n1,5,-0,125\n3,0,1250,5\n", "Line 2 (“0,5,2,25”) is ambiguous"),
    "word": ("x,y\n0.5,2.25\n1,abc\n1.5,-0.125\n3,1250.5\n", "Line 3 was skipped: “abc” in column “y”"),
    "word first": ("x,y\nca. 0.1,7\n0.5,2.25\n1.5,-0.125\n3,1250.5\n", "Line 2 was skipped"),
    "word in first y": ("x,y\n0.1,abc\n0.5,2.25\n1.5,-0.125\n3,1250.5\n", "Line 2 was skipped"),
    "word in first y, no header": ("0.1,abc\n0.5,2.25\n1.5,-0.125\n3,1250.5\n", "Line 1 "),
    "word in first x, no header": ("about 0.1,7\n0.5,2.25\n1.5,-0.125\n3,1250.5\n", "Line 1 "),
    "x last": ("a,x\n2.25,0.5\n-0.125,1.5\n1250.5,3\n", "“x” was taken as x"),
    "text row": ("x,y\n0.5,2.25\nfoo,bar\n1.5,-0.125\n3,1250.5\n", "Line 3 was skipped"),
    "header again": ("x,y\n0.5,2.25\n1.5,-0.125\n\nx,y\n3,1250.5\n", "Line 5 was skipped"),
    "NaN": ("# a\n0.5 2.25\n1 NaN\n1.5 -0.125\n3 1250.5\n", "Line 3 was skipped: “NaN”"),
    "NaN first": ("nan nan\n0.5 2.25\n1.5 -0.125\n3 1250.5\n", "Line 1 was skipped"),
    "overflow": ("0.5 2.25\n1 1e999\n1.5 -0.125\n3 1250.5\n", "Line 2 was skipped: “1e999”"),
    "Fortran overflow": ("0.5 2.25\n1 ******\n1.5 -0.125\n3 1250.5\n", "Line 2 was skipped"),
    "spreadsheet error": ("x,y\n0.5,2.25\n#N/A,1\n1.5,-0.125\n3,1250.5\n", "Line 3 was skipped: “#N/A”"),
    "empty y": ("x,y\n0.5,2.25\n1,\n1.5,-0.125\n3,1250.5\n", "Line 3 was skipped: column “y” is empty"),
    "cut short": ("0.5 2.25\n1.5 -0.125\n3 1250.5\n4", "Line 4 was skipped"),
    "count line": ("3\n0.5 2.25\n1.5 -0.125\n3 1250.5\n", "Line 1 was skipped"),
    "stray comma": (
        "x,y\n0.5,2.25\n1,1,234.5\n1.5,-0.125\n3,1250.5\n",
        "Line 3 was skipped: “1,1,234.5” has 3",
    ),
    "footer": ("x,y\n0.5,2.25\n1.5,-0.125\n3,1250.5\nTotal,1252\n", "Line 5 was skipped"),
    "title with a year": ("2024 results\n\n0.5 2.25\n1.5 -0.125\n3 1250.5\n", "Line 1 was skipped"),
    "numbered columns": ("x y\n(1) (2)\n0.5 2.25\n1.5 -0.125\n3 1250.5\n", "Line 2 was skipped"),
}


@pytest.mark.parametrize(("text", "note"), NOTED.values(), ids=NOTED)
def test_what_is_skipped_or_assumed_is_said(text, note):
    reading = read_text(text)
    assert points(reading) == [POINTS]
    assert note in " ".join(reading.notes)


def test_many_skipped_rows_are_all_listed():
    lines = [f"{i},{'?' if 10 <= i < 40 or i == 50 else i}" for i in range(1, 101)]
    notes = read_text("\n".join(lines)).notes
    assert notes[0].startswith("Line 10 ")
    assert notes[-1].startswith("Lines 22–39, 50 ")


def test_a_bad_or_rare_empty_cell_costs_only_its_own_curve():
    reading = read_text("x,a,b\n0,1,?!\n1,,2\n" + "".join(f"{x},1,2\n" for x in range(2, 20)))
    assert [curve.x[:2].tolist() for curve in reading.curves] == [[0, 2], [1, 2]]
    assert [note[:25] for note in reading.notes] == ["Line 2 was partly skipped", "Line 3 was partly skipped"]


def test_unsorted_and_repeated_x_keep_their_order():
    assert points(read_text("3,1\n1,2\n\n1,3\n2,4\n0,5")) == [[(3, 1), (1, 2), (1, 3), (2, 4), (0, 5)]]


A, B = [(1, 2), (2, 3), (3, 5)], [(1, 7), (4, 8)]
TWO_CURVES = {
    "WebPlotDigitizer": ("a,,b,\nX,Y,X,Y\n1,2,1,7\n2,3,4,8\n3,5,,\n", ["a", "b"]),
    "WebPlotDigitizer, numeric names": ("10,,0.5,\nX,Y,X,Y\n1,2,1,7\n2,3,4,8\n3,5,,\n", ["10", "0.5"]),
    "WebPlotDigitizer, trimmed": ("a\t\tb\nX\tY\tX\tY\n1\t2\t1\t7\n2\t3\t4\t8\n3\t5\n", ["a", "b"]),
    "numbered pairs": ("x1,y1,x2,y2\n1,2,1,7\n2,3,4,8\n3,5,,\n", ["y1", "y2"]),
    "pairs by unit": ("E (keV),a,Energy (keV),b\n1,2,1,7\n2,3,4,8\n3,5,,\n", ["a", "b"]),
    "ragged pairs": ("1,2,1,7\n2,3,4,8\n3,5,,\n", ["f, column 2", "f, column 4"]),
    "side by side": ("u,a,,v,b\n1,2,,1,7\n2,3,,4,8\n3,5,,,\n", ["a", "b"]),
    "Engauge gaps": ("x,a,b\n1,2,7\n2,3,\n3,5,\n4,,8\n", ["a", "b"]),
    "Engauge gaps in tabs": ("x\ta\tb\n1\t2\t7\n2\t3\n3\t5\n4\t\t8\n", ["a", "b"]),
    "Engauge blocks": ("x,a\n1,2\n2,3\n3,5\nx,b\n1,7\n4,8\n", ["a", "b"]),
    "gnuplot": ("1 2\n2 3\n3 5\n\n\n1 7\n4 8\n", ["f 1", "f 2"]),
    "gnuplot, named": ("# x, a\n1, 2\n2, 3\n3, 5\n\n\n# x, b\n1, 7\n4, 8\n", ["a", "b"]),
    "gnuplot, titled": ('"low b"\n1 2\n2 3\n3 5\n\n\n"high b"\n1 7\n4 8\n', ["low b", "high b"]),
    "gnuplot table": (
        "# one\n# x y type\n1 2 i\n2 3 i\n3 5 i\n\n\n# two\n# x y type\n1 7 i\n4 8 i\n",
        ["one", "two"],
    ),
    "comments between": ("# b = 1\n1 2\n2 3\n3 5\n# b = 10\n1 7\n4 8\n", ["b = 1", "b = 10"]),
    "titles between": ("b = 1\nx,y\n1,2\n2,3\n3,5\n\nb = 10\nx,y\n1,7\n4,8\n", ["b = 1", "b = 10"]),
    "numeric titles between": (
        "Set 1 of 2\n1 2\n2 3\n3 5\n\nSet 2 of 2\n1 7\n4 8\n",
        ["Set 1 of 2", "Set 2 of 2"],
    ),
    "one blank line": ("1 2\n2 3\n3 5\n\n1 7\n4 8\n", ["f 1", "f 2"]),
    "Grace": ("1 2\n2 3\n3 5\n&\n1 7\n4 8\n&\n", ["f 1", "f 2"]),
    "QDP": ("1 2\n2 3\n3 5\nNO NO\n1 7\n4 8\n", ["f 1", "f 2"]),
    "Origin": (
        "Energy\tCross section\tCross section\nkeV\tcm\\+(2)\tcm\\+(2)\n\tO mode\tX mode\n"
        "1\t2\t7\n2\t3\t--\n3\t5\t--\n4\t--\t8\n",
        ["O mode [cm^2]", "X mode [cm^2]"],
    ),
    "labelled rows": ("mode,x,y\nO,1,2\nX,1,7\nO,2,3\nO,3,5\nX,4,8\n", ["O", "X"]),
    "numbers for names": ("E,0.1,10\n1,2,7\n2,3,\n3,5,\n4,,8\n", ["0.1", "10"]),
}


@pytest.mark.parametrize(("text", "expected"), TWO_CURVES.values(), ids=TWO_CURVES)
def test_layouts_of_several_curves(text, expected):
    reading = read_text(text, "f.txt")
    assert points(reading) == [A, B]
    assert names(reading) == expected


def test_two_blank_lines_part_gnuplot_blocks_even_where_x_carries_on():
    assert points(read_text("1 2\n2 3\n\n\n3 4\n4 5\n")) == [[(1, 2), (2, 3)], [(3, 4), (4, 5)]]


@pytest.mark.parametrize("rest", ["3,1\n4,2", "0,1", "9,1\n3,2\n5,5"])
def test_a_header_with_the_same_x_starts_a_curve_whatever_x_does(rest):
    assert names(read_text(f"x,a\n1,2\n2,3\nx,b\n{rest}")) == ["a", "b"]


def test_a_blank_row_does_not_part_a_few_unsorted_points():
    assert points(read_text("x,y\n3,1\n2,2\n\n5,3\n1,4")) == [[(3, 1), (2, 2), (5, 3), (1, 4)]]


def test_the_x_mode_is_not_an_x_axis():
    assert names(read_text("x,O,X,total\n1,2,3,5\n2,3,4,7\n")) == ["O", "X", "total"]


@pytest.mark.parametrize(
    "header",
    [
        "# E (keV)   cross section (cm^2)",
        "# E (keV) sigma (cm^2)",
        "E[keV] sigma[cm^2]",
        '"E in keV" "sigma in cm^2"',
        "# made on Monday\n# columns: E/keV, sigma/cm^2\n# second run",
        "# column 1: energy in keV\n# column 2: cross section (cm^2)",
        "E sigma\n(keV) (cm^2)",
        "# E sigma\n# keV cm^2",
    ],
)
def test_headers_of_whitespace_tables(header):
    (curve,) = read_text(f"{header}\n1 2\n3 4\n").curves
    assert (curve.x_guess.unit, curve.y_guess.unit) == ("keV", "cm²")


@pytest.mark.parametrize(
    ("text", "decimal", "x"),
    [
        ("1,250;2\n2,500;3", None, [1.25, 2.5]),
        ("1,250;2\n2,500;3", ".", [1250, 2500]),
        ("500\t2\n2,500\t3", None, [500, 2500]),
        ("1,250\t0.5\n2,500\t0.7", None, [1250, 2500]),
        ("1.250;0,5\n2.500;0,7", None, [1250, 2500]),
        ("1.250;0,5\n2.500;0,7", ".", [1.25, 2.5]),
        ("1.250;5\n2.500;7", None, [1.25, 2.5]),
        ("1.250;5\n2.500;7", ",", [1250, 2500]),
        ("1,5,2,5\n2,5,3,5", None, [1, 2]),
        ("1,5,2,5\n2,5,3,5", ",", [1.5, 2.5]),
        ("1,05,2,5\n2,5,3,5", None, [1.05, 2.5]),
        ("1,05,2,5\n2,5,3,5", ".", [1, 2]),
    ],
)
def test_ambiguous_marks_are_noted_until_the_user_settles_them(text, decimal, x):
    reading = read_text(text, decimal=decimal)
    assert reading.curves[0].x.tolist() == x
    assert ["Line 1" in note or "Line 2" in note for note in reading.notes if "ambiguous" in note] == [
        True
    ] * (decimal is None)


def test_a_table_of_whole_numbers_under_its_header_is_not_ambiguous():
    reading = read_text("n,a,b,c\n1,100,200,300\n2,400,500,600\n")
    assert (names(reading), reading.notes) == (["a", "b", "c"], ())


@pytest.mark.parametrize(
    ("encoding", "mark", "name"),
    [
        ("utf-8", codecs.BOM_UTF8, "σ"),
        ("utf-16-le", codecs.BOM_UTF16_LE, "σ"),
        ("utf-16-be", codecs.BOM_UTF16_BE, "σ"),
        ("utf-16-le", b"", "σ"),
        ("utf-16-be", b"", "σ"),
        ("utf-32-le", codecs.BOM_UTF32_LE, "σ"),
        ("cp1252", b"", "Größe (cm²)"),
        ("cp1251", b"", "Полное сечение рассеяния"),
        ("cp1253", b"", "Ενέργεια φωτονίου"),
        ("koi8_r", b"", "Полное сечение рассеяния"),
        ("utf-8", b"", "cosθ"),
        ("utf-8", b"", "Γ (s⁻¹)"),
    ],
)
def test_encodings(encoding, mark, name):
    reading = read_bytes(mark + f"x;{name}\r\n0,5;2,25\r\n1,5;-0,125\r\n3;1250,5\r\n".encode(encoding))
    assert (points(reading), names(reading)) == ([POINTS], [name])
    assert bool(reading.notes) == (not encoding.startswith("utf"))


@pytest.mark.parametrize("encoding", ["cp932", "gb18030", "euc_kr", "big5"])
def test_east_asian_code_pages_give_their_numbers_and_once_named_their_names(encoding):
    data = "x;散射能量\r\n0,5;2,25\r\n1,5;-0,125\r\n3;1250,5\r\n".encode(encoding)
    assert points(read_bytes(data)) == [POINTS] and "not UTF-8" in read_bytes(data).notes[0]
    assert names(read_bytes(data, encoding=encoding)) == ["散射能量"]


def test_a_named_encoding_is_used():
    assert names(read_bytes("x,σ\n1,2\n".encode("cp1253"), encoding="cp1253")) == ["σ"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"# nothing\n", "only comments"),
        (b"x,y\n", "no rows of numbers"),
        (b"y\n1.5\n2.5\n", "only one column"),
        (b"x,y\n1,2,5\n2,3,5\n", "both the separator and the decimal mark"),
        (b"x,y\n10 keV,2 barn\n", "Line 2 is “10 keV,2 barn”"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"\xd0\xcf\x11\xe0", "xls"),
        (b"\x01\x02\x00\x03\x04\x05", "binary"),
        (b"<!DOCTYPE html>\n1 2\n", "web page"),
        (b"PK\x03\x04broken", "damaged"),
    ],
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(CurveFileError, match=cause):
        read_bytes(data)


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    rows=st.lists(st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 3), min_size=1, max_size=6),
    style=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    header=st.booleans(),
)
def test_any_numbers_come_back_exactly(rows, style, header):
    separator, decimal = style
    lines = [separator.join(repr(value).replace(".", decimal) for value in row) for row in rows]
    reading = read_text("\n".join([separator.join("tuv")] * header + lines))
    assert points(reading) == [[(row[0], row[index]) for row in rows] for index in (1, 2)]


PIECES = [
    *'\n\n\n,,;\t #"{}[]():|&-%±',
    "1",
    "2.5",
    "0,5",
    "1e9",
    "x",
    "y",
    "err",
    "nan",
    "X,Y",
    "a_low",
    "keV",
]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_gives_curves_or_a_message(text):
    try:
        curves = read_text(text).curves
    except CurveFileError as error:
        assert str(error).endswith(".")
    else:
        assert curves and all(curve.name and curve.x.size == curve.y.size > 0 for curve in curves)


@pytest.mark.parametrize("text", ["sigma,E\n0.1,1.5\n0.25,2\n", "err,y,x\n0.01,0.1,1.5\n0.02,0.25,2\n"])
def test_a_result_before_its_argument_is_not_taken_for_x(text):
    reading = read_text(text)
    assert [(curve.x.tolist(), curve.y.tolist()) for curve in reading.curves] == [([1.5, 2], [0.1, 0.25])]
    assert "was taken as x" in reading.notes[0]


def test_a_doubt_about_x_is_noted():
    (note,) = read_text("X,O,E (keV)\n0.002,0.75,1.5\n0.008,0.74,3\n").notes
    assert note == "It is not clear which column is x: “E (keV)” was taken. If x is “X”, choose that."
    assert not read_text("n,E (keV)\n1,37\n2,74\n").notes


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"x,model\0\0", "model"),
        ("x,Зепу Гепето".encode("cp1251"), "Зепу Гепето"),
    ],
)
def test_a_name_survives_odd_bytes(data, name):
    assert names(read_bytes(data + b"\n1,2\n3,4\n")) == [name]


def test_a_setting_that_never_changes_is_neither_x_nor_a_curve(tmp_path):
    path = tmp_path / "grid.csv"
    path.write_text("b,omega,theta,cross_section\n1,0.1,60,0.7\n1,0.2,60,0.8\n")
    with pytest.warns(UserWarning, match="never change: “b”, “theta”"):
        (curve,) = read_curves(path)
    assert (list(curve.x), list(curve.y)) == ([0.1, 0.2], [0.7, 0.8])
