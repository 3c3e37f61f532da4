"""What lesson 17 states."""

import numpy as np

from dashboard.drawing.sampling import sample
from dashboard.model.presets import preset_named
from physics import polarisation
from physics.units import MC2_KEV
from tests.dashboard.lessons.claims import close

WITH, WITHOUT, ANGLE = "Birefringent vacuum", "Plain vacuum", "Angle of the electric field"


def test_stays_polarised_1(s):
    before, after = ([each.text for each in shown.plot.captions] for shown in (s.before, s.after))
    _, _, Q, _, _, *plain = sample(s.after.plot.numbers).columns
    s.holds("finds nothing", before[1] == before[3] == "0% polarised in all")
    s.holds(
        "Most of them still cancel", close(np.linalg.norm(plain, axis=0), 1, 1e-9), abs(plain[0].mean()) < 0.3
    )
    s.holds("only 19% is left", after[2:] == [WITHOUT, "19% polarised in all"])
    s.holds("the sum is 100% polarised", after[:2] == [WITH, "100% polarised in all"], Q < -0.99)
    s.number("tilt the star by 60°", s.after.inclination)


def test_stays_polarised_2(s):
    s.number("light of 2 eV", s.before.omega * MC2_KEV * 1e3)
    s.number("it is 29 stellar radii", s.before.at("Limiting radius", s.before.omega))
    s.number("X-rays of 4 keV", s.after.omega * MC2_KEV)
    s.number("At about 130 radii", s.after.at("Limiting radius", s.after.omega))
    s.holds("the fifth root of the energy", close(s.after.slope("Limiting radius", 1e-4, 0.01), 0.2, 0.02))


def test_stays_polarised_3(s):
    s.number("At 10°", s.before.inclination)
    s.number("still 93%", 100 * s.before.at(WITH, 10))
    s.holds("Her X-1", s.after.b == preset_named("Her X-1").b_pole)
    s.number("field is 84 times", s.before.b / s.after.b)
    s.holds(
        "The dip at the pole widens",
        s.after.at(WITHOUT, 15) < s.after.at(WITH, 15) < 0.6 * s.before.at(WITH, 15),
    )
    radii = polarisation.from_point([s.before.b, s.after.b], 1, s.after.omega, 0, 0).limiting_radius
    s.number("about 6 times", radii[0] / radii[1])
    s.number("only 23%", 100 * s.after.at(WITH, 10))
    s.number("this star is 99%", 100 * s.after.at(WITH, 60))


def test_stays_polarised_4(s):
    s.number("That axis is 20°", s.before.obliquity)
    s.number("we look from 35°", s.before.viewing_angle)
    s.number("tilts to 50°", s.after.obliquity)
    s.holds(
        "rocks to and fro",
        close(s.before.at(ANGLE, 1), s.before.at(ANGLE, 0), 1e-6),
        np.ptp(s.before.xy(ANGLE)[1]) > 45,
    )
    s.holds("It goes all the way round", close(s.after.at(ANGLE, 1) - s.after.at(ANGLE, 0), 360, 1e-6))


def test_stays_polarised_5(s):
    s.number("a star 40%", 100 * s.after.xy(WITH)[1])
    s.number("at most 22%", 100 * s.before.height(WITHOUT))
    s.holds("Only the birefringent one", s.before.height(WITHOUT) < 0.4)
    s.holds("hands on the surface's own degree", close(s.after.xy(WITH)[1], s.after.surface, 0.01))
