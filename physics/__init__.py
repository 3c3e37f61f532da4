"""QED rates and cross sections in a strong magnetic field."""

from physics.validity import ValidityWarning

__all__ = ["ValidityWarning"]
