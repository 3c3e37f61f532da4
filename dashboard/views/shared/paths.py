"""Mean free paths, which every page gives in one unit, so that they can be compared."""

import math
from collections.abc import Iterable
from dataclasses import replace

from dashboard.model import Axis, Choice, Expr, Series, lib
from dashboard.model.quantities import LENGTH

PATH = LENGTH.in_unit(LENGTH.astro)  # as a density is always per cm³
SLOWEST = 1e-150
"""A rate whose path still fits a double, in any unit."""


def path_of(rate: Expr) -> Expr:
    return lib.np.where(rate > SLOWEST, 1 / rate, math.nan)


def as_paths(rates: Iterable[Series]) -> list[Series]:
    return [replace(each, y=path_of(each.y)) for each in rates]


def path_axis(decades: float = 10) -> Axis:
    return Axis(PATH, log=True, keeps="least", decades=decades)


def shown_as() -> Choice:
    options = {"rate": "Rate", "path": "Mean free path"}
    return Choice("Shown as", options, doc="The mean free path is c over the rate.")
