"""From a plot's description to numbers (`sampling`), and from those to strokes and labels (`compose`)."""
