"""A small drawing of the field and the photons, seen with the k–B plane in the page.

An elliptical mode is drawn as if the photon came a little towards the reader, and again head-on in the key.
Positive helicity turns anticlockwise in both.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np

from dashboard.model import Page, Ray, styles
from dashboard.model.quantities import pretty
from dashboard.ui.parts import Follower, html

_CENTRE, _REACH = 62 + 62j, 54
_TEXT, _LINE = 134, 16
_SPARE_ANGLES = (-45, 135, -135, 45, -90, 90)
_ELLIPSE_ROW, _DEPTH = (
    27,
    0.45,
)  # the height of a row of the key; the share of its width that shows on the ray


@dataclass(frozen=True)
class Photon:
    """Angles in degrees. With no `angle` it takes every direction, and with no `mode` it has both."""

    ray: Ray
    angle: float | None
    mode: str | None = None
    azimuth: float | None = None
    ellipticity: float | None = None


class Sketch(Follower):
    """Follows the photons of the page's open tab."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.view = html(css="sketch")

    def _show(self) -> None:
        page, disabled = self._page, self._page.disabled()

        def value(name: str | None) -> Any:
            return page.value(name) if name and name not in disabled else None

        photons = [
            Photon(r, *map(value, (r.angle, r.mode, r.azimuth, r.ellipticity))) for r in page.open_tab.photons
        ]
        self.view.object = drawing(tuple(photons), page.settings.theme)


@lru_cache(maxsize=64)
def drawing(photons: tuple[Photon, ...], theme: str) -> str:
    """SVG. Points are complex numbers, with y running down."""
    inks = {mode: styles.colour(styles.MODE[mode].colour, theme) for mode in "OX"}
    parts = [_path([_CENTRE + 60j, _CENTRE - 60j], "field"), _head(_CENTRE - 61j, -1j, "field")]
    parts.append(_text(_CENTRE - 15 - 50j, "B", "symbol"))
    taken = [_lies_along(photon, _slant(photon)) for photon in photons if photon.angle is not None]
    for place, photon in enumerate(photons):
        if photon.angle is None:
            parts += _fan(photon, taken, inks if len(photons) == 1 or not taken else None)
        else:
            parts += _arc(_slant(photon), 20 + 13 * place, photon.ray)
            parts += _photon(photon, _slant(photon), inks)
    parts.append(f'<circle class="vertex" cx="{_CENTRE.real}" cy="{_CENTRE.imag}" r="2.5"/>')
    lines = list(dict.fromkeys(line for photon in photons for line in _captions(photon)))
    ellipticity = next((photon.ellipticity for photon in photons if photon.ellipticity), 0)
    lines += [f"χ = {pretty(ellipticity, 3)}°, head-on:"] * bool(ellipticity)
    top = _CENTRE.imag - (_LINE * (len(lines) - 1)) / 2 - (_ELLIPSE_ROW if ellipticity else _LINE)
    parts += [_text(complex(_TEXT, top + _LINE * row + 4), line) for row, line in enumerate(lines)]
    key = complex(_TEXT + 6, top + _LINE * len(lines) + 2)
    parts += _elliptical_key(key + 5 + 5j, ellipticity, inks) if ellipticity else _linear_key(key, inks)
    lines += [_turning(mode, ellipticity) for mode in inks if ellipticity]
    label = escape(f"The field B points up. Photons: {', '.join(lines)}.")
    return f'<svg viewBox="0 0 254 124" role="img" aria-label="{label}">{"".join(parts)}</svg>'


def _linear_key(place: complex, inks: dict[str, str]) -> list[str]:
    below = place + _LINE * 1j
    parts = [_ordinary(place, 1j, inks["O"], 6), _text(place + 11 + 4j, "O: in the page")]
    return [*parts, _extraordinary(below, inks["X"]), _text(below + 11 + 4j, "X: out of it")]


def _elliptical_key(place: complex, ellipticity: float, inks: dict[str, str]) -> list[str]:
    """The k–B plane stands upright in it."""
    parts = []
    for row, (mode, ink) in enumerate(inks.items()):
        middle = place + row * _ELLIPSE_ROW * 1j
        parts += [
            _ellipse(middle, (-11j, -11), mode, ellipticity, ink),
            _text(middle + 16 + 4j, _turning(mode, ellipticity)),
        ]
    return parts


def _turning(mode: str, ellipticity: float) -> str:
    if abs(ellipticity) == 90:
        return f"{mode}: linear"
    return f"{mode}: {'anticlockwise' if (ellipticity > 0) == (mode == 'O') else 'clockwise'}"


def _captions(photon: Photon) -> list[str]:
    way, symbol = "out" if photon.ray.outgoing else "in", photon.ray.symbol
    angle = f"{way}: every {symbol}" if photon.angle is None else f"{way}: {symbol} = {photon.angle:.4g}°"
    return [angle] + (
        [] if photon.azimuth is None else [f"Δφ = {photon.azimuth:.4g}° round B".replace("-", "−")]
    )


