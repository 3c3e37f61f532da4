"""A picture in the units shown, ready for Bokeh on the page or Matplotlib in a file."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dashboard.model.plots import Lead
from dashboard.model.quantities import UNLABELLED, Quantity
from dashboard.model.styles import Style


@dataclass(frozen=True)
class Look:
    """The units, the size of the area inside the axes in pixels, and how much larger than usual type is."""

    units: str = "natural"
    width: float = 600
    height: float = 400
    zoom: float = 1.0


@dataclass(frozen=True)
class Scale:
    """An axis or colour bar, with its ends in the `units` shown."""

    low: float
    high: float
    log: bool = False
    quantity: Quantity = UNLABELLED
    units: str = "natural"
    whole: bool = False
    asinh: bool = False

    @property
    def factor(self) -> float:
        return self.quantity.unit(self.units).factor

    def as_range(self, low: float, high: float) -> tuple[float, float]:
        """Shown values, as the plot's options hold them."""
        factor = 1.0 if self.quantity.unit(self.units).is_relative else self.factor
        return low / factor, high / factor

    @property
    def text(self) -> str:
        """Empty for an axis that is not drawn."""
        return self.quantity.label(self.units)

    def share(self, value: ArrayLike) -> np.ndarray:
        """How far along the axis a value lies: 0 at one end, 1 at the other."""
        if not self.log:
            low, high = self.flatten((self.low, self.high))
            return (self.flatten(value) - low) / (high - low)
        with np.errstate(all="ignore"):
            return (np.log(value) - np.log(self.low)) / (np.log(self.high) - np.log(self.low))

    def shows(self, natural: ArrayLike) -> np.ndarray:
        """Which natural values lie between the ends."""
        return np.abs(self.share(np.asarray(natural) * self.factor) - 0.5) <= 0.5 + 1e-9

    def at(self, share: float) -> float:
        if self.log:
            return math.exp(
                min(max(math.log(self.low) * (1 - share) + math.log(self.high) * share, -700), 700)
            )
        low, high = self.flatten((self.low, self.high)).tolist()
        return float(self.unflatten(low + share * (high - low)))

    def flatten(self, value: ArrayLike) -> np.ndarray:
        """Values as a linear or log axis must be given them to show this one."""
        return np.arcsinh(np.asarray(value) / self.factor) if self.asinh else np.asarray(value)

    def unflatten(self, flat: ArrayLike) -> np.ndarray:
        return np.sinh(np.clip(flat, -600, 600)) * self.factor if self.asinh else np.asarray(flat)

    def place(self, natural: ArrayLike) -> np.ndarray:
        """Natural values as they can be drawn: a gap for what a log axis lacks, a pole far off the frame."""
        with np.errstate(over="ignore"):
            shown = np.asarray(natural, float) * self.factor
        if self.log:
            return np.where(shown > 0, np.where(np.isinf(shown), self.high * 1e3, shown), np.nan)
        return np.clip(shown, self.at(-100), self.at(100))


@dataclass(frozen=True, eq=False)
class Stroke:
    """A line, broken at NaN. One with a `name` shows that and its values on hover."""

    x: ArrayLike
    y: ArrayLike
    style: Style
    name: str = ""
    lead: Lead | None = None


@dataclass(frozen=True, eq=False)
class Area:
    """An opaque tint within an outline. It lies under all strokes, and over the areas before it."""

    x: np.ndarray
    y: np.ndarray
    style: Style
    name: str = ""
    lead: Lead | None = None
    edged: bool = True  # by a line in the paper's colour


@dataclass(frozen=True, eq=False)
class Dots:
    """`names` show on hover. `angle` turns the marker anticlockwise, in radians."""

    x: ArrayLike
    y: ArrayLike
    style: Style
    names: list[str]
    marker: str = "circle"
    size: float = 6
    angle: float = 0.0
    hollow: bool = False


@dataclass(frozen=True)
class Label:
    """Its `backing`, a colour, hides the lines behind it; "" is none."""

    x: float
    y: float
    text: str
    colour: str = "grey"
    align: Literal["left", "center", "right"] = "center"
    baseline: Literal["top", "middle", "bottom"] = "middle"
    backing: str = "paper"
    size: float = 1.0


@dataclass(frozen=True, eq=False)
class Raster:
    """Cells [y, x], evenly spaced on the screen between the ends `x` and `y`."""

    values: np.ndarray
    x: tuple[float, float]
    y: tuple[float, float]
    scale: Scale


@dataclass(frozen=True)
class Key:
    """An entry of the legend. One with a `name` can be switched off. A pin has its own `marker`."""

    label: str
    style: Style
    mark: str = "line"
    name: str = ""
    marker: str = ""
    hollow: bool = False
    hidden: bool = False
    place: int = 0  # among the pins
    lead: Lead | None = field(default=None, compare=False)


@dataclass(eq=False)
class Scene:
    x: Scale
    y: Scale
    strokes: list[Stroke] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    raster: Raster | None = None
    areas: list[Area] | None = None  # None where a plot never has any
    radial: Scale | None = None
    ceiling: float = 1.0  # the share of the height that the landmarks' labels leave free
    is_strip: bool = False  # a low panel under the plot

    def ranges(self) -> dict[str, tuple[float, float]]:
        """The plot options that would keep the axes as they are."""
        scales = {"y_range": self.radial} if self.radial else {"x_range": self.x, "y_range": self.y}
        if self.raster:
            scales["z_range"] = self.raster.scale
        return {name: scale.as_range(scale.low, scale.high) for name, scale in scales.items()}
