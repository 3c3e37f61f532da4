"""A plot as ordinary HoloViews objects, to overlay and lay out with one's own.

The data are the sampled values in the units shown. The scene, which is clipped for the screen, gives only the
ranges and what is drawn around the data.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np

from dashboard.comparing.picture import Picture
from dashboard.drawing import marks
from dashboard.drawing.histograms import corners
from dashboard.drawing.sampled import Sampled, SampledCurve
from dashboard.drawing.scales import scale_of
from dashboard.drawing.scene import Look, Scene
from dashboard.drawing.tables import shown_values
from dashboard.elements.dimensions import dimension_of, dimensions_of
from dashboard.model import Diagram, LinePlot, TablePlot
from dashboard.model.styles import DASHES, Style, colour, tint

_WIDTH, _HEIGHT, _STACKED_HEIGHT, _STRIP_HEIGHT = 520, 340, 220, 100  # pixels inside the axes
_BOKEH_DASHES = ("solid", "dashed", "dotted", "dashdot", "dotdash")


def composable(picture: Picture, units: str, theme: str) -> hv.Overlay | hv.Layout | hv.Table:
    """A Layout only for a plot with several panels."""
    sampled, plot = picture.sampled, picture.sampled.plot
    if isinstance(plot, TablePlot):
        return _table(plot, sampled.columns, units)
    look = Look(units, _WIDTH, _STACKED_HEIGHT if sampled.panels else _HEIGHT)
    if isinstance(plot, LinePlot):
        frames = [frame for panel in picture.panels() for frame in _line_frames(panel, plot, look, theme)]
        return hv.Layout(frames).cols(1) if len(frames) > 1 else frames[0]
    panel = _Panel(scene := picture.scene(look), theme, look)
    if isinstance(plot, Diagram):
        return panel.overlay([*panel.areas(), *panel.drawing(scene)], plot.title)
    return panel.overlay(list(_map(panel, sampled)), plot.title)


def _line_frames(picture: Picture, plot: LinePlot, look: Look, theme: str) -> Iterator[hv.Overlay]:
    """A panel, and the strips under it."""
    scene = picture.scene(look)
    if scene.radial:  # Bokeh has no polar axes, so the angle runs along x
        scene = Scene(scale_of(plot.x, plot.x.span or (0, 180), look.units), scene.radial)
    panel, marked = _Panel(scene, theme, look), Scene(scene.x, scene.y)
    marks.add_landmarks(marked, picture.sampled.landmarks, look)
    curves = [part for name, curve in picture.visible() for part in panel.curve(curve, name)]
    title = ", ".join(filter(None, [plot.title, picture.heading]))
    yield panel.overlay([*panel.areas(named=False), *curves, *panel.drawing(marked)], title)
    low = replace(look, height=_STRIP_HEIGHT)
    groups = [picture.below] * bool(plot.below) + ([picture.lower.curves] if picture.lower else [])
    for drawn, group in zip(picture.strips(low), groups, strict=False):
        strip = _Panel(drawn, theme, low)
        yield strip.overlay([part for curve in group for part in strip.curve(curve, curve.series.label)], "")


def _table(plot: TablePlot, columns: Sequence, units: str) -> hv.Table:
    dimensions: list[hv.Dimension] = []
    for place, column in enumerate(plot.columns, 1):
        if isinstance(column.heading, str):
            dimension = hv.Dimension(column.heading.strip() or f"column {place}")
        else:
            dimension = dimension_of(column.heading, units)
        if any(dimension.name == other.name for other in dimensions):
            dimension = hv.Dimension(f"{dimension.name}_{place}", label=dimension.label, unit=dimension.unit)
        dimensions.append(dimension)
    values = [shown_values(column, each, units) for column, each in zip(plot.columns, columns, strict=True)]
    # In one array a text would turn the numbers beside it into texts.
    arrays = (np.array(each, object if any(isinstance(v, str) for v in each) else float) for each in values)
    table = hv.Table(tuple(arrays), dimensions[:1], dimensions[1:], label=plot.title)
    return table.opts(width=_WIDTH + 100, backend="bokeh")


def _map(panel: "_Panel", sampled: Sampled) -> Iterator[hv.Element]:
    scene = panel.scene
    if scene.raster and sampled.cells is not None:
        rows, columns = sampled.cells.shape
        across = replace(scene.x, low=scene.raster.x[0], high=scene.raster.x[1])
        up = replace(scene.y, low=scene.raster.y[0], high=scene.raster.y[1])
        x, y = (
            [axis.at(share) for share in np.linspace(0, 1, n + 1)]
            for axis, n in ((across, columns), (up, rows))
        )
        colours = scene.raster.scale
        *axes, z = dimensions_of(scene.x, scene.y, colours)
        cells = hv.QuadMesh((np.array(x), np.array(y), sampled.cells * colours.factor), axes, [z])
        yield cells.opts(
            cmap="viridis", logz=colours.log, colorbar=True, clabel=z.pprint_label, backend="bokeh"
        )
    yield from panel.areas()
    for curve in (*sampled.curves, *sampled.edges):
        yield from panel.curve(curve, curve.series.label, in_legend=not scene.raster)
    yield from panel.drawing(
        Scene(scene.x, scene.y, [] if scene.raster else scene.strokes[:-1], labels=scene.labels)
    )


@dataclass(frozen=True)
class _Panel:
    """Makes the elements for one pair of axes."""

    scene: Scene
    theme: str
    look: Look

    @property
    def _axes(self) -> list[hv.Dimension]:
        return dimensions_of(self.scene.x, self.scene.y)

    def overlay(self, parts: Sequence[hv.Element], title: str) -> hv.Overlay:
        """The options are on each part, since an overlay loses its own when it is overlaid."""
        scene = self.scene
        frame = {
            "logx": scene.x.log,
            "logy": scene.y.log,
            "xaxis": "bottom" if scene.x.text else None,
            "yaxis": "left" if scene.y.text else None,
            "frame_width": int(self.look.width),
            "frame_height": int(self.look.height),
            "bgcolor": colour("paper", self.theme),
            "title": title.replace("{", "{{").replace("}", "}}"),
        }
        # Axes with nothing on them are still a plot, beside the warning that says why.
        parts = [part.opts(**frame, backend="bokeh") for part in parts or [hv.Path([], self._axes)]]
        return hv.Overlay(parts).opts(legend_position="right", backend="bokeh")

    def curve(self, curve: SampledCurve, name: str, *, in_legend: bool = True) -> Iterator[hv.Element]:
        """One Curve or Scatter holds all the values. A line is faint if it is partly outside its range of
        validity, and a Path over it is the rest."""
        style, mark = curve.series.style, curve.series.mark
        x, y = curve.x * self.scene.x.factor, curve.y * self.scene.y.factor
        shown: dict[str, Any] = {"show_legend": in_legend and bool(name), "tools": ["hover"]}
        if curve.bins is not None:
            ends, heights = corners(curve, y)
            steps = hv.Curve((ends * self.scene.x.factor, heights), *self._axes, label=name)
            yield steps.opts(**self._pen(style), **shown)
            return
        if "line" in mark:
            whole = style if curve.valid.all() else style.but(alpha=marks.FAINT * style.alpha)
            yield hv.Curve((x, y), *self._axes, label=name).opts(**self._pen(whole), **shown)
            if curve.valid.any() and not curve.valid.all():
                valid = hv.Path([(x, np.where(curve.valid, y, np.nan))], self._axes, label=name)
                yield valid.opts(**self._pen(style), show_legend=shown["show_legend"])
        if mark in ("stems", "bars"):
            foot = np.full(x.size, self.scene.y.low if self.scene.y.log else 0.0)
            stems = hv.Path([(marks.between(x, x), marks.between(foot, y))], self._axes)
            yield stems.opts(**self._pen(style.but(width=style.width * (4 if mark == "bars" else 1))))
        if mark != "line":
            ink = {"color": colour(style.colour, self.theme), "alpha": style.alpha, "size": 5}
            yield hv.Scatter((x, y), *self._axes, label=name).opts(**ink, **shown, backend="bokeh")

    def areas(self, *, named: bool = True) -> Iterator[hv.Element]:
        for area in self.scene.areas or []:
            label = area.name * named
            yield hv.Polygons([(area.x, area.y)], self._axes, label=label).opts(
                color=tint(area.style, self.theme),
                line_color=colour("paper", self.theme) if area.edged else None,
                show_legend=bool(label),
                backend="bokeh",
            )

    def drawing(self, scene: Scene) -> Iterator[hv.Element]:
        """A scene's rules, arrows and labels."""
        paths: dict[Style, list[np.ndarray]] = {}
        for stroke in scene.strokes:
            paths.setdefault(stroke.style, []).append(np.column_stack([stroke.x, stroke.y]))
        for style, lines in paths.items():
            yield hv.Path(lines, self._axes, group="Guides").opts(**self._pen(style), show_legend=False)
        for dots in (dots for dots in scene.dots if dots.style.alpha):
            yield hv.Points((dots.x, dots.y), self._axes, group="Marks").opts(
                color=colour(dots.style.colour, self.theme),
                marker=dots.marker,
                size=dots.size,
                angle=float(np.degrees(dots.angle)),
                show_legend=False,
                backend="bokeh",
            )
        labels: dict[tuple, list[tuple]] = {}
        for label in scene.labels:
            look = label.colour, label.align, label.baseline, label.size
            labels.setdefault(look, []).append((float(label.x), float(label.y), label.text))
        for (ink, align, baseline, size), rows in labels.items():
            yield hv.Labels(rows, self._axes).opts(
                text_color=colour(ink, self.theme),
                text_align=align,
                text_baseline=baseline,
                text_font_size=f"{12 * size:g}px",
                backend="bokeh",
            )

    def _pen(self, style: Style) -> dict[str, Any]:
        return {
            "color": colour(style.colour, self.theme),
            "line_dash": style.dash if style.dash in _BOKEH_DASHES else list(DASHES[style.dash]),
            "line_width": style.width,
            "alpha": style.alpha,
            "backend": "bokeh",
        }
