"""The diagrams of each process, for given particles."""

from cmath import rect
from math import radians

from dashboard.model.feynman import DOWN, LEFT, RIGHT, UP, Graph, Line, Particle
from dashboard.views.shared.feynman.particles import final, lepton, photon, virtual

Graphs = list[Graph]

_SPAN = 92  # between two vertices, with room for a label
_IN_HIGH, _IN_LOW, _OUT_HIGH, _OUT_LOW = -56 + 54j, -56 - 42j, 56 + 54j, 56 - 42j
"""The loose ends of legs, from their vertices."""
_TOP, _FOOT = 30j, -30j  # the vertices of an exchange
_LOOP = 32
_EXCHANGED = Particle("photon", ("γ",))
_PAIR = lepton("electron", name="n₋"), lepton("positron", name="n₊")


def _through(first: Particle, last: Particle, *inner: Particle) -> list[Line]:
    """A lepton that passes a vertex at 0, and one more after each inner line."""
    places = [_SPAN * step for step in range(len(inner) + 1)]
    lines = [Line(each, place, place + _SPAN, side=DOWN) for each, place in zip(inner, places, strict=False)]
    return [Line(first, _IN_LOW, 0), *lines, Line(last, places[-1], places[-1] + _OUT_LOW)]


def emission(first: Particle, last: Particle, light: Particle) -> Graphs:
    lines = Line(first, -84, 0, side=DOWN), Line(last, 0, _OUT_LOW), Line(light, 0, _OUT_HIGH)
    return [Graph("Emission", lines)]


def absorption(first: Particle, last: Particle, light: Particle) -> Graphs:
    lines = Line(first, _IN_LOW, 0), Line(light, _IN_HIGH, 0), Line(last, 0, 96, side=DOWN)
    return [Graph("Absorption", lines)]


def self_energy(outer: Particle, inner: Particle) -> Graphs:
    lines = (
        Line(outer, -92, 0, side=DOWN),
        Line(inner, 0, _SPAN, side=DOWN),
        Line(_EXCHANGED, 0, _SPAN, side=UP, bend=180),
        Line(outer, _SPAN, _SPAN + 92, side=DOWN),
    )
    return [Graph("Self-energy", lines)]


def compton(first: Particle, last: Particle, light: Particle, inner: Particle | None = None) -> Graphs:
    through, scattered = _through(first, last, inner or virtual(first.kind)), photon(name="γ′")
    direct = Line(light, _IN_HIGH, 0), Line(scattered, _SPAN, _SPAN + _OUT_HIGH)
    crossed = Line(light, -6 + 66j, _SPAN), Line(scattered, 0, _SPAN + 6 + 66j)
    return [Graph("s diagram", (*through, *direct)), Graph("u diagram", (*through, *crossed))]


def two_photon_emission(first: Particle, last: Particle) -> Graphs:
    through = _through(first, last, virtual(first.kind))
    one, two = photon(name="γ₁"), photon(name="γ₂")
    return [
        Graph(caption, (*through, Line(early, 0, _OUT_HIGH), Line(late, _SPAN, _SPAN + _OUT_HIGH)))
        for caption, early, late in (("Photon 1 first", one, two), ("Photon 2 first", two, one))
    ]


def double_compton(first: Particle, last: Particle, light: Particle) -> Graphs:
    through = _through(first, last, virtual(), virtual())
    return [
        Graph(
            f"Absorbed {when} (and 1 ↔ 2)",
            (
                *through,
                Line(light, -6 + 88j, taken * _SPAN),
                Line(photon(name="γ₁"), one * _SPAN, _SPAN + 16 + 88j),
                Line(photon(name="γ₂"), two * _SPAN, 2 * _SPAN + 26 + 88j),
            ),
        )
        for when, taken, one, two in (("first", 0, 1, 2), ("second", 1, 0, 2), ("last", 2, 0, 1))
    ]


def _exchange(
    caption: str,
    before: tuple[Particle, ...],
    inner: Line,
    after: tuple[Particle, ...],
    crossed: complex = 0j,
) -> Graph:
    """Two particles in and two out, the upper one first. Those on the `crossed` side swap their vertices."""

    def ends(side: complex) -> list[tuple[complex, complex]]:
        reach = 98 if side == crossed else 72
        held = (_FOOT, _TOP) if side == crossed else (_TOP, _FOOT)
        return [(held[0], reach * side + 54j), (held[1], reach * side - 54j)]

    incoming = (Line(each, loose, held) for each, (held, loose) in zip(before, ends(LEFT), strict=True))
    arrow = 0.72 if crossed == RIGHT else 0.5  # clear of the crossing
    outgoing = (
        Line(each, held, loose, arrow=arrow) for each, (held, loose) in zip(after, ends(RIGHT), strict=True)
    )
    return Graph(caption, (*incoming, inner, *outgoing))


