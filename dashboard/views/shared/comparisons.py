"""How the quantities and channels of `physics.comparisons` are shown."""

from dashboard.model import styles
from dashboard.model.quantities import (
    ANGLE,
    CROSS_SECTION,
    DENSITY,
    DEPTH,
    ENERGY,
    FIELD,
    FINAL_ANGLE,
    FINAL_LEVEL,
    LEVEL,
    LIMITING_RADIUS,
    MOMENTUM,
    NUMBER,
    PER_ENERGY_AND_TWO_ANGLES,
    PER_SOLID_ANGLE,
    POLARISATION,
    PROBABILITY,
    RATE,
    RATE_PER_ENERGY,
    REFRACTIVITY,
    STOKES,
    TEMPERATURE,
)
from dashboard.views.shared.ellipse import ELLIPTICITY

QUANTITIES = {
    "b": FIELD,
    "omega": ENERGY,
    "theta": ANGLE,
    "ellipticity": ELLIPTICITY,
    "theta_final": FINAL_ANGLE,
    "n": LEVEL,
    "n_final": FINAL_LEVEL,
    "n_virtual_max": LEVEL.called("highest virtual level", "N", "N"),
    "rapidity": NUMBER.called("rapidity", "η", r"\eta"),
    "pz": MOMENTUM,
    "kT": TEMPERATURE,
    "chi": NUMBER.called("quantum parameter", "χ", r"\chi"),
    "point": NUMBER.called("number of the point", "point", r"\mathrm{point}"),
    "cross section": CROSS_SECTION,
    "cross section per cosine": CROSS_SECTION.called(
        "differential cross section", "dσ/dcosθ′", r"d\sigma/d\cos\theta'"
    ),
    "cross section per solid angle": PER_SOLID_ANGLE,
    "rate": RATE,
    "rate times gamma": RATE.called("rate times γ", "γΓ", r"\gamma\Gamma"),
    "loop": NUMBER.called("size of a loop", "E₀Γ/m²", r"E_0\Gamma/m^2"),
    "rate per energy": RATE_PER_ENERGY,
    "refractivity": REFRACTIVITY,
    "depth": DEPTH,
    "density": DENSITY,
    "probability": PROBABILITY,
    "radius": LIMITING_RADIUS,
    "Stokes parameter": STOKES,
    "degree of polarisation": POLARISATION,
    "three-particle cross section": PER_ENERGY_AND_TWO_ANGLES,
}
CHANNEL_STYLES = {
    **{mode: styles.MODE[mode] for mode in "OX"},
    **{f"{a} → {b}": styles.channel(a, b) for a in "OX" for b in "OX"},
    **{name: styles.nth(index) for index, name in ((0, "parallel"), (3, "perpendicular"))},
    **{name: styles.nth(index) for index, name in ((0, "scatterings"), (3, "cooling, −dγ/dt"))},
    **{f"{name[0]} → {name[1:]}": style for name, style in styles.SPLITTING.items()},
    **{
        name: styles.nth(index)
        for index, name in ((0, "faster wave"), (3, "slower wave"), (0, "U"), (3, "V"))
    },
    "spin −1": styles.SPIN[-1],
    "spin +1": styles.SPIN[1],
}


def as_published(style: styles.Style) -> styles.Style:
    """Broad and pale, so that it shows from under our own curve."""
    return style.but(width=5.5, alpha=0.35)
