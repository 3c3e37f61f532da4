"""Asks PDFium for all that is visible on a page."""

import ctypes
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points
from dashboard.tracing.vector.content import Content, Embedded, Letter, Pen, Shape
from dashboard.tracing.vector.fonts import decoded

Matrix = tuple[float, float, float, float, float, float]
_DEEPEST_FORM = 20
_BEZIER_WEIGHTS = np.array(
    [((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in np.arange(1, 9) / 8]
)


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
    linear, shift = np.array([matrix[:2], matrix[2:4]]), matrix[4:]
    for own, is_curved, has_ends_joined in _subpaths(item):
        points = own @ linear + shift
        box = _around(points.tolist()) if len(points) < 8 else boxes.around(points)
        if math.isfinite(sum(box)) and not boxes.distance(box, clip):
            is_closed = len(points) > 3 and (has_ends_joined or not pen.stroke)
            yield Shape(points, box, pen, clip, order, is_closed, is_curved)


def _subpaths(item: Any) -> list[tuple[Points, bool, bool]]:
    """In the path's own coordinates."""
    x, y, segments = ctypes.c_float(), ctypes.c_float(), []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        segments.append((raw.FPDFPathSegment_GetType(segment), x.value, y.value))
    return _flattened(tuple(segments))


@lru_cache(maxsize=64)  # a marker is the same path again and again
def _flattened(segments: tuple[tuple[int, float, float], ...]) -> list[tuple[Points, bool, bool]]:
    subpaths: list[list[Sequence[float]]] = []
    curved, controls = set[int](), list[Sequence[float]]()
    for kind, *point in segments:
        if kind == raw.FPDF_SEGMENT_MOVETO or not subpaths:
            subpaths.append([point])
        elif kind == raw.FPDF_SEGMENT_LINETO:
            subpaths[-1].append(point)
        elif len(controls := [*controls, point]) == 3:
            subpaths[-1] += (_BEZIER_WEIGHTS @ [subpaths[-1][-1], *controls]).tolist()
            curved.add(len(subpaths) - 1)
            controls = []
    return [
        (
            np.array(points),
            index in curved,
            math.dist(points[0], points[-1]) < 1e-3 * math.dist(*points[:2]) + 1e-4,
        )
        for index, points in enumerate(subpaths)
        if len(points) > 1
    ]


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
        code = raw.FPDFText_GetUnicode(text, index)
        if 0xDC00 <= code < 0xE000:  # the second half of a letter in UTF-16
            continue
        if 0xD800 <= code < 0xDC00:
            code = 0x10000 + (code - 0xD800 << 10) + raw.FPDFText_GetUnicode(text, index + 1) % 0x400
        letter = decoded(code, font, is_unmapped)
        if letter.strip() and boxes.has_point(clip, boxes.centre(box)):
            yield Letter(letter, box, origin, size, turn, colour, order)
