"""A table on its way to disk: what it says of itself, its formats, and the journal that lets a run resume."""
