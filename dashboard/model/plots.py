"""What a view function returns: plain descriptions of plots, in natural units with angles in degrees."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from dashboard.model.expressions import Expr, lib
from dashboard.model.quantities import Quantity
from dashboard.model.styles import TOTAL, Style

MOST_LANDMARKS = 300


@dataclass(frozen=True)
class Axis:
    """`span` is the range before any zoom; a y axis without one fits the data. Nothing is computed outside
    `bounds`. Clicking the plot sets the parameter named by `picks`, whose value is marked.

    A log axis that fits the data `keeps` the greatest values or the least, and so many `decades` beyond
    the typical ones. An x axis with `asinh` is even in asinh x, unless it is log.
    """

    quantity: Quantity
    span: tuple[float, float] | None = None
    log: bool = False
    _: KW_ONLY
    bounds: tuple[float, float] | None = None
    whole: bool = False
    picks: str | None = None
    keeps: Literal["greatest", "least"] = "greatest"
    decades: float = 10
    asinh: bool = False

    @property
    def spacing(self) -> dict[str, bool]:
        """The keywords that make `physics.grids` space points evenly along it."""
        return {"asinh": True} if self.asinh and not self.log else {"log": self.log}


@dataclass(frozen=True, eq=False)
class Lead:
    """The page that a click opens, and the values that it gets. The clicked place sets its `x` and `y`."""

    page: str
    values: Mapping[str, Any] = field(default_factory=dict)
    x: str = ""
    y: str = ""

    def at(self, x: float, y: float) -> "Lead":
        place = {name: float(f"{value:.3g}") for name, value in ((self.x, x), (self.y, y)) if name}
        return Lead(self.page, {**self.values, **place})


@dataclass(frozen=True, eq=False)
class Series:
    """A named curve, `y` an expression in `X`.

    With `at` (numbers, or an expression for them) it is taken at those x only, and `y` may be numbers too;
    `names` then gives each point a text to show on hover. It is drawn faint where `valid` is false.
    The y axis makes room for it only if it is `fitted`. `if_zero` says why it alone can be zero. One that is
    `optional` is left out where it has no value in the range, and its `note` with it.
    The one that `is_main` is what the controls name: a visitor's curve is compared with it.
    A histogram is made by `binned`.
    """

    label: str
    y: Any
    style: Style = TOTAL
    _: KW_ONLY
    mark: Literal["line", "points", "line+points", "stems", "bars", "histogram", "steps"] = "line"
    at: Any = None
    edges: Any = None
    error: Any = None  # of each value, to either side
    abreast: int = 1  # how many series' bars share each step along x
    names: Sequence[str] = ()
    valid: Any = True
    fitted: bool = True
    if_zero: str = ""
    optional: bool = False
    note: str = ""
    is_main: bool = False
    lead: Lead | None = None

    @classmethod
    def binned(
        cls, label: str, y: Any, edges: Any, style: Style = TOTAL, *, filled: bool = True, **drawn: Any
    ) -> "Series":
        """A histogram: `y` has a value for each bin between the `edges`, and an `error` gives it a band.
        Fills and bands are opaque, and a later series's cover an earlier one's."""
        edges = edges if isinstance(edges, Expr) else lib.np.array(edges)
        mark: Any = "histogram" if filled else "steps"
        return cls(label, y, style, mark=mark, at=(edges[:-1] + edges[1:]) / 2, edges=edges, **drawn)


@dataclass(frozen=True, eq=False)
class Overlay:
    """A published result that a plot offers. `name` stands for it in links; `holds` says where it is
    valid."""

    name: str
    series: Sequence[Series]
    title: str
    source: str
    holds: str = ""
    shown: bool = False


@dataclass(frozen=True)
class Landmark:
    """A place on the x axis. The grid resolves every kind but a "mark"; a "line" has the FWHM `width`.

    A "threshold" is open towards greater x, a "closing" towards less.
    With a `label` it gets a labelled rule; with a `name`, a tick that shows the name on hover.
    A line may be `listed_by` an expression for the lines of `grids.resolved`, with which a script finds it.
    """

    x: float
    label: str = ""
    kind: Literal["line", "threshold", "closing", "mark"] = "mark"
    width: float = 0.0
    name: str = ""
    listed_by: Expr | None = field(default=None, compare=False)

    @property
    def title(self) -> str:
        """What it is called away from its neighbours: a label may be a bare level, after one with "n = "."""
        return f"n = {self.label}" if self.label.isdecimal() else self.label or self.name


@dataclass(frozen=True, eq=False)
class Limit:
    """Only where `allowed` is true is anything computed; the note ends with `reason`.

    A limit that is only `for_speed` does not apply to the points of a visitor's own curve.
    """

    allowed: Expr
    reason: str
    for_speed: bool = False


@dataclass(frozen=True, eq=False)
class Strip:
    """A low panel under a line plot, on the same x axis: a residual, say."""

    y: Axis
    series: Sequence[Series]


@dataclass(frozen=True, eq=False)
class Plot:
    """`notes` are shown under the plot; `if_empty` too, when there is nothing but zeros to draw. A slow plot
    that has no grid to thin gives a `preview(most)`: itself with at most so many of its points or rows."""

    title: str
    _: KW_ONLY
    notes: Sequence[str] = ()
    if_empty: str = "Every value in this range is zero."
    preview: "Callable[[int], Plot] | None" = None


@dataclass(frozen=True, eq=False)
class LinePlot(Plot):
    """`landmarks(start, stop)` lists those in a range; the first `most_landmarks` are used. `crossing` labels
    the places where the first two series cross. A `polar` plot has x, the angle to B, running round. Where
    `contest`, an expression in `X`, is true, the lowest of the `fitted` series is shaded underneath. If the
    points at one end of x are far slower, name it the `costly_end`: a first picture then leaves out that
    half, or keeps to where `quick` is true. If every point is slow, give it fewer `first_points`. A plot of
    a Monte Carlo run names its `estimate`, a call of `tallies.until_precise`, and its first note then says
    how far that has come."""

    x: Axis
    y: Axis
    series: Sequence[Series]
    _: KW_ONLY
    landmarks: Callable[[float, float], Iterable[Landmark]] | None = None
    most_landmarks: int = MOST_LANDMARKS
    crossing: str = ""
    overlays: Sequence[Overlay] = ()
    below: Strip | None = None
    limit: Limit | None = None
    points: int = 200
    polar: bool = False
    contest: Any = False
    costly_end: Literal["low", "high"] | None = None
    quick: Expr | None = None
    first_points: int | None = None
    estimate: Expr | None = None


@dataclass(frozen=True, eq=False)
class MapPlot(Plot):
    """`values`, an expression in `X` and `Y` (flat arrays of one length) or an array [y, x] that fills the
    spans, in colour; `series` are drawn over it, each labelled at its end. `cells` counts along x and y;
    a `whole` axis has at most one for each number. If the series are `ridges`, a cell that one crosses takes
    its value there, so that no narrow line is missed. `edges` are thresholds: drawn and labelled too, and
    kept at a distance by the cells."""

    x: Axis
    y: Axis
    z: Axis
    values: Any
    _: KW_ONLY
    series: Sequence[Series] = ()
    limit: Limit | None = None
    ridges: bool = False
    edges: Sequence[Series] = ()
    cells: tuple[int, int] = (72, 48)


@dataclass(frozen=True, eq=False)
class Region:
    """Where `inside`, an expression in `X` and `Y`, is positive. Its outline is smooth if `inside` is."""

    label: str
    inside: Any
    style: Style
    lead: Lead | None = None


@dataclass(frozen=True, eq=False)
class RegionMap(MapPlot):
    """The `regions` fill the map and do not overlap, and `values` numbers them. Both axes are logarithmic.
    The rows crowd round the narrow line that they `follow`, and round its `harmonics`, which are not drawn.
    `marks` are labelled places along x."""

    _: KW_ONLY
    regions: Sequence[Region] = ()
    follow: Series
    harmonics: Sequence[Expr] = ()
    marks: Sequence[Landmark] = ()


@dataclass(frozen=True, eq=False)
class TableColumn:
    """Texts under a heading, or numbers (or expressions for them) of a quantity."""

    heading: str | Quantity
    values: Any
    digits: int = 5


@dataclass(frozen=True, eq=False)
class TablePlot(Plot):
    columns: Sequence[TableColumn]


@dataclass(frozen=True)
class Segment:
    """A straight line or an arrow. `name` shows on hover, `label` beside its end, `legend` in the legend."""

    start: tuple[float, float]
    end: tuple[float, float]
    style: Style = TOTAL
    _: KW_ONLY
    arrow: bool = False
    name: str = ""
    label: str = ""
    legend: str = ""


@dataclass(frozen=True, eq=False)
class Outline:
    """A line through points, broken at NaN, or the area within it."""

    x: Any
    y: Any
    style: Style = TOTAL
    _: KW_ONLY
    filled: bool = False
    legend: str = ""


@dataclass(frozen=True)
class Caption:
    """Words that are centred on a place, or so many lines of text `below` it."""

    x: float
    y: float
    text: str
    below: int = 0


@dataclass(frozen=True, eq=False)
class Diagram(Plot):
    """Segments over axes that both have a span. An axis of the quantity `UNLABELLED` is not drawn.
    `numbers` is what it exports. If it is `to_scale`, one span grows until a circle is round."""

    x: Axis
    y: Axis
    segments: Sequence[Segment]
    numbers: TablePlot | None = None
    _: KW_ONLY
    outlines: Sequence[Outline] = ()
    captions: Sequence[Caption] = ()
    to_scale: bool = False
