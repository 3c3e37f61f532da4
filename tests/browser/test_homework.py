"""A homework from the teacher's folder to the marks, and a lesson by keyboard and on a phone."""

import csv
import json
import os
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect
from pypdfium2 import PdfDocument, PdfImage

from dashboard.cli import main
from dashboard.lessons import FOLDER_SETTING
from tests.browser import harness
from tests.browser.audit import serious_findings
from tests.browser.visitor import Visitor

HOMEWORK = """version = 1
title = "Week three"
homework = true
# Zebra remark

[[step]]
link = "page=decay-rates&b=0.1"
marker = true
question = "How much energy?"
answer = 73.19468205
unit = "keV"
tolerance = 0.01234987
then = "b=0.86420975"
keep = true
explanation = "Zebra one."

[[step]]
link = "page=decay-rates&b=0.1"
question = "Which one?"
choices = ["First", "Second"]
correct = 2
explanation = "Zebra two."
"""
# The last two are the answer in natural units and the tolerance in percent.
SECRETS = ("Zebra", "73.19468", "73.1947", "0.01234987", "0.86420975", "0.14323842", "1.234987")
PHONE = {"size": (390, 800), "context": {"has_touch": True, "is_mobile": True}}
_KEPT = "JSON.stringify([sessionStorage, localStorage, history.state, document.cookie, location.href])"
_FOCUSED = """() => {
  let active = document.activeElement
  while (active.shadowRoot?.activeElement) active = active.shadowRoot.activeElement
  return (active.labels?.[0] ?? active).textContent.trim()
}"""


def tab_to(page, name, key="Tab"):
    for _ in range(60):
        if page.evaluate(_FOCUSED) == name:
            return
        page.keyboard.press(key)
    pytest.fail(f"The keyboard does not reach “{name}”")


def announces(page, text):
    expect(page.get_by_role("status").filter(has_text=text)).to_have_count(1)


def saved(page, action):
    with page.expect_download() as started:
        action()
    return started.value


def record(page):
    """A list that gains all that the browser receives."""
    received = []
    page.on("requestfinished", lambda request: received.append(request.response()))
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(frame)))
    return received


def as_text(item):
    content = item.body() + json.dumps(item.headers).encode() if hasattr(item, "body") else item
    return content if isinstance(content, str) else content.decode(errors="replace")


@pytest.fixture
def course(browser, tmp_path):
    (folder := tmp_path / "lessons").mkdir()
    (folder / "week-3.toml").write_text(HOMEWORK)
    (folder / "week-4.toml").write_text(HOMEWORK.replace("b=0.86420975", "b=-0.86420975"))
    with harness.serving(tmp_path / "log", environment=os.environ | {FOLDER_SETTING: str(folder)}) as server:
        visitor = Visitor(browser, server.url)
        yield visitor, folder
        faults = visitor.errors + visitor.outside
        visitor.close()
    log = server.log.read_text()
    assert not faults and not harness.tracebacks_in(log) and "Noether" not in log
    assert len(list(folder.iterdir())) == 2


def test_a_homework_is_done_by_keyboard_and_marked_and_its_answers_never_arrive(course, tmp_path):
    visitor, folder = course
    page, keys = visitor.page, visitor.page.keyboard
    received = record(page)
    visitor.open(page="lessons", lesson="week-3", answer=1)
    assert visitor.query["answer"] == "0"
    expect(page.locator(".problems")).to_contain_text("The homework “week-4.toml” was left out")
    visitor.type("b", 2)

    tab_to(page, "Your answer, in keV")
    keys.type("73 T\n")
    announces(page, "it is a magnetic field, and the answer is an energy")
    expect(page.get_by_role("textbox", name="Your answer, in keV")).to_have_attribute("aria-invalid", "true")
    keys.press("ControlOrMeta+a")
    keys.type("0,0732 MeV")  # and no Enter
    keys.press("PageDown")
    announces(page, "Which one?")
    tab_to(page, "A. First")
    for key in ("Space", "ArrowDown", "ArrowUp"):
        keys.press(key)
    announces(page, "Your answer is kept: A.")
    expect(page.get_by_role("group", name="Which one?").get_by_role("radio", checked=True)).to_have_value("A")

    tab_to(page, "Save my answers")
    keys.press("Enter")
    expect(page.get_by_role("alert").filter(has_text="Type your name first")).to_be_visible()
    tab_to(page, "Your name", "Shift+Tab")
    keys.type("=Emmy Noether")
    page.wait_for_function("sessionStorage['magneticQED.state'].includes('=Emmy Noether')")
    assert any(isinstance(item, str) and "Which one?" in item for item in received), "messages are recorded"
    texts = [as_text(item) for item in received]
    received.clear()

    page.reload()
    expect(page.get_by_role("textbox", name="Your name")).to_have_value("=Emmy Noether")
    expect(page.get_by_role("radio", name="A. First")).to_be_checked()
    visitor.settle()
    keys.press("PageUp")
    expect(page.get_by_role("textbox", name="Your answer")).to_have_value("0,0732 MeV")
    expect(visitor.control("b").locator("input")).to_have_value("2")
    tab_to(page, "Save my answers")
    work = saved(page, lambda: keys.press("Enter"))
    announces(page, "Hand in the file “week-3-Emmy-Noether.json”.")
    assert work.suggested_filename == "week-3-Emmy-Noether.json"

    expect(page.get_by_role("button", name="Handout with answers")).to_have_count(0)
    files = [work, saved(page, page.get_by_role("button", name="Handout").click)]
    visitor.press("rates", "Export")
    files += [visitor.download("rates", kind) for kind in ("CSV", "PY")]
    texts += [as_text(item) for item in received] + [file.path().read_text("utf-8") for file in files]
    texts += [page.evaluate(_KEPT), page.locator("body").aria_snapshot()]
    for path in ("static", "dashboard/static", "assets/lessons", "lessons", f"static{folder}"):
        assert page.request.get(urljoin(visitor.url, f"{path}/week-3.toml")).status in (403, 404)
    everything = "\n".join(texts)
    assert "How much energy?" in files[1].path().read_text("utf-8")
    assert [secret for secret in SECRETS if secret in everything] == []

    assert main(["mark", str(folder / "week-3.toml"), str(work.path()), "-o", str(tmp_path / "m.csv")]) == 0
    (row,) = csv.DictReader((tmp_path / "m.csv").read_text("utf-8-sig").splitlines())
    assert (row["name"], row["mark 1"], row["mark 2"]) == ("'=Emmy Noether", "1", "0")
    assert "page=decay-rates&b=2&" in row["link 1"] and "page=decay-rates&b=0.1&" in row["link 2"]


