"""A PDF, in the child process. No form is ever loaded, so PDFium runs no script and follows no link."""

import io
from collections import Counter
from contextlib import closing
from dataclasses import replace

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from dashboard.curves.model import CurveFileError
from dashboard.tracing import boxes, limits
from dashboard.tracing.model import Box, Panel, Sheet
from dashboard.tracing.vector import panels
from dashboard.tracing.vector.content import Embedded
from dashboard.tracing.vector.extraction import read_content

_SMALLEST_PICTURE = 60  # points: below that it is a logo or a colour bar
_TRACED_PIXELS = 900, 2000  # along a picture's longer side
_IN_A_PICTURE = "It is a picture, so its axes cannot be read."


class Pdf:
    def __init__(self, data: bytes) -> None:
        try:
            self._document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise CurveFileError(
                    "The PDF is locked. Open it with its password, and save a copy without."
                ) from None
            raise CurveFileError("The PDF is damaged or incomplete. Download or save it again.") from None
        limits.check_pages(len(self._document))

    def count(self) -> int:
        return len(self._document)

    def png(self, number: int, box: Box | None, size: int) -> bytes:
        with closing(self._page(number)) as page:
            file = io.BytesIO()
            _drawn(page, box or Box(0, 0, *page.get_size()), size).save(file, "PNG", compress_level=3)
        return file.getvalue()

    def sheet(self, number: int, with_pictures: bool = True) -> Sheet:
        with closing(self._page(number)) as page:
            content = read_content(page)
            found, notes = panels.find_panels(content), []
            large = [p for p in content.pictures if min(p.box.width, p.box.height) > _SMALLEST_PICTURE]
            loose = [p for p in large if not any(boxes.likeness(f.frame, p.box) > 0.3 for f in found)]
            for index, panel in enumerate(found):
                inside = [p for p in large if boxes.likeness(panel.frame, p.box) > 0.3]
                if inside and not panel.traces and with_pictures:
                    traced = _traced(page, inside[0], panel.frame)[0]
                    note = "The axes are drawn, but the curves are a picture and were traced from its pixels."
                    notes_now = (*panel.notes, *([note] if traced.traces else traced.notes))
                    found[index] = replace(panel, traces=traced.traces, notes=notes_now)
                elif inside and not panel.traces:
                    loose += inside
            if with_pictures:
                found += [panel for picture in loose for panel in _traced(page, picture)]
            elif loose:
                notes.append("A picture was not read. If it is a plot, trace it.")
        ordered = (found[index] for index in boxes.reading_order([panel.frame for panel in found]))
        return Sheet(content.box, tuple(ordered), tuple(notes))

    def region(self, number: int, box: Box) -> Panel:
        with closing(self._page(number)) as page:
            content = read_content(page)
            if min((box := boxes.common(box, content.box)).width, box.height) < 1:
                raise CurveFileError("The frame lies outside the page.")
            panel = panels.panel_in(content, box)
            if panel.traces:
                return panel
            return replace(_traced(page, Embedded(box, 0), box)[0], view=panel.view)

    def _page(self, number: int) -> pdfium.PdfPage:
        limits.check_page(number, len(self._document))
        try:
            page = self._document[number - 1]
        except pdfium.PdfiumError:
            raise CurveFileError(f"Page {number} of the PDF is damaged.") from None
        _turn_upright(page)
        return page


def _turn_upright(page: pdfium.PdfPage) -> None:
    """A figure that lies on its side would have x and y exchanged. Its digits show which way is up."""
    with closing(page.get_textpage()) as text:
        digits = [i for i in range(text.count_chars()) if 48 <= raw.FPDFText_GetUnicode(text, i) <= 57]
        sample = digits[:: len(digits) // 200 + 1]
        turns = Counter(round(raw.FPDFText_GetCharAngle(text, i) / 1.5708) % 4 for i in sample)
    for quarters, count in turns.most_common(1):
        if count > max(0.9 * len(sample), 3):
            page.set_rotation(-90 * quarters % 360)


def _drawn(page: pdfium.PdfPage, box: Box, size: int) -> Image.Image:
    longer = max(box.width, box.height)
    width, height = (max(1, round(size * side / longer)) for side in (box.width, box.height))
    bitmap = pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGRx)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    across, down = width / box.width, height / box.height
    matrix = raw.FS_MATRIX(across, 0, 0, down, -across * box.left, -down * box.top)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, raw.FS_RECTF(0, 0, width, height), 0)
    return bitmap.to_pil().convert("RGB")


def _traced(page: pdfium.PdfPage, picture: Embedded, frame: Box | None = None) -> list[Panel]:
    """The panels in a picture, or the one with this frame. It is traced as shown, with its masks."""
    from dashboard.tracing.raster import panels as raster  # SciPy is slow to load, and most pages need none

    box, page_box = frame or picture.box, Box(0, 0, *page.get_size())
    pixels = raster.Pixels(
        _drawn(page, box, min(max(picture.pixels, _TRACED_PIXELS[0]), _TRACED_PIXELS[1])), box
    )
    found = [raster.panel_in(pixels, frame)] if frame else raster.find_panels(pixels)
    return [
        replace(
            p, view=boxes.view_of(p.frame, page_box), notes=p.notes if frame else (_IN_A_PICTURE, *p.notes)
        )
        for p in found
    ]
