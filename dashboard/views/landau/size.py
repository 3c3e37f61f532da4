"""How wide a state is, against the magnetic length and the photon's wave."""

import math

from dashboard.model import Axis, Landmark, LinePlot, Series, Strip, Values, X, evaluate, lib, styles
from dashboard.model.quantities import FIELD, LENGTH, NUMBER, Quantity
from dashboard.units import Unit
from dashboard.views.shared.controls import SPIN_NAMES, lepton
from dashboard.views.shared.marker import marked
from dashboard.views.shared.thresholds import transverse_momentum
from physics import SPINS

DISTANCE = LENGTH.called("distance from the guiding centre", "x", "x")
SIZE = LENGTH.called("length", "length", r"\mathrm{length}")
DENSITY = Quantity(
    "probability per length",
    "ψ†ψ",
    r"\psi^\dagger\psi",
    "per length",
    Unit("mc/ħ", r"mc/\hbar"),
    Unit("cm⁻¹", r"\mathrm{cm}^{-1}", 1 / LENGTH.astro.factor),
)
WAVE = NUMBER.called("the photon's wave across the field", "wave", r"\cos k_\perp x")

_TAIL = 2.6  # in magnetic lengths, beyond the orbit
_MOST_WAVES, _POINTS_A_WAVE = 60, 14
_PHOTON = styles.Style("indigo")


def _magnetic_length(p: Values) -> float:
    return p.b**-0.5


def _orbit(p: Values) -> float:
    """The radius of the classical one."""
    return (2 * p.n / p.b) ** 0.5


def density(p: Values) -> LinePlot:
    q, length, orbit = p.but(pz=0, spin=None), _magnetic_length(p), _orbit(p)
    # In steps, so that the state is seen to shrink as the field grows.
    reach = 2 ** math.ceil(math.log2(orbit + _TAIL * length))
    spins = SPINS if p.n else [-1 if p.particle == "electron" else 1]
    series = [
        Series(f"spin {SPIN_NAMES[spin]}", lib.landau.density(p.b, lepton(q, spin), X), styles.SPIN[spin])
        for spin in spins
    ]
    k_perp = evaluate(transverse_momentum(p))
    waves = k_perp * reach / math.pi
    wave = Series("The photon’s wave", lib.np.cos(transverse_momentum(p) * X), _PHOTON)
    marks = [Landmark(-length, "magnetic length"), *[Landmark(orbit, "orbit")] * bool(p.n)]
    is_drawn = waves <= _MOST_WAVES
    return LinePlot(
        f"Level {p.n}, across the field",
        Axis(DISTANCE, (-reach, reach)),
        Axis(DENSITY),
        series,
        landmarks=lambda *span: marks,
        below=Strip(Axis(WAVE, (-1.25, 1.25)), [wave]) if is_drawn else None,
        notes=[f"The photon’s wave is too short to draw: {waves:,.0f} fit into this plot."] * (not is_drawn),
        points=201 + _POINTS_A_WAVE * 2 * max(p.n, math.ceil(waves / 2) * is_drawn),
    )


@marked
def lengths(p: Values) -> LinePlot:
    q, k_perp = p.along("b"), transverse_momentum(p)
    wave = [Series("wavelength across B, over 2π", 1 / k_perp, _PHOTON)] * bool(evaluate(k_perp))
    orbit = [Series(f"orbit of level {p.n}", _orbit(q), styles.REFERENCE)] * bool(p.n)
    return LinePlot(
        "Which is longer?",
        Axis(FIELD, (1e-4, 300), log=True, bounds=(1e-4, 1e3), picks="b"),
        Axis(SIZE, log=True),
        [Series("magnetic length", _magnetic_length(q)), *wave, *orbit],
        crossing="k⊥ = √b" * bool(wave),
        notes=["Along the field a photon’s phase is the same all across the state."] * (not wave),
        points=60,
    )
