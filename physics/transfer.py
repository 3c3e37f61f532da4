"""The spectrum that leaves a hot, magnetised plasma, by Monte Carlo transfer.

Photons scatter on a `Thermal` plasma by the exact amplitude, in both modes and with recoil. A lepton that is
left excited spawns more photons on the spot. Nothing absorbs or emits.

>>> from physics import Thermal, transfer
>>> source = transfer.Source(transfer.PowerLaw(1, 0.03, 0.25))
>>> model = 0.08, Thermal(0.012), transfer.Slab(1e-3), source
>>> result = transfer.spectrum(*model, [0.03, 0.07, 0.09, 0.25], photons=2000, seed=1)
>>> result.values.shape
(3, 1, 2)

B is along +z. Lengths are Thomson depths nσ_T l. They, the source and the bins are in the frame of the walls.
The modes are the vacuum's, which needs a density far below `polarisation.resonance_density`.
"""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from physics import __version__
from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._transport import xspec
from physics._transport.transfer import paths as _paths
from physics._transport.transfer import run, sources
from physics._transport.transfer.model import (
    Cylinder,
    Planck,
    PowerLaw,
    Slab,
    Source,
    checked_count,
    checked_edges,
    checked_model,
)
from physics._transport.transfer.paths import Path
from physics._transport.transfer.tallies import Mean, Spectrum
from physics.particles import Thermal

__all__ = [
    "Cylinder",
    "Mean",
    "Path",
    "Planck",
    "PowerLaw",
    "Slab",
    "Source",
    "Spectrum",
    "duration",
    "paths",
    "source_spectrum",
    "spectrum",
    "write_xspec",
]


def spectrum(
    b: float,
    thermal: Thermal,
    region: Slab | Cylinder,
    source: Source,
    omega_edges: Any,
    cos_edges: Any = (-1, 1),
    *,
    photons: int = 100_000,
    seed: Any = None,
) -> Spectrum:
    """The photons that leave a region, by energy, angle and mode, per source photon.

    Parameters
    ----------
    b : float
        The field, B/B_Q.
    thermal : Thermal
        The plasma, on the lowest level, with one kT and one drift.
    region : Slab or Cylinder
        Its shape. A photon that crosses any wall is gone.
    source : Source
        The photons that are put in.
    omega_edges : array_like
        The rising edges of the bins in energy, in mc². Bins are as in `numpy.histogram`.
    cos_edges : array_like, default (-1, 1)
        Those in cosθ from +z. So a slab that is lit from below reflects into cosθ < 0.
    photons : int, default 100000
        How many source photons to follow. The errors fall as its square root, and memory does not grow.
    seed : int or numpy.random.Generator, optional
        The same seed and `photons` give the same result on any number of threads.

    Returns
    -------
    Spectrum
        With a standard error for every bin and total. Results of one model can be added with `+`.

    Raises
    ------
    ValueError
        If an argument is outside its range or is an array, or the plasma is not a `Thermal` on level 0.
    WorkLimitError
        If a photon meets more than `OPEN_LIMIT` lines, as the fastest leptons see it.

    Warns
    -----
    ValidityWarning
        As the run begins, if it will take more than an hour. At its end, if photons reached ω sinθ = 2:
        those count as `converted`, and are not followed.

    Notes
    -----
    Every photon is followed to its end, however often it scatters. `watch_progress` shows the share of the
    source photons that is done, and can cancel at any time.

    References
    ----------
    The amplitude is that of `compton`, after Kiuru, arXiv:2603.26545. Flights are drawn by null collisions.

    Examples
    --------
    >>> from physics import Thermal, transfer
    >>> model = 0.08, Thermal(0.012), transfer.Slab(1e-3), transfer.Source(0.15)
    >>> first, second = (transfer.spectrum(*model, [0, 0.1, 0.2], photons=500, seed=i) for i in (1, 2))
    >>> both = first + second
    >>> both.photons, round(both.escaped.value - both.spawned.value, 9)
    (1000, 1.0)
    """
    model, edges = checked_model(b, thermal, region, source), checked_edges(omega_edges, cos_edges)
    return run.spectrum(model, edges, checked_count("photons", photons), seed)


def source_spectrum(source: Source, omega_edges: Any, cos_edges: Any = (-1, 1)) -> Array:
    """The share of a source's own photons in each bin: what would leave if there were no plasma.

    Parameters
    ----------
    source : Source
        The photons that are put in.
    omega_edges, cos_edges : array_like
        The bins, as for `spectrum`.

    Returns
    -------
    ndarray
        Shaped as `Spectrum.values`. It comes from quadrature, and has no noise.

    Raises
    ------
    ValueError
        If the edges do not rise, or are outside their range.

    Notes
    -----
    `Spectrum.values` over this is the ratio to the continuum. Photons outside the bins are left out.

    References
    ----------
    Those of `spectrum`.

    Examples
    --------
    >>> from physics import transfer
    >>> source = transfer.Source(transfer.PowerLaw(1, 0.01, 1), mode="X")
    >>> transfer.source_spectrum(source, [0.01, 0.1], [0, 1]).round(9)
    array([[[0.  , 0.25]]])
    """
    check.instance("source", source, Source)
    return sources.binned(source, *checked_edges(omega_edges, cos_edges))


