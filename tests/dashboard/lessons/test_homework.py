"""A homework on the page: what a visitor can reach of it, and the work that is kept."""

import json
from dataclasses import replace

import pytest

from dashboard.lessons import FOLDER_SETTING
from dashboard.lessons.work import read_work, write_work
from dashboard.state.visit import Visit
from dashboard.views.lessons import Lessons

HEAD = 'version = 1\ntitle = "Week 3"\nhomework = true\n'
NUMBER = """
[[step]]
link = "page=decay-rates&b=0.1"
question = "How much?"
answer = 37.25
unit = "keV"
tolerance = 0.02
then = "b=0.777"
keep = true
explanation = "Zebra."
"""
CHOICE = '\n[[step]]\nlink = "page=landau"\nquestion = "Which?"\nchoices = ["One", "Two"]\ncorrect = 2\n'
WORDS = '\n[[step]]\nlink = "page=landau"\nquestion = "Why?"\n'
HOMEWORK = HEAD + NUMBER + CHOICE + WORDS


@pytest.fixture
def set_homework(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_SETTING, str(tmp_path))
    return lambda text=HOMEWORK, encoding="utf-8": (tmp_path / "week-3.toml").write_text(text, encoding)


def opened(**query):
    visit = Visit()
    visit.open_link({"page": "lessons", "lesson": "week-3", **query})
    return visit


def reloaded(visit):
    other = Visit()
    other.restore(json.loads(json.dumps(visit.saved())))
    return other


def test_the_page_holds_the_same_whatever_the_answers_are(set_homework):
    """So no part of the page can give them away."""
    set_homework()
    shelf, other = Lessons().shelf, HOMEWORK
    changes = {"37.25": "1", "0.02": "0.5", "b=0.777": "n=3", "Zebra": "Yak", "= 2": "= 1", "keep = true": ""}
    for old, new in changes.items():
        assert old in other
        other = other.replace(old, new)
    set_homework(other)
    assert shelf.problems == [] and Lessons().shelf == shelf


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("b=0.777", "b=-0.777"),
        ("37.25", '"37.25 T"'),
        ("0.02", "37.25"),
        ('explanation = "Zebra."', "Zebra = 1"),
        ('explanation = "Zebra."', "[Zebra]\n[Zebra]"),
        ("homework = true", "homework: true\n[Zebra"),
        ("homework = true", '"homework" = "Zebra"'),
        ("homework = true", "[[step]]\nhomework = true"),
    ],
)
def test_the_fault_of_a_homework_is_not_quoted_to_visitors(set_homework, old, new, encoding):
    set_homework(HOMEWORK.replace(old, new), encoding)
    shelf = Lessons().shelf
    assert "week-3" not in shelf.lessons and shelf.problems == [
        "The homework “week-3.toml” was left out: "
        "“magnetic-qed mark”, run on that file alone, names the fault."
    ]


def test_a_misspelt_switch_does_not_make_it_a_lesson(set_homework):
    set_homework(HOMEWORK.replace("homework", "homwork"))
    shelf = Lessons().shelf
    assert "week-3" not in shelf.lessons and "Did you mean “homework”?" in shelf.problems[0]


def test_a_homework_has_no_answer_to_turn_to_and_stands_apart_from_the_lessons(set_homework):
    set_homework()
    page = opened(answer="1").page
    assert not page.answer and page.value("b") == 0.1 and page.neighbour(-1) is None
    assert page.neighbour(1) == ("week-3", 2, False)
    page.update(step=3)
    assert page.neighbour(1) is None


def test_work_outlives_a_reload_a_reset_and_back_and_is_in_no_link(set_homework):
    set_homework()
    visit = opened(b="2")
    page, entry = visit.page, visit.entry()
    page.reply("37 keV")
    page.keep(replace(page.work, name="Emmy"))
    page.reset()
    visit.return_to(entry)
    page.turn_to("week-3", 2)
    assert "Emmy" not in json.dumps(visit.entry(with_plots=True))
    page = reloaded(visit).page
    page.turn_to("week-3", 1)
    assert (page.work.name, page.work.answer_to(1), page.value("b")) == ("Emmy", "37 keV", 2)


def test_work_outlives_a_time_in_which_the_file_is_broken_and_follows_its_steps(set_homework):
    set_homework()
    visit = opened()
    visit.page.reply("37")
    set_homework(HOMEWORK + "[")
    visit = reloaded(visit)
    set_homework(HEAD + WORDS + CHOICE + NUMBER)
    page = reloaded(visit).page
    page.turn_to("week-3")
    assert [page.work.answer_to(number) for number in (1, 2, 3)] == ["", "", "37"]


def test_a_saved_file_fills_in_only_what_is_missing(set_homework):
    set_homework()
    first, second = opened().page, opened(step="2").page
    for number, answer in ((1, "37"), (2, "A")):
        first.turn_to("week-3", number)
        first.reply(answer)
    second.reply("B")
    saved = read_work(write_work(replace(first.work, name="Łucja").completed(first.open_lesson)).encode())
    work = second.work.filled_from(saved)
    assert (work.name, *map(work.answer_to, (1, 2, 3))) == ("Łucja", "37", "B", "")
    assert "page=landau" in work.replies[3].link
