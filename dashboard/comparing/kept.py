"""A visitor's curves as their browser keeps them over a reload: one record for each file."""

import base64
import zlib
from dataclasses import asdict
from typing import Any

from dashboard.comparing.own_curves import OwnCurve, Upload, read_upload
from dashboard.curves import MAX_BYTES, Choice, Guess
from dashboard.model.quantities import Quantity, Unit

VERSION = 1
_PLAIN = ("x_origin", "y_origin", "against")
_PARTS = ("choice", "x", "y", "assumed_x", "x_quantity", "y_quantity")


def packed(upload: Upload) -> str:
    content = upload.content.encode(errors="replace") if isinstance(upload.content, str) else upload.content
    return base64.b64encode(zlib.compress(content, 1)).decode()


def record_of(upload: Upload, own: list[OwnCurve]) -> dict[str, Any]:
    """All but the file's content."""
    curves = [
        {"table": upload.reading.tables.index(curve.table)}
        | {name: getattr(curve, name) for name in _PLAIN}
        | {name: (part := getattr(curve, name)) and asdict(part) for name in _PARTS}
        for curve in own
        if curve.upload is upload
    ]
    is_text = isinstance(upload.content, str)
    return {
        "version": VERSION,
        "name": upload.name,
        "decimal": upload.decimal,
        "text": is_text,
        "curves": curves,
    }


def restored(record: dict[str, Any], content: str) -> list[OwnCurve]:
    """A record that is damaged or of a later release raises ValueError."""
    try:
        if record["version"] != VERSION:
            raise ValueError("it was kept by a later release")
        raw = zlib.decompressobj().decompress(base64.b64decode(content), 4 * MAX_BYTES + 1)
        upload = read_upload(str(record["name"]), raw.decode() if record["text"] else raw, record["decimal"])
        own = [_curve(upload, entry) for entry in record["curves"]]
        for curve in own:
            curve.points(0, 1.0)
    except (LookupError, TypeError, AttributeError, zlib.error):
        raise ValueError("what the browser kept of it is damaged") from None
    return own


def _curve(upload: Upload, entry: dict[str, Any]) -> OwnCurve:
    x, y = (
        Quantity(**part | {system: Unit(**part[system]) for system in ("natural", "astro")})
        for part in (entry["x_quantity"], entry["y_quantity"])
    )
    guesses: dict[str, Any] = {name: entry[name] and Guess(**entry[name]) for name in ("x", "y", "assumed_x")}
    table, choice = upload.reading.tables[entry["table"]], Choice(**entry["choice"])
    return OwnCurve(upload, table, choice, x, y, **guesses, **{name: entry[name] for name in _PLAIN})