def paths(
    b: float,
    thermal: Thermal,
    region: Slab | Cylinder,
    source: Source,
    *,
    photons: int = 5,
    most_points: int = 2000,
    seed: Any = None,
) -> list[Path]:
    """The paths of a few source photons, and of those that they spawn.

    Parameters
    ----------
    b : float
        The field, B/B_Q.
    thermal, region, source : Thermal, Slab or Cylinder, Source
        As for `spectrum`. Most photons of a broad source leave at once, so give it one energy to see a line.
    photons : int, default 5
        How many source photons to follow. With one seed, more of them only add paths.
    most_points : int, default 2000
        Of one family. It cuts a trapped photon's path short, so paths are for pictures and not for means.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same paths.

    Returns
    -------
    list of Path
        Each source photon's, followed by those of its family.

    Raises
    ------
    ValueError, WorkLimitError
        As `spectrum` does.

    Notes
    -----
    The photons follow the source's own spectrum, and have no weights. They are not those of any `spectrum`.

    References
    ----------
    Those of `spectrum`.

    Examples
    --------
    >>> from physics import Thermal, transfer
    >>> path = transfer.paths(0.08, Thermal(0.012), transfer.Slab(1e-3), transfer.Source(0.077), seed=1)[0]
    >>> path.points[0].tolist(), path.fate
    ([0.0, 0.0, 0.0005], 'escaped')
    """
    counts = checked_count("photons", photons), checked_count("most_points", most_points)
    return _paths.paths(checked_model(b, thermal, region, source), *counts, seed)


def duration(
    b: float, thermal: Thermal, region: Slab | Cylinder, source: Source, *, photons: int = 100_000
) -> float:
    """Roughly how long `spectrum` would take, from a trial of about half a second.

    Parameters
    ----------
    b : float
        The field, B/B_Q.
    thermal, region, source : Thermal, Slab or Cylinder, Source
        As for `spectrum`.
    photons : int, default 100000
        Those of the whole run.

    Returns
    -------
    float
        Seconds on this machine, with the threads that are allowed now.

    Raises
    ------
    ValueError, WorkLimitError
        As `spectrum` does.

    Notes
    -----
    It is good to about a factor 2 while a photon takes less than the trial. Beyond that it extrapolates the
    photon's random walk, and gives only the order of magnitude.

    References
    ----------
    Those of `spectrum`.

    Examples
    --------
    >>> from physics import Thermal, transfer
    >>> transfer.duration(0.08, Thermal(0.012), transfer.Slab(1e-3), transfer.Source(0.077), photons=100) < 60
    True
    """
    model = checked_model(b, thermal, region, source)
    return run.duration(model, checked_edges((0, float("inf")), (-1, 1)), checked_count("photons", photons))


def write_xspec(
    path: str | os.PathLike[str],
    results: Any,
    parameters: Mapping[str, Any],
    name: str = "cyclotron",
    *,
    logarithmic: Iterable[str] = (),
) -> None:
    """Write a grid of spectra as an additive table model, which XSPEC loads with `atable`.

    Parameters
    ----------
    path : str or path-like
        The FITS file. One that exists is replaced, but only once the new one is whole.
    results : nested lists of Spectrum
        One level for each parameter, in their order. All share their edges.
    parameters : dict
        From each name to its two or more rising values, in any unit. Two or more bins in cosθ add the
        parameter `cos_theta`, at their centres.
    name : str, default "cyclotron"
        The model's. Like a parameter's, it has at most 12 ASCII characters.
    logarithmic : list of str, default ()
        The parameters that XSPEC is to interpolate in their logarithm.

    Raises
    ------
    ValueError
        If a name or a value does not fit the format, or the results do not match the parameters.
    OSError
        If the file cannot be written.

    Warns
    -----
    physics.tables.InterpolationWarning
        If the cyclotron line moves by more than half its width, about b √kT cosθ, between neighbouring
        results. XSPEC blends them, and does not shift a line.

    Notes
    -----
    A row holds 2 `values`/Δcosθ, summed over the modes, by bin and not per keV. So XSPEC's norm is the
    source's photons a second over 4πD². The continuum is part of the table.

    References
    ----------
    The format is that of the memo OGIP/92-009.

    Examples
    --------
    >>> import tempfile
    >>> from physics import Thermal, transfer
    >>> source, depths = transfer.Source(transfer.PowerLaw(1, 0.03, 0.2)), [1e-4, 1e-3]
    >>> models = [(0.08, Thermal(0.012), transfer.Slab(tau), source) for tau in depths]
    >>> results = [transfer.spectrum(*model, [0.04, 0.07, 0.09], photons=500, seed=1) for model in models]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     transfer.write_xspec(f"{folder}/lines.fits", results, {"tau": depths}, logarithmic=["tau"])
    """
    xspec.write(path, results, parameters, name, logarithmic, __version__)
