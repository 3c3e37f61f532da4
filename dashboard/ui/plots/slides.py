"""One HTML file that plays a plot without a server: the page's own figure, and its changes for each frame."""

import base64
import gzip
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import jinja2
import numpy as np
from bokeh import models
from bokeh.core.json_encoder import serialize_json
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.models.annotations.legends import ColorBar
from bokeh.resources import Resources

from dashboard.drawing.scene import Look, Scene
from dashboard.export.curve_file import CITATION
from dashboard.export.frames import STRIP_HEIGHT, Still
from dashboard.model.styles import colour
from dashboard.ui.parts import asset, paragraphs
from dashboard.ui.plots import figures, markup
from dashboard.ui.plots.live_figure import Drawing, LiveFigure
from dashboard.ui.typesetting import typeset

VERSION = 1
LOOK = Look(width=900, height=440, zoom=1.3)
_MOST_BYTES = 3 * 2**20
_FEWEST_FRAMES = 8
_TITLE_HEIGHT = 55  # pixels under the last frame, for the ticks' labels and the title
_CHANGING = {
    models.ColumnDataSource: ("data",),
    models.Range1d: ("start", "end"),
    models.FixedTicker: ("ticks", "minor_ticks"),
    models.Axis: ("axis_label", "major_label_overrides"),
    ColorBar: ("title", "major_label_overrides"),
    models.ContinuousColorMapper: ("low", "high"),
}


def slides_html(
    stills: Sequence[Still],
    first: int,
    title: str,
    caption: str,
    theme: str,
    on_progress: Callable[[float], None] = lambda _: None,
) -> str:
    """It opens on the frame `first`. Frames that would make it too large are thinned out."""
    root = models.Column(sizing_mode="stretch_both")
    pool: dict[str, int] = {}
    frames: list[dict[str, Any]] = []
    for still, changes in zip(stills, _played(stills, root, theme), strict=True):
        on_progress(len(frames) / len(stills))
        keys = [replace(key, name="") for scene in still.scenes[:1] for key in scene.keys if not key.hidden]
        frames.append(
            {
                "value": typeset(still.value),
                "title": typeset(still.title),
                "legend": markup.legend(keys, theme),
                "notes": paragraphs(still.notes),
                "changes": [pool.setdefault(each, len(pool)) for each in changes] if changes else None,
            }
        )
    (document := Document()).add_root(root)
    content = {"version": VERSION, "document": json.loads(serialize_json(document.to_json(deferred=False)))}
    while (
        len(data := _packed(content, frames, list(pool))) > _MOST_BYTES and len(frames) > 2 * _FEWEST_FRAMES
    ):
        frames, first = frames[first % 2 :: 2], first // 2
    page = jinja2.Environment(autoescape=True).from_string(asset("slides.html"))
    return page.render(
        bokeh=Resources(mode="inline", components=["bokeh", "bokeh-mathjax"]).js_raw,
        script=asset("scripts/slides.js"),
        colours={name: colour(name, theme) for name in ("ink", "paper", "grey", "blue")},
        title=title,
        caption=typeset(caption),
        citation=CITATION,
        data=data,
        first=first,
        last=len(frames) - 1,
    )


def _played(stills: Sequence[Still], root: models.Column, theme: str) -> Iterator[list[str] | None]:
    """Draws each in figures under `root`, and gives its changes. The figures are made once, for the still
    with the most frames; a frame that another still lacks is blank there."""
    fullest = max((still.scenes for still in stills), key=len)
    lives = [LiveFigure(_shape(scene, theme), _drawing(scene, fullest)) for scene in fullest]
    root.children = [live.detached_figure() for live in lives]
    for figure, scene in zip(root.children, fullest, strict=True):
        has_title = scene is fullest[-1]
        flex = f"{0 if scene.is_strip else 1} 1 {_basis(scene, has_title)}px"
        figure.update(styles={"flex": flex}, min_height=0)
    for still in stills:
        scenes = list(still.scenes)
        for live, usual in zip(lives, fullest, strict=True):
            fits = scenes and scenes[0].is_strip == usual.is_strip
            drawn = scenes.pop(0) if fits else Scene(usual.x, usual.y, is_strip=usual.is_strip)
            live.write(replace(_drawing(usual, fullest), scene=drawn))
        yield list(_changes(root)) if still.scenes else None


def _shape(scene: Scene, theme: str) -> figures.Shape:
    return figures.Shape.of(scene, False, theme, LOOK.zoom)


def _drawing(scene: Scene, among: Sequence[Scene]) -> Drawing:
    height = STRIP_HEIGHT if scene.is_strip else LOOK.height / sum(not each.is_strip for each in among)
    return Drawing(scene, (LOOK.width, height), x_axis=scene is among[-1])


def _basis(scene: Scene, has_title: bool) -> int:
    return STRIP_HEIGHT * scene.is_strip + _TITLE_HEIGHT * has_title


def _changes(root: models.Column) -> Iterator[str]:
    """What a frame sets, as the events by which a server would tell the browser."""
    parts = sorted(root.references(), key=lambda part: part.id)
    for part in parts:
        for name in (name for kind, names in _CHANGING.items() if isinstance(part, kind) for name in names):
            new = Serializer(deferred=False).encode(_shortened(getattr(part, name)))
            yield serialize_json({"kind": "ModelChanged", "model": {"id": part.id}, "attr": name, "new": new})


def _shortened(value: Any) -> Any:
    """With nine digits left in each array, the zeros pack well."""
    if isinstance(value, dict):
        return {key: _shortened(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_shortened, value))
    if isinstance(value, np.ndarray) and value.dtype == np.float64:
        return (np.ascontiguousarray(value).view(np.int64) + 2**23 & -(2**24)).view(np.float64)
    return value


def _packed(content: dict[str, Any], frames: list[dict[str, Any]], changes: list[str]) -> str:
    used = {index: changes[index] for frame in frames for index in frame["changes"] or ()}
    text = json.dumps(content | {"frames": frames, "changes": used})
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
