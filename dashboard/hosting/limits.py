"""Apart, so that the command line can state them without importing the server."""

MOST_WORKERS = 64
VISITORS_A_WORKER = 50
VISITORS_SETTING = "MAGNETIC_QED_VISITORS"
"""The environment variable that gives the most visitors at a time, on all workers together."""

KEPT_PLOTS = 200
KEPT_PLOTS_SETTING = "MAGNETIC_QED_KEPT_PLOTS"
"""The one that gives how many finished plots a worker keeps for others. With 0 nothing is shared."""
