"""Processes with one photon more: double Compton scattering and two-photon emission."""
