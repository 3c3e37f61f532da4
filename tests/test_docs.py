"""Every example runs, in the docs and in the source, and every link to a file or a heading leads to it."""

import doctest
import importlib
import re
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(path for path in ROOT.glob("docs/**/*.md") if path.parent.name != "generated"),
]
SOURCES = sorted(path for package in ("physics", "dashboard") for path in (ROOT / package).rglob("*.py"))
BLOCK = re.compile(r"^( *)```(?:python|pycon)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(path):
    return path.read_text(encoding="utf-8")


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def run_doctests(tests):
    runner, report = doctest.DocTestRunner(optionflags=OPTIONS, verbose=False), []
    for test in tests:
        runner.run(test, out=report.append, clear_globs=False)
    assert runner.tries and not runner.failures, "".join(report)


# test_tutorials.py runs the notebook, and checks its figure.
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page)) and page.name != "figure.md"], ids=name_of
)
def test_python_blocks_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, namespace = text_of(page), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        code, line = textwrap.dedent(block[2]), text.count("\n", 0, block.start(2))
        if code.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(code, namespace, page.name, str(page), line)
            run_doctests([session])
            namespace.update(session.globs)
        else:
            exec(compile("\n" * line + code, page, "exec"), namespace)


@pytest.mark.parametrize("source", [path for path in SOURCES if ">>> " in text_of(path)], ids=name_of)
def test_doctests_pass(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = ".".join(source.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    run_doctests(doctest.DocTestFinder().find(importlib.import_module(name)))


def prose_of(page):
    return re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)


def leads_somewhere(link, start):
    name, _, anchor = link.partition("#")
    target = start.parent / name if name else start
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", prose_of(target), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=name_of)
def test_links_lead_to_files_and_headings(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page)))
    assert [link for link in links if not leads_somewhere(link, page)] == []


def test_the_files_that_the_docs_and_the_code_name_exist():
    top = ROOT / "README.md"
    named = {
        link for source in SOURCES for link in re.findall(r"\bdocs/[\w/-]+\.md(?:#[\w-]+)?", text_of(source))
    }
    for page in PAGES:
        named |= set(re.findall(r"`((?:physics|dashboard|tests|benchmarks|assets)/[\w./]*)`", prose_of(page)))
    assert named and [link for link in named if not leads_somewhere(link, top)] == []
