"""`panel serve`, with its processes sharing the visitors evenly."""

import argparse
import os
from collections.abc import Sequence
from typing import Any

from panel.command.serve import Serve
from tornado.ioloop import IOLoop, PeriodicCallback

from dashboard.hosting import handover
from dashboard.hosting.seats import SEATS, this_worker
from dashboard.live import turns


class _Serve(Serve):
    def invoke(self, args: argparse.Namespace) -> None:
        self._parent = os.getpid()
        if args.num_procs > 1:
            SEATS.workers = args.num_procs
            handover.prepare(args.num_procs)
            turns.share_cores(args.num_procs)
        super().invoke(args)

    def customize_server(self, server: Any) -> Any:
        """In each worker."""
        if this_worker():
            server.show = lambda *args, **options: None  # one tab is enough
        if SEATS.workers > 1:
            handover.listen(server.io_loop, server._http.handle_stream)
            PeriodicCallback(self._end_with_parent, 500).start()
        return server

    def _end_with_parent(self) -> None:
        """Tornado would leave the workers serving when the first process is killed."""
        if os.getppid() != self._parent:
            IOLoop.current().stop()


def serve(words: Sequence[str]) -> None:
    """The `words` are those after `panel serve`."""
    parser = argparse.ArgumentParser()
    _Serve(parser=parser).invoke(parser.parse_args(words))
