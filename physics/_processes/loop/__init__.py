"""Processes with a closed loop: the self-energy, the vacuum's index and photon splitting."""
