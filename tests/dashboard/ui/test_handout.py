"""A lesson to print."""

import asyncio

import pytest

from dashboard.lessons.reading import read_lesson
from dashboard.ui.lessons.handout import handout_html
from dashboard.views.lessons import lesson_pages

MARKUP = "<img src=a onerror=b>"
LESSON = f"""version = 1
title = "{MARKUP}"

[[step]]
link = "page=compton&tab=amplitude&b=0.5&omega=0.01&shares.x_range=0.001:0.1"
marker = true
diagram = true
question = "{MARKUP}"
answer = 37.5
unit = "keV"
then = "b=0.75"
keep = true
explanation = "Because {MARKUP}."

[[step]]
link = "page=resonances&b=1&theta=90&mode=X"
plots = ["areas"]
question = "Which?"
choices = ["{MARKUP}", "Two"]
correct = 2
explanation = "Since."
"""


def handout(with_answers, report=lambda fraction: None):
    text = handout_html(read_lesson(LESSON.encode(), lesson_pages()), with_answers, report)
    return text.replace("&nbsp;", " ")


def test_without_answers_it_has_the_questions_and_their_plots_with_their_settings():
    text = handout(False)
    for part in ("b = 0.5", "θ = 60°", "marker at ω = 0.01", "B. Two", "<table>", "Mass shift", "<svg"):
        assert part in text
    assert not [part for part in ("37.5", "b = 0.75", "Because", "Since", MARKUP) if part in text]
    assert text.count("<img") == text.count('src="data:image/png') == 1


def test_with_answers_it_has_what_they_show_too():
    text = handout(True)
    for part in ("<b>37.5 keV.</b> Because", "b = 0.75", "<b>B. Two.</b> Since."):
        assert part in text
    assert text.count("<img") == 2 and MARKUP not in text


def test_a_main_choice_is_stated_though_it_is_the_default():
    lesson = read_lesson(
        LESSON.replace("resonances&b=1&theta=90&mode=X", "synchrotron&n=2&spin=-1")
        .replace('plots = ["areas"]', "")
        .encode(),
        lesson_pages(),
    )
    assert "spin: −1" in handout_html(lesson, False, lambda fraction: None)


def test_it_can_be_cancelled():
    def cancel(fraction):
        raise asyncio.CancelledError

    with pytest.raises(asyncio.CancelledError):
        handout(True, cancel)
