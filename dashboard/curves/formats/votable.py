"""VOTables, which astropy reads once it is sure that they need no other file and claim no great size."""

import io
import math
import re
from typing import Any
from xml.parsers import expat

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError

_ADVICE = "Save it with its data inside, as TABLEDATA or BINARY2."
_FEWEST_ROWS_SET_ASIDE = 256
_BYTES_FOR_A_CELL = 50  # an `arraysize` mostly counts letters


def read_votable(text: str) -> list[tuple[str, Any]]:
    """The title of each table, if there are several, and the table as astropy has it."""
    from astropy.io import votable

    # The text is decoded already, so the declaration's encoding no longer holds.
    content = re.sub(r"(?s)\A\s*<\?xml.*?\?>", "", text).encode()
    _check(content)
    parts = list(votable.parse(io.BytesIO(content), verify="ignore").iter_tables())
    return [((part.name or "") * (len(parts) > 1), part.to_table(use_names_over_ids=True)) for part in parts]


def _check(content: bytes) -> None:
    """astropy opens any file or address that a stream names, and sets aside the room that a table claims.

    So the very bytes that it will get are parsed first, with the parser that it uses.
    """
    claimed_rows, rows, width = _FEWEST_ROWS_SET_ASIDE, 0, 0

    def doctype(name: str, system_id: str | None, public_id: str | None, has_definitions: bool) -> None:
        # They could add elements or attributes that are written nowhere. An outside DTD is never loaded.
        if has_definitions:
            raise CurveFileError(f"The VOTable defines entities or attributes of its own. {_ADVICE}")

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal claimed_rows, rows, width
        parts = set(tag.upper().split(":"))  # astropy ignores namespaces
        is_link = "STREAM" in parts and any("href" in key.lower() for key in attributes)
        if is_link or parts & {"FITS", "PARQUET"}:
            raise CurveFileError(
                f"The VOTable's rows are in other files or formats, which are not opened. {_ADVICE}"
            )
        rows += "TR" in parts
        width += "FIELD" in parts
        for key, value in attributes.items():
            if key.endswith("nrows"):
                claimed_rows = max(claimed_rows, _size(value))
            elif key.endswith("arraysize"):
                width += _size(value)

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = doctype, element
    parser.Parse(content, True)
    limits.check_cells(max(claimed_rows, rows) * width // _BYTES_FOR_A_CELL)


def _size(claim: str) -> int:
    return math.prod(map(int, re.findall(r"\d[\d_]*", claim)))
