"""Compton scattering: its cross section, and the parts of its amplitude."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Ray, Tab, Values
from dashboard.views.compton.parts import at_marker, shares
from dashboard.views.compton.scatterings import scattered_angles, scattered_levels, why_no_scatterings
from dashboard.views.compton.totals import pattern, sky, spectrum, stays_along_field
from dashboard.views.compton.virtual_sum import HIGHEST_VIRTUAL, convergence, lowest_level
from dashboard.views.shared import controls, ellipse, events, feynman
from dashboard.views.shared.scattering import lines_shown


class Compton(controls.LeptonPage, controls.MethodPage, events.EventsPage):
    slug, title, order = "compton", "Compton", 10
    group = "Scattering"

    x = Along(
        {"omega": "Energy ω", "b": "Field b", "theta": "Angle θ", "pz": "Momentum pz"} | ellipse.ALONG,
        picks=True,
    )
    omega = controls.energy(0.15)
    theta = controls.angle(60)
    mode = controls.mode()
    ellipticity = ellipse.control()
    split = Choice(
        "Curves",
        {
            "mode": "Incoming mode",
            "channel": "Polarisation channel",
            "level": "Final level",
            "spin": "Final spin",
            "accuracy": "Three levels of accuracy",
        },
        doc="How the cross section is taken apart.",
    )
    drawn = controls.drawn()
    lines = lines_shown(10)
    parts = Choice(
        "Parts",
        {"diagram": "The two diagrams", "level": "Virtual levels", "spin": "Virtual spins"},
        doc="How the amplitude is taken apart.",
    )
    n_virtual_max = Number(
        12,
        HIGHEST_VIRTUAL,
        (0, 100),
        whole=True,
        span=(0, 20),
        doc="The grey band is the cross section if the sum over virtual levels ends here.",
    )

    tabs: ClassVar = {
        "spectrum": Tab(
            "Spectrum",
            spectrum,
            beside=(pattern, sky),
            summary="A photon scatters off an electron in the field, resonantly at every Landau level.",
            formula=r"\frac{d\sigma}{d\Omega'} = \alpha^2\,\frac{\omega'}{\omega}\,"
            r"\frac{|M|^2}{(1 - v_i\cos\theta)(1 - v_f\cos\theta')}, \qquad "
            r"M = \sum_{n,\,\mathrm{spin}} "
            r"\frac{\langle f|V_2\,Q\,(P_0 + H)\,V_1|i\rangle}{s - (1 + 2nb) + iw}"
            r" + \mathrm{crossed}",
            graphs=feynman.compton,
            explanation="The virtual electron can sit on any level n. Where s = 1 + 2nb it is real, and only "
            "its width keeps the cross section finite.",
            first=("b", "omega", "theta", "mode"),
            photons=(ellipse.INCOMING, Ray(outgoing=True, symbol="θ′")),
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "mode", "ellipticity"),
                "Plot": ("x", "split", "drawn", "lines"),
                "Lepton": controls.LEPTON,
                "Method": controls.METHOD,
            },
        ),
        "amplitude": Tab(
            "Amplitude",
            shares,
            beside=(at_marker, convergence),
            below=(lowest_level,),
            summary="Two diagrams, each a sum over levels, make the curve. Its parts depend on the gauge.",
            formula=r"M = \sum_p M_p, \qquad \sigma_p \propto \mathrm{Re}\,(M_p\,M^*), \qquad "
            r"|M|^2 = |M_s|^2 + |M_u|^2 + 2\,\mathrm{Re}\,(M_s\,M_u^*)",
            explanation="The shares add up to the cross section. Where one is negative, its size is drawn "
            "dashed. Only the whole can be measured: the parts are those of the gauge ε⁰ = 0, in the rest "
            "frame of the incoming lepton.",
            symbols={
                "p": "a part: one diagram, virtual level and virtual spin",
                "M_p": "amplitude of that part",
                r"\sigma_p": "its share of the cross section",
                "M_s": "the diagram in which the lepton absorbs first",
                "M_u": "the one in which it emits first",
            },
            graphs=feynman.compton,
            first=("b", "mode", "parts", "n_virtual_max"),
            photons=(ellipse.INCOMING, Ray(outgoing=True, symbol="θ′")),
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta", "mode", "ellipticity"),
                "Plot": ("x", "parts", "lines"),
                "Virtual lepton": ("n_virtual_max",),
                "Lepton": controls.LEPTON,
                "Method": controls.METHOD,
            },
        ),
        "events": Tab(
            "See it happen",
            scattered_angles,
            beside=(scattered_levels,),
            summary="Photons scatter one by one, at random. Together they make the exact curve.",
            formula=events.FORMULA,
            symbols=events.SYMBOLS,
            graphs=feynman.compton,
            explanation=f"{events.HOW_DRAWN} Events and curve have the running width, whatever the method "
            "on the other tabs.",
            first=("count", "b", "omega", "theta"),
            photons=(ellipse.INCOMING, Ray(outgoing=True, symbol="θ′")),
            controls={
                **events.GROUP,
                "Field": ("b",),
                "Photon": ("omega", "theta", "mode", "ellipticity"),
                "Lepton": controls.LEPTON,
            },
        ),
    }

    def why_no_events(self, p: Values) -> str:
        return why_no_scatterings(p)

    def disabled(self) -> dict[str, str]:
        reasons = super().disabled()
        if self.open_tab.main is spectrum and stays_along_field(self.values()):
            reasons["lines"] = "Along the field there is only one."
        return reasons
