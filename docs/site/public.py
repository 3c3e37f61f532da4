"""What is public: the reference has an entry for each name here, and the tests check its docstring."""

import importlib
import pkgutil
import sys
from typing import Any

from sphinx.pycode import ModuleAnalyzer

import physics

# These are reached through `physics` itself, or are not for users.
_NO_PAGE = ("kernels", "particles")
_OF_THE_DASHBOARD = {
    "dashboard": ("Viewer",),
    "dashboard.notebook": ("plot", "show", "PlotWarning"),
    "dashboard.curves": None,
    "dashboard.curves.units": ("to_natural",),
    "dashboard.tracing": None,
    "dashboard.fitting": None,
}


def modules() -> list[str]:
    found = (each.name for each in pkgutil.iter_modules(physics.__path__))
    library = [f"physics.{name}" for name in found if not name.startswith("_") and name not in _NO_PAGE]
    return ["physics", *library, *_OF_THE_DASHBOARD]


def members(name: str) -> dict[str, Any]:
    """A module's `__all__` but for its submodules. Without one, as in `physics.units`, its constants."""
    module = importlib.import_module(name)
    names = (
        _OF_THE_DASHBOARD.get(name) or getattr(module, "__all__", None) or filter(str.isupper, vars(module))
    )
    found = {each: getattr(module, each) for each in names}
    return {each: member for each, member in found.items() if type(member) is not type(module)}


def names() -> list[str]:
    """Of the modules and their members, in full."""
    return modules() + [f"{module}.{name}" for module in modules() for name in members(module)]


def constant_docstring(module: str, name: str) -> str:
    """The string under its assignment, in the module itself or in the one that it was imported from."""
    value, package = members(module)[name], module.partition(".")[0]
    others = [
        each
        for each, loaded in sys.modules.items()
        if each.startswith(package) and vars(loaded).get(name) is value
    ]
    found = (ModuleAnalyzer.for_module(each).find_attr_docs().get(("", name)) for each in [module, *others])
    return "\n".join(next(filter(None, found), ())).strip()
