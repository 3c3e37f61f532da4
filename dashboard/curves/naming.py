"""Gives every table, column and curve a name that tells it from the others."""

from collections import Counter
from dataclasses import replace

from dashboard.curves.model import Choice, Table

_LONGEST = 200


def with_names(tables: list[Table], file_name: str) -> tuple[Table, ...]:
    """A curve keeps its own name if that is telling; else its table's name, or the file's, is put first."""
    counts = Counter(choice.name for table in tables for choice in table.choices)
    taken: set[str] = set()
    named = []
    for number, table in enumerate(tables, start=1):
        title = table.name or (file_name or "curve") + (f" {number}" if len(tables) > 1 else "")
        columns = [replace(c, name=c.name or f"column {i}") for i, c in enumerate(table.columns, start=1)]
        choices = [
            replace(choice, name=_unused(_name(choice, table, title, counts), taken))
            for choice in table.choices
        ]
        named.append(Table(title, tuple(columns), tuple(choices)))
    return tuple(named)


def _name(choice: Choice, table: Table, title: str, counts: Counter[str]) -> str:
    if not choice.name:
        return title if len(table.choices) == 1 else f"{title}, column {choice.y + 1}"
    if not table.name or (counts[choice.name] == 1 and choice.name.lower() != "y"):
        return choice.name
    return title if len(table.choices) == 1 else f"{title}: {choice.name}"


def _unused(name: str, taken: set[str]) -> str:
    name = name if len(name) <= _LONGEST else name[: _LONGEST - 1] + "…"
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    taken.add(candidate)
    return candidate
