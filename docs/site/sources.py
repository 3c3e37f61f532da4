"""A docstring that names a source file, as in `physics/units.py`, links to a page that shows it.

That page links to the files that it names in turn, so a reader can follow a formula to its kernel.
"""

import ast
import inspect
import pkgutil
import re
from pathlib import Path

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from docs.site import public

_ROOT = Path(__file__).resolve().parents[2]
_PATH = re.compile(r"\b\w+/[\w/]+\.py")
_STARTS = ("", "physics/", "physics/kernels/", "physics/_processes/")


def _named_in(text: str) -> list[str]:
    """A path may leave out its first folders."""
    found = (start + path for path in _PATH.findall(text) for start in _STARTS)
    return list(dict.fromkeys(path for path in found if (_ROOT / path).is_file()))


def _page_of(path: str) -> str:
    return "generated/source." + path.removesuffix(".py").replace("/", ".")


def _write_pages(app: Sphinx) -> None:
    docstrings = (inspect.getdoc(pkgutil.resolve_name(name)) or "" for name in public.names())
    waiting, done = _named_in("\n".join(docstrings)), set()
    while waiting:
        if (path := waiting.pop()) in done:
            continue
        done.add(path)
        opening = ast.get_docstring(ast.parse((_ROOT / path).read_text(encoding="utf-8"))) or ""
        further = [each for each in _named_in(opening) if each != path]
        waiting += further
        links = "".join(f"- `{each}`\n" for each in further)
        text = f":orphan:\n:nosearch:\n\n{path}\n{'=' * len(path)}\n\n{links}\n"
        text += f".. literalinclude:: ../../{path}\n   :language: python\n   :class: source\n"
        Path(app.srcdir, f"{_page_of(path)}.rst").write_text(text, encoding="utf-8")


def _link(
    app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.Element
) -> nodes.reference | None:
    if not _PATH.fullmatch(node["reftarget"]):
        return None
    if not (found := _named_in(node["reftarget"])):
        logging.getLogger(__name__).warning("there is no file %s", node["reftarget"], location=node)
    if not found or _page_of(found[0]) not in env.found_docs:
        return None
    return make_refnode(app.builder, node["refdoc"], _page_of(found[0]), None, text)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _write_pages)
    app.connect("missing-reference", _link)
