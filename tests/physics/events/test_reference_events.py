"""The means of data/events.jsonl, which were found by quadrature."""

import numpy as np
import pytest

from tests.physics.helpers import energy, evaluate, reference_values

CASES = reference_values("events")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['line']}-{case['call']}")
def test_reference_means(case):
    drawn = evaluate("physics", case | {"kwargs": case["kwargs"] | {"seed": case["line"]}})
    count, b = case["kwargs"]["size"], case["args"][0]
    names = {"cos": np.cos, "sin": np.sin, "energy": lambda lepton: energy(b, lepton), **drawn._asdict()}
    missed = {}
    for mean in (each for each in case["expect"] if each["value"] is not None):
        value, spread = mean["value"], mean["spread"]
        allowed = 4.5 * np.sqrt(mean["error"] ** 2 + spread**2 / count)
        allowed += 0.002 * min(abs(value), spread) + 1e-9 * (1 + abs(value))
        found = np.sum(eval(mean["of"], names)) / count
        if not abs(found - value) <= allowed:
            missed[mean["of"]] = found, value, allowed
    assert not missed
