"""What the tests of the library share."""

import json
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import physics


def close(expected, rel):
    """Relative agreement alone: pytest's default absolute tolerance is larger than many rates."""
    return pytest.approx(expected, rel=rel, abs=0)


def energy(b, lepton):
    return np.sqrt(1 + 2 * lepton.n * b + lepton.pz**2)


def velocity(b, lepton):
    return lepton.pz / energy(b, lepton)


def boosted(b, particle, rapidity):
    """The particle, moving faster along B by this rapidity. No digits are lost near θ = 0 or π."""
    if isinstance(particle, physics.Photon):
        up = np.sin((np.pi - particle.theta) / 2) * np.exp(rapidity / 2)
        down = np.sin(particle.theta / 2) * np.exp(-rapidity / 2)
        theta = np.where(up > down, 2 * np.arctan2(down, up), np.pi - 2 * np.arctan2(up, down))
        return replace(particle, omega=particle.omega * (up**2 + down**2), theta=theta)
    if isinstance(particle, physics.Thermal):
        return replace(particle, drift=np.sinh(np.arcsinh(particle.drift) + rapidity))
    mass = np.sqrt(1 + 2 * particle.n * b)
    return replace(particle, pz=mass * np.sinh(np.arcsinh(particle.pz / mass) + rapidity))


def reference_values(name="values"):
    """The lines of a file in data/, each with its line number."""
    lines = (Path(__file__).parent / "data" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) | {"line": number} for number, line in enumerate(lines, start=1)]


def evaluate(package, case):
    """Make the call of one reference value, with the library or with the brute-force calculation."""

    def argument(value):
        if not isinstance(value, dict):
            return value
        ((particle, fields),) = value.items()
        return getattr(physics, particle)(**fields)

    module, function = case["call"].split(".")
    return getattr(import_module(f"{package}.{module}"), function)(
        *map(argument, case["args"]), **case["kwargs"]
    )
