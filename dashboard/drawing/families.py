"""A view run for each value of the lists that it reads: the first list gives curves, the second panels."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from dashboard.drawing import merging
from dashboard.drawing.sampled import Member, Sampled, Window, axes_of
from dashboard.drawing.sampling import sample
from dashboard.drawing.scales import padded
from dashboard.drawing.scene import Key
from dashboard.model import LinePlot, Plot, Values, styles
from dashboard.model.lists import Listed
from dashboard.model.page import View
from physics import collect_notes, part_of_progress

MOST_PANELS = 6
"""More would be too low to read."""

_MARKER_MARGIN = 0.03  # of the axis


@dataclass(frozen=True, eq=False)
class Described:
    """What a view returned for some `values`, and what the library `warned` of meanwhile."""

    values: Values
    plot: Plot
    warned: Sequence[str]

    @classmethod
    def by(cls, view: View, values: Values) -> "Described":
        with collect_notes() as warned:
            return cls(values, view(values), warned)


def sample_view(view: View, values: Values, window_for: Callable[[Plot], Window], coarse: int) -> Sampled:
    """The numbers of a view's plot, in the window that suits its axes. `values` may hold lists."""
    view = partial(_holding_markers, view, values)
    first = _first_described(view, values)
    window, plot = window_for(first.plot), first.plot
    marked = getattr(getattr(plot, "x", None), "picks", None)
    read = {name: listed for name, listed in values.lists().items() if name in values.used()}
    read.pop(marked or "", None)
    varied = _varied(read, values) if isinstance(plot, LinePlot) else []
    if varied:
        sampled = _family(view, values, varied, first, window, coarse)
    else:
        sampled = sample(plot, window, values.units, coarse=coarse, warned=first.warned)
    sampled.notes += _notes_on_lists(read, varied, first.values, plot)
    return sampled


def _first_described(view: View, values: Values) -> Described:
    """For the first values of the lists, or for the next if the view refuses those."""
    lists, refusals = values.lists(), []
    for place in range(max((len(listed.values) for listed in lists.values()), default=1)):
        chosen = {name: listed.values[min(place, len(listed.values) - 1)] for name, listed in lists.items()}
        try:
            return Described.by(view, values.among_lists(**chosen))
        except ValueError as error:
            refusals.append(error)
            if not lists.keys() & values.used().keys():
                break
    raise refusals[0]


def _holding_markers(view: View, listed: Values, values: Values) -> Plot:
    """A list for the parameter along x is a list of markers, and the axis holds them all."""
    plot = view(values)
    if not (isinstance(plot, LinePlot) and (x := plot.x).picks and x.span):
        return plot
    marks = listed.read_as(x.picks, lambda value: value.values if isinstance(value, Listed) else ())
    span = (min((*x.span, *marks)), max((*x.span, *marks)))
    if span == x.span or (x.log and span[0] <= 0):
        return plot
    low, high = padded(
        span, x.log, *(_MARKER_MARGIN * (new != old) for new, old in zip(span, x.span, strict=True))
    )
    least, most = x.bounds or (low, high)
    return replace(plot, x=replace(x, span=(max(low, least), min(high, most))))


def _varied(read: dict[str, Listed], values: Values) -> list[str]:
    """The list that gives curves, and then the one that gives panels."""
    if len(read) < 2:
        return list(read)
    may_stack = [name for name in read if len(read[name].values) <= MOST_PANELS] or list(read)
    stacked = values.panels if values.panels in may_stack else may_stack[0]
    return [next(name for name in read if name != stacked), stacked]


def _notes_on_lists(read: dict[str, Listed], varied: list[str], first: Values, plot: Plot) -> Iterator[str]:
    if single := [first.describe(name, first.peek(name)) for name in read if name not in varied]:
        why = "A plot takes two lists" if isinstance(plot, LinePlot) else "Only curves come in families"
        yield f"For {' and '.join(single)} alone. {why}."
    for name in varied[1:]:
        if left_out := sorted(read[name].values)[MOST_PANELS:]:
            named = first.describe(name, Listed(left_out))
            yield f"A plot has at most {MOST_PANELS} panels. Left out: {named}."


def _keys(values: Values, name: str) -> list[tuple[float, Key]]:
    """For the legend. The identity, as in theta=10, is the same in all units."""
    ordered = sorted(values.lists()[name].values)
    digits = next(
        (n for n in range(4, 16) if len({f"{value:.{n - 1}g}" for value in ordered}) == len(ordered)), 16
    )
    return [
        (
            value,
            Key(
                values.describe(name, value, digits),
                styles.in_order(place, len(ordered)),
                name=f"{name}={value:.15g}",
            ),
        )
        for place, value in enumerate(ordered)
    ]


def _family(
    view: View, values: Values, varied: list[str], first: Described, window: Window, coarse: int
) -> Sampled:
    described: dict[tuple[Key, ...], Described] = {}
    refused: dict[tuple[Key, ...], ValueError] = {}
    curves, *stacked = (_keys(values, name) for name in varied)
    for chosen in product(curves, *(panels[:MOST_PANELS] for panels in stacked)):
        numbers, keys = zip(*chosen, strict=True)
        picks = {name: first.values.peek(name) for name in values.lists()}
        picks |= zip(varied, numbers, strict=True)
        try:
            is_first = all(first.values.peek(name) == picks[name] for name in varied)
            found = first if is_first else Described.by(view, values.among_lists(**picks))
            if axes_of(found.plot) != axes_of(first.plot):
                raise ValueError("It has other quantities on its axes.")
            described[keys] = found
        except ValueError as error:
            refused[keys] = error
    windows = {
        keys: replace(window, b=window.b and each.values.peek("b")) for keys, each in described.items()
    }
    plots = {keys: each.plot for keys, each in described.items() if isinstance(each.plot, LinePlot)}
    # In ω_B each member counts in its own.
    stretches = {
        keys: window.range_size(plot.x, "x") / windows[keys].range_size(plot.x, "x")
        for keys, plot in plots.items()
    }
    whole = merging.common_plot([(plot, stretches[keys]) for keys, plot in plots.items()])
    members = []
    for place, (keys, plot) in enumerate(plots.items()):
        span = whole.x.span and (whole.x.span[0] / stretches[keys], whole.x.span[1] / stretches[keys])
        on_common_axis = replace(plot, x=replace(plot.x, span=span, log=whole.x.log))
        try:
            with part_of_progress(place / len(plots), (place + 1) / len(plots)):
                warned = described[keys].warned
                sampled = sample(on_common_axis, windows[keys], values.units, coarse=coarse, warned=warned)
            members.append(Member(keys, sampled, stretches[keys]))
        except ValueError as error:
            refused[keys] = error
    if not members:
        raise next(iter(refused.values()))
    return merging.merged(whole, window, members, {keys: str(error) for keys, error in refused.items()})
