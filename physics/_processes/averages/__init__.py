"""Averages over a plasma, a field of light or a heat bath."""
