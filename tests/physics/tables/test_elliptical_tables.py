"""Tables of elliptical photons, and of Stokes parameters."""

import numpy as np
import pytest

from physics import Electron, Photon, Positron, compton, synchrotron, tables
from physics.tables.processes import PROCESSES
from tests.physics.tables.cases import CASES

OBEYING = [
    *("compton", "compton-differential", "absorption", "absorption-lines", "synchrotron-differential"),
    *("one-photon-pair-creation", "thermal-scattering", "thermal-absorption", "thermal-emissivity"),
    *("redistribution", "scatterer-momentum"),
    *("power-law-scattering", "power-law-absorption", "power-law-redistribution"),
]

pytestmark = pytest.mark.filterwarnings(
    "ignore::physics.tables.InterpolationWarning", "ignore::physics.ValidityWarning"
)


@pytest.mark.parametrize("name", OBEYING)
def test_a_right_angle_exchanges_the_modes(name):
    values = tables.table(name, **CASES[name][0], ellipticity=[0, 90])[PROCESSES[name].variable]
    linear, turned = (values.sel(ellipticity=chi) for chi in (0, 90))
    np.testing.assert_allclose(turned.sel(mode="O"), linear.sel(mode="X"), rtol=1e-5)
    assert not np.allclose(turned, linear, rtol=1e-3, atol=0)


def test_the_other_tables_refuse_it():
    for name in set(PROCESSES) - set(OBEYING):
        with pytest.raises(ValueError, match="takes no ellipticity"):
            tables.table(name, **CASES[name][0], ellipticity=10)


def test_a_compton_table_and_its_cdf_are_those_of_the_ellipse():
    point = {"b": 0.5, "omega": 0.3, "theta": 40, "lepton": "positron"}
    data = tables.table("compton", **point, ellipticity="-30,30", cdf=True)
    given = 0.5, Positron(), Photon(0.3, np.radians(40), "O", ellipticity=np.radians([-30, 30]))
    total, ordinary = (compton.cross_section(*given, mode_final=mode) for mode in (None, "O"))
    np.testing.assert_allclose(data.cross_section.sel(mode="O").squeeze(), total, rtol=2e-6)
    into_o = data.cdf.sel(mode="O", mode_final="O").isel(cos_theta_final=-1).squeeze()
    np.testing.assert_allclose(into_o, ordinary / total, rtol=1e-4)
    assert "ellipticity chi" in data.attrs["conventions"]


def test_an_ellipticity_is_in_degrees():
    point = {"b": 1, "omega": 0.1, "theta": 40}
    with pytest.raises(ValueError, match=r"ellipticity = 100.*degrees"):
        tables.table("compton", **point, ellipticity=100)
    with pytest.warns(tables.InterpolationWarning, match="radians"):
        tables.table("compton", **point, ellipticity=[0, -0.785])


def test_the_stokes_table_has_all_four():
    data = tables.table("synchrotron-stokes", b=1, n=3, theta=[20, 130], resolve="spin")
    light = synchrotron.stokes(1, Electron(3), np.radians([20, 130]), spin_final=1)
    for name, expected in light._asdict().items():
        np.testing.assert_allclose(data[name].sel(spin_final=1).squeeze(), expected, rtol=1e-12)
        assert data[name].units == "m c^2 / hbar"
