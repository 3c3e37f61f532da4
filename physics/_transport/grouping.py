"""Orders and groups of events, so that those with equal arguments can share their work."""

import numpy as np

from physics._calls.arguments import Array


def sorted_by(*keys: Array) -> Array:
    """The order of the events by these keys, of which the first counts most."""
    varying = [key for key in reversed(keys) if key.min() != key.max()]
    return np.lexsort(varying) if varying else np.arange(keys[0].size)


def changes(*keys: Array) -> Array:
    """True where a run of events with equal keys begins."""
    return np.r_[True, np.any([key[1:] != key[:-1] for key in keys], axis=0)]


def run_numbers(is_first: Array) -> Array:
    """Of each event, from `changes`."""
    return np.cumsum(is_first) - 1


def over_runs(combine: np.ufunc, values: Array, is_first: Array) -> Array:
    """For each event, the values of its whole run combined, as by `np.add`."""
    return combine.reduceat(values, np.flatnonzero(is_first))[run_numbers(is_first)]


def runs(rows: Array, *keys: Array) -> list[Array]:
    """`rows`, cut wherever one of the keys changes along them."""
    return np.split(rows, np.flatnonzero(changes(*(key[rows] for key in keys)))[1:]) if rows.size else []
