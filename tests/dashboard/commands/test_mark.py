"""`magnetic-qed mark`."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

from dashboard.cli import main
from dashboard.lessons import FOLDER_SETTING
from dashboard.lessons.work import write_work
from dashboard.views.lessons import Lessons
from tests.dashboard.lessons.test_homework import CHOICE, HEAD, HOMEWORK, NUMBER, WORDS

LESSON = Path("week-3.toml")


@pytest.fixture
def hand_in(tmp_path, monkeypatch):
    """Saves a file as the page does, in the working folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(FOLDER_SETTING, str(tmp_path))
    LESSON.write_text(HOMEWORK)

    def save(file, name, *answers):
        page = Lessons()
        for number, answer in enumerate(answers, 1):
            page.go("week-3", number)
            page.reply(answer)
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        Path(file).write_text(write_work(replace(page.work, name=name).completed(page.open_lesson)))
        return Path(file)

    return save


def marks(*files, status=0):
    assert main(["mark", str(LESSON), *map(str, files), "-o", "marks.csv", "--overwrite"]) == status
    with Path("marks.csv").open(encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


def test_each_student_gets_a_row(hand_in):
    hand_in("in/a/1.json", "Zoë", "0,0379 MeV", "B", "It is, you see, heavy.")
    hand_in("in/b/1.json", "Łucja", "38.1", "A")
    hand_in("in/c.json", "Emmy", "37.25 T")
    Path("in/.DS_Store").write_bytes(b"\0")
    emmy, zoe, lucja = marks("in")
    assert [row["name"] for row in (emmy, zoe, lucja)] == ["Emmy", "Zoë", "Łucja"]
    assert [zoe[key] for key in ("total", "out of", "mark 1", "mark 2", "mark 3")] == ["2", "2", "1", "1", ""]
    assert zoe["answer 3"] == "It is, you see, heavy." and zoe["link 1"].startswith("?v=1&page=decay-rates")
    assert (lucja["total"], lucja["notes"], emmy["total"]) == ("0", "", "0")
    assert "step 1 cannot be read: it is a magnetic field" in emmy["notes"]


def test_nothing_but_the_answers_counts(hand_in):
    file = hand_in("a.json", "Emmy", "1", "A")
    data = json.loads(file.read_text()) | {"total": 2, "marks": {"1": 1}}
    for entry in data["answers"]:
        entry |= {"mark": 1, "correct": 1, "tolerance": 99, "unit": "MeV", "link": "https://example.org/?a"}
    data["answers"].append({**data["answers"][1], "step": 9})
    file.write_text(json.dumps(data))
    (row,) = marks(file)
    assert (row["total"], row["out of"], row["link 1"]) == ("0", "2", "")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "", "it is empty"),
        (lambda text: text[:200], "damaged or cut short at line"),
        (lambda text: text + " " * 500_000, "larger than the limit of 500 kB"),
        (lambda text: "%PDF-1.7", "not plain text"),
        (lambda text: "[" * 100_000, "not a file of saved answers"),
        (lambda text: HOMEWORK, "not a file of saved answers"),
        (
            lambda text: text.replace('homework": 1', 'homework": 2'),
            "it has version 2, and this release reads 1",
        ),
        (lambda text: text.replace('"step": 2', '"step": 1'), "answers step 1 twice"),
        (lambda text: text.replace('"step": 2', '"step": 1e9'), "no number of a step"),
        (lambda text: text.replace('"37"', '["37", "38"]'), "“answer” is missing, or is no text"),
        (lambda text: text.replace("Lise", "e" * 101), "“name” has more than 100 letters"),
        (lambda text: text.replace("eek", "\\u001beek"), "for another homework, “W\\x1beek 3”"),
    ],
    ids=range(12),
)
def test_a_damaged_file_is_named_and_the_rest_are_marked(hand_in, capsys, change, cause):
    bad = hand_in("bad.json", "Lise", "37")
    bad.write_text(change(bad.read_text()))
    (row,) = marks(bad, "gone.json", hand_in("good.json", "Emmy", "37"), status=1)
    first, second, last = capsys.readouterr().err.splitlines()
    assert first.startswith("bad.json was not marked: ") and cause in first
    assert second.startswith("gone.json was not marked") and "2 of 3 files" in last
    assert (row["name"], row["total"]) == ("Emmy", "1")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_has_saved_again_is_read(hand_in, encoding):
    file = hand_in("a.json", "Zoë", "37")
    file.write_text(
        json.dumps(json.loads(file.read_text()), ensure_ascii=False, indent=4), encoding, newline="\r\n"
    )
    assert [(row["name"], row["total"]) for row in marks(file)] == [("Zoë", "1")]


