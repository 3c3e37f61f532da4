"""Processes with a virtual photon. `photon_exchange` has the amplitude that two leptons share by crossing."""
