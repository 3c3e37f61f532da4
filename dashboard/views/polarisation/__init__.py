"""The polarisation that a telescope measures, and the modes of the plasma that the light starts in."""

from typing import ClassVar

from dashboard.model import Along, Choice, Number, Ray, Switch, Tab
from dashboard.model.quantities import ANGLE, ENERGY, NUMBER, PHASE, POSITION_ANGLE, Quantity, Unit
from dashboard.views.polarisation.image import image
from dashboard.views.polarisation.modes import conversion, indices, scattering, shape
from dashboard.views.polarisation.telescope import (
    against_inclination,
    angle,
    degree,
    limiting_radius,
    whole_star,
)
from dashboard.views.shared import controls, feynman
from dashboard.views.shared.star import StarPage

_CM = Unit("cm", r"\mathrm{cm}")
_MODEL = (
    "The star is static, its field is a dipole with b at the pole, and its image is evenly bright. Energies "
    "are those at the telescope. The degree at the surface is your choice, since no atmosphere is computed. "
    "Hot spots, scattering in the magnetosphere, and the twist that rotation gives the far field are left "
    "out."
)
_STAR = ("compactness", "radius")


class Polarisation(StarPage):
    slug, title, order = "polarisation", "Polarisation", 75
    group = "Vacuum"
    opens_on = "4U 0142+61"

    omega = Number(0.008, ENERGY, (1e-15, 1), log=True, span=(1e-9, 0.2), doc="The energy of the photons.")
    inclination = Number(
        40,
        ANGLE.called("inclination", "i", "i"),
        (0, 180),
        span=(0, 90),
        doc="From the magnetic axis to our line of sight.",
    )
    mode = controls.one_mode("The mode that prevails at the surface.")
    surface = Number(
        1,
        NUMBER.called("degree at the surface", "Π₀", r"\Pi_0"),
        (0, 1),
        doc="|X − O|/(X + O) of the light that leaves it: 1 is a single mode.",
    )
    obliquity = Number(
        30, ANGLE.called("obliquity", "η", r"\eta"), (0, 180), doc="From the spin axis to the magnetic axis."
    )
    viewing_angle = Number(
        35,
        ANGLE.called("viewing angle", "ζ", r"\zeta"),
        (0, 180),
        doc="From the spin axis to our line of sight.",
    )
    spin_angle = Number(
        0,
        POSITION_ANGLE.called("angle of the spin axis", "ψ₀", r"\psi_0"),
        (-180, 180),
        span=(-90, 90),
        doc="On the sky, from north through east.",
    )
    pole_phase = Number(
        0.5,
        PHASE.called("phase of the pole", "φ₀", r"\varphi_0"),
        (-1, 2),
        span=(0, 1),
        doc="When the pole is nearest to our line of sight.",
    )
    versus = Along({"omega": "Energy ω", "b": "Polar field b"}, picks=True)
    rtol = Choice(
        "Tolerance",
        {1e-2: "10⁻²", 1e-3: "10⁻³"},
        doc="The error allowed in the degree, as a fraction; looser is quicker.",
    )

    x = Along({"density": "Density", "omega": "Energy ω"}, picks=["omega"])
    reach = Choice(
        "Range",
        {"close": "Close to the resonance", "wide": "Wide"},
        doc="Of the plots of the modes’ shape and index.",
    )
    theta = controls.angle(10)
    density = controls.density(1e26, "Electrons and positrons. Hydrogen has 6×10²³ in a gram.")
    tuned = Switch(
        "Density that resonates",
        True,
        doc="With the energy along x, take the density that puts the resonance at the chosen ω, if there is "
        "one.",
    )
    positrons = Number(
        0,
        NUMBER.called("share of positrons", "f", "f"),
        (0, 0.5),
        doc="Among the leptons. 0.5 is a plasma of pairs alone.",
    )
    ion_mass = Choice(
        "Ions", {1: "Hydrogen", 2: "Helium or heavier", None: "Fixed"}, doc="They make the plasma neutral."
    )
    scale_height = Number(
        1,
        Quantity("scale height", "H", "H", "scale height", _CM, _CM),
        (1e-6, 1e6),
        log=True,
        span=(1e-2, 1e3),
        doc="The length along the ray in which the atmosphere’s density falls by a factor e.",
    )

    tabs: ClassVar = {
        "star": Tab(
            "The star’s image",
            image,
            below=(whole_star, against_inclination, limiting_radius),
            summary="The vacuum turns the polarisation with the field, out to where the field looks the same "
            "to every ray. So the light of a whole star stays polarised.",
            formula=r"\frac{d S}{d l} = S \times \Omega\,(\cos 2\varphi,\ \sin 2\varphi,\ 0), \qquad "
            r"\Omega = \omega\,(n_O - n_X)",
            symbols={
                "S": "Stokes vector (Q, U, V)",
                "l": "proper length along the ray",
                r"\Omega": "rate at which the modes part in phase",
                r"\varphi": "angle of the field across the ray",
                "n_O": "the vacuum’s index for O",
                "n_X": "and for X",
            },
            graphs=feynman.refraction,
            explanation="Each stroke is the ellipse of the electric field that arrives from one point. "
            "Gravity bends the rays, so more than half of the star is in view. " + _MODEL,
            controls={
                "Field": ("b",),
                "Light": ("omega", "mode", "surface"),
                "Star": ("inclination", *_STAR),
                "Plot": ("versus",),
                "Method": ("rtol",),
            },
            first=("b", "omega", "inclination", "mode"),
        ),
        "phase": Tab(
            "As it spins",
            degree,
            beside=(angle,),
            summary="The angle follows the magnetic axis round the sky, and the degree dips when a pole "
            "faces us. Lay measured points over either with Compare.",
            formula=r"\tan(\psi - \psi_0) = \frac{-\sin\eta\,\sin\tau}{\cos\eta\,\sin\zeta - \sin\eta\,"
            r"\cos\zeta\,\cos\tau}, \qquad \tau = 2\pi\,(\varphi - \varphi_0)",
            symbols={
                r"\psi": "angle of the magnetic axis on the sky",
                r"\psi_0": "that of the spin axis",
                r"\eta": "obliquity",
                r"\zeta": "viewing angle",
                r"\tau": "rotation since the pole was nearest",
                r"\varphi": "phase",
                r"\varphi_0": "phase of the pole",
            },
            graphs=feynman.refraction,
            explanation="The light is polarised across that axis if X prevails, and along it if O does. With "
            "a pole almost facing us, a degree of a few per cent can have the other sense. Angles run from "
            "north through east; work on radio pulsars often reverses the swing. " + _MODEL,
            controls={
                "Field": ("b",),
                "Spin": ("obliquity", "viewing_angle", "spin_angle", "pole_phase"),
                "Light": ("surface", "omega", "mode"),
                "Star": _STAR,
                "Method": ("rtol",),
            },
            first=("b", "obliquity", "viewing_angle", "surface"),
        ),
        "modes": Tab(
            "Modes of the plasma",
            indices,
            beside=(shape, scattering),
            below=(conversion,),
            summary="Plasma and vacuum are birefringent in opposite senses. Where they cancel, both modes "
            "turn circular, and O and X change places.",
            formula=r"\omega_p^2 \approx (q + m)\,\omega^2 \left(1 - \frac{\omega^2}{b^2}\right)",
            symbols={
                r"\omega_p": "plasma frequency at the resonance",
                "q": "2(n − 1) of the vacuum across the field, for O",
                "m": "−2(n − 1), for X",
            },
            graphs=feynman.refraction,
            explanation="O and X name the shape: the long axis of O lies in the plane of ray and field. A "
            "photon that crosses the resonance slowly keeps to one smooth curve of the index, and so "
            "converts. The plasma is cold and undamped. Only leptons scatter, though ions rival them in the "
            "X mode near and below their line. Free–free absorption is left out. Here b and ω are the local "
            "values.",
            controls={
                "Field": ("b",),
                "Photon": ("omega", "theta"),
                "Plasma": ("tuned", "density", "positrons", "ion_mass", "scale_height"),
                "Plot": ("x", "reach"),
            },
            first=("b", "omega", "theta", "x"),
            photons=(Ray("theta"),),
        ),
    }

    def disabled(self) -> dict[str, str]:
        reasons = super().disabled()
        if self.x == "density":
            reasons["tuned"] = "The density runs along x."
        elif self.tuned:
            reasons["density"] = "It is the one that resonates at ω."
        return reasons
