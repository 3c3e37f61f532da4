"""A visitor's files as plain data. The state names a file by its hash; its content travels apart, once.

A distribution is small, and stands in the state itself.
"""

import base64
import binascii
import zlib
from dataclasses import asdict, replace
from typing import Any

from dashboard.comparing.own_curves import curves_of
from dashboard.comparing.sources import Source, digest_of
from dashboard.curves import MAX_BYTES
from dashboard.model.distribution import Distribution
from dashboard.model.quantities import UNIT_SYSTEMS, Quantity, Unit

DAMAGE = (LookupError, TypeError, AttributeError, ArithmeticError)
"""What plain data of the wrong shape raises, besides ValueError."""
DAMAGED = "what the browser kept of it is damaged"
_DISTRIBUTION_VERSION = 1
_BYTES_A_LETTER = 4  # the limit on pasted text counts letters
_PLAIN = {"name": str, "digest": str, "is_text": bool, "system": str, "decimal": str | None, "x": str | None}


def packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 1)).decode()


def unpacked(text: str) -> bytes:
    try:
        return zlib.decompressobj().decompress(base64.b64decode(text), _BYTES_A_LETTER * MAX_BYTES + 1)
    except (zlib.error, binascii.Error, TypeError):
        raise ValueError(DAMAGED) from None


def distribution_data(own: Distribution) -> dict[str, Any]:
    doubles = base64.b64encode(own.doubles).decode()
    return {
        "version": _DISTRIBUTION_VERSION,
        "name": own.name,
        "doubles": doubles,
        "remarks": list(own.remarks),
    }


def distribution_from(data: dict[str, Any]) -> Distribution:
    if data["version"] != _DISTRIBUTION_VERSION:
        raise ValueError(DAMAGED)
    return Distribution(
        str(data["name"]), base64.b64decode(data["doubles"]), tuple(map(str, data["remarks"]))
    )


def source_data(source: Source) -> dict[str, Any]:
    quantities = {name: asdict(getattr(source, name)) for name in ("x_quantity", "y_quantity")}
    return {name: getattr(source, name) for name in (*_PLAIN, "chosen")} | quantities


def source_from(data: dict[str, Any]) -> Source:
    """It waits for its content."""
    if not all(isinstance(data[name], kind) for name, kind in _PLAIN.items()):  # type: ignore[arg-type]
        raise ValueError(DAMAGED)
    if data["system"] not in UNIT_SYSTEMS:
        raise ValueError(DAMAGED)
    return Source(
        x_quantity=quantity_from(data["x_quantity"]),
        y_quantity=quantity_from(data["y_quantity"]),
        chosen={key: dict(chosen) for key, chosen in data["chosen"].items()},
        **{name: data[name] for name in _PLAIN},
    )


def quantity_from(data: dict[str, Any]) -> Quantity:
    names = {name: str(data[name]) for name in ("name", "symbol", "tex", "dimension")}
    return Quantity(**names, natural=Unit(**data["natural"]), astro=Unit(**data["astro"]))


def filled(source: Source, text: str | None) -> Source:
    """With its packed content, and read. Slow. ValueError: it cannot be drawn again."""
    if text is None:
        raise ValueError("the browser no longer has it. Drop it on its plot again")
    if digest_of(content := unpacked(text)) != source.digest:
        raise ValueError(DAMAGED)
    return checked(replace(source, content=content).read())


def checked(source: Source) -> Source:
    """ValueError: its choices do not fit its columns."""
    try:
        for curve in curves_of(source):
            curve.points(0, 1.0)
            if not isinstance(curve.against, str | None):
                raise ValueError(DAMAGED)
    except DAMAGE as error:
        raise ValueError(DAMAGED) from error
    return source
