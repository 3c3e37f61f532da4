"""Whether a plot's events may have to wait for the compiler, which starts on them only when asked."""

from dashboard.live.plot import LivePlot

_ready: set[type] = set()
"""The kinds of page on which any visitor has had events."""


def is_awaited(live: LivePlot) -> bool:
    page = live.page
    if "count" not in page.open_tab.control_names:
        return False
    if live.result and live.result.values.used().get("count"):
        _ready.add(type(page))
    return live.busy and bool(page.value("count")) and type(page) not in _ready
