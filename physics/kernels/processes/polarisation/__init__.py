"""Polarised light on its way from a star to the observer."""
