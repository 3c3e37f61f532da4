"""The ways in: the bare address, and a proxy's prefix."""

from tests.browser import harness
from tests.browser.visitor import Visitor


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
