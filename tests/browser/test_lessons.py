"""A lesson, walked through as a student and as a lecturer would."""

import os

import numpy as np
import pytest
from playwright.sync_api import expect

from dashboard.lessons import FOLDER_SETTING
from tests.browser import harness
from tests.browser.visitor import Visitor

MARKUP = "<img src=picture.png onerror=alert(1)> ![a](b.png) $$x$$"


def says(visitor, part, text):
    expect(visitor.page.locator(f".lesson-{part}")).to_contain_text(text)


def press(visitor, key):
    with visitor.changing():
        visitor.page.keyboard.press(key)


def x_mode_at(visitor, omega, name="X mode"):
    return np.exp(np.interp(np.log(omega), *np.log(visitor.curves("spectrum")[name])))


def test_a_student_walks_through_a_lesson(visit):
    visitor = visit(page="lessons")
    with visitor.changing():
        visitor.page.get_by_label("Lesson", exact=True).select_option(label="2. Why X-mode photons escape")
    says(visitor, "question", "How large is its σ")
    assert list(visitor.curves("spectrum")).count("X mode") == 0

    visitor.go_to("A. 10⁻²")
    says(visitor, "answer", "No, it is B. 10⁻⁴.")
    assert x_mode_at(visitor, 0.01) == pytest.approx(1e-4, rel=0.02)

    press(visitor, "Enter")  # the choice has handed the focus to "Next step"
    says(visitor, "question", "raise the field tenfold")
    press(visitor, "a")
    says(visitor, "answer", "Yes: A.")
    visitor.expect("spectrum", "legend", "b = 1")
    assert x_mode_at(visitor, 0.01) == pytest.approx(1e-6, rel=0.02)
    assert x_mode_at(visitor, 0.01, "X mode (b = 1)") == pytest.approx(1e-4, rel=0.02)

    visitor.type("b", 100)
    assert x_mode_at(visitor, 0.01) == pytest.approx(1e-8, rel=0.02)
    assert visitor.query.items() >= {"lesson": "x-mode", "step": "2", "answer": "1", "b": "100"}.items()
    visitor.open(**visitor.query)
    visitor.expect("spectrum", "legend", "b = 1")
    assert x_mode_at(visitor, 0.01) == pytest.approx(1e-8, rel=0.02)
    visitor.go_to("Restore")
    assert x_mode_at(visitor, 0.01) == pytest.approx(1e-6, rel=0.02)

    visitor.control("b").get_by_role("slider").focus()
    for _ in range(7):
        press(visitor, "PageDown")
    says(visitor, "question", "Her X-1")
    expect(visitor.control("b")).to_contain_text("Line at 37 keV")
    assert "spectrum.x_range" not in visitor.query and "units" not in visitor.query
    press(visitor, "PageUp")
    says(visitor, "answer", "5.7 degrees")


@pytest.mark.parametrize("size", [(1280, 720), (390, 800)])
def test_a_step_fits_the_screen(visit, size):
    visitor = visit(size, page="lessons", lesson="regulators", answer=1, presentation=int(size[0] > 400))
    frame = visitor.card("close_up").locator(".frame").bounding_box()
    assert visitor.page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert frame["height"] > 250 and frame["y"] + frame["height"] <= size[1]


def test_a_teachers_text_stays_text_and_a_broken_file_is_named(browser, tmp_path):
    texts = "".join(f"{key} = '{MARKUP}'\n" for key in ("text", "question", "explanation"))
    step = f"[[step]]\nlink = 'page=decay-rates'\n{texts}choices = ['{MARKUP}', 'No']\ncorrect = 1\n"
    (tmp_path / "mine.toml").write_text(f"version = 1\ntitle = '{MARKUP}'\n{step}")
    (tmp_path / "broken.toml").write_text(f"version = 1\ntitle = 'Two'\n{step}'<img src=a>' = 1")
    environment = os.environ | {FOLDER_SETTING: str(tmp_path)}
    with harness.serving(tmp_path / "log", environment=environment) as server:
        visitor = Visitor(browser, server.url).open(page="lessons", lesson="mine")
        problem = "“broken.toml” was left out: step 1: there is no key “<img src=a>”"
        expect(visitor.page.locator(".problems")).to_contain_text(problem)
        says(visitor, "menu", MARKUP)
        says(visitor, "question", f"{MARKUP} {MARKUP}")
        visitor.go_to(f"A. {MARKUP}")
        says(visitor, "answer", f"Yes: A. {MARKUP}. {MARKUP}")
        assert visitor.page.locator("img").count() == 0 and not visitor.errors + visitor.outside
        visitor.close()
