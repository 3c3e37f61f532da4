"""Draws from a table's cdf have the moments of the distribution itself."""

import numpy as np
import pytest
import xarray as xr
from scipy import special

from dashboard.cli import main
from physics import Electron, Photon, Positron, compton, tables
from physics.tables import InterpolationWarning
from physics.tables.sampling import angles

pytestmark = [
    pytest.mark.filterwarnings("error::physics.tables.InterpolationWarning"),
    pytest.mark.filterwarnings("ignore:The grid steps over:physics.tables.InterpolationWarning"),
    pytest.mark.filterwarnings("ignore:.*two-step:physics.ValidityWarning"),
]
FAST = {"b": 3, "omega": 0.001, "theta": 120, "pz": 1000, "n": 0}
EVENLY = (np.arange(50) + 0.5) / 50


def quantities(b, omega, theta, pz, n, n_final, rapidity):
    """ω', k⊥' and 1 ± cosθ' of a photon with that rapidity, from the kinematics in the lepton's frame."""
    mass, k_perp = np.sqrt(1 + 2 * n * b), omega * np.sin(np.radians(theta))
    lepton = np.arcsinh(pz / mass)
    before, after = -np.log(np.tan(np.radians(theta) / 2)) - lepton, rapidity - lepton
    excess = np.maximum(2 * mass * k_perp * np.cosh(before) + k_perp**2 - 2 * (n_final - n) * b, 0)
    half = mass * np.cosh(after) + k_perp * np.cosh(after - before)
    across = excess / (half + np.sqrt(half**2 - excess))
    return np.broadcast_arrays(
        across * np.cosh(rapidity), across, *2 * special.expit([2 * rapidity, -2 * rapidity])
    )


def means_and_spreads(weights, values):
    weights, values = weights.ravel() / weights.sum(), np.reshape(values, (len(values), -1))
    means = values @ weights
    return np.array([means, np.sqrt((values - means[:, None]) ** 2 @ weights)])


def as_drawn(data, point, mode):
    """The limit of many draws, each even in cosθ' within its bin."""
    shares = data.cdf.sel(**point, mode=mode).diff("cos_theta_final").sum("mode_final").values
    cosines = data.cos_theta_final.values[:, None]
    within = np.diff(cosines, axis=0) * EVENLY
    rapidity = 0.5 * np.log((1 + cosines[:-1] + within) / (1 - cosines[:-1] - within))
    values = quantities(**point, n_final=data.n_final.values[:, None, None], rapidity=rapidity)
    return means_and_spreads(shares[..., None] + 0 * EVENLY, values)


def exactly(point, mode, kind=Electron):
    """By the trapezoid rule in the photon's rapidity, which must also give the total."""
    b, lepton = point["b"], kind(point["n"], None, point["pz"])
    photon, boost = Photon(point["omega"], np.radians(point["theta"]), mode), np.arcsinh(point["pz"])
    rapidity = np.union1d(np.linspace(-8, 8, 801), boost + 0.3 * np.sinh(np.linspace(-4.3, 4.3, 10_001)))
    channels = compton.differential_channels(b, lepton, photon, 2 * np.arctan(np.exp(-rapidity))).values
    weights = (
        channels[..., "OX".index(mode), :].sum(axis=(2, 3)).T * np.gradient(rapidity) / np.cosh(rapidity) ** 2
    )
    assert weights.sum() == pytest.approx(compton.cross_section(b, lepton, photon), rel=1e-3)
    levels = np.arange(len(weights))[:, None]
    return means_and_spreads(weights, quantities(**point, n_final=levels, rapidity=rapidity))


def assert_follows(data, point, kind=Electron):
    for mode in "OX":
        drawn, expected = as_drawn(data, point, mode), exactly(point, mode, kind)
        np.testing.assert_allclose(drawn, expected, rtol=0.01)
        assert (np.abs(drawn[0] - expected[0]) <= 0.01 * expected[1]).all()


