"""Formats with a structure of their own, and the limits on size."""

import io
import json
import tarfile
import zipfile

import openpyxl
import pytest

from dashboard.curves import MAX_BYTES, CurveFileError, CurveFileWarning, read_bytes, read_curves, read_text


def summary(reading):
    return [(curve.name, curve.x.tolist(), curve.y.tolist()) for curve in reading.curves]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return out.getvalue()


DATASETS = [
    {
        "name": "O",
        "data": [{"x": 310.5, "y": 20, "value": [1, 2e-3]}, {"x": 400, "y": 9, "value": [2, 4e-3]}],
    },
    {"name": "unused", "data": []},
]


@pytest.mark.parametrize(
    "project", [{"version": [4, 2], "datasetColl": DATASETS}, {"wpd": {"dataSeries": DATASETS}}]
)
def test_webplotdigitizer_projects_give_values_not_pixels(project):
    reading = read_text(json.dumps(project, indent=1))
    assert summary(reading) == [("O", [1, 2], [2e-3, 4e-3])]
    assert reading.notes == ("The data set “unused” has no points.",)


def test_webplotdigitizer_archive():
    content = json.dumps({"datasetColl": DATASETS}).encode()
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        member = tarfile.TarInfo("figure/wpd.json")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    assert summary(read_bytes(data.getvalue())) == [("O", [1, 2], [2e-3, 4e-3])]


@pytest.mark.parametrize(
    "text",
    [
        "{{1., 2.5*^-3}, {2, -1/2}}",
        "(* run 2 *)\ndata = {{1.`, 2.5`16.*^-3},\n  {2, -0.\\\n5}};",
        "Out[3]= {{1, 2.5*10^(-3)}, {2, -5*^-1}}",
        "{{{1, 0.0025}, {2, -0.5}}}",
        '{{"x", "y"}, {1, 0.0025}, {2, -0.5}}',
        "{1, 0.0025}\n{2, -0.5}\n",
        "[[1, 0.0025], [2, -0.5]]",
        "[(1, 0.0025), (2, -0.5)]",
        "[[ 1.   0.0025]\n [ 2.  -0.5 ]]",
        "(1,0.0025) (2,-0.5)",
        "{{1, 0.0025}, \\\n{2, -0.5}}",
        "{{1, 0.0025 + 0. I}, {2, -0.5` - 0.` I}}",
        "[(np.int64(1), np.float64(0.0025)), (np.int64(2), np.float64(-0.5))]",
        "\\addplot+[mark=o, red] coordinates {\n(1,0.0025)\n(2,-0.5)\n};",
        "data = [\n1 0.0025;\n2 -0.5;\n];",
        "[1, 0.0025; 2, -0.5]",
        '// run 2\n{"x": [1, 2], "y": [0.0025, -0.5]}',
        '[{"E": 1, "s": 0.0025}, {"E": 2, "s": "-0.5"}]',
        '{"data": [{"name": "a", "x": [1, 2], "y": [0.0025, -0.5]}], "layout": {"range": [0, 1]}}',
    ],
)
def test_lists_of_points(text):
    reading = read_text(text)
    assert [curve[1:] for curve in summary(reading)] == [([1, 2], [0.0025, -0.5])]
    assert reading.notes == ()


def test_a_list_of_nothing_but_words_is_refused():
    with pytest.raises(CurveFileError, match="No curve was found"):
        read_text("{1 keV, O mode}")


def test_mathematica_variables_name_their_curves_and_bad_points_are_reported():
    reading = read_text("o = {{1, 2}, {2, Indeterminate}, {3, 1. + 2. I}};\nx = {{1, Around[5, 0.5]}};")
    assert summary(reading) == [("o", [1], [2]), ("x", [1], [5])]
    assert reading.curves[1].error_above.tolist() == [0.5]
    assert [note[:15] for note in reading.notes] == ["In “o”, point 2", "In “o”, point 3"]


HEPDATA_YAML = """\
independent_variables:
- header: {name: E, units: KEV}
  values: [{low: 0, high: 20}, {value: 25, low: 20, high: 40}, {value: 050}]
dependent_variables:
- header: &header {name: SIG, units: MB}
  qualifiers: [{name: RE, value: GAMMA E}, {name: MODE, value: O}]
  values:
  - {value: '100', errors: [{symerror: 3, label: stat}, {symerror: 4%}]}
  - {value: '-'}
  - {value: 1e1, errors: [{asymerror: {plus: 2, minus: -1}}]}
- header: {<<: *header}
  qualifiers: [{name: RE, value: GAMMA E}, {name: MODE, value: X}]
  values: [{value: 1}, {value: 2}, {value: 3}]
"""


def test_hepdata_yaml():
    reading = read_text(HEPDATA_YAML)
    assert summary(reading) == [
        ("SIG [MB], MODE = O", [10, 50], [100, 10]),
        ("SIG [MB], MODE = X", [10, 25, 50], [1, 2, 3]),
    ]
    first = reading.curves[0]
    assert (first.error_below.tolist(), first.error_above.tolist()) == ([5, 1], [5, 2])
    assert (first.x_guess.unit, first.y_guess.unit) == ("keV", "mb")
    assert "point 2 was skipped" in reading.notes[0]


def test_hepdata_csv():
    reading = read_text(
        "#: name: Table 1\n#: MODE,,,O\n"
        "E [KEV],E [KEV] LOW,E [KEV] HIGH,SIG,stat +,stat -,sys +,sys -\n"
        "10,0,20,100,3,-6,4%,-8%\n30,20,40,50,1,-1,0,0\n\n"
        "#: MODE,,,X\nE [KEV],E [KEV] LOW,E [KEV] HIGH,SIG\n10,0,20,7\n30,20,40,8\n"
    )
    assert summary(reading) == [("MODE O", [10, 30], [100, 50]), ("MODE X", [10, 30], [7, 8])]
    assert reading.curves[0].error_below.tolist() == [10, 1]
    assert reading.curves[0].error_above.tolist() == [5, 1]