@pytest.mark.tour
def test_a_homework_on_a_phone_goes_on_from_its_file_in_another_tab(visit):
    visitor = visit(**PHONE, page="lessons", lesson="example-homework", step=3)
    page = visitor.page
    page.get_by_text("B. Only X").tap()
    page.get_by_role("textbox", name="Your name").fill("Lise")
    page.get_by_role("button", name="Next step").tap()
    page.get_by_role("textbox", name="Your answer, in s").fill("0.017 fs")
    work = saved(page, page.get_by_role("button", name="Save my answers").tap)
    announces(page, "It has no answer to steps 1, 2.")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page = visit(**PHONE, page="lessons", lesson="example-homework", step=4).page
    chooser = page.get_by_label("Open saved answers")
    chooser.set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": HOMEWORK.encode()})
    announces(page, "The file was not opened: it is not a file of saved answers.")
    chooser.set_input_files(work.path())
    expect(page.get_by_role("textbox", name="Your answer, in s")).to_have_value("0.017 fs")
    expect(page.get_by_role("textbox", name="Your name")).to_have_value("Lise")
    page.get_by_role("button", name="Back").tap()
    expect(page.get_by_role("radio", name="B. Only X")).to_be_checked()
    assert not serious_findings(page)


@pytest.mark.tour
def test_an_answer_given_while_the_line_is_cut_is_kept(browser, line):
    visitor = Visitor(browser, f"http://{line.host}/dashboard")
    page = visitor.open(page="lessons", lesson="example-homework").page
    with line.cut():
        expect(page.locator("#lost")).to_be_visible()
        page.get_by_role("textbox", name="Your answer").fill("4e12")
        page.get_by_role("textbox", name="Your name").fill("Lise")
    page.wait_for_function(
        "['4e12', 'Lise'].every((text) => sessionStorage['magneticQED.state'].includes(text))"
    )
    visitor.close()


@pytest.mark.tour
def test_a_whole_lesson_is_done_by_keyboard_and_printed(visit):
    page = visit(page="lessons", lesson="her-x-1").page
    keys = page.keyboard
    for choice, verdict, question in (
        ("C. A series of lines", "Yes: C.", "Where is the fourth line?"),
        ("B. At 143 keV", "No, it is A. At 131 keV.", "how does the spacing change?"),
        ("C. It becomes even", "Yes: C.", "How strong is that pulsar’s field?"),
    ):
        tab_to(page, choice)
        keys.press("Enter")
        announces(page, verdict)
        expect(page.get_by_role("button", name="Next step")).to_be_focused()
        keys.press("Enter")
        announces(page, question)
    tab_to(page, "Your answer, in G")
    keys.press("Enter")
    announces(page, "Type a number first.")
    keys.type("6,7×10ˆ12\n")
    announces(page, "No, it is 7.25×10¹² G. You gave 6.7×10¹² G.")
    expect(page.get_by_role("button", name="Next lesson")).to_be_focused()
    keys.press("PageUp")
    page.get_by_role("textbox", name="Your answer, in G").fill("725 000 000 T")
    keys.press("PageDown")  # and no Enter
    announces(page, "Yes: 7.25×10¹² G.")

    tab_to(page, "Handout with answers", "Shift+Tab")
    handout = saved(page, lambda: keys.press("Enter"))
    assert handout.suggested_filename == "her-x-1-answers.html"
    page.goto("about:blank")  # or the dashboard's timers would go on over the handout
    page.set_content(handout.path().read_text("utf-8"))
    pages = PdfDocument(page.pdf(format="A4"))
    for sheet in pages:  # each step is on one sheet, with both of its plots and its answer
        words = sheet.get_textpage().get_text_range()
        plots = [each for each in sheet.get_objects() if isinstance(each, PdfImage)]
        assert len(plots) == 2 * words.count("Step ") == 2 * words.count("After.") > 0
    assert "7.25×10¹²" in words


@pytest.mark.tour
def test_a_number_is_found_and_checked_on_a_phone(visit):
    visitor = visit(**PHONE, page="lessons", lesson="landau-levels", step=5)
    page = visitor.page
    page.get_by_role("button", name="Controls").tap()
    visitor.type("omega", 0.732)
    visitor.expect("dispersion", "title", "hits level 1")
    page.get_by_role("button", name="Close the controls").tap()
    box, check = (
        page.get_by_role("textbox", name="Your answer, in mc²"),
        page.get_by_role("button", name="Check"),
    )
    box.fill("374 km")
    check.tap()
    announces(page, "it is a length")
    assert not serious_findings(page)
    box.fill("374 keV")
    check.tap()
    announces(page, "Yes: 0.732 mc². You gave 0.7319 mc².")
    expect(page.locator("#announced")).to_contain_text("Yes: 0.732")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
