"""Guessing at loose text: its cells, headers and tables."""
