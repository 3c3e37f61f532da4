"""What each worker does for as long as it serves."""

import ctypes
import os
import platform
import sys

from tornado.ioloop import PeriodicCallback

from dashboard.hosting.garbage import Collector
from dashboard.hosting.handlers import SocketHandler
from dashboard.hosting.limits import KEPT_PLOTS, KEPT_PLOTS_SETTING
from dashboard.hosting.seats import SEATS
from dashboard.live import sharing

COLLECTOR = Collector()

# Seconds. A plot takes the interpreter's lock hundreds of times, and waits so long for it each time while
# another visitor's file is being read.
_SWITCH_INTERVAL = 0.001

_M_ARENA_MAX = -8  # of glibc's mallopt


def start() -> None:
    """Before any other thread."""
    if platform.libc_ver()[0] == "glibc":  # a heap for each plot's thread would add a quarter to the memory
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    sharing.BOARD.capacity = int(os.environ.get(KEPT_PLOTS_SETTING) or KEPT_PLOTS)
    sys.setswitchinterval(_SWITCH_INTERVAL)
    for chore, seconds in ((SEATS.count, 1), (COLLECTOR.collect, 2), (SocketHandler.ping_all, 10)):
        PeriodicCallback(chore, 1000 * seconds).start()
