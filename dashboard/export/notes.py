"""A plot's notes, for a reader who has none of the page's controls."""

import re
from collections.abc import Iterable

_ADVICE = re.compile(
    r"\s*(?:(?<=\. )|^)(?:(?:Raise|Lower|Choose|Zoom|A click) |“[^”]+” (?:widens|sets) ).*?\.(?= |$)"
)


def without_advice(notes: Iterable[str]) -> list[str]:
    """Less the sentences that say what to change."""
    return [left for note in notes if (left := _ADVICE.sub("", note).strip())]
