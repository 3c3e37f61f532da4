"""State and plot descriptions, free of widgets. A view file imports what it needs from here."""

from dashboard.model import quantities, styles
from dashboard.model.counts import Count
from dashboard.model.evaluation import computed, evaluate
from dashboard.model.expressions import Expr, X, Y, each, lib, radians
from dashboard.model.page import Page, Settings, Tab
from dashboard.model.parameters import Along, Choice, Number, OwnFile, Switch
from dashboard.model.plots import (
    Axis,
    Caption,
    Diagram,
    Landmark,
    Lead,
    Limit,
    LinePlot,
    MapPlot,
    Outline,
    Overlay,
    Plot,
    Region,
    RegionMap,
    Segment,
    Series,
    Strip,
    TableColumn,
    TablePlot,
)
from dashboard.model.rays import Ray
from dashboard.model.values import Values

__all__ = [
    "Along",
    "Axis",
    "Caption",
    "Choice",
    "Count",
    "Diagram",
    "Expr",
    "Landmark",
    "Lead",
    "Limit",
    "LinePlot",
    "MapPlot",
    "Number",
    "Outline",
    "Overlay",
    "OwnFile",
    "Page",
    "Plot",
    "Ray",
    "Region",
    "RegionMap",
    "Segment",
    "Series",
    "Settings",
    "Strip",
    "Switch",
    "Tab",
    "TableColumn",
    "TablePlot",
    "Values",
    "X",
    "Y",
    "computed",
    "each",
    "evaluate",
    "lib",
    "quantities",
    "radians",
    "styles",
]
