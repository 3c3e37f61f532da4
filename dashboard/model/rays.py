"""The photons of a process, as the sketch beside the controls draws them."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class Ray:
    """`angle` (to the field), `mode`, `azimuth` and `ellipticity` name parameters of the page. A photon
    without an `angle` takes every direction. `symbol` is what the sketch calls that angle."""

    angle: str | None = None
    mode: str | None = None
    _: KW_ONLY
    outgoing: bool = False
    azimuth: str | None = None
    ellipticity: str | None = None
    symbol: str = "θ"
