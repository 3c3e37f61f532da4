"""Taking a plot away: as numbers, as a figure, or as a script."""
