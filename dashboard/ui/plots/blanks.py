"""The figures that `overlay` renders, kept between runs: importing HoloViews would be a third of a start."""

import contextlib
import hashlib
import json
import subprocess
import sys
import uuid
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from bokeh import models
from bokeh.core.serialization import Deserializer, Serializer
from bokeh.model import Model

from physics import CACHE_FOLDER

_FOLDER = CACHE_FOLDER / "figures"


def blank(**shape: bool) -> Any:
    """`overlay.rendered(**shape)`. Its ids may be another run's, so a page must get a `copy`."""
    path = _path(shape)
    text = _read(path)
    if text is None:
        from dashboard.ui.plots.overlay import rendered

        text = json.dumps(Serializer(deferred=False).encode(copy(rendered(**shape))))
        _write(path, text)
    return Deserializer().deserialize(json.loads(text))


def render_missing(shapes: list[dict[str, bool]]) -> None:
    """In another process, as on a first start this one is busy compiling. `blank` makes up for a failure."""
    if missing := [shape for shape in shapes if _read(_path(shape)) is None]:
        command = [sys.executable, "-m", __name__, json.dumps(missing)]
        with contextlib.suppress(OSError):
            subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, check=False)


def copy(part: Any, copies: dict[Model, Model] | None = None) -> Any:
    copies = {} if copies is None else copies
    if isinstance(part, list):
        return [copy(item, copies) for item in part]
    if isinstance(part, dict):
        return {key: copy(item, copies) for key, item in part.items()}
    if not isinstance(part, Model):
        return part
    if part not in copies:
        kind = models.Plot if isinstance(part, models.Plot) else type(part)  # a `figure` would add axes
        copies[part] = kind(**copy(part.properties_with_values(include_defaults=False), copies))
    return copies[part]


def _path(shape: dict[str, bool]) -> Path:
    return _FOLDER / ("-".join(["figure", *(name for name in sorted(shape) if shape[name])]) + ".json")


@cache
def _makers() -> str:
    sources = [Path(__file__).with_name(name).read_bytes() for name in ("blanks.py", "overlay.py")]
    return repr([sources, metadata.version("bokeh"), metadata.version("holoviews")])


def _checksum(text: str) -> str:
    """Fails for a damaged file, and for one that other code has made."""
    return hashlib.sha256((_makers() + text).encode()).hexdigest()


def _read(path: Path) -> str | None:
    with contextlib.suppress(OSError, UnicodeError):
        checksum, _, text = path.read_text("ascii").partition("\n")
        if checksum == _checksum(text):
            return text
    return None


def _write(path: Path, text: str) -> None:
    """With no usable folder the figure is rendered in each run."""
    scratch = path.with_name(f"{uuid.uuid4().hex}.writing")
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            scratch.write_text(f"{_checksum(text)}\n{text}", "ascii")
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)


if __name__ == "__main__":
    for wanted in json.loads(sys.argv[1]):
        blank(**wanted)
