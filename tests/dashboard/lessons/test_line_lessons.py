"""What lessons 4 to 7 state."""

import numpy as np

from physics import Electron, synchrotron
from physics.units import ALPHA, MC2_KEV, RATE_PER_SECOND
from tests.dashboard.lessons.claims import Shown, close, stated

O, X = "O mode", "X mode"  # noqa: E741
DOWN, UP = "Synchrotron, spin −1", "Synchrotron, spin +1"
RUNNING, ENERGY, MASS, BARE = "Running width", "Energy shift", "Mass shift", "No width"
LOWEST, EXTERNAL, ALL = "Lowest level only", "Lowest external level", "All levels"


def areas(scene):
    """Over the absorption strength, from the table beside the line."""
    names, _, ratios = Shown(scene, 1).sampled.columns
    return dict(zip(names, ratios, strict=True))


def test_line_width_1(s):
    rate = synchrotron.rate(s.after.b, Electron(1, -1))
    s.holds("infinitely high", s.before.xy(X)[1].max() > 1e3 * s.after.height(X))
    s.number("Γ = 7.5×10⁻⁵ mc²/ħ", rate)
    s.number("ħΓ = 7.5×10⁻⁵ mc²", s.after.width(X))
    s.number("the time 1/Γ, here 1.7×10⁻¹⁷ s", 1 / (rate * RATE_PER_SECOND))
    (centre,), (omega, sigma) = s.after.peaks(X), s.after.xy(X)
    s.holds("a Lorentzian", close(sigma, s.after.height(X) / (1 + (2 * (omega - centre) / rate) ** 2), 0.02))
    s.holds("In the wings", close(s.before.at(X, omega[[0, -1]]), sigma[[0, -1]], 0.03))


def test_line_width_2(s):
    s.holds("Not at all", s.after.widths == "self-energy", close(s.after.xy(X)[1], s.before.xy(X)[1], 1e-6))


def test_line_width_3(s):
    b, rate = s.before.xy(DOWN)
    s.holds("Γ = (4/3) αb²", close(rate, 4 / 3 * ALPHA * b**2, 0.08))
    s.holds("About as √b", close(s.after.slope(DOWN, 10, 100), 0.5, 0.05))
    s.holds("beyond b = 1", s.after.slope(DOWN, 1, 100) < 0.7)
    s.holds("from b = 10 to 100, Γ only triples", round(s.after.at(DOWN, 100) / s.after.at(DOWN, 10)) == 3)
    s.holds("agree to ten digits", *(abs(curve.y) < 1e-10 for curve in s.after.sampled.below))


def test_line_width_4(s):
    s.number("p∥² = 3", s.after.curves[DOWN].x)
    on_shell = [
        (s.after.at(f"Spin {spin}", 2.9992), s.after.xy(f"Synchrotron, spin {spin}")[1])
        for spin in ("−1", "+1")
    ]
    s.holds("meets the synchrotron rate", *(close(*pair, 1e-3) for pair in on_shell))
    s.holds("It is not, and can even be negative", s.after.at("Spin +1", 3.4) < 0)
    s.holds("below zero by p∥² = 3.2", s.after.at("Spin +1", 3.2) < 0)


def test_line_width_5(s):
    width = s.before.width(X)
    s.holds("the first one", close(s.before.peaks(X), np.sqrt(1 + 2 * s.before.b) - 1, 1e-4))
    s.number("ħ = 6.58×10⁻¹⁹", MC2_KEV / RATE_PER_SECOND)
    s.number("is 1.0 keV", width * MC2_KEV)
    s.answer(1 / (width * RATE_PER_SECOND), 1 / (s.after.at(DOWN, s.before.b) * RATE_PER_SECOND))


def test_regulators_1(s):
    before, after, energy = s.before, s.after, np.sqrt(1 + 2 * s.after.b)
    s.holds(
        "(E − iΓ/2) or the mass (m − iΓ/2)",
        *(close(before.xy(name)[1], before.xy(RUNNING)[1], 0.025) for name in (ENERGY, MASS)),
    )
    s.holds("The mass shift", close(after.xy(ENERGY)[1], after.xy(RUNNING)[1], 0.01))
    s.holds("E₀ = √(m² + 2b)", close(after.width(RUNNING) / after.width(MASS), energy, 0.01))
    s.holds("E₀ = √3", close(energy, 3**0.5, 1e-12))
    s.number("1.7 times too narrow", after.width(RUNNING) / after.width(MASS))
    s.number("3 times too high", after.height(MASS) / after.height(RUNNING))


def test_regulators_2(s):
    area, energy = areas(s.step.after), np.sqrt(1 + 2 * s.after.b)
    s.holds("Running width and energy shift", area[MASS] > 1.5)
    s.holds("to within 1%", close([area[RUNNING], area[ENERGY]], 1, 0.01))
    s.holds("E₀² times too high", close(s.after.height(MASS) / s.after.height(RUNNING), energy**2, 0.01))
    s.number("1.7 times as many", area[MASS])
    s.holds("the area is infinite", area[BARE] == np.inf)


def test_regulators_3(s):
    area = areas(s.step.after)
    s.number("gives 1.7 times", areas(s.step.before)[MASS])
    s.number("b ≈ 3", np.array([s.after.b, 1.34e14 / 4.414e13]))
    s.number("2.7 times", area[MASS])
    s.holds("√(1 + 2b)", close(area[MASS], np.sqrt(1 + 2 * s.after.b), 0.01))
    s.holds("still keep the area", close([area[RUNNING], area[ENERGY]], 1, 0.01))


