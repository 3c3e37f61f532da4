"""The Feynman rules in a magnetic field."""
