"""The normal modes of a cold plasma with the vacuum, and the polarisation that reaches the observer."""