def _slant(photon: Photon) -> float:
    """Clockwise from B. A photon at another azimuth is turned into the nearer half of the page."""
    return (photon.angle or 0.0) * (-1 if math.cos(math.radians(photon.azimuth or 0)) < 0 else 1)


def _direction(slant: float) -> complex:
    return -1j * cmath.exp(1j * math.radians(slant))


def _lies_along(photon: Photon, slant: float) -> complex:
    return _direction(slant) * (1 if photon.ray.outgoing else -1)


def _fan(photon: Photon, taken: list[complex], inks: dict[str, str] | None) -> list[str]:
    """Faint photons where there is room. The first shows the modes, if given their `inks`."""
    parts: list[str] = []
    # An angle's arc lies opposite its incoming photon.
    others = [*taken, *(-side for side in taken)] if len(taken) == 1 else list(taken)
    for count in range(2):
        slant = max(
            _SPARE_ANGLES,
            key=lambda slant: min((round(abs(_lies_along(photon, slant) - o), 3) for o in others), default=0),
        )
        others.append(_lies_along(photon, slant))
        taken.append(others[-1])
        parts += _photon(photon, slant, None if count else inks)
    return parts


def _photon(photon: Photon, slant: float, inks: dict[str, str] | None) -> list[str]:
    along, kind = _direction(slant), "photon" if photon.angle is not None else "photon faint"
    start = _CENTRE + along * (4 if photon.ray.outgoing else -_REACH - 4)
    steps = np.linspace(0, _REACH - 8, 47)
    wave = start + along * (steps + 2.2j * np.sin(steps * 10 * np.pi / steps[-1]))
    parts = [_path(wave.tolist(), kind), _head(start + along * _REACH, along, kind)]
    middle = _CENTRE + _lies_along(photon, slant) * 36
    if inks and photon.ellipticity:
        for row, mode in enumerate(photon.mode or inks):  # two circles would hide each other
            axes = (17 - 6 * row) * along * 1j, (17 - 6 * row) * _DEPTH * along
            parts.append(_ellipse(middle, axes, mode, photon.ellipticity, inks[mode]))
        return parts
    if inks and photon.mode != "X":
        parts.append(_ordinary(middle, along * 1j, inks["O"], 16))
    if inks and photon.mode != "O":
        parts.append(_extraordinary(middle, inks["X"]))
    return parts


def _arc(slant: float, radius: float, ray: Ray) -> list[str]:
    arc = [_CENTRE + radius * _direction(part) for part in np.linspace(0, slant, 19)]
    onward = [_CENTRE, _CENTRE + _direction(slant) * _REACH * 0.8]
    # Beside a narrow angle, there being no room inside it.
    middle = slant / 2 if abs(slant) > 35 else slant + math.copysign(22, slant)
    label = _text(_CENTRE + (radius + 9) * _direction(middle) - 4 + 4j, ray.symbol, "symbol")
    return [_path(arc, "arc"), label] + [_path(onward, "onward")] * (not ray.outgoing)


def _ordinary(middle: complex, across: complex, ink: str, reach: float) -> str:
    ends = [middle + sign * reach * across for sign in (1, -1)]
    heads = _head(ends[0] + 2 * across, across, "") + _head(ends[1] - 2 * across, -across, "")
    return f'<g class="mode-O" color="{ink}">{_path(ends, "")}{heads}</g>'


def _extraordinary(middle: complex, ink: str) -> str:
    place = f'cx="{middle.real:.1f}" cy="{middle.imag:.1f}"'
    return (
        f'<g class="mode-X" color="{ink}"><circle class="ring" {place} r="5"/><circle {place} r="1.2"/></g>'
    )


def _ellipse(middle: complex, axes: tuple[complex, complex], mode: str, ellipticity: float, ink: str) -> str:
    """The path of the electric vector. The `axes` are the two linear modes', anticlockwise from O to X."""
    own, other = axes if mode == "O" else axes[::-1]
    own, other = own * math.cos(math.radians(ellipticity)), other * math.sin(math.radians(ellipticity))
    phase = np.linspace(0, 2 * np.pi, 33)
    path = _path((middle + own * np.cos(phase) + other * np.sin(phase)).tolist(), "")
    # On a flank, where the path is straightest.
    place, along = (other, -own) if abs(own) >= abs(other) else (own, other)
    along /= abs(along)
    head = _head(middle + place + 3 * along, along, "turn") * (abs(ellipticity) != 90)
    return f'<g class="mode-{mode}" color="{ink}">{path}{head}</g>'


def _points(points: Sequence[complex]) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def _path(points: Sequence[complex], kind: str) -> str:
    return f'<polyline class="{kind}" points="{_points(points)}"/>'


def _head(tip: complex, along: complex, kind: str) -> str:
    size = 7 if kind else 4.5
    corners = [tip, tip - size * along * (1 + 0.45j), tip - size * along * (1 - 0.45j)]
    return f'<polygon class="{kind}" points="{_points(corners)}"/>'


def _text(place: complex, text: str, kind: str = "") -> str:
    return f'<text class="{kind}" x="{place.real:.1f}" y="{place.imag:.1f}">{escape(text)}</text>'