def one_photon_pair(light: Particle) -> Graphs:
    lines = Line(light, -92, 0, side=UP), Line(_PAIR[0], 0, 60 + 48j), Line(_PAIR[1], 0, 60 - 48j)
    return [Graph("Pair creation", lines)]


def two_photon_pair(one: Particle, two: Particle) -> Graphs:
    inner = Line(virtual(), _FOOT, _TOP, side=RIGHT)
    return [
        _exchange("t diagram", (one, two), inner, _PAIR),
        _exchange("u diagram", (one, two), inner, _PAIR, LEFT),
    ]


def one_photon_annihilation(one: Particle, other: Particle) -> Graphs:
    lines = Line(one, -60 + 48j, 0), Line(other, -60 - 48j, 0), Line(photon(), 0, 92, side=UP)
    return [Graph("Annihilation into one photon", lines)]


def two_photon_annihilation(electron: Particle, positron: Particle) -> Graphs:
    inner, light = Line(virtual(), _TOP, _FOOT, side=LEFT), (photon(name="γ₁"), photon(name="γ₂"))
    return [
        _exchange("Into two: t diagram", (electron, positron), inner, light),
        _exchange("Into two: u diagram", (electron, positron), inner, light, RIGHT),
    ]


def moller(one: Particle, other: Particle) -> Graphs:
    inner, after = Line(_EXCHANGED, _FOOT, _TOP, side=LEFT), (lepton(name="n₁"), lepton(name="n₂"))
    return [
        _exchange("t diagram", (one, other), inner, after),
        _exchange("u diagram", (one, other), inner, after, RIGHT),
    ]


def bhabha(electron: Particle, positron: Particle) -> Graphs:
    fused = (
        Line(electron, -56 + 54j, 0),
        Line(positron, -56 - 54j, 0),
        Line(_EXCHANGED, 0, 76, side=UP),
        Line(_PAIR[0], 76, 132 + 54j),
        Line(_PAIR[1], 76, 132 - 54j),
    )
    exchanged = Line(_EXCHANGED, _FOOT, _TOP, side=LEFT)
    return [_exchange("t diagram", (electron, positron), exchanged, _PAIR), Graph("s diagram", fused)]


def coulomb(electron: Particle) -> Graphs:
    proton = Particle("photon", ("proton, at rest",))
    lines = Line(electron, -72 + 54j, _TOP), Line(proton, _TOP, -45j), Line(final(), _TOP, 72 + 54j)
    return [Graph("Coulomb scattering", lines, sources=(-45j,))]


def trident(electron: Particle) -> Graphs:
    one, two, fork = lepton(name="n₁"), lepton(name="n₂"), 50 - 34j
    return [
        Graph(
            caption,
            (
                Line(electron, -84 + 16j, 16j, side=UP),
                Line(kept, 16j, 70 + 60j),
                Line(Particle("photon"), 16j, fork),
                Line(made, fork, fork + 84 + 26j),
                Line(_PAIR[1], fork, fork + 84 - 30j),
            ),
        )
        for caption, kept, made in (("Direct", one, two), ("Exchanged", two, one))
    ]


def vacuum_polarisation(light: Particle) -> Graphs:
    lines = (
        Line(light, -_LOOP - 88, -_LOOP, side=UP),
        Line(virtual(), -_LOOP, _LOOP, side=UP, bend=180),
        Line(Particle("positron"), -_LOOP, _LOOP, bend=-180),
        Line(light, _LOOP, _LOOP + 88, side=UP),
    )
    return [Graph("Vacuum polarisation", lines)]


def splitting(channel: str) -> Graphs:
    """`channel` has the three modes, as in "XOO"."""
    first, upper, lower = (rect(_LOOP, radians(angle)) for angle in (180, 60, -60))
    lines = (
        Line(photon(channel[0]), first - 88, first, side=UP),
        Line(Particle("electron"), first, upper, bend=120),
        Line(virtual(), upper, lower, side=RIGHT, bend=120),
        Line(Particle("electron"), lower, first, bend=120),
        Line(photon(channel[1], "γ₁"), upper, 78 + 62j),
        Line(photon(channel[2], "γ₂"), lower, 78 - 62j),
    )
    return [Graph("Splitting (either way round)", lines)]


def in_the_field(state: Particle) -> Graphs:
    """The double line, as the free one with every number of interactions with the field."""
    free, field, step = Particle("free electron"), Particle("photon"), 40
    lines, sources, signs, place = [Line(state, 0, 90, side=UP)], [], [], 90
    for count, sign in enumerate("=++"):
        signs.append((complex(place + 20), sign))
        place += 40
        for number in range(count + 1):
            start, place = place, place + (step if count else 60)
            lines.append(Line(free, *((start, place) if state.kind == "electron" else (place, start))))
            if number < count:
                sources.append(place - 44j)
                lines.append(Line(field, place, sources[-1]))
    signs.append((complex(place + 32), "+ ⋯"))
    caption = "A Landau state holds every interaction with the field (×)"
    return [Graph(caption, tuple(lines), sources=tuple(sources), signs=tuple(signs))]
