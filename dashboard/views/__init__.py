"""One file or folder a page. Every `Page` subclass defined in this package is found and put in the menu."""

import importlib
import pkgutil
from functools import cache

from dashboard.model import Page


@cache
def pages() -> dict[str, type[Page]]:
    """The pages by their name in links, in the order of the menu. The first one opens."""
    found = []
    for entry in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{entry.name}")
        found += [
            member
            for member in vars(module).values()
            if isinstance(member, type) and issubclass(member, Page) and member.__module__ == module.__name__
            if "slug" in vars(member)
        ]
    return {page.slug: page for page in sorted(found, key=lambda page: page.order)}
