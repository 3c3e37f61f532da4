"""A photon alone in the field: the vacuum's birefringence, and splitting."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Page, Ray, Tab
from dashboard.model.quantities import ENERGY, LEVEL
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.paths import shown_as
from dashboard.views.vacuum.index import dephasing, index, soft_index
from dashboard.views.vacuum.splitting import daughters, splitting

_LOOP = {"T": "proper time round the loop", "a": "share of the loop between two photons"}


class Vacuum(Page):
    slug, title, order = "vacuum", "Index and splitting", 74
    group = "Vacuum"
    opens_on = "4U 0142+61"

    x = Along({"omega": "Energy ω", "b": "Field b", "theta": "Angle θ"}, picks=True)
    omega = Number(1.5, ENERGY, (1e-9, 1e6), log=True, span=(1e-3, 100), doc="The energy of the photon.")
    theta = controls.angle(90)
    levels = Number(
        6,
        LEVEL.called("levels shown", "N", "N"),
        (1, 200),
        whole=True,
        span=(1, 40),
        doc="The plot ends when this level has opened.",
    )
    selection = controls.selection("cp")
    parent = Choice(
        "Polarisation",
        {None: "Both", "X": "X (extraordinary)", "O": "O (ordinary)"},
        doc="Of the photon that splits. With one, its channels are summed too.",
    )
    shown = shown_as()
    rtol = controls.tolerance()

    tabs: ClassVar = {
        "index": Tab(
            "Refractive index",
            index,
            beside=(soft_index, dephasing),
            summary="The field turns empty space into a crystal, with its own index for each polarisation.",
            formula=r"n - 1 = \frac{\alpha b}{4\pi}\sin^2\theta \int d T \int d a\; N \exp\left[-T\,"
            r"(1 - h\,\omega^2\sin^2\theta)\right]",
            symbols=_LOOP
            | {
                "n": "refractive index",
                "N": "weight of the mode",
                "h": "a function of a and bT, from 0 to ¼",
            },
            graphs=feynman.refraction,
            explanation="The photon spends part of its time as a virtual pair. Above a threshold the pair "
            "can be real, and the index has the shape that every absorbing medium gives it: it rises without "
            "bound just below the threshold, and drops just above.",
            controls={"Field": ("b",), "Photon": ("omega", "theta"), "Plot": ("x", "levels")},
            first=("b", "omega", "theta", "x"),
            photons=(Ray("theta"),),
        ),
        "splitting": Tab(
            "Splitting",
            splitting,
            beside=(daughters,),
            summary="The field takes up no energy, yet it lets one photon become two. There is no threshold.",
            formula=r"\frac{d\Gamma}{d\omega_1} = \frac{\alpha^3}{2\pi^2}\,(b\sin\theta)^6\,\omega_1^2\,"
            r"\omega_2^2\,M^2, \qquad \omega_1 + \omega_2 = \omega",
            graphs=feynman.splitting,
            explanation="At low frequency M depends on the field alone, and the rate grows as ω⁵. In a "
            "strong "
            "field M falls as 1/b³ for two of the channels, so their rates level off. The daughters keep "
            "their parent's direction.",
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "parent", "selection"),
                "Plot": ("x", "shown"),
                "Method": ("rtol",),
            },
            first=("b", "omega", "theta", "selection"),
            photons=(Ray("theta"),),
        ),
    }