def test_a_copy_counts_once_and_a_second_try_is_pointed_out(hand_in, capsys):
    files = hand_in("a.json", "Emmy", "1"), hand_in("b.json", "Emmy", "1"), hand_in("c.json", " emmy", "37")
    rows = marks(*files, files[0])
    assert [(row["file"], row["total"]) for row in rows] == [("a.json", "0"), ("c.json", "1")]
    assert {row["notes"] for row in rows} == {"This name is in 2 files."}
    assert "b.json is a copy of a.json" in capsys.readouterr().err


@pytest.mark.parametrize(
    "name",
    ["=1+1", "+1", "-1", "@A1", "\t=1", "＝1", "007", "1e5", "1-2", "May 5", "TRUE", '"=1', "A;=1", "A\n=1"],
)
def test_a_student_s_text_stays_text(hand_in, name):
    (row,) = marks(hand_in("=a.json", name, "", "", name))
    plain = " ".join(name.split())
    assert row["name"].replace("'", "") == plain and row["file"] == "'=a.json"
    assert row["name"] == plain if name == "A\n=1" else "'" in row["name"]
    assert row["answer 3"] == row["name"] or float(row["answer 3"]) == float(name)


def test_a_homework_may_be_corrected_after_it_was_set(hand_in):
    file = hand_in("a.json", "Emmy", "37", "B")
    LESSON.write_text(HEAD + WORDS + CHOICE.replace("Which?", "Which one?") + NUMBER)
    (row,) = marks(file)
    assert (row["mark 2"], row["mark 3"]) == ("1", "1")
    assert row["notes"] == "Step 2 was worded differently when it was answered."


def test_a_homework_with_only_the_same_title_is_another(hand_in, capsys):
    file = hand_in("a.json", "Emmy", "37")
    Path("copy.toml").write_text(HOMEWORK)
    Path("week-4.toml").write_text(HEAD + CHOICE)
    assert main(["mark", "copy.toml", str(file)]) == 0 and "Emmy,1,2," in capsys.readouterr().out
    assert main(["mark", "week-4.toml", str(file), "-o", "marks.csv"]) == 1
    assert "it is for another homework" in capsys.readouterr().err and not Path("marks.csv").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("a.csv -o a.csv --overwrite", "one of the files to be read"),
        ("in -o in/b.csv --overwrite", "one of the files to be read"),
        ("a.csv -o week-3.toml --overwrite", "one of the files to be read"),
        ("a.csv -o in/c.json --overwrite", "ends in .csv"),
        ("a.csv -o in/b.csv", "exists"),
    ],
)
def test_no_file_is_overwritten(hand_in, capsys, words, cause):
    files = [LESSON, *(hand_in(file, "Emmy", "37") for file in ("a.csv", "in/b.csv", "in/c.json"))]
    before = [file.read_bytes() for file in files]
    assert main(["mark", str(LESSON), *words.split()]) == 1 and cause in capsys.readouterr().err
    assert [file.read_bytes() for file in files] == before


def test_alone_a_homework_is_checked(hand_in, capsys):
    assert main(["mark", str(LESSON)]) == main(["mark", "example-homework"]) == 0
    assert "Step 1: 37.25 keV ± 2%\nStep 2: B. Two\nStep 3: not marked" in capsys.readouterr().out
    LESSON.write_text(HOMEWORK.replace("0.02", "2"))
    assert main(["mark", str(LESSON)]) == 1
    assert "step 1: tolerance = “2” cannot be used: it is relative" in capsys.readouterr().err
