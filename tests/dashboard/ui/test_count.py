from dashboard.ui.controls.count import CountControl
from dashboard.ui.plots import first_draw
from dashboard.views import pages
from tests.dashboard.support import live_powers


def test_the_button_says_what_it_adds_and_a_new_start_takes_another_seed():
    page = pages()["compton"](tab="events", count=10_000)
    control = CountControl(page, "count")
    draw, clear = control.view[0]
    seen = []
    for button in (draw, draw, draw, clear, clear, draw):
        control.show("")
        label = button.label
        button.clicks += 1
        seen.append((label, page.count, page.seed))
    assert seen == [
        ("Draw 20,000 more", 30_000, 1),
        ("Draw 70,000 more", 100_000, 1),
        ("Draw them anew", 100_000, 2),
        ("Clear", 0, 3),
        ("Clear", 0, 3),
        ("Draw 100 events", 100, 3),
    ]


def test_only_the_first_draw_is_said_to_wait_for_the_compiler(monkeypatch):
    monkeypatch.setattr(first_draw, "_ready", set())
    live, settle = live_powers(pages()["pair-creation"](tab="events"), "born_levels")
    said = []
    live.param.watch(lambda _: said.append(first_draw.is_awaited(live)), "busy")
    for count in (100, 300):
        live.page.count = count
        settle()
    assert said == [True, False, False, False]
