"""Writing a file so that none is ever left half written."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path


def check_writable(path: Path, overwrite: bool, example: str) -> None:
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder: name a file, such as {example}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"the folder {path.parent} does not exist")
    if os.path.lexists(path) and not overwrite:
        raise FileExistsError(f"{path} exists: choose another name, or pass --overwrite (overwrite=True)")


@contextlib.contextmanager
def written_whole(path: Path, overwrite: bool, suffix: str = ".writing") -> Iterator[Path]:
    """A scratch file to write, which takes the name `path` only once it is whole and on disk."""
    scratch = path.with_name(path.name + suffix)
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        check_writable(path, overwrite, f"table{path.suffix}")
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
