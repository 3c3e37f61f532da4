"""What lessons 12 and 13 state."""

from dashboard.model.presets import preset_named
from physics.units import B_Q_GAUSS, LENGTH_CM, MC2_KEV
from tests.dashboard.lessons.claims import close

O, X = "O mode", "X mode"  # noqa: E741
PLATE, SPLITTING, PAIRS = "Path that puts O half a wave behind X", "Splitting", "Pair creation"


def test_vacuum_crystal_1(s):
    s.holds("It grows a hundredfold", close(s.after.at(O, 0.099) / s.after.at(O, 0.0099), 100, 0.02))
    s.holds("happens to n − 1", s.after.plot.y.quantity.symbol == "n − 1")
    s.holds("the ratio 7 to 4", close(s.after.at(O, 0.003) / s.after.at(X, 0.003), 7 / 4, 1e-3))


def test_vacuum_crystal_2(s):
    s.holds(
        "b = 1, both curves fall away",
        [s.before.at(f"{m} mode", 0.99) < 0.8 * s.before.at(f"Euler–Heisenberg, {m}", 0.99) for m in "OX"],
    )
    s.holds("Only the X mode levels off", s.after.slope(X, 100, 199) < 0.1)
    s.holds("in proportion to b", close(s.after.slope(O, 100, 199), 1, 0.02))
    s.number("n − 1 = 0.0004", s.after.at(X, 199))


def test_vacuum_crystal_3(s):
    omega = 1 / MC2_KEV
    s.number("X-rays of 1 keV", s.after.omega * MC2_KEV)
    s.number("takes 800 m", s.before.at(PLATE, omega) * LENGTH_CM / 100)
    s.number("About 1 mm", s.after.at(PLATE, omega) * LENGTH_CM * 10)
    s.number("in the 4.4×10⁹ G", s.before.b * B_Q_GAUSS)
    s.number("pulsar's 3.8×10¹² G", s.after.b * B_Q_GAUSS)
    shrinking = s.before.at(PLATE, omega) / s.after.at(PLATE, omega)
    s.holds("shrinks as 1/B²", close(shrinking, (s.after.b / s.before.b) ** 2, 0.02))


def test_vacuum_crystal_4(s):
    s.holds("the O mode climbs", s.before.at(O, 1.85) > 2 * s.before.at(O, 0.1))
    s.holds("It drops below that of free space", s.after.at(O, 2.05) < 0)
    s.holds("takes no notice", close(s.after.at(X, 2.02), s.after.at(X, 1.98), 0.03))


def test_no_mev_photons_1(s):
    omega = 500 / MC2_KEV
    s.holds("of 500 keV", s.after.frame.x.shows(omega))
    s.number("about 1600 km", s.before.at(SPLITTING, omega) * LENGTH_CM / 1e5)
    s.number("or 1.6×10⁸ cm", s.before.at(SPLITTING, omega) * LENGTH_CM)
    s.number("only 10 km", s.before.at("10 km", omega) * LENGTH_CM / 1e5)
    s.number("has 70 times", s.after.b / s.before.b)
    s.number("About 16 cm", s.after.at(SPLITTING, omega) * LENGTH_CM)


def test_no_mev_photons_2(s):
    s.holds("twice as strong", s.before.b == 2 * preset_named("SGR 1935+2154").b)
    s.number("ϑ = 30°", s.before.colatitude)
    s.number("about 350 keV", s.after.at(SPLITTING, 30) * MC2_KEV)
    s.number("from 80°", s.after.colatitude)
    s.number("Up to 45 keV", s.after.at(SPLITTING, 80) * MC2_KEV)
    s.holds("a cap of 14°", s.after.at(SPLITTING, 14.5) < 1000 / MC2_KEV < s.after.at(SPLITTING, 13.5))


def test_no_mev_photons_3(s):
    s.number("from 80°", s.after.colatitude)
    s.number("About 850 keV", s.after.at(PAIRS, 80) * MC2_KEV)
    s.holds("which gravity lowers", s.after.at(PAIRS, 80) < 2 <= s.after.at(f"{PAIRS}, flat space", 80))
    s.number("near 1 MeV", s.after.at(PAIRS, 60) * MC2_KEV / 1e3)
