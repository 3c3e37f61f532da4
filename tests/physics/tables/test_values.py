"""A table holds what plain calls of the library give, point by point."""

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    ValidityWarning,
    WorkLimitError,
    compton,
    self_energy,
    tables,
)
from physics.tables.processes import PROCESSES
from tests.physics.tables.cases import CASES, RAD

pytestmark = [
    pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning"),
    pytest.mark.filterwarnings("ignore:The photon can be real:physics.ValidityWarning"),
    # The usual grid has a point on the pair threshold.
    pytest.mark.filterwarnings("ignore:.*k⊥ = 2:physics.ValidityWarning"),
]


@pytest.mark.parametrize("name", PROCESSES)
def test_every_process(name):
    grid, place, call = CASES[name]
    values = tables.table(name, **grid)[PROCESSES[name].variable]
    assert call() != 0
    assert values.sel({values.dims[0]: 2}).sel(place).item() == pytest.approx(call(), rel=2e-6, abs=0)
    assert np.isfinite(values).all() or name == "escape-energy-splitting"  # which an O photon has none of


def test_the_usual_compton_table():
    data = tables.table("compton", b="1,10", omega="log:0.01:2:50", theta="lin:10:90:5")
    assert list(data.data_vars) == ["cross_section"]
    assert dict(data.cross_section.sizes) == {"b": 2, "omega": 50, "theta": 5, "mode": 2}
    assert data.theta.values.tolist() == [10, 30, 50, 70, 90]
    omega = np.geomspace(0.01, 2, 50)[:, None]
    for mode in "OX":
        expected = compton.cross_section(
            [[[1]], [[10]]], Electron(), Photon(omega, data.theta.values * RAD, mode)
        )
        np.testing.assert_allclose(data.cross_section.sel(mode=mode), expected, rtol=2e-6)


@pytest.mark.parametrize("resolve", ["spin", "level", "level,spin"])
@pytest.mark.parametrize("name", ["compton", "absorption", "one-photon-pair-creation"])
def test_resolved_channels_add_up(name, resolve):
    grid = {"b": [0.5, 3], "omega": [0.1, 1.9] if name == "compton" else [2.5, 5], "theta": [40, 90]}
    whole, parts = (tables.table(name, **grid, resolve=r)[PROCESSES[name].variable] for r in (None, resolve))
    assert parts.ndim > whole.ndim
    np.testing.assert_allclose(parts.sum(set(parts.dims) - set(whole.dims)), whole, rtol=1e-12)


def test_the_self_energy_in_a_bath():
    data = tables.table("self-energy", b=2, n=[0, 1], kT=[0.1, 0.5], mu=1.5)
    expected = self_energy.rate(2, Electron(), kT=0.5, mu=1.5)
    assert data.rate.sel(n=0, kT=0.5).item() == pytest.approx(expected, rel=1e-7)


def test_a_rosseland_table_needs_its_direction():
    with pytest.raises(ValueError, match=r"direction.*parallel"):
        tables.table("rosseland", b=1, kT=1e-3)


def test_a_spin_that_does_not_exist_holds_zero():
    data = tables.table("absorption-lines", b=4, theta=90, n_final=1, spin=[-1, 1])
    assert (data.line_strength.sel(spin=1) == 0).all() and (data.line_strength.sel(spin=-1) > 0).all()
    assert data.line_energy.sel(spin=-1).item() == pytest.approx(np.sqrt(1 + 2 * 4) - 1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"b": [1, -1]}, "b = -1"),
        ({"b": "1,,2"}, "not a grid"),
        ({"b": [1, 1]}, "only once"),
        ({"b": []}, "shape"),
        ({"b": [[1, 2]]}, "shape"),
        ({"b": "1,nan"}, "finite"),
        ({"omega": [1, 0]}, "omega = 0"),
        ({"omega": "log:0:1:5"}, "positive"),
        ({"omega": "lin:1:2"}, "not a grid"),
        ({"omega": "lin:1:2:2.5"}, "COUNT"),
        ({"omega": "lin:1:2:1e12"}, "COUNT"),
        ({"omega": 1e300}, "omega|levels"),
        ({"theta": 181}, "180 degrees"),
        ({"theta": None}, "needs a grid for theta"),
        ({"phi": 1}, "takes no phi"),
        ({"n": 1.5}, "whole number"),
        ({"spin": 0}, "-1 or 1"),
        ({"spin": 1}, "lowest level"),
        ({"lepton": "muon"}, "lepton = 'muon'"),
        ({"regulator": "soft"}, "regulator"),
        ({"rtol": -1}, "rtol"),
        ({"resolve": "colour"}, "level, spin, mode"),
        ({"cdf": 1}, "bins"),
        ({"refine": 0}, "refine = 0"),
        ({"refine": 1e-3}, "two values of omega"),
        ({"refine": 1e-3, "omega": [1, 2], "rtol": 1e-3}, "needs rtol"),
        ({"refine": 1e-3, "omega": [1, 2], "regulator": "none"}, "finite height"),
        ({"b": "lin:1:2:1e5", "omega": "lin:1:2:1e5"}, "160 GB"),
    ],
)
def test_bad_requests_name_the_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        tables.table("compton", **{"b": 1, "omega": 1, "theta": 60} | change)


def test_a_limit_in_the_last_corner_is_found_before_any_work(monkeypatch):
    monkeypatch.setattr("physics.tables.making.compute", None)
    with pytest.raises(WorkLimitError):
        tables.table("compton", b=[1, 1e-3], omega="log:1e-4:1:1000", theta=[10, 90])


def test_a_fall_through_too_many_levels_is_refused_before_any_work():
    with pytest.raises(WorkLimitError, match="n = 400"):
        tables.describe("two-photon-emission", b=1, n=[2, 400], omega_min=0.1)


def test_validity_warnings_are_raised_once_and_recorded():
    with pytest.warns(ValidityWarning) as caught:
        data = tables.table("absorption-lines", b="lin:200:400:100", theta=60, n_final=1)
    assert sum("above 300" in str(warning.message) for warning in caught) == 1
    assert "above 300" in data.attrs["warnings"]
