"""What lessons 10 and 11 state."""

import numpy as np

from physics import Electron, absorption
from physics.units import MC2_KEV
from tests.dashboard.lessons.claims import close

X, COOLING, PHOTONS = "X mode", "Cooling rate", "All directions"


def area(shown):
    omega, sigma = shown.xy(X)
    return np.trapezoid(sigma, omega)


def end(shown):
    """Where the spectrum has fallen to a tenth of its top, in keV."""
    omega, photons = shown.xy(PHOTONS)
    return omega[photons > photons.max() / 10].max() * MC2_KEV


def test_hot_lines_1(s):
    s.number("the line at 37 keV", s.before.peaks(X)[0] * MC2_KEV)
    s.number("column, 5 keV", s.after.kT * MC2_KEV)
    s.number("About 9 keV", s.after.width(X) * MC2_KEV)
    s.holds("a tenth of the speed of light", close(s.after.kT**0.5, 0.1, 0.01))
    s.holds("keeps its area", close(area(s.after), area(s.before), 0.1))
    natural = absorption.line_width(s.after.b, Electron(), 0, 1, spin_final=-1)
    s.number("natural width, 0.02 keV", natural * MC2_KEV)


def test_hot_lines_2(s):
    s.holds("It gets much narrower", s.after.width(X) < s.before.width(X) / 30)
    s.number("The width falls to 0.07 keV", s.after.width(X) * MC2_KEV)


def test_hot_lines_3(s):
    edge, hot = s.before.peaks(X)[0], s.after.peaks(X)[0]
    s.number("an edge at 36 keV", edge * MC2_KEV)
    s.holds("In the same place", close(hot, edge, 3e-4), s.after.kT == 4 * s.before.kT)
    s.holds("lengthens the tail below it", s.after.at(X, 0.066) > 5 * s.before.at(X, 0.066))
    s.holds("the spacing of the levels", close(hot, np.sqrt(1 + 2 * s.after.b) - 1, 3e-4))


def test_hot_lines_4(s):
    s.holds("12 keV wide", close(s.after.width(X) * MC2_KEV, 12, 0.01))
    s.answer(s.after.kT * MC2_KEV)
    s.holds(
        "2.35 ω √(kT/mc²)", *(close(e.width(X), 2.35 * e.b * e.kT**0.5, 0.02) for e in (s.before, s.after))
    )


def test_hard_tail_1(s):
    s.number("glows at 0.5 keV", s.after.kT * MC2_KEV)
    gain = s.after.at(COOLING, 1000) / s.after.at(COOLING, 100)
    s.holds("From γ = 100 to γ = 1000", gain > 1)
    s.holds("Over 100,000 times", gain > 1e5)


def test_hard_tail_2(s):
    s.number("with γ = 1000", s.before.gamma)
    s.number("up to 440 MeV", end(s.before) / 1e3)
    s.holds("a thousand times weaker", close(s.before.b / s.after.b, 1000, 0.02))
    s.number("γ = 20", s.after.gamma)
    s.number("Up to 60 keV", end(s.after))
    omega, photons = s.after.xy(PHOTONS)
    shelf = photons[omega * MC2_KEV > 2 * end(s.after)]
    s.holds("The faint shelf beyond", 0 < shelf.max() < photons.max() / 100)
    s.holds("up to twice γ", close(end(s.after), 2 * s.after.gamma * s.after.b * MC2_KEV, 0.05))


def test_hard_tail_3(s):
    omega, photons = s.before.xy(PHOTONS)
    last = omega * MC2_KEV > end(s.before) / 10
    whole = np.trapezoid(photons, np.log(omega))
    s.holds("Most are in the last one", np.trapezoid(photons[last], np.log(omega[last])) > whole / 2)
    s.holds("5 times higher", close(end(s.after) / end(s.before), 5, 0.05))
