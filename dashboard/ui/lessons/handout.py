"""A whole lesson as one HTML file to print: its words, and whole plots with their settings."""

import base64
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from html import escape

from dashboard.comparing.picture import Picture
from dashboard.comparing.waiting import picture_and_values
from dashboard.drawing import feynman
from dashboard.drawing.scene import Look
from dashboard.drawing.scene import Scene as Drawing
from dashboard.drawing.tables import table_texts
from dashboard.export.curve_file import CITATION
from dashboard.export.notes import without_advice
from dashboard.lessons.model import Lesson, Scene, Step
from dashboard.live.errands import Report
from dashboard.model import LinePlot, MapPlot, Page, TablePlot
from dashboard.model.links import write_link
from dashboard.ui.parts import asset
from dashboard.ui.plots import markup
from dashboard.ui.plots.description import settings_of
from dashboard.ui.typesetting import prose

_KEPT_FIGURES = 64

CheckIn = Callable[[], None]
"""Waits while others have their turn, and raises once the handout is no longer wanted."""


@dataclass
class _Shared:
    """A figure that a whole class asks for at once is drawn once."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    figure: tuple[str, str] | None = None


@lru_cache(maxsize=_KEPT_FIGURES)
def _shared(link: str, view: str, is_marked: bool, columns: int) -> _Shared:
    return _Shared()


@dataclass(frozen=True, eq=False)
class _Marked(Picture):
    """With the marker, which a figure for a paper leaves out."""

    marker: float | None = None

    def scenes(self, look: Look, strip_height: float, picked: float | None = None) -> list[Drawing]:
        return super().scenes(look, strip_height, self.marker)


def handout_html(lesson: Lesson, with_answers: bool, report: Report) -> str:
    """Slow. It needs no server and no other file."""
    parts: list[str] = []
    for done, step in enumerate(lesson.steps):
        parts += _step(step, done + 1, with_answers, partial(report, done / len(lesson.steps)))
    title = escape(lesson.title) + ": with answers" * with_answers
    name = '<p class="blank">Name: <span></span></p>' * lesson.is_homework
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{asset('styles/lesson_handout.css')}</style></head>\n<body><main>"
        f'<button type="button" onclick="print()">Print</button><h1>{title}</h1>{name}\n'
        f"{''.join(parts)}<footer>Made with Magnetic QED, after {CITATION}.</footer></main></body></html>\n"
    )


def _step(step: Step, number: int, with_answers: bool, check_in: CheckIn) -> Iterator[str]:
    """An answer that changes the plot shows it beside the question's, if there is room."""
    changes = with_answers and step.after != step.before
    is_pair = changes and len(step.before.plots) + len(step.after.plots) == 2
    yield f"<section><h2>Step {number}</h2><p>{prose(step.text)} <b>{prose(step.question)}</b></p>"
    if step.choices:
        choices = (f"<li>{letter}. {prose(text)}</li>" for letter, text in step.lettered.items())
        yield f"<ul>{''.join(choices)}</ul>"
    elif not with_answers:
        yield f'<p class="blank">Answer: <span></span> {prose(step.unit.text) if step.unit else ""}</p>'
    if step.diagram and (graphs := (page := step.before.staged()).open_tab.graphs):
        yield f'<div class="diagrams">{feynman.on_the_page(graphs(page.values()), "light")}</div>'
    yield '<div class="plots">'
    yield from _figures(step, step.before, "Before" * changes, is_pair, check_in)
    if changes:
        yield "" if is_pair else '</div></section><section><div class="plots">'
        yield from _figures(step, step.after, "After", is_pair, check_in)
    yield "</div>"
    if with_answers:
        solution = f"<b>{prose(step.solution.removesuffix('.'))}.</b> " * bool(step.solution)
        yield f'<p class="answer">{solution}{prose(step.explanation)}</p>'
    yield "</section>\n"


def _figures(step: Step, scene: Scene, heading: str, is_pair: bool, check_in: CheckIn) -> Iterator[str]:
    has_several = len(scene.plots) > 1
    is_marked, columns = step.marker or has_several, 1 if is_pair or has_several else 2
    for view in scene.plots:
        check_in()
        shared = _shared(write_link(page := scene.staged()), view, is_marked, columns)
        with shared.lock:
            caption, body = shared.figure = shared.figure or _figure(page, view, is_marked, columns, check_in)
        lead = f"<b>{heading}.</b> " * bool(heading)
        yield f'<figure class="of-{columns}"><figcaption>{lead}{caption}</figcaption>{body}</figure>'


def _figure(page: Page, view: str, is_marked: bool, columns: int, check_in: CheckIn) -> tuple[str, str]:
    """The markup of its caption, and of the rest."""
    from dashboard.export.figures import figure_bytes  # Matplotlib would slow the server's start

    try:
        picture, values = picture_and_values(page, view, lambda _: check_in())
    except ValueError as error:  # a step may be about just that
        return escape(page.title), f"<p>{prose(str(error))}</p>"
    plot, units = picture.sampled.plot, page.settings.units
    picks = plot.x.picks if is_marked and isinstance(plot, LinePlot | MapPlot) else None
    caption = f"{prose(plot.title)}<br><small>{prose(', '.join(settings_of(page, values, picks)))}</small>"
    notes = f"<small>{prose(' '.join(without_advice(picture.sampled.notes)))}</small>"
    if isinstance(plot, TablePlot):
        return caption, markup.table(*table_texts(plot, picture.sampled.columns, units)) + notes
    bare = replace(picture, sampled=replace(picture.sampled, notes=[]))  # in the figure they would be tiny
    marked = _Marked(**vars(bare), marker=page.value(picks) if picks else None)
    image = base64.b64encode(figure_bytes(marked, units, "png", columns=columns)).decode()
    return caption, f'<img alt="Plot: {escape(plot.title)}" src="data:image/png;base64,{image}">{notes}'
