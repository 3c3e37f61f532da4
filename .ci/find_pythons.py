"""Print the path of Python 3.11 and, if there is a later one on this machine, of the newest."""

import os
import re
import subprocess
import sys
from pathlib import Path

OLDEST = (3, 11)
QUESTION = "import sys; print(sys.implementation.name, sys.version_info.releaselevel, *sys.version_info[:3])"


def candidates():
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    managed = [*pyenv.glob("versions/*/bin"), *Path.home().glob(".local/share/uv/python/*/bin")]
    # A pyenv shim stands for another Python in each folder.
    for folder in [*managed, *(Path(name) for name in os.get_exec_path() if Path(name).name != "shims")]:
        yield from (path for path in folder.glob("python3.*") if re.fullmatch(r"python3\.\d+", path.name))


def main():
    found = {}
    for path in candidates():
        words = subprocess.run([path, "-c", QUESTION], capture_output=True, text=True).stdout.split()
        if words[:2] == ["cpython", "final"]:
            found.setdefault(tuple(map(int, words[2:])), path)
    oldest = max((version for version in found if version[:2] == OLDEST), default=None)
    if oldest is None:
        sys.exit("Python 3.11 was not found on PATH, under pyenv or under uv.")
    print(*(found[version] for version in sorted({oldest, max(found)})), sep="\n")


if __name__ == "__main__":
    main()
