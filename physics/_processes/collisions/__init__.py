"""Processes in which leptons exchange a virtual photon."""
