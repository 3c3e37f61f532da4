"""A photon's ellipticity, for the pages whose processes obey it. Elsewhere `controls.photon` is linear."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.model import Expr, Number, Overlay, Ray, Series, Values, radians, styles
from dashboard.model.mode_labels import with_shape
from dashboard.model.quantities import ANGLE
from dashboard.views.shared import controls

ELLIPTICITY = ANGLE.called("ellipticity", "χ", r"\chi")
ALONG = {"ellipticity": "Ellipticity χ"}
INCOMING = Ray("theta", "mode", ellipticity="ellipticity")


def control() -> Number:
    doc = "0° is linear, and ±45° circular. At 45° and along B, the O mode turns as an electron does."
    return Number(0.0, ELLIPTICITY, (-90, 90), doc=doc)


def is_elliptical(p: Values) -> bool:
    """Never, on a page without the control."""
    ellipticity = getattr(p, "ellipticity", 0)
    return isinstance(ellipticity, Expr) or ellipticity != 0


def option(p: Values) -> dict[str, Expr]:
    """The library's keyword, unless it has its default."""
    return {"ellipticity": radians(p.ellipticity)} if is_elliptical(p) else {}


def elliptical_photon(p: Values, mode: str | None = None) -> Expr:
    return controls.photon(p, mode, **option(p))


def shaped(p: Values, label: str) -> str:
    """The label of a curve for one mode. With a list of ellipticities, the legend names each already."""
    if not is_elliptical(p) or p.is_from_list("ellipticity"):
        return label
    return with_shape(label, None if isinstance(p.ellipticity, Expr) else p.ellipticity)


def mode_curve(p: Values, mode: str, y: Any, **drawn: Any) -> Series:
    return Series(shaped(p, f"{mode} mode"), y, styles.MODE[mode], **drawn)


def main_curve(p: Values, y: Any, label: str = "", **drawn: Any) -> Series:
    """`controls.main_curve` in the page's mode. Unpolarised light is the same at every ellipticity."""
    series = controls.main_curve(p.mode, y, label, **drawn)
    return replace(series, label=shaped(p, series.label)) if p.mode else series


def with_shapes(p: Values, overlay: Overlay) -> Overlay:
    """For a published result that was given the ellipticity, and has a curve for each mode."""
    return replace(overlay, series=[replace(each, label=shaped(p, each.label)) for each in overlay.series])


def linear_only(p: Values, overlay: Overlay, modes: Sequence[str | None]) -> Overlay:
    """For a published result that takes no ellipticity. If any of the `modes` is named, it only says so."""
    if not (any(modes) and is_elliptical(p)):
        return overlay
    note = f"“{overlay.title}” is not drawn: it holds for the linear modes. Set χ to 0° to see it."
    return replace(
        overlay, series=[Series(f"{overlay.title}: only at χ = 0°", np.nan, styles.GUIDE, note=note)]
    )
