"""Run by `panel serve` once, when the server starts."""

import gc
import importlib
import sys
from pathlib import Path

# In a checkout that is not installed, nothing else makes the packages importable. The server restores
# `sys.path` after this file, so they are imported now; the first visitor then waits for no import either.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
gc.disable()
for package in ("assets", "physics", "dashboard.ui.app"):
    importlib.import_module(package)
# What is imported stays for good. Searching it for garbage would slow the start, and later stall visitors.
gc.freeze()
gc.set_threshold(10_000, 10, 30)
gc.enable()


def on_server_loaded(server_context: object) -> None:
    from bokeh.settings import settings

    from dashboard.live import warm_up
    from dashboard.ui.panel_internals import keep_query_on_redirect, start_housekeeping
    from dashboard.ui.plots import live_figure

    settings.perform_document_validation.set_value(False)  # of every visitor's page, all alike
    keep_query_on_redirect()
    start_housekeeping()
    warm_up.start(live_figure.prepare)
