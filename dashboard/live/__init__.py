"""Keeping a plot up to date."""
