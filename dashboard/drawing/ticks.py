"""Where an axis has its ticks and what they say, the same on the page and in a saved figure."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dashboard.drawing.scene import Scale
from dashboard.model.quantities import power_of_ten

_LETTER = 7.0
_MOST_ROOM = 10
_LINEAR_UP_TO = 3  # asinh x is then within 40% of x


@dataclass(frozen=True)
class Ticks:
    """`title` is TeX."""

    labels: dict[float, str]
    minor: list[float]
    title: str


def ticks_of(scale: Scale, pixels: float, *, horizontal: bool) -> Ticks:
    """As many as have room along so many pixels."""
    room = min(pixels / (62 if horizontal else 38), _MOST_ROOM)
    while True:
        ticks = _through_zero(scale, room) or _logarithmic(scale, room) or _linear(scale, room)
        places = scale.share(list(ticks.labels)) * pixels
        needed = _LETTER * max(map(len, ticks.labels.values()), default=0) + 8 if horizontal else 15
        if np.diff(places).min(initial=math.inf) >= needed:
            return ticks
        if room < 1.5:
            return replace(ticks, labels=dict(list(ticks.labels.items())[::2]))
        room /= 1.3


def _inside(scale: Scale, values: list[float]) -> list[float]:
    return np.array(values)[np.abs(scale.share(values) - 0.5) <= 0.5 + 1e-9].tolist()


def _power_label(power: int) -> str:
    return {0: "1", 1: "10"}.get(power) or power_of_ten(power)


def _through_zero(scale: Scale, room: float) -> Ticks | None:
    """0 and the powers of ten on both sides, for an asinh axis. Even steps would crowd at its ends."""
    if not scale.asinh:
        return None
    first = math.ceil(math.log10(scale.factor))
    powers = range(first, math.ceil(math.log10(max(-scale.low, scale.high))) + 1)
    signed = {sign * 10.0**power: (sign, power) for sign in (-1, 1) for power in powers}
    decades = _inside(scale, list(signed))
    if len(decades) < (5 if scale.low < 0 < scale.high else 2):
        return _few_decades(scale, room, range(first - 1, powers.stop))
    stride = math.ceil(len(decades) / (1.5 * room))
    labels = dict.fromkeys(_inside(scale, [0.0]), "0") | {
        value: "−" * (value < 0) + _power_label(signed[value][1])
        for value in decades
        if stride == 1 or (signed[value][1] > first and (signed[value][1] - first) % stride == 0)
    }
    return Ticks(dict(sorted(labels.items())), decades, scale.quantity.tex_label(scale.units))


def _few_decades(scale: Scale, room: float, powers: range) -> Ticks | None:
    """Powers of ten, then 5 and 2 times them where there is room. None for a range that is nearly linear,
    or so short that even steps serve better."""

    def multiples(digits: tuple[int, ...] | range) -> list[float]:
        sizes = [float(f"{digit}e{power}") for power in powers for digit in digits]
        sizes = [size for size in sizes if size > scale.factor / 2]  # smaller ones would crowd round 0
        return _inside(scale, sorted([0.0, *sizes, *(-size for size in sizes)]))

    if max(-scale.low, scale.high) < _LINEAR_UP_TO * scale.factor or len(multiples((1, 2, 5))) < 4:
        return None
    major: list[float] = []
    for value in (value for digit in (1, 5, 2) for value in sorted(multiples((digit,)), key=abs)):
        if np.abs(scale.share(major) - scale.share(value)).min(initial=1) > 0.7 / room:
            major.append(value)
    return _plain(scale, sorted(major), multiples(range(1, 10)))


def _logarithmic(scale: Scale, room: float) -> Ticks | None:
    """None for a range so short that even steps serve better."""
    if not scale.log or scale.high < 6 * scale.low:
        return None
    powers = range(math.floor(math.log10(scale.low)), math.ceil(math.log10(scale.high)) + 1)
    decades = math.log10(scale.high) - math.log10(scale.low)

    def multiples(digits: tuple[int, ...] | range) -> list[float]:
        return _inside(scale, [float(f"{digit}e{power}") for power in powers for digit in digits])

    minor = multiples(range(1, 10) if decades < 1.3 * room else (1,))
    if decades < 2.2 and (decades < room / 2 or len(multiples((1,))) < 2):
        major = multiples((1, 2, 5) if decades < room / 3 else (1, 3))
        return _plain(scale, major, minor)
    stride = max(math.ceil(decades / max(1.3 * room, 2)), 1)
    chosen = {float(f"1e{power}"): power for power in powers if power % stride == 0}
    labels = {value: _power_label(chosen[value]) for value in _inside(scale, list(chosen))}
    return Ticks(labels, minor, scale.quantity.tex_label(scale.units))


def _linear(scale: Scale, room: float) -> Ticks:
    rough = (scale.high - scale.low) / max(room, 3.9) / 1.3
    power = math.floor(math.log10(rough))
    in_degrees = scale.quantity.dimension == "angle" and 10 <= rough <= 90
    digit = next(
        digit for digit in ((1.5, 3, 4.5, 9) if in_degrees else (1, 2, 5, 10)) if digit * 10.0**power >= rough
    )
    step = digit * 10.0**power
    fine = step / (3 if in_degrees else 4 if digit == 2 else 5)
    if scale.whole:
        step, fine = max(step, 1), max(fine, 1)

    def multiples(of: float) -> list[float]:
        counts = range(math.floor(scale.low / of), math.ceil(scale.high / of) + 1)
        return _inside(scale, [float(f"{count * of:.14g}") for count in counts])

    return _plain(scale, multiples(step), multiples(fine))


def _plain(scale: Scale, major: list[float], minor: list[float]) -> Ticks:
    """Ordinary numbers. A power of ten that would make them unwieldy goes into the title."""
    largest = max(map(abs, major), default=0.0) or 1.0
    power = 0 if 5e-3 <= largest < 1e4 else math.floor(math.log10(largest) + 1e-9)
    texts = (
        np.format_float_positional(value / 10.0**power, 13, fractional=False, trim="-") for value in major
    )
    labels = {value: text.replace("-", "−") for value, text in zip(major, texts, strict=True)}
    return Ticks(labels, minor, scale.quantity.tex_label(scale.units, power))
