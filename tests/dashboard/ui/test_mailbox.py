import asyncio

from bokeh.document import Document
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop

from dashboard.ui.mailbox import Mailbox
from physics import Electron, absorption, watch_progress
from tests.dashboard.support import on_own_loop


def test_what_a_job_posts_does_not_report_to_that_job_or_wait_for_its_turn():
    reports, lines = [], []

    def find_line():
        lines.append(absorption.line_energy(1, Electron(), 0, 1))

    def job(*boxes):
        with watch_progress(reports.append):
            for box in boxes:
                box.post(lambda: None)

    async def serve():
        with set_curdoc(document := Document()):
            boxes = Mailbox(), Mailbox(patient=True)
        vars(document._mail).update(_loop=IOLoop.current(), _wake=find_line, _release=find_line)
        await asyncio.to_thread(job, *boxes)
        while len(lines) < 2:
            await asyncio.sleep(0.01)

    on_own_loop(serve())
    assert (lines, reports) == ([1, 1], [])
