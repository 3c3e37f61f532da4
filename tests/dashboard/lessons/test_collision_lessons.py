"""What lesson 14 states."""

import numpy as np

from physics.units import MC2_KEV, RATE_PER_SECOND
from tests.dashboard.lessons.claims import close


def threshold(shown):
    pz, sigma = shown.xy("n′ = 1")
    return pz[sigma > 0].min()


def test_collisions_1(s):
    spacing = np.sqrt(1 + 2 * s.after.b) - 1
    s.holds("at any speed", s.before.xy("n′ = 0")[1] > 0)
    s.number("lies 36 keV", spacing * MC2_KEV)
    s.number("that kinetic energy at pz = 0.38", np.sqrt((1 + spacing) ** 2 - 1))
    s.number("half of it at pz = 0.27", np.sqrt((1 + spacing / 2) ** 2 - 1))
    s.number("It is lifted, with a spike, from pz = 0.38", threshold(s.after))
    sigma = s.after.xy("n′ = 1")[1]
    s.holds("with a spike", sigma.argmax() == np.argmax(sigma > 0), sigma.max() > 4 * sigma[-1])


def test_collisions_2(s):
    s.number("From pz = 0.27", threshold(s.after))
    s.holds("leaves everything as it was", s.after.xy("total", high=0.26)[1] == 0)
    stays, lifted, total = (s.after.xy(label, high=0.37)[1] for label in ("n′ = 0", "n′ = 1", "total"))
    s.holds("the total is twice either", close(stays, total / 2, 1e-3), close(lifted, total / 2, 1e-3))


def test_collisions_3(s):
    (main,) = [label for label, curve in s.after.curves.items() if curve.series.is_main]
    s.holds("Far less than a femtosecond", 1 / (s.after.at(main, s.after.b) * RATE_PER_SECOND) < 1e-16)
    s.holds("the field of Her X-1", "Her X-1" in [mark.label for mark in s.after.sampled.landmarks])
