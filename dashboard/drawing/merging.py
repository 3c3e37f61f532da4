"""The members of a family as one plot. A colour stands for a value of the list, and a dash for a series."""

import operator
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import cycle
from typing import Any

import numpy as np

from dashboard.drawing.exact import Exact
from dashboard.drawing.limits import CUT_SHORT
from dashboard.drawing.sampled import Kin, Member, Sampled, SampledCurve, Span, Window
from dashboard.drawing.scene import Key
from dashboard.model import Landmark, LinePlot, evaluate, styles
from dashboard.model.expressions import as_expr
from dashboard.model.styles import Style

_MOST_NAMED = 4  # values in a title, or members in a note
_PROBES = 4
_DASH_OF_MODE = {styles.MODE["X"].colour: "solid", styles.MODE["O"].colour: "dashed"}
_IN_COMPANY: dict[str, Any] = {"bars": "line+points", "histogram": "steps"}  # or they would hide each other
_BAND = {"width": 4.5, "alpha": 0.35}  # of a published result, so that ours shows through it


def common_plot(plots: Sequence[tuple[LinePlot, float]]) -> LinePlot:
    """With axes that hold all the plots, each with its x stretched by its factor."""
    first = plots[0][0]
    x = replace(
        first.x,
        span=_covering(_stretched(plot.x.span, stretch) for plot, stretch in plots),
        bounds=_covering(_stretched(plot.x.bounds, stretch) for plot, stretch in plots),
        log=all(plot.x.log for plot, _ in plots),
    )
    y = replace(first.y, span=_covering(plot.y.span for plot, _ in plots))
    if any(plot.y.log for plot, _ in plots) and not y.log:
        y = replace(y, log=True, span=None)
    overlays = {overlay.name: overlay for plot, _ in plots for overlay in plot.overlays}
    return replace(
        first,
        title=_common_title([plot.title for plot, _ in plots]),
        x=x,
        y=y,
        overlays=list(overlays.values()),
        below=next((plot.below for plot, _ in plots if plot.below), None),
        contest=False,
    )


def _stretched(span: Span | None, factor: float) -> Span | None:
    return span and (span[0] * factor, span[1] * factor)


def _covering(spans: Iterable[Span | None]) -> Span | None:
    ends = [end for span in spans for end in span or [None]]
    return None if None in ends else (min(ends), max(ends))  # type: ignore[type-var,return-value]


def _common_title(titles: Sequence[str]) -> str:
    """ "At ω = 1" and "At ω = 2" give "At ω = 1, 2"."""
    words = [title.split(" ") for title in dict.fromkeys(titles)]
    if len({len(each) for each in words}) > 1:
        return _few(" ".join(each) for each in words)
    return " ".join(_few(alike) for alike in zip(*words, strict=True))


