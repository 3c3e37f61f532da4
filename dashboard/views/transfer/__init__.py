"""The spectrum that leaves a hot plasma: cyclotron lines, formed photon by photon."""

from typing import ClassVar

from dashboard.model import Choice, Number, Page, Ray, Tab
from dashboard.model.quantities import ANGLE, DEPTH, ENERGY, NUMBER, TEMPERATURE
from dashboard.views.shared import events, feynman
from dashboard.views.transfer.paths import paths
from dashboard.views.transfer.spectra import emerging, polarisation, ratio


class Transfer(Page):
    slug, title, order = "transfer", "Cyclotron lines", 24
    group = "Scattering"
    opens_on = "Her X-1"

    theta = Number(
        70,
        ANGLE.called("viewing angle", "θ", r"\theta"),
        (0, 90),
        doc="From the field. It picks one of four equal ranges of cosθ, all from the same run.",
    )
    kT = Number(0.01, TEMPERATURE, (0.001, 0.03), log=True, doc="Of the electrons’ motion along the field.")
    tau = Number(
        1.5e-3,
        DEPTH.called("Thomson depth", "τ", r"\tau"),
        (1e-5, 1e-2),
        log=True,
        doc="A slab’s whole thickness, or a column’s radius. The first line is some 10,000 times deeper.",
    )
    drift = Number(
        0.0,
        NUMBER.called("drift", "γβ", r"\gamma\beta"),
        (-0.5, 0.5),
        doc="The flow along the field. Below 0 it is away from the observer, as in accretion.",
    )
    region = Choice(
        "Region",
        {"slab": "Slab, lit from its middle", "lit-below": "Slab, lit from below", "column": "Column"},
        doc="The field is normal to a slab. A column is endless, and lit from its axis.",
    )
    index = Number(
        1.0,
        NUMBER.called("photon index", "Γ", r"\Gamma"),
        (-1, 3),
        doc="Of the source’s power law. A lower one has more photons in the harmonics.",
    )
    cutoff = Number(
        0.08,
        ENERGY.called("cut-off energy", "ωc", r"\omega_c"),
        (0.01, 2),
        log=True,
        doc="Above it the source falls off exponentially.",
    )
    line = Choice(
        "Paths from",
        {1: "The first line", 2: "The second line"},
        doc="The line in which the photons whose paths are drawn begin.",
    )
    error = Choice(
        "Stop at an error of",
        {0.2: "20%", 0.1: "10%", 0.07: "7%", 0.05: "5%"},
        default=0.07,
        doc="The standard error that half of the bins must reach. A run that would take long stops sooner.",
    )
    seed = events.seed()

    tabs: ClassVar = {
        "lines": Tab(
            "Cyclotron lines",
            emerging,
            beside=(ratio, paths),
            below=(polarisation,),
            summary="Photons scatter their way out of a hot plasma, and lines form in their spectrum.",
            formula=r"\frac{d N}{d\omega} \propto \omega^{-\Gamma}\exp(-\omega/\omega_c)"
            r"\;\;\text{at the source}, \qquad \Pi = \frac{N_X - N_O}{N_X + N_O}",
            symbols={
                "N": "photons, per photon of the source",
                r"\Gamma": "photon index",
                r"\omega_c": "cut-off energy",
                "N_X": "photons that leave in the X mode",
                "N_O": "those in the O mode",
            },
            graphs=feynman.cool_scattering,
            explanation="Each scattering is drawn from the exact amplitude, with recoil and both modes. An "
            "electron that is left on a higher level spawns more photons as it falls. A band is one standard "
            "error. The modes are the vacuum’s, which holds only in a thin plasma.",
            first=("b", "theta", "kT", "tau"),
            photons=(Ray("theta", outgoing=True),),
            controls={
                "Field": ("b",),
                "Observer": ("theta",),
                "Plasma": ("kT", "tau", "region", "drift"),
                "Source": ("index", "cutoff"),
                "Plot": ("line",),
                "Method": ("error", "seed"),
            },
        )
    }
