"""The ways in: the bare address, a proxy's prefix, and the overview."""

import pytest

from tests.browser import harness
from tests.browser.visitor import Visitor

pytestmark = pytest.mark.tour


def arrives(browser, root, start):
    visitor = Visitor(browser, start)
    try:
        visitor.open(page="synchrotron", b=3)
        assert visitor.page.url.startswith(f"{root}/dashboard?")
        assert (visitor.query["page"], visitor.query["b"]) == ("synchrotron", "3")
        visitor.type("n", 2)
        visitor.expect("ladder", "title", "Level n = 2")
        assert not visitor.errors + visitor.outside
    finally:
        visitor.close()


def test_the_bare_address_keeps_its_query(browser, server):
    root = server.url.removesuffix("/dashboard")
    arrives(browser, root, f"{root}/")


def test_the_page_works_under_a_prefix(browser, tmp_path):
    with harness.serving(tmp_path / "log", "dashboard", "--prefix", "/user/a") as running:
        root = running.url.removesuffix("/dashboard") + "/user/a"
        for start in (root, f"{root}/"):
            arrives(browser, root, start)


def test_the_overview_leads_to_the_winner_s_page_and_back(visit):
    visitor = visit(page="overview", theta=40)
    with visitor.changing():
        place = visitor.place_of("winners", 20, 0.3)
        visitor.page.mouse.click(*place)
    query = visitor.query
    assert (query["page"], query["tab"], query["theta"]) == ("vacuum", "splitting", "40")
    assert (float(query["b"]), float(query["omega"])) == pytest.approx((20, 0.3), rel=0.05)
    with visitor.changing():
        visitor.page.go_back()
    assert (visitor.query["page"], visitor.query["b"]) == ("overview", "4.939")
    with visitor.changing():
        visitor.card("paths").get_by_label("Open the page of Pair creation").click()
    assert [visitor.query[name] for name in ("page", "b", "mode")] == ["pair-creation", "4.939", "X"]
    visitor.go_to("Overview")  # Play too must outlive a visit elsewhere
    visitor.page.get_by_label("Sweep", exact=True).select_option("b")
    visitor.page.get_by_role("button", name="Play").click()
    visitor.page.wait_for_function("new URLSearchParams(location.search).get('b') > 9")
