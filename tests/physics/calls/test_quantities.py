"""Values with units, masks or Python objects in them. Tables and formulas read them as calls do."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest
import xarray as xr
from astropy import constants
from astropy import units as u
from astropy.modeling import Parameter
from astropy.modeling.models import BlackBody
from astropy.nddata import NDData
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked

from physics import Blackbody, Electron, Photon, compton, grids, published, self_energy, tables
from tests.physics.every_call import CALLS, call, numbers_of
from tests.physics.helpers import close

MC2 = constants.m_e * constants.c**2
B_Q = (constants.m_e**2 * constants.c**2 / (constants.e.si * constants.hbar)).to(u.T)
NATURAL = {"b": B_Q.to(u.G), "pz": MC2.to(u.keV) / constants.c, "omega": MC2.to(u.MeV)}
NATURAL |= {"kT": (MC2 / constants.k_B).to(u.K), "drift": 100 * u.percent}
NATURAL |= {"radius": 1e5 * u.cm, "compactness": 100 * u.percent, "height": 100 * u.percent}
NATURAL |= {"x": (constants.hbar * constants.c / MC2).to(u.pm)}
NATURAL |= {"density": 1e6 / u.m**3, "scale": 10 * u.mm, "positrons": 100 * u.percent, "ion": 100 * u.percent}
PINT = pint.UnitRegistry()

READERS = {
    "library": lambda omega: np.ravel(Photon(omega, 1.0).omega),
    "tables": lambda omega: tables.table("compton", b=30, omega=omega, theta=30).omega.values,
    "published": lambda omega: np.sqrt(np.ravel(published.magnetic_thomson(1e6, omega, 1.0, "X"))) * 1e6,
}
every_reader = pytest.mark.parametrize("read", READERS.values(), ids=READERS)


@pytest.mark.parametrize("name", CALLS)
def test_every_number_of_every_function_may_be_a_quantity(name, notes):
    def with_unit(number):
        unit = NATURAL.get(number.split("_")[0], (1 * u.rad).to(u.deg))
        return numbers_of(name)[number] * unit

    assert call(name, **{number: with_unit(number) for number in numbers_of(name)}) == close(call(name), 1e-7)


@every_reader
@pytest.mark.parametrize(
    "omega",
    [
        ([0.1, 0.2] * MC2).to(u.erg),
        ([0.1, 0.2] * MC2).to(u.GHz, u.spectral()),
        ([0.1, 0.2] * MC2).to(u.GHz, u.spectral()).to(u.dex(u.Hz)),
        ([0.1, 0.2] * MC2 / constants.hbar * u.rad).to(u.rad / u.s),
        ([0.1, 0.2] * MC2 / constants.hbar * u.rad).to(u.deg / u.ns),
        ([0.1, 0.2] * MC2 / constants.h * u.cycle).to(u.cycle / u.s),
        ([0.1, 0.2] * MC2 / constants.hbar / constants.c * u.rad).to(u.rad / u.cm),
        ([0.1, 0.2] * MC2 / constants.h / constants.c).to(u.kayser),
        Parameter(default=([0.1, 0.2] * MC2).to(u.keV)),
        Parameter(default=[0.1, 0.2]),
        ([0.1, 0.2] * MC2).to(u.nm, u.spectral()),
        ([0.1, 0.2] * MC2).to(u.dex(u.keV)),
        [(0.1 * MC2).to(u.keV), (0.2 * MC2).to(u.MeV)],
        Column(([0.1, 0.2] * MC2).to(u.keV)),
        Column([0.1, 0.2]),
        [10, 20] * u.percent,
        [0.1, 0.2] * PINT.dimensionless,
        xr.DataArray([0.1, 0.2], attrs={"units": "m c^2"}),
        np.array([0.1, 0.2], dtype=object),
        [Fraction(1, 10), Decimal("0.2")],
        np.ma.array([0.1, 0.2], mask=False),
    ],
    ids=lambda value: f"{type(value).__name__} {getattr(value, 'unit', '')}",
)
def test_an_energy_in_any_form(read, omega):
    assert read(omega) == close([0.1, 0.2], 1e-8)


@every_reader
@pytest.mark.parametrize(
    ("omega", "named"),
    [
        (3 * u.kg, "kg"),
        (3 * u.deg, "deg"),
        ([0.1, 3 * u.K], "K"),
        (0.05 * PINT.MeV, "megaelectron_volt"),
        ([0.05 * PINT.MeV], "megaelectron_volt"),
        (xr.DataArray([50.0], attrs={"units": "keV"}), "keV"),
        (xr.DataArray([0.05] * PINT.MeV), "megaelectron_volt"),
        (np.ma.array([0.1, 0.2], mask=[0, 1]), "masked"),
        ([0.1, np.ma.masked], "masked"),
        (Masked([50, 60] * u.keV, mask=[0, 1]), "masked"),
        (MaskedColumn([50, 60], mask=[0, 1], unit="keV"), "masked"),
        (np.array([0.1, "high"], dtype=object), "high"),
        (np.array([0.1, None], dtype=object), "None"),
        (1j * u.keV, "keV"),
        ((constants.e.si * (1e12 * u.G).to(u.T) / constants.m_e).to(1 / u.s), "ambiguous"),
        (constants.e.si * (1e12 * u.G) / constants.m_e, "ambiguous"),
        (1e10 / u.ns, "ambiguous"),
        (u.Dex(19, u.dex(1 / u.s)), "ambiguous"),
        (1e9 / u.cm, "ambiguous"),
        (NDData(np.array([50.0]), unit="keV"), "no quantity"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_converted_is_refused_by_name(read, omega, named):
    with pytest.raises(ValueError, match=rf"omega.*\b{named}\b"):
        read(omega)


def test_the_cyclotron_frequency_in_radians_is_the_field_in_natural_units():
    omega = (constants.e.si * (1e8 * u.T) / constants.m_e * u.rad).to(u.rad / u.s)
    assert Photon(omega, 1.0).omega == close((1e8 * u.T / B_Q).to_value(u.one), 1e-8)


def test_the_temperature_of_a_model():
    expected = (constants.k_B * 1e7 * u.K / MC2).to_value(u.one)
    assert Blackbody(BlackBody(1e7 * u.K).temperature).kT == close(expected, 1e-8)


def test_a_field_as_a_ratio_of_two_units():
    photon = Photon(0.1, 1.0)
    ratio = compton.cross_section((1e9 * u.T) / (4.414e13 * u.G), Electron(), photon)
    assert ratio == close(compton.cross_section(1 / 4.414, Electron(), photon), 1e-12)


def test_a_momentum_may_be_given_as_its_energy():
    assert Electron(pz=2 * MC2.to(u.keV)).pz == close(2, 1e-8)
    off_shell = self_energy.rate(1, Electron(1), p_parallel_squared=2.5 * MC2.to(u.MeV) ** 2)
    assert off_shell == close(self_energy.rate(1, Electron(1), p_parallel_squared=2.5), 1e-7)


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: Electron(2 * u.m),
        lambda: grids.plain(1 * u.keV, 2 * u.keV, 5),
        lambda: grids.resolved(1, 2, 5, thresholds=[1.5 * u.keV]),
        lambda: tables.table("synchrotron", b=1, n=[1, 2] * u.keV),
    ],
)
def test_a_unit_is_refused_where_none_belongs(wrong):
    with pytest.raises(ValueError, match=r"\b(m|keV)\b"):
        wrong()


def test_a_table_takes_its_angles_to_degrees():
    table = tables.table(
        "compton-differential", b=1, omega=0.1, theta=[0.5, 1] * u.rad, theta_final=30, delta_phi=1 * u.rad
    )
    assert table.theta.values == close(np.degrees([0.5, 1]), 1e-14)
    assert table.delta_phi.values == close([np.degrees(1)], 1e-14)


def test_a_table_allows_for_rounding_at_180_degrees():
    theta = np.cumsum(np.full(100, 1.8))
    assert theta[-1] > 180
    assert tables.table("compton", b=1, omega=0.1, theta=theta).theta[-1] == 180


def test_astropy_is_not_imported_unasked():
    script = "import sys, physics; physics.Photon([1, 2.0], 1); print('astropy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