@pytest.mark.parametrize("separator", [" ", ","])
def test_ecsv(separator):
    (curve,) = read_text(
        f"# %ECSV 1.0\n# ---\n# delimiter: '{separator}'\n# datatype:\n"
        "# - {name: e_ref, unit: MeV, datatype: float64}\n# - {name: counts, datatype: int64}\n"
        "# - {name: sigma, unit: cm2, datatype: float64}\n"
        "# - {name: sigma_err, unit: cm2, datatype: float64}\n"
        "# meta: !!omap\n# - {unit: !astropy.units.Unit {unit: m}}\n"
        + "e_ref counts sigma sigma_err\n1 10 2e-25 1e-26\n2 20 3e-25 2e-26\n".replace(" ", separator)
    ).curves
    assert (curve.x.tolist(), curve.y.tolist()) == ([1, 2], [2e-25, 3e-25])
    assert (curve.x_guess.unit, curve.y_guess.unit, curve.error_below.tolist()) == (
        "MeV",
        "cm²",
        [1e-26, 2e-26],
    )


def test_workbook():
    first = [
        ["Results"],
        [],
        [None, "O", "X", None, "factor"],
        [5, 1, 2, None, 1.8],
        [7, "3,5", "#N/A", " "],
        [9, 4, 6],
    ]
    reading = read_bytes(
        workbook(first=first, notes=[["nothing"]], second=[[], [None, 2, 1], [None, 1, 0.1]])
    )
    assert summary(reading) == [
        ("O", [5, 7, 9], [1, 3.5, 4]),
        ("X", [5, 9], [2, 6]),
        ("second", [2, 1], [1, 0.1]),
    ]
    assert "Sheet “first”, row 5 was partly skipped: “#N/A”" in " ".join(reading.notes)


def test_a_text_table_pasted_into_one_column_of_a_workbook():
    assert summary(read_bytes(workbook(a=[["x,s"], ["1,2.5"], ["2,3.5"]]))) == [("s", [1, 2], [2.5, 3.5])]


def test_formulas_without_results_are_named_as_the_cause():
    with pytest.raises(CurveFileError, match="no stored result"):
        read_bytes(workbook(a=[[1, "=A1*2"], [2, "=A2*2"]]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"datasetColl": [{"name": "a", "data": [{"x": 1, "y": 2}]}]}', "only pixels"),
        ('{"datasetColl": [3]}', "damaged"),
        ('{"a": 1,\n"b" 2}', "Line 2"),
        ('{"a": 1}', "holds no curve"),
        ("{{1, 2},\n{3, 4}", "on line 1 is never closed"),
        ("{{1, 2},\n{3, 4]}", "Line 2"),
        ("dependent_variables:\n- {values: [1\n", "not valid YAML"),
        ("dependent_variables:\n- {values: [1]}\n", "no independent variable"),
        ("name: Table 1\ndata_file: data1.yaml\n", "one of the data tables"),
        ("# %ECSV 1.0\n# ---\n# a: b\n1 2\n", "datatype"),
    ],
)
def test_broken_documents_name_the_cause(text, cause):
    with pytest.raises(CurveFileError, match=cause):
        read_text(text)


def alias_bomb():
    levels = [f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]" for i in range(1, 12)]
    return "\n".join(["a0: &a0 [1, 2]", *levels, "dependent_variables: [{values: *a11}]"]).encode()


def with_sheet(change):
    return repacked(workbook(a=[[1, 2], [3, 4]]), change)


TOO_LARGE = {
    "bytes": (lambda: b"1,2\n" + b"#" * MAX_BYTES, "5 MB"),
    "rows": (lambda: b"1,2\n" * 250_000, "200,000 points"),
    "points": (lambda: (b"1.5" + b",2" * 100 + b"\n") * 2_001, "200,000 points"),
    "curves": (lambda: b"1 2\n2 3\n\n\n" * 1_001, "1,000 curves"),
    "many lists": (lambda: b"{{1, 2}}\n" * 1_001, "1,000 curves"),
    "aliases": (alias_bomb, "5 MB once its aliases"),
    "endless alias": (lambda: b"dependent_variables: &a [*a]", "5 MB once its aliases"),
    "deep YAML": (lambda: b"dependent_variables: " + b"[" * 100_000, "nested|nesting"),
    "deep JSON": (lambda: b'{"a":' * 100_000, "nested"),
    "deep lists": (lambda: b"{" * 100_000, "nested"),
    "unpacked": (lambda: with_sheet(lambda xml: xml + b" " * MAX_BYTES), "5 MB once unpacked"),
    "entities": (lambda: with_sheet(lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "entities"),
    "far row": (lambda: with_sheet(lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999"')), "rows"),
}


@pytest.mark.parametrize(("make", "cause"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_limits(make, cause):
    with pytest.raises(CurveFileError, match=cause):
        read_bytes(make())


def test_the_limit_itself_is_accepted():
    assert sum(curve.x.size for curve in read_bytes((b"1.5" + b",2" * 100 + b"\n") * 2_000).curves) == 200_000


def test_read_curves_warns_of_skipped_rows(tmp_path):
    (tmp_path / "fig 3.txt").write_text("1 2\n2 ?\n3 4\n")
    with pytest.warns(CurveFileWarning, match="Line 2"):
        (curve,) = read_curves(str(tmp_path / "fig 3.txt"))
    assert (curve.name, curve.x.tolist(), curve.y.tolist()) == ("fig 3", [1, 3], [2, 4])
