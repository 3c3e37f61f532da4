"""Where a hot plasma sends the photons of one energy and angle."""

import numpy as np

from dashboard.model import Axis, MapPlot, Series, Values, X, Y, evaluate, lib, radians, styles
from dashboard.model.quantities import ENERGY, FINAL_ANGLE, FINAL_ENERGY, PER_ENERGY
from dashboard.views.opacity.lines import cold, plasma
from dashboard.views.shared.controls import photon, rapidity
from dashboard.views.shared.ellipse import elliptical_photon
from dashboard.views.shared.ranges import Span, beam
from physics import Electron, grids, kinematics

REDISTRIBUTION = PER_ENERGY.called("redistribution", "dσ/dω′dcosθ′", r"d\sigma/d\omega'\,d\cos\theta'")

_E_FOLDS = 7  # by which the leptons that show are rarer than the commonest
_MOST_RIDGES = 6
_FEW_LEVELS = 4  # with no more open, a cell takes some microseconds


def _collision(p: Values, pz: np.ndarray | float) -> kinematics.System:
    return kinematics.system(p.b, Electron(pz=pz), evaluate(photon(p)))


def _momenta(p: Values, e_folds: float) -> Span:
    return kinematics.thermal_momenta(evaluate(plasma(p)), e_folds)


def _energies(p: Values, angles: Span) -> Span:
    """What the leptons of the lowest level can give the photon, if they stay on it."""
    collisions = _collision(p, grids.plain(*_momenta(p, _E_FOLDS), 9, asinh=True)[:, None])
    omega = collisions.photon_energy(np.radians(np.linspace(*angles, 19)))
    is_above_line = _collision(p, p.drift).mass > kinematics.rest_energy(p.b, 1.5)
    return 0.0 if is_above_line else float(omega.min()), float(omega.max())


def _ridges(p: Values) -> list[Series]:
    """A lepton that resonates radiates as its upper level does: along one curve for each fall."""
    low, high = _momenta(p, 2 * _E_FOLDS)
    return [
        Series(
            f"{n} → {final}",
            lib.synchrotron.photon_energy(p.b, lib.Electron(n, pz=_collision(p, pz).pz), radians(X), final),
            styles.Style("white", "dotted", 1.0, 0.6),
        )
        for n in range(1, _MOST_RIDGES + 1)
        for pz in kinematics.resonant_momenta(p.b, evaluate(photon(p)), n)
        if low < pz < high
        for final in range(n)
    ][:_MOST_RIDGES]


def _cells(p: Values) -> int:
    """Along either axis: as many as are quick."""
    if p.levels != "lowest":
        return 30
    return 120 if _collision(p, np.array(_momenta(p, _E_FOLDS))).highest_level.max() <= _FEW_LEVELS else 60


def scattered(p: Values) -> MapPlot:
    angles = beam(rapidity(cold(p)))
    return MapPlot(
        f"Where ω = {p.show(ENERGY, p.omega, 3)} goes",
        Axis(FINAL_ANGLE, angles, bounds=(0, 180)),
        Axis(FINAL_ENERGY, _energies(p, angles), bounds=(0, 1e12)),
        Axis(REDISTRIBUTION, log=True, decades=5),
        lib.plasma.redistribution(p.b, plasma(p), elliptical_photon(p, p.mode), Y, radians(X), rtol=p.rtol),
        series=_ridges(p),
        ridges=True,
        cells=(_cells(p),) * 2,
    )
