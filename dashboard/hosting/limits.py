"""Apart, so that the command line can state them without importing the server."""

MOST_WORKERS = 64
VISITORS_A_WORKER = 50
VISITORS_SETTING = "MAGNETIC_QED_VISITORS"
"""The environment variable that gives the most visitors at a time, on all workers together."""
