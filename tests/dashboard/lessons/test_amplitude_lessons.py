"""What lesson 15 states, and the last step of lesson 5."""

import numpy as np

from dashboard.model import evaluate
from physics import Electron, absorption, collect_notes
from tests.dashboard.lessons.claims import Shown, close

S, U, BOTH, TOTAL = "s alone", "u alone", "interference", "total"


def line(shown, n):
    return absorption.line_energy(shown.b, Electron(), np.radians(shown.theta), n)


def at_marker(shown, label):
    """As the readout under the plot has it."""
    with collect_notes():
        return evaluate(shown.curves[label].series.y, shown.omega)


def test_two_diagrams_1(s):
    after, lines = s.after, s.before.peaks("O mode")
    s.holds("Only s", lines.size == 3, close(after.at(S, lines), after.at(TOTAL, lines), 1e-3))
    s.holds("real on a higher level", close(after.peaks(S), [line(after, n) for n in (1, 2, 3)], 1e-4))
    s.holds(
        "u alone is smooth, and stays below 0.5 σT", after.xy(U)[1] < 0.5, np.diff(after.xy(U)[1]) > -1e-4
    )


def test_two_diagrams_2(s):
    after = s.after
    s.number("would give 0.19 σT", np.array([s.before.at(S, 0.002), s.before.at(U, 0.002)]))
    s.holds("Four times as much", close(after.at(TOTAL, 0.002) / after.at(S, 0.002), 4, 0.01))
    s.holds("interference is half", close(after.at(BOTH, 0.002) / after.at(TOTAL, 0.002), 0.5, 0.01))
    s.number("sin²θ = 0.75", np.array([after.at(TOTAL, 0.002), np.sin(np.radians(after.theta)) ** 2]))


def test_two_diagrams_3(s):
    after = s.after
    s.number("ω = 0.5", after.omega)
    s.holds("Between two higher lines", line(after, 5) < after.omega < line(after, 6))
    s.number("s alone gives 0.87", at_marker(after, S))
    s.number("u alone 0.40", at_marker(after, U))
    s.holds("It is smaller", after.at(TOTAL, 0.5) < after.at(S, 0.5) + after.at(U, 0.5))
    s.holds("now negative", after.at(BOTH, 0.5) < 0)
    s.number("only 1.02 σT", at_marker(after, TOTAL))


def test_two_diagrams_4(s):
    after, (_, shares) = s.after, Shown(s.step.after, 1).xy("whole level")
    s.number("ω = 0.235", after.omega)
    s.holds("between the second line and the third", line(after, 2) < after.omega < line(after, 3))
    s.holds("Mostly n = 1 and n = 2", shares[1] + shares[2] > 0.9)
    for words, n in (("still has 51", 1), ("has 46", 2), ("only 3", 3)):
        s.number(words, 100 * shares[n])
        own = line(after, n)
        s.holds("Each level makes its own line", close(after.at(f"n = {n}", own), after.at(TOTAL, own), 1e-3))


def test_two_diagrams_5(s):
    before, after = s.before, s.after
    errors = dict(zip(*Shown(s.step.after, 1).xy("too low"), strict=True))
    s.number("At ω = 0.5", after.omega)
    s.holds("just below the sixth line", 0.97 < after.omega / line(after, 6) < 1)
    s.number("76%", 100 * (1 - at_marker(before, "sum up to n = 0") / at_marker(before, TOTAL)))
    s.holds("To n = 6", errors[6] < 5e-5 < errors[5])
    s.number("still 39%", 100 * errors[5])
    s.number("to 2×10⁻⁵", errors[6])
    s.number("to 5×10⁻⁸", errors[7])
    lines = np.array([line(after, n) for n in range(1, 7)])
    s.holds(
        "Each new level adds its line",
        before.xy("sum up to n = 0")[1] < 1,
        close(after.at("sum up to n = 6", lines), after.at(TOTAL, lines), 1e-3),
    )


def test_regulators_5(s):
    before, after, total = s.before, s.after, s.after.at(TOTAL, 0.02)
    s.holds("each give half", *(close(before.at(each, 0.02), total / 2, 0.01) for each in (S, U)))
    s.holds("do not cancel each other", abs(at_marker(before, BOTH)) < 1e-3 * total)
    s.number("ω = 0.02", after.omega)
    s.number("55 times σ", after.at("s, spin −1", 0.02) / total)
    s.holds(
        "takes nearly as much away",
        close(after.at("−(s, spin +1)", 0.02), after.at("s, spin −1", 0.02), 0.01),
    )
    s.holds("fall only as ω", close(after.slope("s, spin −1", 0.002, 0.02), 1, 0.01))
    s.holds("falls as ω²", close(after.slope(TOTAL, 0.002, 0.02), 2, 0.01))
