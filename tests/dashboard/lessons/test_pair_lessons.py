"""What lessons 8 and 9 state."""

import numpy as np

from physics import Photon, pair_creation
from physics.units import ALPHA, B_Q_GAUSS, LENGTH_CM, MC2_KEV
from tests.dashboard.lessons.claims import close

O, X = "O mode", "X mode"  # noqa: E741
SMOOTH = "Quasi-classical pair creation, O"
ONE, TWO = "One photon", "Two photons"


def start(shown, mode):
    x, y = shown.xy(mode)
    return x[y > 0][0]


def thresholds(b, most):
    energies = np.sqrt(1 + 2 * b * np.arange(500))
    sums = np.unique(np.add.outer(energies, energies).round(9))
    return sums[sums < most]


def lead(shown, x):
    return shown.at(ONE, x) / shown.at(TWO, x)


def crossover(shown):
    (b, one), (_, two) = shown.xy(ONE), shown.xy(TWO)
    return np.exp(np.interp(0, np.log(one / two), np.log(b)))


def test_pairs_1(s):
    s.holds("once ω > 2", close(start(s.before, O), 2, 1e-3))
    s.holds("and then falls", np.diff(s.before.xy(O, 2.001)[1]) < 0)
    peaks = s.after.peaks(O)
    s.holds("It jumps again and again", peaks.size > 15)
    distances = abs(peaks[:, None] - thresholds(s.after.b, 6)).min(axis=1)
    s.holds("ω = √(1 + 2nb) + √(1 + 2n′b)", distances < 0.005)
    near, nearer = pair_creation.one_photon_rate(
        s.after.b, Photon(2 + np.array([1e-6, 1e-8]), np.pi / 2, "O")
    )
    s.holds("the rate diverges", close(nearer / near, 10, 1e-3))


def test_pairs_2(s):
    s.holds("starts at ω = 2", close(start(s.before, O), 2, 2e-3))
    s.number("At the second threshold, ω = 5.58", np.array([start(s.after, X), s.after.peaks(O)[1]]))
    s.holds("ω > 1 + √(1 + 2b)", close(start(s.after, X), 1 + np.sqrt(1 + 2 * s.after.b), 1e-3))
    s.holds("lets X photons pass", s.after.xy(X, 2.1, 5.5)[1] == 0, s.after.xy(O, 2.1, 5.5)[1] > 0)


def test_pairs_3(s):
    def over_formula(low, high):
        omega = np.linspace(low, high, 5000)
        return s.after.at(O, omega) / s.after.at(SMOOTH, omega)

    s.holds("By ω = 30, more than ten thousand", thresholds(s.after.b, 30).size > 10_000)
    s.holds("Nearly smooth", over_formula(25, 29.9).std() < over_formula(2.01, 4).std() / 5)
    # The drawn peaks are cut off at a third of a pixel, so the mean is taken from a finer grid.
    omega = np.linspace(10, 20, 10_001)
    mean = pair_creation.one_photon_rate(s.after.b, Photon(omega, np.pi / 2, "O")).mean()
    s.holds("From ω = 10 on, their average is within 1%", close(mean, s.after.at(SMOOTH, omega).mean(), 0.01))
    s.holds("is no guide", over_formula(2.01, 2.7).max() > 5, over_formula(2.01, 2.7).min() < 0.2)


def test_pairs_4(s):
    strong, weak = s.before.xy(O)[0][0], s.after.xy(O)[0][0]
    s.number("3 MeV", s.after.omega * MC2_KEV / 1e3)
    s.number("4.4×10¹² G", strong * B_Q_GAUSS)
    s.holds("less than a micrometre", s.before.at(O, strong) * LENGTH_CM < 1e-4)
    s.holds("five times weaker", close(strong / weak, 5, 1e-6))
    s.holds("Tens of metres", 2e3 < s.after.at(O, weak) * LENGTH_CM < 1e4)
    b, path = s.after.xy(O, weak, strong)
    exponent = np.polyfit(1 / (b * s.after.omega), np.log(path * b), 1)[0]
    s.holds("exp(−8/(3bω sinθ))", close(exponent, 8 / 3, 0.03))
    s.holds("about 0.1", 0.05 < weak * s.after.omega < 0.15)


def test_pairs_5(s):
    s.answer(start(s.after, O) * MC2_KEV / 1e3)
    s.holds("must reach 2 mc²", close(start(s.before, O), 2, 2e-3))
    s.holds("1/sinθ", close(start(s.after, O), 2 / np.sin(np.radians(20)), 2e-3))


def test_annihilation_1(s):
    after, squared = s.after, 1 + s.after.pz**2
    (b, one), (_, two) = s.before.xy(ONE), s.before.xy(TWO)
    s.holds("below b = 0.15 that is over 300 times rarer", close(b[-1], 0.15, 1e-9), two > 300 * one)
    s.holds("Yes, before b = 1", lead(after, 1) > 1)
    s.number("b = 0.27", crossover(after))
    s.number("1.2×10¹³ G", crossover(after) * B_Q_GAUSS)
    s.number("about 2 mc", 2 * squared**0.5)
    b, one = after.xy(ONE)
    s.holds("exp(−2E²/b)", close(np.polyfit(1 / b, np.log(one * b), 1)[0], -2 * squared, 1e-6))
    s.holds("by a power of α", close(lead(after, 1), 1 / ALPHA, 0.2))


def test_annihilation_2(s):
    after = s.after
    s.holds("At b = 1 one photon is over 100 times", lead(s.before, 1) > 100)
    s.holds("Both fall", *(np.diff(after.xy(label, 3)[1]) < 0 for label in (ONE, TWO)))
    s.number("b = 2E² ≈ 2.2", 2 * (1 + after.pz**2))
    s.holds("peaks at", close(after.peaks(ONE), 2.2, 0.07))
    s.holds("as 1/b", *(close(after.slope(label, 30, 100), -1, 0.05) for label in (ONE, TWO)))
    s.number("about 300 times", lead(after, np.array([3, 10, 100])))


def test_annihilation_3(s):
    s.holds("pz = ±1 in place of ±0.3", (s.before.pz, s.after.pz) == (0.3, 1))
    s.holds("To a stronger field", crossover(s.after) > crossover(s.before))
    s.holds("It doubles", close(crossover(s.after) / crossover(s.before), 2, 0.05))
    s.number("b = 0.56", crossover(s.after))


def test_annihilation_4(s):
    gains = -np.diff(s.after.at(TWO, 10.0 ** np.arange(-6, -1)))
    s.holds("It grows slowly, without end", close(gains, gains[0], 0.01))
    s.holds("ωmin → 0", s.after.x == "omega_min")
    s.number("0.1 σT for each decade", gains)
    s.holds("at ωmin = 10⁻⁶, one photon is still over 100 times", lead(s.after, 1e-6) > 100)
