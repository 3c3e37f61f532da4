"""Grids of transfer models for XSPEC: `grid.py` reads and checks one, and `run.py` computes it."""
