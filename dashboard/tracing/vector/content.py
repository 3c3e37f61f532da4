"""All that is visible on a page, as plain shapes and letters in the page's places."""

import ctypes
import math
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points
from dashboard.tracing.vector.fonts import decoded

Matrix = tuple[float, float, float, float, float, float]
_DEEPEST_FORM = 20
_BEZIER_WEIGHTS = [
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in np.arange(1, 9) / 8
]


class Pen(NamedTuple):
    """A colour is "#rrggbb", or empty if that part is not painted."""

    stroke: str
    fill: str
    width: float
    dashes: tuple[float, ...]
    opacity: int


@dataclass(eq=False, slots=True)
class Shape:
    """One subpath. `order` counts the page's objects as they are painted; the subpaths of one share it."""

    points: Points
    box: Box
    pen: Pen
    clip: Box
    order: int
    is_closed: bool = False
    is_curved: bool = False

    @property
    def size(self) -> float:
        return max(self.box.width, self.box.height)

    @property
    def colour(self) -> str:
        return self.pen.stroke or self.pen.fill


@dataclass(eq=False, slots=True)
class Letter:
    """`turn` counts quarter turns anticlockwise; it is None for a slanted line of text."""

    text: str
    box: Box
    origin: tuple[float, float]
    size: float
    turn: int | None
    colour: str
    order: int


class Embedded(NamedTuple):
    """A picture, and its pixels along the longer side."""

    box: Box
    pixels: int


@dataclass
class Content:
    box: Box
    shapes: list[Shape] = field(default_factory=list)
    letters: list[Letter] = field(default_factory=list)
    pictures: list[Embedded] = field(default_factory=list)


def read_content(page: pdfium.PdfPage) -> Content:
    content, to_page = Content(Box(0, 0, *page.get_size())), _page_matrix(page)
    texts: dict[int, tuple[int, Box]] = {}
    objects = (raw.FPDFPage_GetObject(page, i) for i in range(raw.FPDFPage_CountObjects(page)))
    for order, (item, kind, matrix, clip) in enumerate(_walk(objects, to_page, content.box, 0)):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            content.shapes += _shapes(item, matrix, clip, order)
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            if raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                texts[ctypes.addressof(item.contents)] = order, clip
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            box = boxes.around(np.array([_moved(matrix, x, y) for x in (0, 1) for y in (0, 1)]))
            pixels = _outputs(raw.FPDFImageObj_GetImagePixelSize, ctypes.c_uint, 2, item)
            content.pictures.append(Embedded(boxes.common(box, clip), max(pixels)))
    with closing(page.get_textpage()) as text:
        content.letters = list(_letters(text, texts, to_page))
    return content


def _page_matrix(page: pdfium.PdfPage) -> Matrix:
    left, bottom, right, top = page.get_bbox()
    return {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }[page.get_rotation()]


def _walk(
    objects: Iterator[Any], outer: Matrix, outer_clip: Box, depth: int
) -> Iterator[tuple[Any, int, Matrix, Box]]:
    """The objects of nested forms too, each with its whole matrix and the box that it is clipped to."""
    own = raw.FS_MATRIX()
    for item in objects:
        kind, clip = raw.FPDFPageObj_GetType(item), _clip(item, outer, outer_clip)
        if clip.width < 0 or clip.height < 0 or not raw.FPDFPageObj_GetMatrix(item, own):
            continue
        a, b, c, d, _, _ = outer
        turned = own.a * a + own.b * c, own.a * b + own.b * d, own.c * a + own.d * c, own.c * b + own.d * d
        matrix = *turned, *_moved(outer, own.e, own.f)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield item, kind, matrix, clip
        elif depth < _DEEPEST_FORM:
            inner = [raw.FPDFFormObj_GetObject(item, i) for i in range(raw.FPDFFormObj_CountObjects(item))]
            yield from _walk(iter(inner), matrix, clip, depth + 1)


def _clip(item: Any, matrix: Matrix, clip: Box) -> Box:
    paths, x, y = raw.FPDFPageObj_GetClipPath(item), ctypes.c_float(), ctypes.c_float()
    for path in range(raw.FPDFClipPath_CountPaths(paths) if paths else 0):
        corners = []
        for index in range(raw.FPDFClipPath_CountPathSegments(paths, path)):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(paths, path, index), x, y)
            corners.append(_moved(matrix, x.value, y.value))
        if corners:
            clip = boxes.common(clip, _around(corners))
    return clip


def _moved(matrix: Matrix, x: float, y: float) -> tuple[float, float]:
    return matrix[0] * x + matrix[2] * y + matrix[4], matrix[1] * x + matrix[3] * y + matrix[5]


