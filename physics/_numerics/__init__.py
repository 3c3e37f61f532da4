"""Numerical methods in NumPy, one of each kind. No physics."""
