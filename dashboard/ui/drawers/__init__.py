"""The panels that a plot's buttons open."""
