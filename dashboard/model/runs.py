"""Finding the stretches of an axis on which something holds."""

import numpy as np


def runs_of(holds: np.ndarray) -> np.ndarray:
    """A row for each run of true values, with its first index and its last."""
    return np.flatnonzero(np.diff(np.r_[False, holds, False])).reshape(-1, 2) - np.array([0, 1])
