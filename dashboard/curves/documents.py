"""Loads JSON and YAML within the limits."""

import json
from collections.abc import Iterator
from typing import Any

import yaml

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError

_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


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
    """The documents in a YAML text, every scalar as text: YAML 1.1 reads 010 as eight and NO as false."""
    try:
        return _build(yaml.parse(text, _PARSER))
    except yaml.MarkedYAMLError as error:
        where = f"Line {error.problem_mark.line + 1}" if error.problem_mark else "The file"
        raise CurveFileError(f"{where} is not valid YAML: {error.problem}.") from None
    except yaml.YAMLError as error:
        raise CurveFileError(f"The file is not valid YAML: {' '.join(str(error).split())}.") from None


def _build(events: Iterator[Any]) -> list[Any]:
    """Assemble the documents, while adding up their size as if every alias were written out."""
    size = 0
    node: Any
    anchored: dict[str | None, tuple[Any, int]] = {}
    opened: list[tuple[Any, int, list[Any]]] = [(None, 0, [])]
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            # An alias inside its own anchor would never end.
            anchored[event.anchor] = None, limits.MAX_BYTES + 1
            opened.append((event.anchor, size, []))
            limits.check_depth(len(opened))
            continue
        if isinstance(event, yaml.ScalarEvent):
            size += len(event.value) + 1
            node, _ = anchored[event.anchor] = event.value, len(event.value) + 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start, items = opened.pop()
            size += 1
            node = _mapping(items) if isinstance(event, yaml.MappingEndEvent) else items
            anchored[anchor] = node, size - start
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                raise yaml.MarkedYAMLError(problem="an alias has no anchor", problem_mark=event.start_mark)  # type: ignore[arg-type]
            node, length = anchored[event.anchor]
            size += length
            limits.check_bytes(size, " once its aliases are written out")
        else:
            continue
        opened[-1][2].append(node)
    return opened[0][2]


def _mapping(items: list[Any]) -> dict[str, Any]:
    own = {key: value for key, value in zip(items[::2], items[1::2], strict=True) if isinstance(key, str)}
    merged = own.pop("<<", [])
    for other in merged if isinstance(merged, list) else [merged]:
        own = {**other, **own} if isinstance(other, dict) else own
    return own
