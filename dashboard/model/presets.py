"""Real objects whose field can be picked from a menu."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from physics import units


@dataclass(frozen=True)
class Preset:
    name: str
    b: float
    source: str


@cache
def presets() -> tuple[Preset, ...]:
    """The objects of `assets/presets.toml`, each given by its field or by its cyclotron energy."""
    entries = tomllib.loads((files("assets") / "presets.toml").read_text("utf-8"))["object"]
    return tuple(Preset(entry["name"], _field(entry), entry["source"]) for entry in entries)


def field_of(name: str) -> float:
    return next(preset.b for preset in presets() if preset.name == name)


def _field(entry: dict) -> float:
    b = entry["gauss"] / units.B_Q_GAUSS if "gauss" in entry else entry["line_kev"] / units.MC2_KEV
    return float(f"{b:.4g}")
