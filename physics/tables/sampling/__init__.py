"""The cumulative distributions that Monte Carlo codes sample, on axes that follow them.

A code draws evenly between two nodes. An axis is chosen so that such draws have the right means and spreads.
Only the axis is refined here: the integrals over its bins are those of `_numerics/quadrature.py`.
"""

PROMISED_ERROR = 0.01
"""Of a sampled mean or spread. An axis that misses it gets a warning."""

AIMED_ERROR = 0.005
"""What a chosen axis holds the sum of its bins' errors to. The rest is a margin for the estimate."""
