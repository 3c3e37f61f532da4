"""Every public function and class has a whole NumPy-style docstring. `test_docs.py` runs the examples."""

import dataclasses
import doctest
import inspect
import sys
from functools import cache

import pytest
from numpydoc.docscrape import NumpyDocString

from docs.site import public

# These compute no physics, so they have neither a formula nor a source.
TOOLS = ("physics", "physics.grids", "physics.tallies", "physics.tables", "physics.comparisons", "dashboard")
ENTRIES = {
    f"{module}.{name}": member
    for module in public.modules()
    for name, member in public.members(module).items()
    if callable(member) and type(member).__module__ != "typing"
}
FUNCTIONS = {name: member for name, member in ENTRIES.items() if not inspect.isclass(member)}
CLASSES = {name: member for name, member in ENTRIES.items() if inspect.isclass(member)}


def parsed(member):
    return NumpyDocString(inspect.cleandoc(member.__doc__ or ""))


@cache
def with_examples_that_run(module):
    return [test.docstring for test in doctest.DocTestFinder().find(sys.modules[module]) if test.examples]


def described(entries):
    """Several names may share an entry, as in `mode_1, mode_2 : str`."""
    assert [each.name for each in entries if not (each.type and each.desc)] == [], "lacks a type or a text"
    return {name.strip(" *\\") for each in entries for name in each.name.split(",")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_every_section_and_argument(name):
    signature, docstring = inspect.signature(FUNCTIONS[name]), parsed(FUNCTIONS[name])
    assert described(docstring["Parameters"] + docstring["Other Parameters"]) == set(signature.parameters)
    module = name.rpartition(".")[0]
    is_tool = module in TOOLS or module.startswith("dashboard")
    needed = ["Summary", "Examples", *([] if is_tool else ["Notes", "References"])]
    assert [section for section in needed if not any(docstring[section])] == []
    assert FUNCTIONS[name].__doc__ in with_examples_that_run(FUNCTIONS[name].__module__)
    if not str(signature).endswith(("-> None", "[None]")):
        assert docstring["Returns"] or docstring["Yields"], "lacks Returns"


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_its_fields(name):
    kind, docstring = CLASSES[name], parsed(CLASSES[name])
    assert any(docstring["Summary"])
    if dataclasses.is_dataclass(kind):
        fields = [field.name for field in dataclasses.fields(kind)]
    else:
        fields = getattr(kind, "_fields", ())
    found = described(docstring["Parameters"] + docstring["Attributes"])
    assert [field for field in fields if not field.startswith("_") and field not in found] == []


@pytest.mark.parametrize("module", public.modules())
def test_every_constant_is_described(module):
    constants = [name for name, member in public.members(module).items() if not callable(member)]
    assert [name for name in constants if not public.constant_docstring(module, name)] == []
