"""The spectra of data/transfer.jsonl, which come from doubling, a formula or another Monte Carlo code."""

import numpy as np
import pytest

import physics
from physics import collect_notes, transfer
from tests.physics.helpers import reference_values

CASES = reference_values("transfer")
FEWER = 20  # photons than the lines ask for, which take a minute


def argument(value):
    if not isinstance(value, dict):
        return value
    ((name, fields),) = value.items()
    kind = getattr(transfer if name in transfer.__all__ else physics, name)
    return kind(**{field: argument(each) for field, each in fields.items()})


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_reference_spectrum(case):
    count = case["kwargs"]["photons"] // FEWER
    with collect_notes() as notes:
        result = transfer.spectrum(*map(argument, case["args"]), photons=count, seed=case["line"])
    assert {note.kind for note in notes} <= {"converted"}
    for mean in case["expect"]:
        found, own = (result.values, result.errors) if mean["of"] == "values" else getattr(result, mean["of"])
        value, error, spread = (np.array(mean[name], float) for name in ("value", "error", "spread"))
        allowed = 4.5 * np.hypot(error, np.clip(own, spread / count**0.5, 3 * spread / count**0.5))
        allowed += 0.002 * np.minimum(abs(value), spread) + 1e-9 * (1 + abs(value))
        assert np.all((abs(found - value) <= allowed) | np.isnan(value)), mean["of"]
