"""Leptons that collide with each other, or with an ion."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Page, Tab
from dashboard.model.quantities import LEVEL, MOMENTUM
from dashboard.views.collisions.levels import by_level, final_levels, pole
from dashboard.views.collisions.weak_field import approach, by_angle
from dashboard.views.shared import controls, feynman

_SYMBOLS = {
    "W": "squared amplitude, summed over the guiding centres",
    "v": "velocity along the field",
    "v'": "the same after the collision",
}
_MOMENTUM = "Of the electron; a lepton that it meets has −pz."


class Collisions(Page):
    slug, title, order = "collisions", "Collisions", 28
    group = "Scattering"
    opens_on = "Her X-1"

    process = Choice(
        "Partner",
        {"moller": "An electron (Møller)", "bhabha": "A positron (Bhabha)", "coulomb": "A proton (Coulomb)"},
        doc="What the electron meets. A proton stays where it is.",
    )
    x = Along({"pz": "Momentum pz", "b": "Field b"}, picks=True)
    pz = Number(0.5, MOMENTUM, (1e-4, 1e3), log=True, span=(0.01, 30), doc=_MOMENTUM)
    n = controls.level(0, 0, 6, "The electron's level before the collision; its partner is on 0.")
    levels = Number(
        5,
        LEVEL.called("levels shown", "N", "N"),
        (1, 30),
        whole=True,
        doc="The plot ends when this level has opened.",
    )
    pole_x = Along({"b": "Field b", "pz": "Momentum pz"}, picks=True)
    free_pz = Number(0.9, MOMENTUM, (0.05, 2), log=True, doc=_MOMENTUM)
    rtol = controls.tolerance()

    tabs: ClassVar = {
        "levels": Tab(
            "By level",
            by_level,
            beside=(final_levels,),
            summary="Along the field a lepton can only pass, turn round, or be lifted to another level.",
            formula=r"\sigma = \frac{3\,b\,W}{|v_1 - v_2|\;|v'_1 - v'_2|}",
            symbols=_SYMBOLS,
            graphs=feynman.collision,
            explanation="Passing with no change of level or spin is no scattering, and is left out. So two "
            "slow electrons on the lowest level do not scatter at all: if they turned round, nobody could "
            "tell. Each channel diverges where it opens, since its leptons then part slowly.",
            controls={
                "Field": ("b",),
                "Collision": ("process", "pz", "n"),
                "Plot": ("x", "levels"),
                "Method": ("rtol",),
            },
            first=("b", "process", "pz", "n"),
        ),
        "pole": Tab(
            "Bhabha’s pole",
            pole,
            summary="In a strong field an electron and a positron scatter mostly by way of one real photon.",
            formula=r"\sigma_\mathrm{Bhabha} \to \sigma_{1\gamma}",
            graphs=feynman.bhabha_pole,
            explanation="The pair annihilates into one photon, which is above the pair threshold and so "
            "makes "
            "a pair again. A simulation that has both of those steps should take only the rest from here. "
            "Up to half of those pairs come back just as they were, and that is no scattering.",
            controls={"Field": ("b",), "Collision": ("pz",), "Plot": ("pole_x",), "Method": ("rtol",)},
            first=("b", "pz", "pole_x"),
        ),
        "weak-field": Tab(
            "Weak field",
            by_angle,
            beside=(approach,),
            summary="As the field falls, the levels crowd together and trace the cross section without a "
            "field.",
            formula=r"\frac{\sigma_n}{2b} \to \frac{d\sigma}{d p_\perp^2}, \qquad p_\perp^2 = 2nb",
            symbols={r"p_\perp": "momentum across the field, after the collision"},
            graphs=feynman.lowest_collision,
            explanation="Both start on the lowest level, so their spins are fixed. The comparison at large "
            "angles has the weight sin⁸2θ, which leaves out the forward divergence and the peaks at 90°.",
            controls={"Field": ("b",), "Collision": ("process", "free_pz")},
        ),
    }
