"""Draws Feynman diagrams as SVG that needs no stylesheet, for the page and for a file alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape

import numpy as np

from dashboard.drawing.lettering import lettered, width_of
from dashboard.model import styles
from dashboard.model.feynman import DOWN, UP, Graph, Line

TYPE_SIZE = 15
"""In pixels, as are all lengths here."""

_FONT = "'STIX Two Text', STIXGeneral, 'Times New Roman', 'Liberation Serif', serif"
_ROW, _CLEARANCE, _MARGIN, _BETWEEN = 17, 9, 6, 24
_STROKE, _HALF_GAP, _VERTEX, _CROSS = 1.3, 1.7, 3.6, 5
_WAVELENGTH, _AMPLITUDE = 12.5, 3.4
_ARROW = np.array([7.5, -6.5 + 5.6j, -4, -6.5 - 5.6j])
_CURVE_STEP = 5


@dataclass
class _Sheet:
    """SVG elements, and the corners of the room that they take."""

    theme: str
    parts: list[str] = field(default_factory=list)
    corners: list[complex] = field(default_factory=list)

    def ink(self, mode: str | None = None) -> str:
        return styles.colour(styles.MODE[mode].colour, self.theme)

    def stroke(self, path: str, mode: str | None = None) -> None:
        self.parts.append(f'<path d="{path}" fill="none" stroke="{self.ink(mode)}"/>')

    def write(self, rows: Sequence[str], place: complex, side: complex, size: float = TYPE_SIZE) -> None:
        """A block of text that lies on that side of a place."""
        width, height = max(width_of(row, size) for row in rows), _ROW * len(rows)
        half = complex(width, height) / 2
        middle = place + complex(side.real * half.real, side.imag * half.imag)
        self.corners += [middle - half, middle + half]
        anchor = "start" if side.real > 0 else "end" if side.real < 0 else "middle"
        for number, row in enumerate(rows):
            y = middle.imag + half.imag - _ROW * (number + 0.5) - 0.3 * size
            self.parts.append(
                f'<text x="{place.real:z.1f}" y="{-y:z.1f}" font-size="{size}" text-anchor="{anchor}">'
                f"{lettered(row, size)}</text>"
            )

    @property
    def box(self) -> tuple[complex, complex]:
        """The lower left corner and the upper right."""
        x, y = np.real(self.corners), np.imag(self.corners)
        return complex(x.min(), y.min()), complex(x.max(), y.max())


def _course(line: Line, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Places along a line, and the velocity at each: its size is the line's length."""
    chord, turn = line.end - line.start, -1j * math.radians(line.bend)
    if not turn:
        return line.start + chord * shares, np.full(shares.shape, chord, complex)
    radius = chord / np.expm1(turn)
    return line.start + radius * np.expm1(turn * shares), radius * turn * np.exp(turn * shares)


def _points(places: np.ndarray | Sequence[complex]) -> str:
    return " ".join(f"{place.real:z.2f},{-place.imag:z.2f}" for place in places)


def _smooth(line: Line, across: np.ndarray, slope: np.ndarray | float = 0.0) -> str:
    """Bézier curves through evenly spaced places beside a line. `slope` is that of `across`, by step."""
    places, velocity = _course(line, np.linspace(0, 1, across.size))
    normal, steps = 1j * velocity / abs(velocity), across.size - 1
    places = places + across * normal
    handles = (velocity / steps * (1 + across * math.radians(line.bend) / abs(velocity)) + slope * normal) / 3
    curves = np.column_stack([(places + handles)[:-1], (places - handles)[1:], places[1:]])
    return f"M{_points(places[:1])}C{_points(curves.ravel())}"


