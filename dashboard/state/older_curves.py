"""The curves that release 0.2 kept in the browser: a record for each file, guesses and choices mixed."""

from dataclasses import astuple, replace
from typing import Any

from dashboard.comparing.own_curves import OwnCurve, curves_of
from dashboard.comparing.sources import Source
from dashboard.comparing.units import NO_UNIT_NAMED, settle
from dashboard.curves import Choice
from dashboard.state.files import DAMAGE, DAMAGED, checked, quantity_from, unpacked

_VERSIONS = (1, 2)
_READ_AFRESH = "An earlier release read “{}” another way, so its columns were chosen afresh."

Entry = dict[str, Any]


def migrated(record: dict[str, Any], packed: str) -> tuple[Source, str]:
    """The file, read, and a note if choices had to be dropped. ValueError: the record cannot be used."""
    try:
        if record["version"] not in _VERSIONS:
            raise ValueError("it was kept by a later release")
        content, entries = unpacked(packed), record["curves"]
        x, y = (quantity_from(entries[0][f"{axis}_quantity"]) for axis in "xy")
        source = Source.of(str(record["name"]), content, x, y, "natural")
        source = replace(source, is_text=bool(record["text"]), decimal=record["decimal"], x=record.get("x"))
        source = source.read()
        # The record does not name the system, but its notes name the units that were assumed.
        source = max(source, replace(source, system="astro"), key=lambda each: _agreement(each, entries))
        matched = _matched(source, entries)
        is_same = len(matched) == len(entries) and (
            record["version"] > 1 or all(_is_read_as_before(*pair) for pair in matched)
        )
        if is_same:
            return checked(_with_choices(source, matched)), ""
        return checked(_with_units(source, entries[0])), _READ_AFRESH.format(source.name)
    except DAMAGE as error:
        raise ValueError(DAMAGED) from error


def _agreement(source: Source, entries: list[Entry]) -> int:
    origins = {entry[f"{axis}_origin"] for entry in entries for axis in "xy"}
    return sum(axis.origin in origins for curve in curves_of(source) for axis in (curve.x, curve.y))


def _matched(source: Source, entries: list[Entry]) -> list[tuple[OwnCurve, Entry]]:
    """Each entry with the curve of its table and name, if the file still has one."""
    left, pairs = list(curves_of(source)), []
    for entry in entries:
        for curve in left:
            if (curve.reading.tables.index(curve.table), curve.label) == (
                entry["table"],
                entry["choice"]["name"],
            ):
                left.remove(curve)
                pairs.append((curve, entry))
                break
    return pairs


def _is_read_as_before(curve: OwnCurve, entry: Entry) -> bool:
    """A record of version 1 counts its columns as a reader did that misread some files.

    It holds no column's name, but the curve's name and what each header said of its unit show a change.
    """
    old, guessed = Choice(**entry["choice"]), curve.choice
    if max(index or 0 for index in astuple(old)[1:]) >= len(curve.table.columns):
        return False
    if curve.reading.format == "Magnetic QED table" and old.y != guessed.y:  # they were sorted
        return False
    if old.x == 0 != guessed.x and entry["x"] == entry["assumed_x"]:  # the first, for want of a better
        return False
    return all(_names_unit(curve, old, axis) == _named_unit(entry, axis) for axis in "xy")


def _names_unit(curve: OwnCurve, choice: Choice, axis: str) -> str:
    """The unit of ours that a column's header names, or nothing."""
    column, source = curve.table.columns[getattr(choice, axis)], curve.source
    declared = curve.reading.metadata.get(f"{axis} unit", "")
    found = settle(column, declared, getattr(source, f"{axis}_quantity"), source.system)
    return (
        found.guess.unit if found.origin and found.fits and not found.is_assumed else column.guess.unit
    ) or ""


def _named_unit(entry: Entry, axis: str) -> str:
    origin = entry[f"{axis}_origin"]
    said = origin.removeprefix("The header says ").partition(", which")[0].removesuffix(".")
    return "" if origin.startswith(NO_UNIT_NAMED) else said


def _with_choices(source: Source, matched: list[tuple[OwnCurve, Entry]]) -> Source:
    """Whatever differs from today's guess counts as chosen."""
    for key in source.guesses().keys() - {curve.key for curve, _ in matched}:
        source = source.choosing(key, {"removed": True})
    for curve, entry in matched:
        old = Choice(**entry["choice"])
        if old != curve.choice:
            columns = {"x_column": old.x, "y_column": old.y}
            bars = {"error_below": old.error_below, "error_above": old.error_above}
            source = source.choosing(curve.key, columns | bars)
        if entry["against"]:
            source = source.choosing(curve.key, {"against": entry["against"]})
    now = {curve.key: curve for curve in curves_of(source)}
    for curve, entry in matched:
        for axis in "xy":
            source = source.choosing(curve.key, _differing(now[curve.key], entry, axis))
    return source


def _with_units(source: Source, entry: Entry) -> Source:
    """Where the header names no unit, the one that was kept stays."""
    for curve in list(curves_of(source)):
        for axis in "xy":
            if getattr(curve, axis).is_assumed and not _named_unit(entry, axis):
                source = source.choosing(curve.key, _differing(curve, entry, axis))
    return source


def _differing(curve: OwnCurve, entry: Entry, axis: str) -> dict[str, Any]:
    guess = getattr(curve, axis).guess
    return {f"{axis}_{name}": value for name, value in entry[axis].items() if value != getattr(guess, name)}
