"""Numerical methods in NumPy, one of each kind: batches, adaptive integrals and fits. No physics."""