def test_regulators_4(s):
    omega, sigma = s.before.xy(X)
    s.holds("must fall as (ω/b)²", close(sigma, (omega / s.before.b) ** 2, 0.1))
    s.holds("σ levels off", abs(s.after.slope(X, 1e-5, 1e-4)) < 0.01)
    s.number("ω = 0.002, or 1 keV", 0.002 * MC2_KEV)
    s.holds("twice too large", close(s.after.at(X, 0.002) / s.before.at(X, 0.002), 2, 0.1))


def test_lowest_level_1(s):
    omega, sigma = s.after.xy(ALL)
    s.holds("the full result", close(s.before.at(O, omega), sigma, 1e-3))
    s.holds("Less than 1%", close(s.after.at(LOWEST, omega), sigma, 0.01))
    s.holds("well below √b", omega * np.sin(np.radians(s.after.theta)) < 0.6 * s.after.b**0.5)


def test_lowest_level_2(s):
    s.holds("Exactly zero", s.after.xy(LOWEST)[1] == 0)
    s.holds("The true σ is small", s.after.height(ALL) < 0.05)


def test_lowest_level_3(s):
    after, lines = s.after, s.after.peaks(ALL)
    s.number("Up to ω = 0.3", s.before.xy(ALL)[0][-1])
    s.holds("good to 4%", close(s.before.xy(LOWEST)[1], s.before.xy(ALL)[1], 0.04))
    s.holds("Every resonance", lines.size >= 3, after.peaks(LOWEST).size == 0)
    s.holds("over 10⁴ times too small", after.at(ALL, lines[0]) > 1e4 * after.at(LOWEST, lines[0]))
    share = after.at(EXTERNAL, lines) / after.at(ALL, lines)
    s.holds("mends that line, but not the later ones", close(share[0], 1, 0.01), share[1:] < 0.7)


def test_lowest_level_4(s):
    first, second, *_ = s.before.peaks(ALL)
    s.holds("right on the first line", close(s.before.at(EXTERNAL, first), s.before.at(ALL, first), 0.01))
    s.holds("Mostly on n = 1", s.after.at("n′ = 1", second) > 0.8 * s.after.at("total", second))
    s.holds("about half the energy", close(second - first, second / 2, 0.05))
    s.holds("over 80% of the line", s.before.at(EXTERNAL, second) < 0.2 * s.before.at(ALL, second))


def test_lowest_level_5(s):
    omega, sigma = s.after.xy(ALL)
    error = {
        name: 1 - each.xy(LOWEST)[1] / each.xy(ALL)[1] for name, each in (("60", s.before), ("5", s.after))
    }
    s.holds("meets that easily", omega * np.sin(np.radians(5)) < 0.1 * s.after.b**0.5)
    s.holds("Far worse", np.median(error["5"]) > 30 * np.median(error["60"]))
    scale = s.after.b * np.tan(np.radians(5))
    s.holds(
        "takes over unless ω ≪ b tanθ",
        error["5"][omega < 0.2 * scale] < 0.05,
        error["5"][omega > 2 * scale] > 0.5,
    )
    s.number("At ω = 0.9", omega[-1])
    s.number("2,000 times", sigma[-1] / s.after.xy(LOWEST)[1][-1])


def test_spin_flips_1(s):
    def longer(b):
        return s.after.at(DOWN, b) / s.after.at(UP, b)

    s.holds("about equally fast", s.before.xy(DOWN)[1] < 1.6 * s.before.xy(UP)[1])
    s.holds("Spin +1 lives far longer", longer(0.01) > 100)
    weak = np.array([0.001, 0.01, 0.1])
    s.holds("weaker by about b/2", close(1 / longer(weak), weak / 2, 0.1))
    s.holds("22 times as long at b = 0.1", round(longer(0.1)) == 22)
    s.holds("2,000 times at b = 0.001", round(longer(0.001), -2) == 2000)


def test_spin_flips_2(s):
    def arrows(shown):
        names = [segment.name.partition(": Γ = ") for segment in shown.plot.segments if segment.arrow]
        return {name: stated(rate)[0] for name, _, rate in names}

    down, up = arrows(s.before), arrows(s.after)
    s.holds("About half as fast", close(sum(up.values()), sum(down.values()) / 2, 0.06))
    s.number("from Γ = 1.3×10⁻⁴", sum(down.values()))
    s.number("to 6.4×10⁻⁵", sum(up.values()))
    s.number("94%", 100 * up["2 → 1, final spin +1"] / sum(up.values()))


def test_spin_flips_3(s):
    after = s.after
    s.holds("Much narrower", after.width(O) < after.width(X) / 10)
    s.holds("lives 22 times as long", close(after.width(X) / after.width(O), 22, 0.03))
    area = {mode: np.trapezoid(*after.xy(mode)[::-1]) for mode in (O, X)}
    # The plot holds the share (2/π) atan(its width / the line's) of a Lorentzian.
    whole = {mode: area[mode] / np.arctan(np.ptp(after.xy(mode)[0]) / after.width(mode)) for mode in area}
    s.holds("22 times less area", close(whole[X] / whole[O], 22, 0.03))
    s.holds("the same height", close(after.height(O), after.height(X), 0.01))


def test_spin_flips_4(s):
    (b, down), (_, up) = s.before.xy(DOWN), s.before.xy(UP)
    s.answer(np.interp(1 / 3, up / down, b), s.after.b)
    energy = np.sqrt(1 + 2 * b)
    s.holds("(E₀ + m)/(E₀ − m), where E₀ = √(m² + 2b)", close(down / up, (energy + 1) / (energy - 1), 1e-4))
