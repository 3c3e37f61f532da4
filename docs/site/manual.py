"""Turns the manual's plain Markdown, which also reads well on a code host, into pages of the site."""

import re
from pathlib import Path

from sphinx.application import Sphinx

from docs.site import public

_LINK_TO_SOURCE = re.compile(r"\[`([\w.]+)`\]\([\w./]+\.py\)")


def _link_to_reference(link: re.Match[str]) -> str:
    """On a code host the link leads to a name's source, and on the site to its entry in the reference."""
    named = [name for name in public.names() if f".{name}".endswith(f".{link[1]}")]
    target = min(named, key=len, default=link[1])
    return f"[`{link[1]}`](#{target})"


def _sidebar(index: str) -> str:
    """One group for each heading of the front page, with the pages listed under it."""
    groups = re.findall(r"^## (.+)\n((?:(?!## ).*\n)*)", index, re.MULTILINE)
    pages = {
        heading: re.findall(r"^- \[(.+?)\]\((.+?)\.md\)", text, re.MULTILINE) for heading, text in groups
    }
    return "".join(
        f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n"
        + "".join(f"{title} <{page}>\n" for title, page in listed)
        + "```\n"
        for heading, listed in pages.items()
    )


def _adapt(app: Sphinx, name: str, source: list[str]) -> None:
    if app.env.doc2path(name).suffix == ".md":
        text = _LINK_TO_SOURCE.sub(_link_to_reference, source[0])
        text = text.replace("../CHANGELOG.md", f"{'../' * name.count('/')}generated/changelog.md")
        source[0] = text + (_sidebar(text) if name == "index" else "")


def _copy_changelog(app: Sphinx) -> None:
    text = (app.srcdir.parent / "CHANGELOG.md").read_text(encoding="utf-8")
    Path(app.srcdir, "generated").mkdir(exist_ok=True)
    Path(app.srcdir, "generated/changelog.md").write_text(text.replace("](docs/", "](../"), encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _copy_changelog)
    app.connect("source-read", _adapt)
