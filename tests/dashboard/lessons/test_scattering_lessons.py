"""What lessons 1 to 3 state."""

import numpy as np

from physics.units import B_Q_GAUSS, MC2_KEV
from tests.dashboard.lessons.claims import close

O, X, FREE = "O mode", "X mode", "Klein–Nishina"  # noqa: E741


def over_free(shown, mode, low=0.0):
    x, y = shown.xy(mode, low)
    return y / shown.at(FREE, x)


def test_klein_nishina_1(s):
    before, after = s.before, s.after
    s.holds("over four times", before.xy(O)[0].min() > 4 * before.b)
    s.holds(
        "lines fade",
        before.peaks(X).size > 3,
        np.diff(before.xy(X)[1][np.isin(before.xy(X)[0], before.peaks(X)[:4])]) < 0,
    )
    s.holds("settles on the field-free", *(close(over_free(before, mode, 0.13), 1, 0.04) for mode in (O, X)))
    s.holds(
        "σ has a sharp peak, then falls below Thomson’s", after.at(X, 2e-3) < 0.1, after.at(O, 2e-3) < 0.8
    )
    s.holds("At ω ≈ b", close(after.peaks(X)[0], after.b, 5e-3))
    s.holds("hundreds of millions of σT", 2e8 < after.height(X) < 1e9)


def test_klein_nishina_2(s):
    weak, strong = s.before.peaks(X), s.after.peaks(X)
    s.number("ω ≈ 0.01", weak[0])
    s.number("or 5 keV", weak[0] * MC2_KEV)
    s.holds("weaker harmonics", weak.size > 2, np.diff(s.before.at(X, weak[:4])) < 0)
    s.number("To 10 times the energy", strong[0] / weak[0])
    s.number("now 50 keV", strong[0] * MC2_KEV)
    s.holds("has moved off the plot", close(over_free(s.before, X, 0.1), 1, 0.04))
    s.holds("has moved off the plot", s.after.xy(X, 0.1)[1].min() > 1.5 * s.after.at(FREE, 0.1))


def test_klein_nishina_3(s):
    after, band = s.after, s.before.xy(O)[0]
    s.number("1 keV", band[0] * MC2_KEV)
    s.number("511 keV", band[-1] * MC2_KEV)
    s.holds("a hundred times the field", close(after.b / s.before.b, 100, 1e-9))
    s.number("4.4×10¹⁴ G", after.b * B_Q_GAUSS)
    s.holds("Nowhere", over_free(after, O) < 0.7, over_free(after, X) < 0.1)
    s.holds("All lines have moved beyond", after.peaks(X).size == 0)
    s.number("sin²θ = 0.25", [after.at(O, band[0]), np.sin(np.radians(after.theta)) ** 2] * np.ones(2))
    s.holds("over a million times less", after.at(O, band[0]) > 1e6 * after.at(X, band[0]))


def test_x_mode_1(s):
    s.number("σ ≈ 0.75", s.before.at(O, 0.001))
    s.number("10⁻⁴", s.after.at(X, 0.01))
    s.holds("ω = 0.01", close(s.after.at(X, 0.01), 1e-4, 0.01))
    omega, sigma = s.after.xy(X)
    s.holds("σ ≈ (ω/b)² σT", close(sigma, (omega / s.after.b) ** 2, 0.1))
    s.holds("two decades for each decade", close(s.after.slope(X, 0.001, 0.1), 2, 0.01))


def test_x_mode_2(s):
    omega = np.geomspace(0.001, 0.1, 9)
    s.holds(
        "X falls 100-fold, O stays",
        close(s.before.at(X, omega) / s.after.at(X, omega), 100, 0.04),
        close(s.before.at(O, omega), s.after.at(O, omega), 0.01),
    )
    s.number("ω = 0.002, or 1 keV", 0.002 * MC2_KEV)
    s.number("2×10⁷ times", s.after.at(O, 0.002) / s.after.at(X, 0.002))


