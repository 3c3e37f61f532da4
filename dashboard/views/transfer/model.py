"""The page's plasma and source, and the one run that its spectra share."""

from typing import Any

from dashboard.model import Expr, Values, evaluate, lib
from dashboard.model.expressions import as_expr
from dashboard.model.quantities import TEMPERATURE

COS_EDGES = (0, 0.25, 0.5, 0.75, 1)

_BINS = 48
_BINNED = (0.4, 3.2)  # times the `_scale`
_EMITTED = (0.25, 4)  # wider than the bins, since photons are scattered and spawned into them
_LARGEST_SCALE = 0.5  # the source then ends at the threshold of pairs
_CUTOFFS = 3.5  # with a larger scale, the last bins would be too faint for any photon to be drawn
_MOST_WORK = 3_000_000  # photons and scatterings: a few seconds


def plasma(p: Values) -> tuple[Any, Expr, Expr]:
    """The field, the electrons and the region. ValueError: the model does not hold for them."""
    if p.kT > p.b / 2:
        raise ValueError(
            f"At {TEMPERATURE.equation(p.kT, p.units, 3)}, over half the cyclotron energy, heat would lift "
            "electrons off the lowest level, where this model keeps them. Raise the field, or lower kT."
        )
    shape = lib.transfer.Cylinder if p.region == "column" else lib.transfer.Slab
    return p.b, lib.Thermal(p.kT, p.drift), shape(p.tau)


def placed(p: Values, spectrum: Any, **angles: Expr) -> Expr:
    """A source of that spectrum, where the region has it."""
    from_below = {"place": "bottom", "law": "lambert"} if p.region == "lit-below" else {}
    return lib.transfer.Source(spectrum, **from_below, **angles)


def _scale(p: Values) -> Expr:
    """The cyclotron energy, unless the source or the model ends before the harmonics."""
    return lib.np.min([p.b, _CUTOFFS * as_expr(p.cutoff), _LARGEST_SCALE])


def source(p: Values) -> Expr:
    return placed(p, lib.transfer.PowerLaw(p.index, *(end * _scale(p) for end in _EMITTED), p.cutoff))


def edges(p: Values) -> Expr:
    return _scale(p) * lib.np.linspace(*_BINNED, _BINS + 1)


def run(p: Values) -> Expr:
    arguments = *plasma(p), source(p), edges(p), COS_EDGES
    return lib.tallies.until_precise(
        lib.transfer.spectrum, *arguments, error=p.error, most_work=_MOST_WORK, seed=p.seed
    )


def viewed(p: Values) -> int:
    """The bin in cosθ that holds the viewing angle."""
    cosine = lib.np.round(lib.np.cos(lib.np.radians(p.theta)), 12)  # 60° is on an edge
    return int(evaluate(lib.np.digitize(cosine, COS_EDGES[1:-1])))


def middle_of(cos_bin: int) -> Expr:
    """Its angle, in radians."""
    return lib.np.arccos(lib.np.mean(COS_EDGES[cos_bin : cos_bin + 2]))


def line_energy(p: Values, n: int) -> Expr:
    """Where an electron at rest absorbs, in the middle of the angles that are viewed."""
    return lib.absorption.line_energy(p.b, lib.Electron(), middle_of(viewed(p)), n)


def angles_of(cos_bin: int) -> str:
    """As in "60°–76°"."""
    most, least = evaluate(lib.np.degrees(lib.np.arccos(COS_EDGES[cos_bin : cos_bin + 2])))
    return f"{least:.0f}°–{most:.0f}°"
