"""The dashboard. `Viewer` puts a page into a Panel app, and `dashboard.notebook` has plots for notebooks."""

# `panel serve` runs this file twice, and the command line should not wait for Panel: so it imports nothing.


def __getattr__(name: str) -> type:
    if name != "Viewer":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from dashboard.ui.viewer import Viewer

    return Viewer
