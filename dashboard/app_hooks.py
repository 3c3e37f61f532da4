"""Run by `panel serve` once, when the server starts."""

import importlib
import sys
from pathlib import Path

# In a checkout that is not installed, nothing else makes the packages importable. The server restores
# `sys.path` after this file, so they are imported now; the first visitor then waits for no import either.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
for package in ("assets", "physics", "dashboard.ui.app"):
    importlib.import_module(package)


def on_server_loaded(server_context: object) -> None:
    from dashboard import warm_up

    warm_up.start()
