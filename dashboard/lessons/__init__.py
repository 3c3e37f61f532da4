"""Lesson files: finding and reading them. `views/lessons.py` is their page."""

FOLDER_SETTING = "MAGNETIC_QED_LESSONS"
"""The environment variable that names a folder of further lessons."""