def test_x_mode_3(s):
    omega, theta = np.geomspace(0.001, 0.01, 9), np.radians(s.after.theta)
    s.holds("Only O", close(s.after.at(X, omega), s.before.at(X, omega), 0.02), s.after.at(O, omega) < 0.01)
    formula = np.sin(theta) ** 2 + (omega / s.after.b * np.cos(theta)) ** 2
    s.holds("σ ≈ [sin²θ + (ω/b)² cos²θ] σT", close(s.after.at(O, omega), formula, 0.04))
    s.number("3×10⁻⁴ σT", s.after.at(O, 0.001))
    s.holds("the two are alike", close(s.after.at(O, 0.1), s.after.at(X, 0.1), 0.05))


def test_x_mode_4(s):
    s.number("Once in 40,000 times", s.after.at("O → O", 0.01) / s.after.at("O → X", 0.01))
    s.holds("ω = 0.01", s.after.frame.x.shows(0.01))
    slopes = [s.after.slope(label, 0.001, 0.01) for label in ("O → X", "X → O", "X → X")]
    s.holds("carries the factor (ω/b)²", close(slopes, 2, 0.01))
    s.holds("only O → O is free", abs(s.after.slope("O → O", 0.001, 0.01)) < 0.01)


def test_x_mode_5(s):
    theta, sigma = s.before.xy(O)
    s.number("ω = 0.01", s.before.omega)
    s.holds("fallen to 1% of Thomson’s", close(s.after.at(O, s.after.theta), 0.01, 0.01))
    s.answer(np.interp(0.01, sigma, theta))
    s.number("sinθ is about 0.1", np.sin(np.radians(s.after.theta)))
    s.number("only 0.5", 100 * (1 - np.cos(np.radians(s.after.theta))))


def test_her_x_1_1(s):
    (line,) = s.before.peaks(X)
    s.number("37 keV", line * MC2_KEV)
    s.number("3.2×10¹² G", s.before.b * B_Q_GAUSS)
    s.holds("just this one line", s.before.peaks(O).size == 1)
    s.holds("A series of lines", s.after.peaks(X).size == 4)
    s.holds("get weaker as n rises", np.diff(s.after.at(X, s.after.peaks(X))) < 0)


def test_her_x_1_2(s):
    (first,), lines = s.before.peaks(X), s.after.peaks(X)
    s.number("35.8", first * MC2_KEV)
    s.number("143 keV", 4 * first * MC2_KEV)
    for words, line in zip(("at 35.8", ", 69.3", ", 101", "and 131"), lines, strict=True):
        s.number(words, line * MC2_KEV)
    s.number("At 131 keV", lines[3] * MC2_KEV)
    s.holds("√(1 + 2nb) mc²", close(lines + 1, np.sqrt(1 + 2 * np.arange(1, 5) * s.after.b), 1e-5))


def test_her_x_1_3(s):
    lines = np.array([s.after.at(f"n = {n}", np.array([0, 30, 60, 90])) for n in range(1, 5)]) * MC2_KEV
    for words, energy in zip((": 37", ", 74", ", 111", "and 148"), lines[:, 0], strict=True):
        s.number(words, energy)
    s.holds("It becomes even", close(np.diff(lines[:, 0]), lines[0, 0], 1e-9))
    s.holds("θ = 0", s.after.frame.x.shows(0))
    s.holds("never quite evenly spaced", np.diff(lines[:, 1:], 2, axis=0) < 0)
    s.holds("their spacing tells the angle", np.diff(lines[1] / lines[0]) < 0)
    cells = s.after.sampled.cells
    third = cells[abs(np.linspace(0.03, 0.305, len(cells)) * MC2_KEV - 106) < 12].max(axis=0)
    s.holds("the harmonics fade away", third[0] < 1e-3 * third[-1])


def test_her_x_1_4(s):
    line = s.after.peaks(X)[0]
    s.number("first line at 78 keV", line * MC2_KEV)
    s.answer(s.after.b * B_Q_GAUSS, ((1 + 78 / MC2_KEV) ** 2 - 1) / 2 * B_Q_GAUSS)
    s.number("would give 6.7×10¹²", line * B_Q_GAUSS)
    s.number("which is 7", 100 * (1 - line / s.after.b))
