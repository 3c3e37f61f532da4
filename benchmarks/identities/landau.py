"""The Landau states, by their moments."""

import math

import numpy as np

from benchmarks.identities.judging import ONE_PHOTON_RTOL, Trial, check
from physics import landau

_TAIL = 9  # in magnetic lengths beyond the classical orbit, where the density is below e^−81


@check(200)
def density_has_its_moments(trial: Trial) -> None:
    """Its norm is 1, and b⟨x²⟩ = n + charge × spin/2E₀."""
    b, n = trial.field(), trial.level(trial.pick(30, 3000))
    lepton = trial.pure_lepton(n, trial.momentum())
    reach = math.sqrt(2 * n + 1) + _TAIL
    step = 1 / reach  # the trapezoid rule is then exact: the density has no shorter wave than π steps
    places = step * np.arange(-int(reach / step), int(reach / step) + 1)
    weights = trial.ask(landau.density, b, lepton, places / math.sqrt(b)) * step / math.sqrt(b)
    at_rest = trial.ask(landau.energy, b, type(lepton)(n))
    spread = n + lepton.charge * (lepton.spin or lepton.charge) / (2 * at_rest)
    trial.agree(np.array([weights.sum(), weights @ places**2]), np.array([1, spread]), ONE_PHOTON_RTOL)


@check(200)
def overlaps_have_their_moments(trial: Trial) -> None:
    """They sum to 1, and the level rises by x on average, with the variance (2n + 1)x."""
    n, x = trial.level(trial.pick(10, 300)), trial.log(1e-8, 100)
    finals = np.arange(int((math.sqrt(n) + math.sqrt(x) + _TAIL) ** 2))
    weights = np.array([trial.ask(landau.overlap, n, final, x) for final in finals])
    moments = [weights.sum(), weights @ finals, weights @ (finals - n - x) ** 2]
    trial.agree(np.array(moments), np.array([1, n + x, (2 * n + 1) * x]), ONE_PHOTON_RTOL)
