"""Loads JSON and YAML within the limits."""

import base64
import json
from typing import Any, ClassVar

import numpy as np
import yaml

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import damaged

_SAFE_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _TextLoader(_SAFE_LOADER):
    """Leaves every scalar as text: YAML 1.1 reads 010 as eight and NO as false."""

    yaml_implicit_resolvers: ClassVar = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}


def load_json(text: str) -> Any:
    try:
        return json.loads(text, parse_int=float, object_hook=_unpacked)
    except json.JSONDecodeError as error:
        raise CurveFileError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise CurveFileError("The file's lists are nested too deeply.") from None


def _unpacked(node: dict[str, Any]) -> Any:
    """Plotly writes an array in base 64."""
    if node.keys() != {"dtype", "bdata"}:
        return node
    with damaged("Plotly array"):
        return np.frombuffer(base64.b64decode(node["bdata"]), f"<{node['dtype'][:2]}").astype(float).tolist()


def load_yaml(text: str) -> list[Any]:
    check_yaml(text)
    with damaged("YAML"):
        return list(yaml.load_all(text, _TextLoader))


def check_yaml(text: str) -> None:
    """Adds up its size as if every alias were written out."""
    size, opened = 0, []
    sizes: dict[str | None, int] = {}
    try:
        for event in yaml.parse(text, _TextLoader):
            if isinstance(event, yaml.CollectionStartEvent):
                sizes[event.anchor] = limits.MAX_BYTES + 1  # an alias inside its own anchor would never end
                opened.append((event.anchor, size))
                limits.check_depth(len(opened))
            elif isinstance(event, yaml.CollectionEndEvent):
                (anchor, start), size = opened.pop(), size + 1
                sizes[anchor] = size - start
            elif isinstance(event, yaml.NodeEvent):
                if isinstance(event, yaml.ScalarEvent):
                    sizes[event.anchor] = len(event.value) + 1
                size += sizes.get(event.anchor, 0)
                limits.check_bytes(size, " once its aliases are written out")
    except yaml.YAMLError as error:
        where = f"Line {mark.line + 1}" if (mark := getattr(error, "problem_mark", None)) else "The file"
        raise CurveFileError(f"{where} is not valid YAML: {getattr(error, 'problem', error)}.") from None
