"""Moving through the lessons, and their links."""

from urllib.parse import parse_qsl

from dashboard.model.links import apply_link, write_link
from dashboard.views.lessons import Lessons


def query_of(page):
    return dict(parse_qsl(write_link(page)[1:]))


def test_a_link_holds_the_place_and_only_what_the_visitor_changed():
    page = Lessons(lesson="x-mode", step=2, answer=True)
    assert page.value("b") == 10 and not page.has_strayed
    plain = query_of(page)
    assert plain.keys() == {"v", "page", "lesson", "step", "answer", "theme", "presentation"}
    page.update(b=3.0, theta=20.0)
    page.plot_options["spectrum"].x_range = (0.01, 0.5)
    assert query_of(page) == plain | {"b": "3", "theta": "20", "spectrum.x_range": "0.01:0.5"}

    other = Lessons()
    assert apply_link(other, dict(reversed(query_of(page).items()))) == []
    assert query_of(other) == query_of(page) and other.stage.theta == 20 and other.has_strayed
    other.reset()
    assert query_of(other) == plain and not other.has_strayed
    other.plot_options["spectrum"].x_range = (0.01, 0.5)
    assert other.has_strayed
    other.plot_options["spectrum"].reset_ranges()  # to those of the step
    assert not other.has_strayed


def test_a_step_s_range_is_not_put_on_another_quantity():
    page = Lessons(lesson="x-mode", step=2)
    options = page.plot_options["spectrum"]
    span = options.x_range
    page.update(x="theta")
    assert span and options.x_range is None
    page.reset()
    assert options.x_range == span


def test_a_bad_step_gets_a_note_and_the_rest_applies():
    page = Lessons()
    (note,) = apply_link(page, {"lesson": "her-x-1", "step": "9", "theta": "10"})
    assert "one of 1, 2, 3" in note
    assert (page.lesson, page.step, page.stage.theta) == ("her-x-1", 1, 10)


def test_turning_visits_every_question_and_answer_and_forgets_the_visitors_changes():
    page = Lessons()
    assert page.neighbour(-1) is None
    turns = 0
    while place := page.neighbour(1):
        before = (page.lesson, page.step, page.answer)
        page.update(b=0.777, theme="dark")
        page.go(*place)
        turns += 1
        assert not page.has_strayed and page.neighbour(-1) == before and page.settings.theme == "dark"
    assert turns + 1 == 2 * sum(
        len(lesson.steps) for lesson in page.shelf.lessons.values() if not lesson.is_homework
    )


def test_a_watcher_hears_of_changes_on_any_steps_page():
    page, heard = Lessons(), []
    page.watch(lambda: heard.append(query_of(page)))
    page.update(lesson="spin-flips")
    page.stage.update(n=4)
    page.stage.plot_options["rates"].log_y = False
    assert heard[-1].items() >= {"lesson": "spin-flips", "n": "4", "rates.log_y": "0"}.items()
