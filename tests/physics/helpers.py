"""What the tests of the library share."""

import json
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


def reference_values():
    """The lines of data/values.jsonl, each with its line number."""
    lines = (Path(__file__).parent / "data" / "values.jsonl").read_text(encoding="utf-8").splitlines()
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
