import asyncio
import gc
import weakref

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.ui.panel_internals import start_housekeeping
from tests.dashboard.support import on_own_loop


def test_the_first_visitor_to_move_a_slider_is_freed(monkeypatch):
    monkeypatch.setattr(type(pn.state), "_busy_cleanup_scheduled", None)

    async def serve():
        start_housekeeping()
        await asyncio.sleep(0)
        with set_curdoc(document := Document()):
            pn.state._add_busy_event("slider")
            pn.state._remove_busy_event("slider")
        visitor = weakref.ref(document)
        del document
        await asyncio.sleep(0)
        gc.collect()
        return visitor()

    assert on_own_loop(serve()) is None