def test_the_mean_energy_behind_a_fast_lepton():
    assert as_drawn(tables.table("compton", **FAST, cdf=True), FAST, "X")[0, 0] == pytest.approx(
        336.0, rel=0.005
    )


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"pz": -1000, "theta": 60},
        {"pz": 2e6, "omega": 1e-7},
        {"pz": -2e6, "omega": 1e-12, "theta": 10},
        {"pz": 30, "omega": 0.1, "theta": 170, "b": 1},
        {"pz": 3000, "omega": 1e-7, "b": 1e-3},
        {"pz": -300, "omega": 0.02, "b": 100, "theta": 30},
        {"pz": 0, "omega": 1e-6},
        {"pz": 0, "omega": 30, "theta": 1},  # the photon does the beaming
        {"pz": 0, "omega": 1.99, "theta": 90},  # the pole of the pair is near
        {"pz": -500, "omega": 0.002, "n": 2, "theta": 90},
        {"pz": 0.5, "omega": 1.2, "n": 1, "b": 1, "theta": 60},  # it emits first, and then absorbs
    ],
    ids=str,
)
def test_default_bins_follow_the_distribution(change):
    assert_follows(tables.table("compton", **FAST | change, cdf=True), FAST | change)


def test_one_axis_serves_every_point_of_a_table():
    momenta = [-1e4, -10, 0, 1e3]
    data = tables.table(
        "compton", **FAST | {"pz": momenta, "omega": [1e-5, 1e-4]}, lepton="positron", cdf=True
    )
    for pz in momenta:
        assert_follows(data, FAST | {"pz": pz, "omega": 1e-4}, Positron)
    assert data.cos_theta_final.size < 600


def test_a_peak_too_narrow_for_any_rule_to_find_has_its_share():
    # A spin flip's width is a relative 10⁻¹³ of its line here.
    grid = {"b": 1e-4, "omega": 1e-4, "theta": 60, "n": 1, "spin": 1, "resolve": "level,mode"}
    data = tables.table("compton", **grid, cdf=True)
    shares = data.cdf.isel(cos_theta_final=-1) - data.cdf.isel(cos_theta_final=0)
    expected = data.cross_section / data.cross_section.sum(["n_final", "mode_final"])
    np.testing.assert_allclose(shares, expected, atol=1e-4)


def test_a_number_of_bins_is_kept_and_placed_in_the_beam():
    data = tables.table("compton", **FAST, cdf=150)
    assert data.cos_theta_final.size == 151
    assert_follows(data, FAST)
    with pytest.warns(InterpolationWarning, match="do not follow"):
        assert tables.table("compton", **FAST, cdf=8).cos_theta_final.size == 9


def test_given_edges_are_kept_and_their_error_is_told(tmp_path, capsys):
    words = [word for key, value in FAST.items() for word in (f"--{key}", str(value))]
    assert main(["table", "compton", *words, "--cdf", "lin:0:180:65", "-o", str(tmp_path / "a.nc")]) == 0
    assert "do not follow the distribution" in capsys.readouterr().err
    data = xr.load_dataset(tmp_path / "a.nc")
    np.testing.assert_allclose(data.cos_theta_final, np.cos(np.linspace(np.pi, 0, 65)), atol=1e-15)
    assert main(["table", "compton", *words, "--cdf", "-o", str(tmp_path / "b.nc")]) == 0
    assert_follows(xr.load_dataset(tmp_path / "b.nc"), FAST)


@pytest.mark.parametrize("cdf", ["lin:0:90:5", "no", 2.5, 5000])
def test_bad_bins_are_refused(cdf):
    with pytest.raises(ValueError, match="edges from 0 to 180"):
        tables.describe("compton", **FAST, cdf=cdf)


def test_a_beam_narrower_than_a_cosine_can_tell_is_refused_at_once():
    with pytest.raises(ValueError, match=r"Lorentz factors .* pz = -1e\+08.*boost"):
        tables.describe("compton", b=3, omega=1e-9, theta=90, pz=[0, -1e8], cdf=True)


