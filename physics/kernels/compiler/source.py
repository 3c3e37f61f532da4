"""Digests of the library's code. Unlike its version, they change with every edit."""

import hashlib
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2]


def _digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.py")):
        # A checkout on Windows has other line ends, and is the same code.
        digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


# Taken on import, so that they describe the running code even if the files are replaced later.
KERNELS, LIBRARY = _digest(FOLDER / "kernels"), _digest(FOLDER)