def _around(points: list[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _outputs(function: Callable[..., Any], kind: type, count: int, *arguments: Any) -> list[Any]:
    """What a C function writes to its last `count` arguments."""
    results = [kind() for _ in range(count)]
    function(*arguments, *results)
    return [result.value for result in results]


def _colour(function: Callable[..., Any], *arguments: Any) -> tuple[str, int]:
    red, green, blue, opacity = _outputs(function, ctypes.c_uint, 4, *arguments)
    return f"#{red:02x}{green:02x}{blue:02x}" if opacity else "", opacity


def _pen(item: Any, scale: float) -> Pen:
    is_filled, is_stroked = _outputs(raw.FPDFPath_GetDrawMode, ctypes.c_int, 2, item)
    fill, opacity = _colour(raw.FPDFPageObj_GetFillColor, item) if is_filled else ("", 0)
    if not is_stroked:
        return Pen("", fill, 0.0, (), opacity)
    stroke, stroke_opacity = _colour(raw.FPDFPageObj_GetStrokeColor, item)
    (width,) = _outputs(raw.FPDFPageObj_GetStrokeWidth, ctypes.c_float, 1, item)
    dashes = (ctypes.c_float * max(raw.FPDFPageObj_GetDashCount(item), 0))()
    raw.FPDFPageObj_GetDashArray(item, dashes, len(dashes))
    pattern = tuple(round(scale * dash, 2) for dash in dashes) if any(dashes[1::2] or dashes) else ()
    return Pen(stroke, fill, round(scale * width, 2), pattern, opacity or stroke_opacity)


def _shapes(item: Any, matrix: Matrix, clip: Box, order: int) -> Iterator[Shape]:
    pen = _pen(item, math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2])))
    if not (pen.stroke or pen.fill):
        return
    for points, is_curved in _subpaths(item, matrix):
        box = _around(points)
        if len(points) > 1 and math.isfinite(sum(box)) and not boxes.distance(box, clip):
            is_closed = len(points) > 3 and (math.dist(points[0], points[-1]) < 0.02 or not pen.stroke)
            yield Shape(np.array(points), box, pen, clip, order, is_closed, is_curved)


def _subpaths(item: Any, matrix: Matrix) -> Iterator[tuple[list[tuple[float, float]], bool]]:
    x, y, is_curved = ctypes.c_float(), ctypes.c_float(), False
    points: list[tuple[float, float]] = []
    controls: list[tuple[float, float]] = []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind, point = raw.FPDFPathSegment_GetType(segment), _moved(matrix, x.value, y.value)
        if kind == raw.FPDF_SEGMENT_MOVETO and points:
            yield points, is_curved
            points, is_curved = [], False
        if kind != raw.FPDF_SEGMENT_BEZIERTO or not points:
            points.append(point)
        elif len(controls := [*controls, point]) == 3:
            points += map(tuple, (np.array(_BEZIER_WEIGHTS) @ [points[-1], *controls]).tolist())
            controls, is_curved = [], True
    if points:
        yield points, is_curved


def _letters(
    text: pdfium.PdfTextPage, objects: dict[int, tuple[int, Box]], to_page: Matrix
) -> Iterator[Letter]:
    own, name, last = raw.FS_MATRIX(), ctypes.create_string_buffer(200), None
    for index in range(text.count_chars()):
        item = raw.FPDFText_GetTextObject(text, index)
        if not item or (address := ctypes.addressof(item.contents)) not in objects:
            continue
        if raw.FPDFText_IsGenerated(text, index):
            continue
        if address != last:  # one object's letters have one font, matrix and colour
            last, (order, clip), name.value = address, objects[address], b""
            raw.FPDFText_GetMatrix(text, index, own)
            raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
            signed = raw.FPDFText_GetFontSize(text, index)
            size = abs(signed) * math.hypot(own.c, own.d)
            across, down = _moved((*to_page[:4], 0, 0), signed * own.a, signed * own.b)
            quarters = math.atan2(-down, across) / (math.pi / 2)
            turn = round(quarters) % 4 if abs(quarters - round(quarters)) < 0.02 else None
            font, colour = name.value.decode("latin-1"), _colour(raw.FPDFText_GetFillColor, text, index)[0]
        left, right, bottom, top = _outputs(raw.FPDFText_GetCharBox, ctypes.c_double, 4, text, index)
        box = _around([_moved(to_page, left, bottom), _moved(to_page, right, top)])
        origin = _moved(to_page, *_outputs(raw.FPDFText_GetCharOrigin, ctypes.c_double, 2, text, index))
        is_unmapped = raw.FPDFText_HasUnicodeMapError(text, index) == 1
        letter = decoded(raw.FPDFText_GetUnicode(text, index), font, is_unmapped)
        if letter.strip() and boxes.has_point(clip, boxes.centre(box)):
            yield Letter(letter, box, origin, size, turn, colour, order)
