"""A visitor's curves as their browser keeps them over a reload: one record for each file."""

import base64
import zlib
from dataclasses import asdict, astuple, replace
from typing import Any

from dashboard.comparing.own_curves import OwnCurve, Upload, curves_between, read_upload
from dashboard.comparing.units import NO_UNIT_NAMED
from dashboard.curves import MAX_BYTES, Choice, Guess
from dashboard.model.quantities import Quantity, Unit

VERSION = 2
_READ_AFRESH = "An earlier release read this file another way, so its columns were chosen afresh."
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
        "x": upload.x,
        "text": is_text,
        "curves": curves,
    }


def restored(record: dict[str, Any], content: str) -> list[OwnCurve]:
    """A record that is damaged or of a later release raises ValueError."""
    try:
        if record["version"] not in (1, VERSION):
            raise ValueError("it was kept by a later release")
        raw = zlib.decompressobj().decompress(base64.b64decode(content), 4 * MAX_BYTES + 1)
        name, entries = str(record["name"]), record["curves"]
        upload = read_upload(
            name, raw.decode() if record["text"] else raw, record["decimal"], record.get("x")
        )
        if record["version"] == 1 and not all(_is_read_as_before(upload, entry) for entry in entries):
            own = _taken_afresh(upload, entries[0])
        else:
            own = [_curve(upload, entry) for entry in entries]
        for curve in own:
            curve.points(0, 1.0)
    except (LookupError, TypeError, AttributeError, zlib.error):
        raise ValueError("what the browser kept of it is damaged") from None
    return own


def _quantities(entry: dict[str, Any]) -> tuple[Quantity, Quantity]:
    x, y = (
        Quantity(**part | {system: Unit(**part[system]) for system in ("natural", "astro")})
        for part in (entry["x_quantity"], entry["y_quantity"])
    )
    return x, y


def _curve(upload: Upload, entry: dict[str, Any]) -> OwnCurve:
    x, y = _quantities(entry)
    guesses: dict[str, Any] = {name: entry[name] and Guess(**entry[name]) for name in ("x", "y", "assumed_x")}
    table, choice = upload.reading.tables[entry["table"]], Choice(**entry["choice"])
    return OwnCurve(upload, table, choice, x, y, **guesses, **{name: entry[name] for name in _PLAIN})


def _is_read_as_before(upload: Upload, entry: dict[str, Any]) -> bool:
    """A record of version 1 counts its columns as a reader did that misread some files.

    It holds no column's name, but the curve's name and what each header said of its unit show a change.
    """
    if entry["table"] >= len(upload.reading.tables):
        return False
    old = _curve(upload, entry)
    guessed = next((choice for choice in old.table.choices if choice.name == old.choice.name), None)
    if guessed is None or max(index or 0 for index in astuple(old.choice)[1:]) >= len(old.table.columns):
        return False
    if upload.reading.format == "Magnetic QED table" and old.choice.y != guessed.y:  # they were sorted
        return False
    if old.choice.x == 0 != guessed.x and old.x == old.assumed_x:  # the first column, for want of a better
        return False
    new = old.with_column("x", old.choice.x, "natural").with_column("y", old.choice.y, "natural")
    return all(
        _header_said(getattr(new, key)) == _header_said(entry[key]) for key in ("x_origin", "y_origin")
    )


def _header_said(origin: str) -> str:
    return origin.partition(":")[0]


def _taken_afresh(upload: Upload, entry: dict[str, Any]) -> list[OwnCurve]:
    """The file's curves as it is read now. Where the header names no unit, the one that was kept stays."""
    reading = replace(upload.reading, notes=(_READ_AFRESH, *upload.reading.notes))
    own = curves_between(replace(upload, reading=reading), *_quantities(entry), "natural")
    for axis in "xy":
        key = f"{axis}_origin"
        kept: dict[str, Any] = {axis: Guess(**entry[axis]), key: entry[key]}
        if _header_said(entry[key]) == NO_UNIT_NAMED:
            own = [replace(c, **kept) if _header_said(getattr(c, key)) == NO_UNIT_NAMED else c for c in own]
    return own
