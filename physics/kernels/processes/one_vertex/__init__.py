"""Processes in which a lepton meets one photon."""
