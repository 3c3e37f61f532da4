"""Writes the reference: a page for each public module, from its docstrings, and the commands' help."""

import importlib
import inspect
import io
import os
import re
import sys
import textwrap
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from dashboard.cli import main
from docs.site import public
from physics.comparisons import COMPARISONS
from physics.tables.processes import PROCESSES

_BEFORE_NUMPYDOC = 400
_HELP_COLUMNS = "88"  # as many as fit a page
_CLASSES = {
    name
    for each in public.modules()
    for name, member in public.members(each).items()
    if inspect.isclass(member)
}
_CLASS = re.compile(rf"(?<![`\w.])(?:{'|'.join(_CLASSES)})(?![`\w])")


def _heading(text: str, underline: str) -> str:
    return f"{text}\n{underline * len(text)}\n"


def _table(rows: list[tuple[str, str]]) -> str:
    cells = "".join(f"   * - {name}\n     - {text}\n" for name, text in rows)
    return f".. list-table::\n   :class: overview\n\n{cells}"


def _plain_bars(text: str) -> str:
    """Bars mark a modulus here, where reStructuredText would take them for a substitution."""
    return text if text.lstrip().startswith((">>>", "...")) else text.replace("|", "\N{DIVIDES}")


def _summary(member: Any) -> str:
    return _plain_bars(" ".join((inspect.getdoc(member) or "").split("\n\n")[0].split()))


def _adapt_docstring(app: Sphinx, kind: str, name: str, member: Any, options: Any, lines: list[str]) -> None:
    """The public classes among the types of arguments and results become links."""
    for index, line in enumerate(lines):
        start, colon, types = line.rpartition(" : ")
        if (colon and not line.startswith(" ")) or lines[max(index - 2, 0)] == "Returns":
            line = start + colon + _CLASS.sub(r"`\g<0>`", types)
        lines[index] = _plain_bars(line)


def _place(member: Any, module: str) -> tuple[bool, int]:
    """A module's source has its main function first. Constants come last."""
    is_own = inspect.isfunction(member) and member.__module__ == module
    return not callable(member), inspect.unwrap(member).__code__.co_firstlineno if is_own else sys.maxsize


def _module_page(module: str) -> Iterator[str]:
    members = dict(sorted(public.members(module).items(), key=lambda item: _place(item[1], module)))
    yield _heading(module, "=")
    yield f".. automodule:: {module}\n"
    called = [(f"`{name}`", _summary(member)) for name, member in members.items() if callable(member)]
    if len(called) > 2:
        yield _table(called)
    for name, member in members.items():
        if inspect.isclass(member):
            yield f".. autoclass:: {name}\n   :members:\n"
        elif callable(member):
            yield f".. autofunction:: {name}\n"
        else:
            is_short = len(repr(member)) < 80 and not isinstance(member, Path)
            yield f".. py:data:: {name}\n" + f"   :value: {member!r}\n" * is_short
            yield textwrap.indent(public.constant_docstring(module, name), "   ") + "\n"
    if module == "physics.comparisons":
        yield from _comparisons()


def _comparisons() -> Iterator[str]:
    yield _heading("The comparisons", "-")
    for name, each in COMPARISONS.items():
        text = f"{each.title}. {each.source}. Conditions: {each.conditions}. Tolerance: {each.tolerance:g}."
        yield f"``{name}``\n    " + re.sub(r"[|*]", r"\\\g<0>", text) + "\n"


def _help(*words: str) -> str:
    with redirect_stdout(io.StringIO()) as text, suppress(SystemExit):
        main([*words, "--help"])
    return text.getvalue()


def _verbatim(text: str) -> str:
    return f".. code-block:: text\n\n{textwrap.indent(text, '   ')}\n"


def _commands_page() -> Iterator[str]:
    yield _heading("The commands", "=")
    yield _verbatim(_help())
    for command in ("serve", "curves"):
        yield _heading(f"magnetic-qed {command}", "-")
        yield _verbatim(_help(command))
    yield _heading("magnetic-qed table", "-")
    yield _table([(f":ref:`table-{name}`", process.summary) for name, process in PROCESSES.items()])
    yield "Every kind of table takes these options:\n"
    yield _verbatim(textwrap.dedent(_help("table", "compton").partition("\nrunning:\n")[2]))
    for name, process in PROCESSES.items():
        modes = ", ".join(f"``{mode}``" for mode in process.modes)
        yield f".. _table-{name}:\n\n{_heading(name, '~')}"
        yield f"The variable ``{process.variable}`` comes from `{process.kind.function}`."
        yield (f"After the axes it has the dimensions {modes}." if modes else "") + "\n"
        yield _verbatim("axes:\n" + _help("table", name).partition("\naxes:\n")[2].partition("\nrunning:")[0])


def _write_pages(app: Sphinx) -> None:
    os.environ["COLUMNS"] = _HELP_COLUMNS
    pages = {module: _module_page(module) for module in public.modules()} | {"commands": _commands_page()}
    Path(app.srcdir, "generated").mkdir(exist_ok=True)
    for name, lines in pages.items():
        Path(app.srcdir, f"generated/{name}.rst").write_text("\n".join(lines), encoding="utf-8")


def _list_pages(app: Sphinx, name: str, source: list[str]) -> None:
    if name == "reference":
        rows = [(f":mod:`{each}`", _summary(importlib.import_module(each))) for each in public.modules()]
        rows.append((":doc:`generated/commands`", "``magnetic-qed serve``, ``curves`` and ``table``"))
        pages = "".join(f"   generated/{each}\n" for each in [*public.modules(), "commands"])
        source[0] += f"\n```{{eval-rst}}\n{_table(rows)}\n.. toctree::\n   :hidden:\n\n{pages}```\n"


def _short_name(
    app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.Element
) -> nodes.reference | None:
    """Docstrings write `compton.channels` and `Photon`, without the package."""
    if node.get("refdomain") != "py":
        return None
    target = f"physics.{node['reftarget']}"
    return env.domains["py"].resolve_xref(env, node.get("refdoc", ""), app.builder, "obj", target, node, text)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _list_pages)
    app.connect("autodoc-process-docstring", _adapt_docstring, priority=_BEFORE_NUMPYDOC)
    app.connect("missing-reference", _short_name)
