"""Numba code: plain numbers in, no checks."""