def _draw_line(sheet: _Sheet, line: Line, vertices: Sequence[complex]) -> None:
    particle = line.particle
    (middle, arrow), (_, velocity) = _course(line, np.array([0.5, line.arrow]))
    sheet.corners += _course(line, np.linspace(0, 1, 9))[0].tolist()
    if particle.kind == "photon":
        phase = np.pi / 2 * np.arange(2 * round(2 * abs(velocity) / _WAVELENGTH) + 1)
        wave = _smooth(line, _AMPLITUDE * np.sin(phase), _AMPLITUDE * np.pi / 2 * np.cos(phase))
        sheet.stroke(wave, particle.mode)
    else:
        is_free = particle.kind == "free electron"
        count = 2 + _CURVE_STEP * bool(line.bend)
        for across in [0] if is_free else [_HALF_GAP, -_HALF_GAP]:
            sheet.stroke(_smooth(line, np.full(count, across)))
        along = velocity / abs(velocity) * (-1 if particle.kind == "positron" else 1)
        sheet.parts.append(f'<polygon points="{_points(arrow + along * _ARROW * (1 - 0.3 * is_free))}"/>')
    if particle.label and line.side:
        sheet.write(particle.label, middle + _CLEARANCE * line.side, line.side)
    elif particle.label:
        loose, held = (line.end, line.start) if line.start in vertices else (line.start, line.end)
        side = UP if loose.imag > held.imag else DOWN
        sheet.write(particle.label, loose + 0.75 * _CLEARANCE * side, side)


def _drawn(graph: Graph, theme: str) -> _Sheet:
    sheet, vertices = _Sheet(theme), graph.vertices
    for line in graph.lines:
        _draw_line(sheet, line, vertices)
    for place in vertices:
        sheet.parts.append(f'<circle cx="{place.real:z.1f}" cy="{-place.imag:z.1f}" r="{_VERTEX}"/>')
    for place in graph.sources:
        for arm in (_CROSS * (1 + 1j), _CROSS * (1 - 1j)):
            sheet.stroke(f"M{_points([place - arm, place + arm])}")
            sheet.corners += [place - arm, place + arm]
    for place, sign in graph.signs:
        sheet.write([sign], place, 0j, 1.3 * TYPE_SIZE)
    return sheet


def _in_a_row(graphs: Sequence[Graph], theme: str) -> list[tuple[str, float, float]]:
    """Each one's elements, width and height, from the origin. They share their axis and captions' row."""
    sheets = [_drawn(graph, theme) for graph in graphs]
    foot, top = min(sheet.box[0].imag for sheet in sheets), max(sheet.box[1].imag for sheet in sheets)
    found = []
    for graph, sheet in zip(graphs, sheets, strict=True):
        sheet.write([graph.caption], complex(sum(sheet.box).real / 2, foot - _CLEARANCE), DOWN)
        low, high = sheet.box
        group = (
            f'<g transform="translate({_MARGIN - low.real:.1f} {_MARGIN + top:.1f})" fill="{sheet.ink()}" '
            f'stroke-width="{_STROKE}" style="font-family: {_FONT}">{"".join(sheet.parts)}</g>'
        )
        found.append((group, (high - low).real + 2 * _MARGIN, top - low.imag + 2 * _MARGIN))
    return found


def in_words(graph: Graph) -> str:
    labels = "; ".join(", ".join(line.particle.label) for line in graph.lines if line.particle.label)
    return f"Feynman diagram. {graph.caption}. {labels}"


def on_the_page(graphs: Sequence[Graph], theme: str) -> str:
    """A picture for each, so that they can wrap. They grow with the type round them."""
    return "".join(
        f'<svg viewBox="0 0 {width:.0f} {height:.0f}" style="--width: {width / TYPE_SIZE:.2f}" role="img" '
        f'aria-label="{escape(in_words(graph))}">{group}</svg>'
        for graph, (group, width, height) in zip(graphs, _in_a_row(graphs, theme), strict=True)
    )


def as_file(graphs: Sequence[Graph]) -> str:
    """All in one row, in dark ink and with no background."""
    groups, left, row = [], 0.0, _in_a_row(graphs, "light")
    for group, width, _ in row:
        groups.append(f'<g transform="translate({left:.1f} 0)">{group}</g>\n')
        left += width + _BETWEEN
    width, height = math.ceil(left - _BETWEEN), math.ceil(row[0][2])
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">\n'
        f"<desc>{escape('. '.join(map(in_words, graphs)))}</desc>\n{''.join(groups)}</svg>\n"
    )
