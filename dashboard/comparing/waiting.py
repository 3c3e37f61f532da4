"""A plot computed as the page computes it, for a caller who has no event loop and waits."""

import queue
from collections.abc import Callable
from contextlib import suppress

from tqdm import tqdm

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.live.plot import LivePlot
from dashboard.model import Page, Values

_QUIET_SECONDS = 2  # before a progress bar
_LISTENING = 0.2  # seconds; on Windows an endless wait would not hear Ctrl-C


def progress_bar() -> tqdm:
    """From 0 to 1. It shows only in a terminal, and only once the work is slow."""
    return tqdm(total=1, delay=_QUIET_SECONDS, leave=False, disable=None, bar_format="{l_bar}{bar}")


def finished_picture(page: Page, view: str) -> Picture:
    """With its pins. ValueError, in the page's words, if there is nothing to show."""
    with progress_bar() as bar:
        return picture_and_values(page, view, lambda fraction: bar.update((fraction or bar.n) - bar.n))[0]


def picture_and_values(
    page: Page, view: str, on_progress: Callable[[float], object]
) -> tuple[Picture, Values]:
    """The same, and the values that its view has read. The work ends if `on_progress` raises."""
    callbacks: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
    live = LivePlot(page, view, callbacks.put)
    comparison = Comparison(live)
    try:
        live.active = True
        while not (callbacks.empty() and comparison.is_settled):
            with suppress(queue.Empty):
                callbacks.get(timeout=_LISTENING)()
            on_progress(live.progress or 0.0)
        return Picture.of(comparison), live.current.values
    finally:
        live.active = False
