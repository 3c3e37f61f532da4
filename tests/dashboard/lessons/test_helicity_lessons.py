"""The lesson on why only one helicity resonates."""

import numpy as np

from tests.dashboard.lessons.claims import close

O_MODE, X_MODE = "O mode (circular)", "X mode (circular)"
LINE = 0.01


def test_one_helicity_1(s):
    linear, circular = s.before, s.after
    s.holds("cyclotron line at ω = b", close(linear.peaks("O mode"), linear.b, 1e-4))
    s.holds("their curves coincide", close(linear.xy("O mode")[1], linear.xy("X mode")[1], 1e-4))
    s.holds(
        "One has it twice as high, and the other loses it",
        close(circular.height(O_MODE), 2 * linear.height("O mode"), 1e-3),
        np.diff(circular.xy(X_MODE)[1]) > -1e-4,
        circular.height(X_MODE) < 1,
    )


def test_one_helicity_2(s):
    omega, sigma = s.before.xy(X_MODE)
    s.answer(s.before.at(X_MODE, LINE))
    s.holds("at the marker", s.before.omega == s.before.b)
    s.holds("σ = σT ω²/(ω + b)²", close(sigma, (omega / (omega + LINE)) ** 2, 0.04))


def test_one_helicity_3(s):
    s.holds("O has the line", s.before.height(O_MODE) > 1e6 * s.before.height(X_MODE))
    s.holds("X", s.after.height(X_MODE) > 1e6 * s.after.height(O_MODE))
    s.holds(
        "the two curves change places",
        *(close(s.after.xy(a)[1], s.before.xy(b)[1], 1e-3) for a, b in [(O_MODE, X_MODE), (X_MODE, O_MODE)]),
    )


def test_one_helicity_4(s):
    chi, sigma = s.before.xy("O mode (elliptical)")
    dip = chi[sigma.argmin()]
    s.answer(dip)
    s.holds("all but miss", s.before.at("O mode (elliptical)", dip) < 1e-3 * sigma.max())
    s.holds("tanχ = −cosθ", close(np.tan(np.radians(dip)), -np.cos(np.radians(s.before.theta)), 0.01))


def test_one_helicity_5(s):
    slow, fast = s.before, s.after
    s.holds("far more strongly than X", slow.height(O_MODE) > 50 * slow.height(X_MODE))
    s.holds("X", fast.height(X_MODE) > 10 * fast.height(O_MODE))
    is_faster = fast.pz / np.hypot(1, fast.pz) > np.cos(np.radians(fast.theta))
    s.holds("pz = 5, faster than the photon advances", fast.pz == 5, is_faster)


def test_one_helicity_6(s):
    above, below = (each.at("all lines", each.theta) for each in (s.before, s.after))
    s.holds("The opposite V/I", above > 0, close(below, -above, 1e-3))
    s.number("±0.8", above)
    theta, degree = s.after.xy("all lines")
    cos = np.cos(np.radians(theta))
    s.holds("V/I = 2cosθ/(1 + cos²θ)", abs(degree - 2 * cos / (1 + cos**2)) < 0.01)
