"""Reads the finished site, and warns of a broken link, a request to another host or a missing entry."""

from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from sphinx.application import Sphinx
from sphinx.util import logging

from docs.site import public


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.ids = {""}
        self.links: list[tuple[str, str]] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.ids |= {value for name, value in attrs if name == "id" and value}
        self.links += [(tag, value) for name, value in attrs if name in ("href", "src") and value]


def faults(site: Path) -> Iterator[str]:
    pages = {path.resolve(): _Page(path) for path in site.rglob("*.html")}
    for path, page in pages.items():
        for tag, link in dict.fromkeys(page.links):
            parts = urlsplit(link)
            if parts.netloc:
                if tag != "a":
                    yield f"{path.name} loads {link} from another host"
                continue
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            if not target.is_file() or (target in pages and unquote(parts.fragment) not in pages[target].ids):
                yield f"{path.name} has a broken link to {link}"
    ids = set().union(*(page.ids for page in pages.values()))
    for name in public.names():
        if not {name, f"module-{name}"} & ids:
            yield f"the reference has no entry for {name}"


def _check(app: Sphinx, failure: Exception | None) -> None:
    for fault in () if failure else faults(Path(app.outdir)):
        logging.getLogger(__name__).warning(fault)


def setup(app: Sphinx) -> None:
    app.connect("build-finished", _check)
