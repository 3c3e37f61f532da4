"""What the example homework states."""

import numpy as np

from physics import Electron, synchrotron
from physics.units import B_Q_GAUSS, MC2_KEV, RATE_PER_SECOND
from tests.dashboard.lessons.claims import close

O, X = "O mode", "X mode"  # noqa: E741


def test_example_homework_1(s):
    s.number("line at 52 keV", s.after.peaks(X) * MC2_KEV)
    s.answer(s.after.b * B_Q_GAUSS, 52 / MC2_KEV * B_Q_GAUSS)
    s.holds(
        "the cyclotron energy, b mc²", *(close(each.peaks(X), each.b, 1e-4) for each in (s.before, s.after))
    )


def test_example_homework_2(s):
    lines = s.before.peaks(X)
    s.answer((lines[2] - lines[1]) * MC2_KEV)
    s.holds("√(1 + 2nb) mc²", close(lines, np.sqrt(1 + 2 * s.before.b * np.arange(1, 4)) - 1, 1e-4))
    s.holds("less than b mc²", np.diff(lines) < s.before.b)


def test_example_homework_3(s):
    gain = {mode: s.after.at(mode, 2 / MC2_KEV) / s.before.at(mode, 2 / MC2_KEV) for mode in (O, X)}
    s.holds("Only O", gain[O] > 3)
    s.holds("at 2 keV", close(gain[X], 1, 0.01))
    s.holds("the part sinθ", close(gain[O], np.sin(np.radians(s.before.theta)) ** -2, 0.02))


def test_example_homework_4(s):
    rates = s.before.at("Synchrotron, spin −1", s.before.b), synchrotron.rate(0.1, Electron(1, -1))
    s.answer(*(1 / (rate * RATE_PER_SECOND) for rate in rates))
