"""What lesson 0 states."""

import numpy as np

from physics.units import B_Q_GAUSS
from tests.dashboard.lessons.claims import Shown, close


def level_at_rest(diagram, n):
    return sorted(outline.y.min() for outline in diagram.outlines)[n]


def rungs(diagram):
    """The energies of the states, by spin."""
    named = [(each.legend, each.start[1]) for each in diagram.segments]
    return [np.array([y for name, y in named if name == spin]) for spin in ("spin −1", "spin +1")]


def test_landau_levels_1(s):
    (before,), (after,) = (
        [each for each in shown.plot.segments if each.arrow] for shown in (s.before, s.after)
    )
    first, second = (level_at_rest(s.before.plot, n) for n in (1, 2))
    s.number("4.41×10¹³", B_Q_GAUSS)
    s.number("a photon of 0.095", before.end[1] - before.start[1])
    s.holds("about b", close(s.before.omega, s.before.b, 0.05))
    s.holds(
        "lifts the electron to n = 1",
        close(before.end[1], first, 1e-4),
        "hits level 1" in s.before.plot.title,
    )
    s.number("a photon of 0.14", after.end[1] - after.start[1])
    s.holds("It is not absorbed", "hits" not in s.after.plot.title)
    s.holds("between two levels", first < after.end[1] < second)
    s.holds("no momentum along the field", abs(after.end[0] - after.start[0]) < 1e-15)
    lines = Shown(s.step.after, 1).peaks("Absorption")
    s.holds("each level makes one narrow line", close(lines, np.sqrt(1 + 0.2 * np.arange(1, 6)) - 1, 1e-4))


def test_landau_levels_2(s):
    (down, up), (strong_down, strong_up) = rungs(s.before.plot), rungs(s.after.plot)
    orbits = np.array([each.start[1] for each in s.before.plot.segments if each.legend.startswith("orbit")])
    step = 2 * s.before.b  # in E²
    s.holds(
        "by half a step", close(up**2 - orbits**2, step / 2, 1e-9), close(orbits**2 - down**2, step / 2, 1e-9)
    )
    s.holds("a level has a state of each spin", down[1:] == up[:-1])
    s.holds("only one, with the energy mc²", down[0] == 1 < up[0])
    s.holds("Still mc²", strong_down[0] == 1)
    s.number("lies at 4.6", np.array([strong_down[1], strong_up[0]]))


def test_landau_levels_3(s):
    def length(shown):
        """Where a Gaussian has fallen by e."""
        return shown.width("spin −1") / (2 * np.sqrt(np.log(2)))

    s.number("magnetic length, 3.2", length(s.before))
    s.holds("the photon that lifts it to n = 1", close(s.before.omega, np.sqrt(1.2) - 1, 1e-3))
    s.holds("a hundred times", s.after.b == 100 * s.before.b)
    s.holds("A tenth as wide", close(length(s.after), length(s.before) / 10, 0.01))
    s.holds("1/√b", close(length(s.after), s.after.b**-0.5, 0.01))
    s.number("now 0.32", length(s.after))
    s.holds("the same all across it", s.after.xy("The photon’s wave", -1, 1)[1] > 0.99)


def test_landau_levels_4(s):
    s.number("ω = 0.05", s.before.omega)
    s.number("leaves 99", 100 * s.before.curves["Overlap"].y[0])
    s.holds("From about √b", s.after.at("n′ = 0", 0.05) > 0.9, s.after.at("n′ = 0", 5) < 0.01)
    s.number("and 61", 100 * s.after.at("n′ = 0", 0.5))
    bars = Shown(s.step.after, 1).curves["Overlap"]
    s.number("at 0.8", s.after.omega)
    s.number("leaves 4", 100 * bars.y[0])
    s.number("by 3.2", bars.x @ bars.y)


def test_landau_levels_5(s):
    first = level_at_rest(s.before.plot, 1)
    s.holds("overshoots the first level", s.before.omega == s.before.b, 1 + s.before.omega > 1.1 * first)
    s.answer(first - 1, s.after.omega)
    s.holds(
        "√(1 + 2b) mc²", close(first, np.sqrt(1 + 2 * s.before.b), 1e-4), "hits level 1" in s.after.plot.title
    )
