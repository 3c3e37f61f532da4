"""Loads JSON and YAML within the limits."""

import json
from typing import Any

import yaml

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Leaves every plain scalar as text: YAML 1.1 would read 010 as eight, and a curve called NO as false."""

    yaml_implicit_resolvers = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}  # noqa: RUF012


_Loader.add_multi_constructor("", lambda loader, tag, node: None)


def load_json(text: str) -> Any:
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise CurveFileError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise CurveFileError("The file's lists are nested too deeply.") from None


def load_yaml(text: str) -> list[Any]:
    """The documents in a YAML text."""
    try:
        _check_expanded_size(text)
        return list(yaml.load_all(text, _Loader))
    except limits.TooLargeError:
        raise
    except yaml.MarkedYAMLError as error:
        where = f"Line {error.problem_mark.line + 1}" if error.problem_mark else "The file"
        raise CurveFileError(f"{where} is not valid YAML: {error.problem}.") from None
    except (yaml.YAMLError, ValueError, KeyError) as error:
        raise CurveFileError(f"The file is not valid YAML: {' '.join(str(error).split())[:200]}.") from None


def _check_expanded_size(text: str) -> None:
    """Add up the size with every alias written out, without writing any out."""
    size = 0
    anchored: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.ScalarEvent):
            anchored[event.anchor] = len(event.value) + 1
            size += anchored[event.anchor]
        elif isinstance(event, yaml.CollectionStartEvent):
            # An alias inside its own anchor would never end.
            anchored[event.anchor] = limits.MAX_BYTES + 1
            opened.append((event.anchor, size))
            limits.check_depth(len(opened))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            size += 1
            anchored[anchor] = size - start
        elif isinstance(event, yaml.AliasEvent):
            size += anchored.get(event.anchor, 0)
            limits.check_bytes(size, " once its aliases are written out")
