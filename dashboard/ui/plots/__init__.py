"""The parts of a plot's card."""
