"""Run by `panel serve` once, when the server starts."""

import gc
import importlib
import sys
from pathlib import Path

# In a checkout that is not installed, nothing else makes the packages importable. The server restores
# `sys.path` after this file, so they are imported now; the first visitor then waits for no import either.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
gc.disable()
for package in ("assets", "physics", "dashboard.ui.app", "dashboard.hosting.upkeep"):
    importlib.import_module(package)
importlib.import_module("dashboard.hosting.handlers").install()
# Searching what is imported for garbage would slow the start.
gc.freeze()
gc.set_threshold(200_000, 10, 30)  # `hosting.garbage` collects by the clock
gc.enable()


def on_server_loaded(server_context: object) -> None:
    from bokeh.settings import settings

    from dashboard.hosting import upkeep
    from dashboard.live import warm_up
    from dashboard.ui.panel_internals import keep_query_on_redirect, start_housekeeping
    from dashboard.ui.plots import live_figure

    settings.perform_document_validation.set_value(False)  # of every visitor's page, all alike
    keep_query_on_redirect()
    start_housekeeping()
    upkeep.start()
    warm_up.start(live_figure.prepare)


def process_request(request: object) -> dict[str, object]:
    from dashboard.hosting.handlers import token_contents

    return token_contents()


def on_session_destroyed(session_context: object) -> None:
    from dashboard.hosting.upkeep import COLLECTOR

    COLLECTOR.note_departure()
