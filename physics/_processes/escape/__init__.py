"""Optical depths along rays that leave a star."""
