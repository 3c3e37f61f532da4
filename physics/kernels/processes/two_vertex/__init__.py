"""Processes in which a lepton meets two photons, with a virtual lepton between them."""
