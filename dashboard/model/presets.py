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
    is_equatorial: bool
    """A spin-down field is the equator's. A cyclotron line forms near the pole."""

    @property
    def b_pole(self) -> float:
        return 2 * self.b if self.is_equatorial else self.b


@cache
def presets() -> tuple[Preset, ...]:
    """The objects of `assets/presets.toml`, each given by its field or by its cyclotron energy."""
    entries = tomllib.loads((files("assets") / "presets.toml").read_text("utf-8"))["object"]
    return tuple(
        Preset(entry["name"], _field(entry), entry["source"], entry.get("spin_down", False))
        for entry in entries
    )


def preset_named(name: str) -> Preset:
    return next(preset for preset in presets() if preset.name == name)


def field_of(name: str) -> float:
    return preset_named(name).b


def _field(entry: dict) -> float:
    b = entry["gauss"] / units.B_Q_GAUSS if "gauss" in entry else entry["line_kev"] / units.MC2_KEV
    return float(f"{b:.4g}")
