"""What lesson 18 states."""

import numpy as np

from physics import Electron, Photon, Thermal, absorption, events, plasma, synchrotron
from tests.dashboard.lessons.claims import close

TOTAL, THETA = "Total", np.radians(70)


def near_line(shown, n, low=0.93, high=1.07):
    omega = shown.sampled.landmarks[n - 1].x
    return shown.xy(TOTAL, low * omega, high * omega)[1]


def floor(shown, n):
    return near_line(shown, n).min()


def wing(shown):
    return near_line(shown, 1, 0.7, 1).max()


def line(shown, n):
    return Photon(absorption.line_energy(shown.b, Electron(), THETA, n), THETA)


def spawned(shown):
    return [outline for outline in shown.plot.outlines if outline.legend == "Spawned"]


def test_winged_line_1(s):
    first, second = (
        plasma.scattering_cross_section(s.after.b, Thermal(s.after.kT), line(s.after, n)) for n in (1, 2)
    )
    s.holds("nearly as it was", close(s.before.xy(TOTAL)[1], 1, 0.35))
    s.holds("far more strongly in the first line", first > 5 * second)
    s.number("slab is 200", s.after.tau / s.before.tau)
    s.holds("The second", floor(s.after, 2) < floor(s.after, 1) / 2)
    s.holds("takes away most of the light", floor(s.after, 2) < 0.35)
    s.holds("a shallow dip beside a bright wing", 0.55 < floor(s.after, 1) < 1, wing(s.after) > 2)


def test_winged_line_2(s):
    photon = line(s.after, 2)
    drawn = events.scatter(s.after.b, Thermal(s.after.kT), photon, size=400, seed=1)
    is_excited = drawn.lepton.n == 1
    s.holds("the photon lives on", not spawned(s.before), len(s.before.plot.segments) == 4)
    s.holds("It turns into two photons of the first line", is_excited.mean() > 0.7, bool(spawned(s.after)))
    s.holds("about half its energy", close(drawn.photon.omega[is_excited].mean(), photon.omega / 2, 0.1))
    by_one, at_once = (synchrotron.rate(s.after.b, Electron(2), n_final=n) for n in (1, 0))
    s.holds("one level at a time", by_one > 3 * at_once)


def test_winged_line_3(s):
    s.holds("about as many photons", s.before.index == 0, s.before.cutoff > 20 * s.before.b)
    s.number("photon index 3", s.after.index)
    s.holds(
        "It gets deeper, and its wing fades",
        floor(s.after, 1) < 0.6 * floor(s.before, 1),
        wing(s.after) < 1.4,
    )
    s.holds("The second line hardly changes", abs(floor(s.after, 2) - floor(s.before, 2)) < 0.12)


def test_winged_line_4(s):
    s.holds("It grows", wing(s.after) > 2 * wing(s.before))
    s.holds("by far the brighter", wing(s.after) > 4 * near_line(s.after, 1, 1, 1.5).max())
