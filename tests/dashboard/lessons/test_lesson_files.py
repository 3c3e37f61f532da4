"""A teacher's files: found, read as people save them, or refused with the file, the step and the cause."""

import re
from pathlib import Path

import pytest

from dashboard.lessons import FOLDER_SETTING
from dashboard.views.lessons import Lessons
from tests.dashboard.lessons.claims import Shown

LESSON = '''version = 1
title = "Résonance"

[[step]]
link = "page=compton&b=2"
question = "First?"
explanation = "Because."

[[step]]
link = "page=decay-rates&n=2"
question = """Does it
    rise?"""
choices = ["Yes", "No"]
correct = 1
then = "n=3"
explanation = "It does."
'''
FIRST = 'question = "First?"\n'


@pytest.fixture
def shelf_with(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_SETTING, str(tmp_path))

    def fill(content, name="mine.toml"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Lessons().shelf

    return fill


@pytest.mark.parametrize(
    "content",
    [
        LESSON,
        LESSON.encode("utf-8-sig"),
        LESSON.encode("utf-16"),
        LESSON.replace("\n", "\r\n"),
        LESSON.replace("\n", "\r"),
        LESSON.replace(" = ", "\N{NO-BREAK SPACE}= "),
        f"```toml\n{LESSON}```\n",
        LESSON.replace("correct = 1", 'correct = "1"'),
        LESSON.replace("correct = 1", 'correct = "A"'),
    ],
    ids=range(9),
)
def test_a_lesson_is_read_however_it_was_saved(shelf_with, content):
    shelf = shelf_with(content)
    assert shelf.problems == [] and list(shelf.lessons)[-1] == "mine"
    first, second = shelf.lessons["mine"].steps
    assert shelf.lessons["mine"].title == "Résonance"
    assert (first.before.plots, first.before.values["b"], first.after) == (("spectrum",), 2, first.before)
    assert (second.question, second.changed, second.correct) == ("Does it rise?", ["n"], 1)


@pytest.mark.parametrize(
    "link",
    [
        "http://localhost:5006/dashboard?v=1&page=compton&b=20&theme=dark&presentation=1&theta=30",
        "?page=compton&b=2e+1&theta=30#top",
        "page = compton & b = 20\\n theta=30\\n",
    ],
)
def test_a_link_may_be_pasted_or_typed(shelf_with, link):
    values = shelf_with(LESSON.replace("page=compton&b=2", link)).lessons["mine"].steps[0].before.values
    assert (values["b"], values["theta"]) == (20, 30)
    assert not {"theme", "presentation"} & set(values)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 1", "", "first line must be: version = 1"),
        ("version = 1", "version = 2", "it has version 2, and this release reads 1"),
        ('title = "Résonance"', "", "“title” is missing"),
        ("[[step]]", "[step]", "line 9 is not valid TOML"),
        ("[[step]]", "[[steps]]", "no key “steps”. Did you mean “step”?"),
        (
            '"It does."',
            "“It does.”",
            "step 2: line 16 is not valid TOML (Invalid value). Put straight quotes",
        ),
        ('"It does."', "It does.", "Put quotes round a text"),
        ('"It does."', r'"\sigma"', "Write a backslash twice"),
        ('"It does."', '"""It does.', "step 2: the end of the file"),
        ('"It does."', "4", "step 2: “explanation” must be a text"),
        ('question = "First?"', "", "step 1: “question” is missing"),
        ("choices", "choises", "step 2: there is no key “choises”. Did you mean “choices”?"),
        (
            "correct = 1",
            "correct = 3",
            "step 2: “correct” must be the number of the right choice, from 1 to 2",
        ),
        ("correct = 1", "answer = 1", "step 2: it has “choices” and an “answer”"),
        (FIRST, FIRST + 'unit = "keV"', "step 1: “unit” and “tolerance” need an “answer”"),
        (FIRST, FIRST + 'answer = 1\nunit = "furlong"', "unit = “furlong” cannot be used"),
        (
            FIRST,
            FIRST + 'answer = "1 T"\nunit = "keV"',
            "it is a magnetic field, and the answer is an energy",
        ),
        (FIRST, FIRST + 'answer = "37 keV"', "name its unit apart"),
        (FIRST, FIRST + "answer = nan", "not a finite number"),
        (FIRST, FIRST + "answer = true", "answer = “True” cannot be used"),
        (FIRST, FIRST + "answer = 3,5", "Write a number as in 2.5e-3"),
        (FIRST, FIRST + "answer = 1\ntolerance = 5", "For 5%, write 0.05"),
        ("page=compton&", "", "step 1: link: it names no page"),
        ("page=compton", "page=lessons", "step 1: link: there is no page “lessons”"),
        ("b=2", "b=-2", "step 1: link: b = “-2” cannot be used: it must lie between"),
        ("b=2", "b", "“b” has no value"),
        ("b=2", "v=7", "the link has version 7"),
        ("b=2", "spectra.log_x=1", "no plot “spectra”. Did you mean “spectrum”?"),
        ("b=2", "spectrum.range=1:2", "no plot option “range”"),
        ("b=2", "spectrum.overlays=klein", "no published result “klein”"),
        ('"n=3"', '"theta=3"', "step 2: then: there is no parameter “theta”"),
        ('then = "n=3"', 'plots = ["off_shell"]', "has no plot “off_shell”, only rates"),
        ('"n=3"', '"page=compton"\nkeep = true', "“keep” needs the same first plot"),
        ("version = 1", "version = " + "[" * 5000, "nested too deeply"),
        ("Because.", "so " * 70_000, "larger than the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_broken_file_is_named_and_the_others_work(shelf_with, old, new, cause):
    shelf_with(LESSON, "sound.toml")
    shelf = shelf_with(LESSON.replace(old, new + "\n" * (old == FIRST)))
    (problem,) = shelf.problems
    assert problem.startswith("The lesson “mine.toml” was left out: ") and cause in problem
    assert {"x-mode", "sound"} <= set(shelf.lessons) and "mine" not in shelf.lessons


def test_the_example_in_the_docs_works(shelf_with):
    docs = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text("utf-8")
    example, more = re.findall("```toml\n(.*?)```", docs, re.DOTALL)
    step, number = shelf_with(example + more, "motion.toml").lessons["motion"].steps
    assert number.is_right(f"{Shown(number.before).peaks('X mode').item()} mc²")
    lines = [Shown(scene).peaks("X mode").item() for scene in (step.before, step.after)]
    assert lines == pytest.approx([0.1, 0.2], rel=1e-3)
    assert shelf_with(example.replace('"pz=', '"thetta='), "motion.toml").problems[0] in docs


@pytest.mark.parametrize(
    ("keys", "tolerance"),
    [
        ("answer = 1500", 0.05),
        ('answer = "1,5 MeV"\ntolerance = "2 %"', 0.02),
        ('answer = "1 500"\ntolerance = 0', 0),
    ],
)
def test_a_number_may_be_written_as_a_student_would(shelf_with, keys, tolerance):
    step = shelf_with(LESSON.replace(FIRST, f'{FIRST}unit = "keV"\n{keys}\n')).lessons["mine"].steps[0]
    assert (step.answer.value, step.answer.tolerance) == pytest.approx((1500, tolerance), rel=1e-12)
    assert step.is_right("1.5e6 eV") and not step.is_right("1.5")


def test_a_guessed_code_page_is_noted(shelf_with):
    shelf = shelf_with(LESSON.encode("cp1252"))
    assert shelf.lessons["mine"].title == "Résonance" and "was read as cp1252" in shelf.problems[0]


def test_a_word_processors_file_is_refused(shelf_with):
    assert "not plain text" in shelf_with(b"{\\rtf1 version = 1}").problems[0]


def test_names_order_and_replacement(shelf_with):
    for name in ("10 Last One.TOML", "2_first.toml.txt", "._2_first.toml", "notes.txt", "x-mode.toml"):
        shelf = shelf_with(LESSON, name)
    assert shelf.problems == [] and list(shelf.lessons)[-2:] == ["first", "last-one"]
    assert list(shelf.lessons)[2] == "x-mode" and shelf.lessons["x-mode"].title == "Résonance"
    assert "already has the name “first”" in shelf_with(LESSON, "3-first.toml").problems[0]


def test_an_edit_reaches_the_next_visitor(shelf_with):
    shelf_with(LESSON)
    assert shelf_with(LESSON.replace("Résonance", "Lines")).lessons["mine"].title == "Lines"


@pytest.mark.parametrize(("folder", "cause"), [("", "has no .toml file"), ("nowhere", "cannot be read")])
def test_a_wrong_folder_is_reported(tmp_path, monkeypatch, folder, cause):
    monkeypatch.setenv(FOLDER_SETTING, str(tmp_path / folder))
    shelf = Lessons().shelf
    assert cause in shelf.problems[0] and "x-mode" in shelf.lessons
