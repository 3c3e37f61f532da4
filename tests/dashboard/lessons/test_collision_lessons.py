"""What lesson 14 states."""

import numpy as np

from physics.units import MC2_KEV, RATE_PER_SECOND


def kinetic_at_threshold(shown):
    pz, sigma = shown.xy("n′ = 1")
    return (np.hypot(1, pz[sigma > 0].min()) - 1) * MC2_KEV


def test_collisions_1(s):
    s.holds("leaves everything as it was", s.before.xy("total")[1] == 0)
    s.number("the 36 keV", 2 * kinetic_at_threshold(s.after))
    pz, sigma = s.after.xy("total")
    s.holds(
        "It sets in with a spike",
        sigma[pz > 0.26].argmax() == np.argmax(sigma[pz > 0.26] > 0),
        sigma.max() > 4 * sigma[-1],
    )


def test_collisions_2(s):
    s.holds("at any speed", s.before.xy("n′ = 0")[1] > 0)
    s.number("36 keV", kinetic_at_threshold(s.after))


def test_collisions_3(s):
    (main,) = [label for label, curve in s.after.curves.items() if curve.series.is_main]
    s.holds("Far less than a femtosecond", 1 / (s.after.at(main, s.after.b) * RATE_PER_SECOND) < 1e-16)
