"""What axe-core finds on a page, and what the browser prints of it."""

import pypdfium2
from axe_playwright_python.sync_playwright import Axe

_SET_THEME = "theme => { document.documentElement.dataset.theme = theme }"
_COLOURS = {"runOnly": ["color-contrast", "link-in-text-block"]}


def serious_findings(page):
    """Of all axe's default rules, with no element left out: Bokeh's and Panel's widgets count as ours.

    The themes have the same markup, so the other one's colours are put on it in place.
    """
    theme = page.evaluate("document.documentElement.dataset.theme")
    found = _findings(page, {})
    page.evaluate(_SET_THEME, "dark" if theme == "light" else "light")
    found += _findings(page, _COLOURS)
    page.evaluate(_SET_THEME, theme)
    return found


def _findings(page, options):
    results = Axe().run(page, options={"resultTypes": ["violations"], **options}).response
    assert results["passes"]
    return [
        f"{rule['id']}: {node['html'][:200]}"
        for rule in results["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def printed(page, paper="A4", **options):
    """The sheets of its PDF."""
    return list(pypdfium2.PdfDocument(page.pdf(format=paper, **options)))


def words_on(sheet):
    return " ".join(sheet.get_textpage().get_text_range().split())
