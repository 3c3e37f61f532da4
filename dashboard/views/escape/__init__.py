"""The energy above which a photon cannot leave a neutron star."""

from typing import ClassVar

from dashboard.model import Along, Number, Tab
from dashboard.model.quantities import ANGLE, NUMBER
from dashboard.views.escape.plots import depth, escape_energy
from dashboard.views.escape.star import star
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.star import StarPage


class Escape(StarPage):
    slug, title, order = "escape", "Escape", 76
    group = "Vacuum"
    opens_on = "SGR 1935+2154"

    x = Along({"colatitude": "Colatitude ϑ", "b": "Polar field b"}, picks=True)
    colatitude = Number(
        30,
        ANGLE.called("colatitude", "ϑ", r"\vartheta"),
        (0.01, 90),
        span=(1, 90),
        doc="Where the photon leaves the surface, from the magnetic pole.",
    )
    mode = controls.one_mode("The photon keeps its mode all the way out.")
    selection = controls.selection()
    excess = Number(
        1,
        NUMBER.called("energy over the escape energy", "ω/ωₑ", r"\omega/\omega_e"),
        (0.01, 100),
        log=True,
        span=(0.5, 10),
        doc="Of the photon whose ray is drawn.",
    )

    tabs: ClassVar = {
        "escape": Tab(
            "Escape",
            escape_energy,
            beside=(star, depth),
            summary="A photon sets out along the field, which curves away. Above these energies under 37% "
            "get out. A pole has twice the spin-down field.",
            formula=r"\tau = \int \Gamma\,d l = 1",
            symbols={r"\tau": "optical depth", "l": "proper length along the ray"},
            graphs=feynman.escape,
            explanation="The field is a dipole, and b is its strength at the pole, before gravity "
            "concentrates it. A spin-down field is the equator's, so for such an object b is twice what the "
            "other pages take. Energies are those that a distant observer measures. Gravity bends the ray, "
            "strengthens the field and makes the photon harder near the star, which all lower the limit. "
            "Splitting is exact below the pair threshold and an estimate above it, and is drawn faint where "
            "pair creation comes first.",
            controls={
                "Field": ("b",),
                "Photon": ("colatitude", "mode", "selection", "excess"),
                "Star": ("compactness", "radius"),
                "Plot": ("x",),
            },
            first=("b", "colatitude", "mode", "compactness"),
        )
    }
