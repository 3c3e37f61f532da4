"""Fit the parameters of any line plot of the dashboard to a published or measured curve."""

from dashboard.fitting.by_link import fit
from dashboard.fitting.result import Fit, FitWarning

__all__ = ["Fit", "FitWarning", "fit"]