def _few(texts: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    return ", ".join(distinct if len(distinct) <= _MOST_NAMED else [*distinct[:2], "…", distinct[-1]])


def merged(
    plot: LinePlot, window: Window, members: Sequence[Member], refused: Mapping[tuple[Key, ...], str]
) -> Sampled:
    """`refused` says why the other members have no curves."""
    whole = Sampled(plot, window, members=list(members), landmarks=_landmarks(members))
    dashes = _dashes([curve for member in members for curve in member.sampled.curves])
    for group in ("curves", "overlays", "below"):
        curves = [(member, curve) for member in members for curve in getattr(member.sampled, group)]
        own_dashes = dashes if group == "curves" else _dashes([curve for _, curve in curves], dashes)
        setattr(whole, group, list(_related(curves, own_dashes, members)))
    whole.notes, whole.validity = _notes(plot, members, refused)
    return whole


def of_panel(whole: Sampled, panel: Key) -> Sampled:
    """What one of the stacked panels shows."""
    members = [member for member in whole.members if panel in member.keys[1:]]
    groups = {
        group: [curve for curve in getattr(whole, group) if curve.belongs_on(panel, whole.panels)]
        for group in ("curves", "overlays", "below")
    }
    return replace(whole, members=members, landmarks=_landmarks(members), **groups)  # type: ignore[arg-type]


def _dashes(curves: Sequence[SampledCurve], given: Mapping[str, str] | None = None) -> dict[str, str]:
    """By a series's label. A mode has the same one in every family: X is solid and O dashed."""
    series = {curve.series.label: curve.series for curve in curves}
    dashes = {label: given[label] for label in series if given and label in given}
    for label, each in series.items():
        own = _DASH_OF_MODE.get(each.style.colour) if each.style.dash == "solid" else None
        if own and own not in dashes.values():
            dashes.setdefault(label, own)
    free = cycle([dash for dash in styles.FAMILY_DASHES if dash not in dashes.values()] or ["solid"])
    others = sorted(
        (label for label in series if label not in dashes), key=lambda label: not series[label].is_main
    )
    return dashes | dict(zip(others, free, strict=False))


def _related(
    curves: Sequence[tuple[Member, SampledCurve]], dashes: Mapping[str, str], members: Sequence[Member]
) -> Iterator[SampledCurve]:
    """A curve that is the same for all the colours of a panel, or for all members, is drawn once."""
    alike: dict[tuple, list[tuple[Member, SampledCurve]]] = defaultdict(list)
    probes: dict[str, np.ndarray] = {}
    for member, curve in curves:
        at = probes.setdefault(curve.series.label, curve.x[:: max(curve.x.size // _PROBES, 1)])
        alike[curve.series.label, member.stretch, _identity(curve, at)].append((member, curve))
    on_panel = Counter(member.keys[1:] for member in members)
    for same in alike.values():
        if len(same) == len(members) > 1:
            yield _placed(*_for_all(same))
            continue
        for panel in dict.fromkeys(member.keys[1:] for member, _ in same):
            here = [(member, curve) for member, curve in same if member.keys[1:] == panel]
            if len(here) == on_panel[panel] > 1:
                curve = _placed(*_for_all(here))
                yield _in_family(curve, Kin(curve.key, None, *panel), curve.series.style)
                continue
            for member, curve in here:
                kind = replace(curve.key, style=_style(curve, dashes[curve.series.label]), lead=None)
                style = kind.style.but(colour=member.keys[0].style.colour)
                yield _in_family(_placed(member, curve), Kin(kind, *member.keys), style)


def _identity(curve: SampledCurve, probes: np.ndarray) -> str:
    """A published formula takes all the values whether it depends on them or not, so it is tried out."""
    if curve.is_published and np.all(np.abs(y := Exact()(curve, probes).y) > 0):
        return " ".join(f"{value:.10g}" for value in y)
    return as_expr((curve.series.y, curve.series.at)).text_


def _for_all(same: Sequence[tuple[Member, SampledCurve]]) -> tuple[Member, SampledCurve]:
    """The longest, since a limit may have cut some short. It is valid where they all are."""
    member, curve = max(same, key=lambda pair: np.ptp(pair[1].x) if pair[1].x.size else 0)
    conditions = {as_expr(other.series.valid).text_: other.series.valid for _, other in same}
    if len(conditions) == 1:
        return member, curve
    valid = reduce(operator.and_, map(as_expr, conditions.values()))
    is_valid = np.broadcast_to(evaluate(valid, curve.x), curve.x.shape)
    return member, replace(curve, series=replace(curve.series, valid=valid), valid=is_valid)


def _placed(member: Member, curve: SampledCurve) -> SampledCurve:
    return replace(curve, x=curve.x * member.stretch, stretch=member.stretch)


def _in_family(curve: SampledCurve, kin: Kin, style: Style) -> SampledCurve:
    label = ", ".join(key.label for key in kin.keys if key.label)
    mark = _IN_COMPANY.get(curve.series.mark, curve.series.mark)
    return replace(curve, series=replace(curve.series, label=label, style=style, mark=mark), kin=kin)


def _style(curve: SampledCurve, dash: str) -> Style:
    own = curve.series.style
    style = Style("ink", dash, min(max(own.width, 1.4), 2.2))
    return style.but(**_BAND) if curve.is_published or own.alpha < 1 else style


def _landmarks(members: Sequence[Member]) -> list[Landmark]:
    """Those that all members have. Where they differ, labelled rules would crowd: they become ticks."""
    each = [
        [replace(mark, x=mark.x * member.stretch) for mark in member.sampled.landmarks] for member in members
    ]
    places = [{(f"{mark.x:.9g}", mark.label) for mark in marks} for marks in each]
    common = set.intersection(*places)
    return [mark for mark in each[0] if (f"{mark.x:.9g}", mark.label) in common] + [
        Landmark(mark.x, name=f"{mark.title}, for {member.label}")
        for member, marks in zip(members, each, strict=True)
        for mark in marks
        if mark.label and (f"{mark.x:.9g}", mark.label) not in common
    ]


def _notes(
    plot: LinePlot, members: Sequence[Member], refused: Mapping[tuple[Key, ...], str]
) -> tuple[list[str], list[str]]:
    """Each note once, with the members that it is about unless that is all; and those that are warnings."""
    about: dict[str, list[str]] = defaultdict(list)
    cut_for: dict[str, list[str]] = defaultdict(list)
    for keys, reason in refused.items():
        about[reason].append(Member.label_of(keys))
    for member in members:
        for note in member.sampled.notes:
            where, _, reason = note.removeprefix(CUT_SHORT).partition(": ")
            if note.startswith(CUT_SHORT):
                cut_for[reason].append(f"{where.strip()} for {member.label}")
            else:
                about[note].append(member.label)
    worded = {
        note: note if len(labels) == len(members) + len(refused) else f"For {_few(labels)}: {note}"
        for note, labels in about.items()
    }
    is_empty = all(member.sampled.plot.if_empty in member.sampled.notes for member in members)
    cuts = [
        f"{CUT_SHORT} {' and '.join(places) if len(places) < 3 else 'different places'}: {reason}"
        for reason, places in cut_for.items()
    ]
    warnings = {note for member in members for note in member.sampled.validity}
    notes = dict.fromkeys([*[plot.if_empty] * is_empty, *worded.values(), *cuts])
    return list(notes), [text for note, text in worded.items() if note in warnings]
