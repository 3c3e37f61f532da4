"""A PNG or JPEG, in the child process, as a viewer would show it."""

import io
import math

import numpy as np
from PIL import Image, ImageOps

from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import damaged
from dashboard.tracing import boxes, limits
from dashboard.tracing.model import Box, Panel, Sheet

_MOST_TRACED_PIXELS = 3_000_000  # more add time and no accuracy: the lines are then several pixels thick
_LIGHT_INK = 200


class Picture:
    def __init__(self, data: bytes) -> None:
        Image.MAX_IMAGE_PIXELS = None  # our own limit is lower, and has its own message
        with damaged("picture"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if image.width * image.height > limits.MAX_PIXELS:
                raise limits.too_many_pixels()
            ImageOps.exif_transpose(image, in_place=True)
            self._image = _opaque(image)
        self._box = Box(0, 0, *self._image.size)

    def count(self) -> int:
        return 1

    def png(self, number: int, box: Box | None, size: int) -> bytes:
        limits.check_page(number, 1)
        box, file = box or self._box, io.BytesIO()
        scale = size / max(box.width, box.height)
        shape = max(1, round(scale * box.width)), max(1, round(scale * box.height))
        if boxes.holds(self._box, box):
            part = self._image.resize(shape, box=box)
        else:
            part = self._image.transform(shape, Image.Transform.EXTENT, box, fillcolor="white")
        part.save(file, "PNG", compress_level=3)
        return file.getvalue()

    def sheet(self, number: int, with_pictures: bool = True) -> Sheet:
        from dashboard.tracing.raster import panels  # SciPy is slow to load, and drawing needs none

        limits.check_page(number, 1)
        return Sheet(self._box, tuple(panels.find_panels(panels.Pixels(*self._reduced()))))

    def region(self, number: int, box: Box) -> Panel:
        from dashboard.tracing.raster import panels

        limits.check_page(number, 1)
        if min((box := boxes.common(box, self._box)).width, box.height) < 1:
            raise CurveFileError("The frame lies outside the picture.")
        return panels.panel_in(panels.Pixels(*self._reduced()), box)

    def _reduced(self) -> tuple[Image.Image, Box]:
        scale = min(1.0, math.sqrt(_MOST_TRACED_PIXELS / boxes.area(self._box)))
        width, height = (max(1, round(scale * side)) for side in self._image.size)
        return self._image.resize((width, height), Image.Resampling.BOX), self._box


def _opaque(image: Image.Image) -> Image.Image:
    """As 8-bit RGB. What is transparent lies on white, or on black if the ink is light."""
    if image.mode.startswith("I"):  # Pillow would cut 16 bits of grey off at 255
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if not image.has_transparency_data:
        return image.convert("RGB")
    image = image.convert("RGBA")
    sample = np.asarray(image.resize((500, 500), Image.Resampling.NEAREST)).reshape(-1, 4)
    ink = sample[sample[:, 3] > 128, :3]
    is_light = (ink.min(axis=1) > _LIGHT_INK).sum() > 20 * (ink.max(axis=1) < 255 - _LIGHT_INK).sum() and len(
        ink
    ) < 0.2 * len(sample)
    ground = Image.new("RGB", image.size, "black" if is_light else "white")
    ground.paste(image, mask=image)
    return ground
