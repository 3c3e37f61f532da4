"""Serving many visitors at once: who gets a seat, at which worker, and how a connection is kept."""