def test_the_choice_of_bins_resumes(tmp_path, monkeypatch):
    request, seen = FAST | {"pz": np.geomspace(1, 100, 17), "cdf": True}, []
    whole, needed = tables.table("compton", **request), angles.needed_cosines

    def interrupted_once(part):
        seen.append(part.grid["pz"].size)
        if len(seen) == 2:
            raise KeyboardInterrupt
        return needed(part)

    monkeypatch.setattr(angles, "needed_cosines", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        tables.write(tmp_path / "a.nc", "compton", **request)
    tables.write(tmp_path / "a.nc", "compton", **request)
    assert seen == [16, 1, 1]
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "a.nc"), whole)


def momenta_exactly(b, kT, omega, theta, drift, mode):
    """The Maxwellian times the flux and the cross section, by the trapezoid rule in rapidity."""
    cosine, reach = np.cos(np.radians(theta)), np.arccosh(1 + 40 * kT)
    rapidity = np.arcsinh(drift) + np.linspace(-reach, reach, 4001)
    # The leptons that see the photon on the first line: ω (E − p_z cosθ) = b − k⊥²/2.
    roots = np.roots([1 - cosine, -(2 * b - omega**2 * (1 - cosine**2)) / omega, 1 + cosine])
    for root in np.log(roots[np.isreal(roots) & (roots.real > 0)].real):
        near = root + np.outer([-1, 1], np.geomspace(1e-9, 0.1 * reach, 1000)).ravel()
        rapidity = np.union1d(rapidity, near[np.abs(near - np.arcsinh(drift)) < reach])
    pz = np.sinh(rapidity)
    sigma = compton.cross_section(b, Electron(pz=pz), Photon(omega, np.radians(theta), mode), rtol=1e-4)
    boltzmann = np.exp((1 - np.cosh(rapidity - np.arcsinh(drift))) / kT)
    weights = boltzmann * (np.cosh(rapidity) - pz * cosine) * sigma * np.gradient(rapidity)
    return means_and_spreads(weights, [pz]).ravel()


ON_A_LINE = {"b": 0.1, "kT": 0.02, "omega": 0.11, "theta": 30, "drift": 0}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"b": 0.01, "kT": 1e-3, "omega": 0.0101},
        {"theta": 90, "omega": 0.094},
        {"kT": 1e-8},
        {"b": 10, "kT": 1, "omega": 1e-3},
        {"b": 1, "drift": -100, "omega": 0.005},
    ],
    ids=str,
)
def test_default_momenta_follow_the_distribution(change):
    point = ON_A_LINE | change
    data = tables.table("scatterer-momentum", **point, rtol=1e-4 if change else None)
    for mode in "OX":
        cdf, pz = data.momentum_cdf.sel(mode=mode).values.ravel(), data.pz.values
        assert cdf[0] < 1e-8 and cdf[-1] > 1 - data.attrs["rtol"]
        drawn = pz[:-1, None] + np.diff(pz)[:, None] * EVENLY
        found = means_and_spreads(np.diff(cdf)[:, None] + 0 * EVENLY, [drawn]).ravel()
        expected = momenta_exactly(**point, mode=mode)
        np.testing.assert_allclose(found, expected, rtol=0, atol=0.01 * expected[1])


@pytest.mark.parametrize("pz", ["lin:-1:1:41", "lin:0.2:1:2"])
def test_given_momenta_that_miss_the_leptons_get_a_warning(pz):
    with pytest.warns(InterpolationWarning, match="leave pz out"):
        tables.table("scatterer-momentum", **ON_A_LINE, pz=pz, rtol=1e-4)


def test_given_momenta_that_do_are_kept_without_one():
    data = tables.table("scatterer-momentum", **ON_A_LINE | {"omega": 0.01}, pz="lin:-1:1:101", rtol=1e-4)
    assert data.pz.size == 101 and "warnings" not in data.attrs
