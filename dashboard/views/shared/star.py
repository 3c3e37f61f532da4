"""What the pages about a whole neutron star share."""

from dashboard.model import Number, Page
from dashboard.model.presets import Preset
from dashboard.model.quantities import NUMBER, Quantity, Unit
from physics import escape

_KM = Unit("km", r"\mathrm{km}")


class StarPage(Page):
    """Its b is the field at the pole."""

    compactness = Number(
        escape.COMPACTNESS,
        NUMBER.called("compactness", "2GM/Rc²", "2GM/Rc^2"),
        (0, 0.66),
        doc="0.41 for 1.4 solar masses and 10 km; 0 is flat space.",
    )
    radius = Number(
        10, Quantity("radius", "R", "R", "radius", _KM, _KM), (1, 100), span=(8, 16), doc="Of the star."
    )

    def field_of(self, preset: Preset) -> float:
        return preset.b_pole

    def source_of(self, preset: Preset) -> str:
        return preset.source + " That is the equator's field; the pole's is twice it." * preset.is_equatorial
