"""The fits behind the averages, against the exact cross section at photons that were not their samples."""

import numpy as np
import pytest

from physics import Electron, Photon, Thermal, clear_caches, compton, plasma
from physics._processes.averages.compton import ComptonAtRest, quality_factor
from physics._processes.averages.fitted_compton import FittedCompton
from physics._processes.averages.thermal_scattering import default_options
from physics._processes.leptons import excitation_energy
from tests.physics.helpers import close

pytestmark = pytest.mark.usefixtures("notes")


def photons(b, low, high, most_k_perp=np.inf, count=1203):
    """The k± of photons at all angles, of which half crowd round the ends of this range of harmonics."""
    random = np.random.default_rng(0)
    near = 10 ** random.uniform(-5, -1, count)
    x = low + (high - low) * random.choice([0, 0, 1, 2], count).choose([random.random(count), near, 1 - near])
    k_perp = np.minimum(excitation_energy(b, x), most_k_perp) * np.sin(random.uniform(0, 1.57, count))
    omega = b * x - 0.5 * k_perp**2
    large = omega + np.sqrt(omega**2 - k_perp**2)
    return k_perp**2 / large, large


def fitted_for(b, high, small, large, rtol, **picks):
    exact = ComptonAtRest(b, default_options(rtol), **picks)
    return FittedCompton(exact, np.sqrt(small * large).max(), high + 1, quality_factor(b) ** 2)


@pytest.mark.parametrize("rtol", [5e-2, 5e-4, 5e-7])
@pytest.mark.parametrize(
    ("b", "low", "high", "k_perp", "picks"),
    [
        (0.1, 1e-4, 0.25, 2, {}),
        (0.1, 0.25, 3, 2, {}),
        (0.1, 9, 10, 2, {}),
        (0.003, 1, 2, 2, {}),
        (0.1, 20, 30, 0.02, {}),
        (4.6, 1.25, 1.3, 0.9, {}),  # in a quarter of a cell that passes the pair threshold
        (0.79, 5.5, 5.75, 1.8, {}),
        (0.1, 2, 3, 2, {"n_final": 1}),
        (0.008, 5, 5.001, 2, {"n_final": 5}),
        (0.04, 1, 2, 2, {"spin_final": 1}),
        (0.3, 0.01, 2, 2, {"moments": 3}),
    ],
)
def test_a_fit_meets_the_tolerance_of_each_photon(b, low, high, k_perp, picks, rtol):
    small, large = photons(b, low, high, k_perp)
    values, _ = fitted_for(b, high, small, large, rtol, **picks)(small, large, np.full(small.size, rtol))
    exact = ComptonAtRest(b, default_options(1e-9), **picks).cross_sections(small[::6], large[::6])[0]
    assert values[:, ::6] == close(exact.T, rtol)


def test_a_faint_line_is_kept_where_its_channel_has_a_faint_continuum():
    b, photon = 28.0, Photon(np.linspace(83.99, 84.01, 200), 0.001, "O")
    options = {"n_final": 0, "mode_final": "X", "regulator": "mass"}
    cold = compton.cross_section(b, Electron(), photon, **options)
    assert plasma.scattering_cross_section(b, Thermal(1e-14), photon, **options, rtol=1e-2) == close(
        cold, 1e-2
    )


@pytest.mark.parametrize("rtol", [5e-3, 5e-6])
def test_one_fit_gives_every_ellipse(rtol):
    b, (small, large) = 0.1, photons(0.1, 1, 3)
    chi = np.random.default_rng(1).uniform(-np.pi / 2, np.pi / 2, small.size)
    chi[::12] = np.arctan((small - large) / (small + large))[::12]  # the one that hardly resonates
    values, _ = fitted_for(b, 3, small, large, rtol)(small, large, np.full(small.size, rtol), chi)
    exact = ComptonAtRest(b, default_options(1e-9)).cross_sections(small[::6], large[::6], chi[::6])[0]
    assert values[:, ::6] == close(exact.T, rtol)


def test_digits_are_spent_where_photons_need_them(monkeypatch):
    counts, exact = [], ComptonAtRest.cross_sections

    def counted(self, small, *rest):
        counts.append(small.size)
        return exact(self, small, *rest)

    monkeypatch.setattr(ComptonAtRest, "cross_sections", counted)
    small, large = photons(0.1, 9, 10)

    def exact_values(rtol):
        clear_caches()
        counts.clear()
        fitted_for(0.1, 10, small, large, 5e-7)(small, large, np.full(small.size, rtol))
        return sum(counts)

    assert 0 < exact_values(5e-2) < exact_values(5e-5) < exact_values(5e-7) < small.size / 3
