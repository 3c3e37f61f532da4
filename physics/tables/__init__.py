"""Tables for simulation codes. Here, unlike in the rest of the library, angles are in degrees.

`physics/tables/making.py` lists the files that a call passes through.
"""

import os
from typing import TYPE_CHECKING, Any

from physics._calls.docstrings import documented_with
from physics._calls.validity import InterpolationWarning
from physics.tables import making

if TYPE_CHECKING:
    import xarray

__all__ = ["InterpolationWarning", "describe", "table", "write"]

_documented = documented_with(
    process="""process : str
        The kind of table, such as "compton" or "one-photon-pair-creation".""",
    scheduler="""scheduler : str, optional
        The address of a Dask scheduler, whose workers must have the same code. None computes here. The values
        are the same.""",
    progress="""progress : bool, default False
        Whether to show the progress and the time left, on standard error.""",
    as_for_table="""**arguments : dict
        The axes and options, as for `table`.""",
    limit="""WorkLimitError
        If a point is past the library's limits. The whole request is checked before any work.""",
    cluster="""ConnectionError
        If the cluster does not answer, or is lost.""",
    warns="""InterpolationWarning
        If the grid steps over a line or a threshold, a value is infinite, or a cdf misses its 1%. Of more
        than 1,000 curves, a sample of 1,000 is searched.""",
    library_warns="""ValidityWarning
        As the library's function does, once for each kind.""",
)


@_documented
def table(
    process: str, *, scheduler: str | None = None, progress: bool = False, **arguments: Any
) -> "xarray.Dataset":
    """Computes a table in memory.

    Parameters
    ----------
    $process $scheduler $progress
    **arguments : dict
        Each axis of the process, such as ``b`` or ``omega``: a number, a list, an astropy quantity, or text
        such as "1,10", "lin:10:90:5" or "log:0.01:2:50", with both ends included. Angles are in degrees, and
        all else in natural units. Where they apply, also:

        - ``resolve``: the outgoing states to keep apart, among "level", "spin" and "mode".
        - ``refine``: a relative error from 1e-6 to 0.5, to which the energy axis is refined.
        - ``cdf``: for "compton", True, a number of bins from 2 to 4,096, or their edges in degrees. For
          "synchrotron" and "one-photon-pair-creation", True or a number of bins for each of its two axes.
        - ``lepton``: "electron", the default, or "positron".
        - The options of the library's function, such as ``regulator``, ``levels``, ``beyond`` and ``rtol``.

    Returns
    -------
    xarray.Dataset
        Its dimensions are the axes given, then the modes, then what ``resolve`` adds. Its attributes record
        the units, conventions, options, versions and warnings. A state that does not exist holds 0.

    Raises
    ------
    ValueError
        If an axis or an option is missing, unknown or out of range, or the table would take over 2 GB.
    $limit $cluster

    Warns
    -----
    $warns $library_warns

    See Also
    --------
    write : The same in a file, at any size.
    describe : Its size, without the work.

    Notes
    -----
    **Refining.** Energies are added until linear and log-log interpolation along that axis are both within
    ``refine`` on every curve. The error is measured against exact values at a quarter, a half and three
    quarters of each interval, and ``interpolation_error`` holds the worst from each node to the next. A
    resolved channel's error is relative to the sum over the resolved channels; where a value changes sign, it
    is relative to the largest in that interval. Each threshold lies between two nodes a relative 10⁻⁷ to
    either side, where the error is NaN. Interpolation in b, θ or p_z, which move the lines, is not covered.

    **Sampling a scattering.** ``cdf`` adds a variable that, for one incoming photon, rises from 0 to 1 over
    the final level, spin if it is resolved, mode and ``cos_theta_final``, read as one flat array. With True
    the bins start as 64 that are even in θ′. They are halved until, at every point and for either incoming
    mode, even draws within them give the mean and the spread of ω′, ω′ sinθ′ and cosθ′ to 1%. A number of
    bins crowds where those do, and given edges let several tables share them. A Lorentz factor above 3 × 10⁶
    is refused, since its cosines round to ±1: make the table at p_z = 0, and boost what is drawn.

    **Sampling an emission or a pair.** Here ``cdf`` runs over the mode, the spins if they are resolved, and
    two axes of bins: of ``n_final`` and ``cos_theta``, or of ``n_lower`` and ``gap``. Each point has its own
    edges, in variables such as ``gap_from`` and ``gap_to``. With True, even draws within the bins give the
    mean outcome to 1%. Levels above 10¹⁵ are refused. The manual's page on tables has the recipes.

    **Sampling the lepton.** If "scatterer-momentum" is given no ``pz``, it chooses that axis. The axis holds
    all but 10⁻⁹ of the leptons at each end, follows them into the natural width of a line, and gives the mean
    and the spread of p_z to 1% of that spread. A ``pz`` of your own is kept, and tried on up to nine curves.

    All curves share an axis that is refined or chosen, so its length grows with their number.

    Examples
    --------
    A soft O-mode photon has the cross section σ_T sin²θ:

    >>> from physics import tables
    >>> data = tables.table("compton", b=10, omega=1e-4, theta="lin:30:90:3")
    >>> data.cross_section.dims
    ('b', 'omega', 'theta', 'mode')
    >>> data.cross_section.sel(b=10, omega=1e-4, mode="O").values.round(3)
    array([0.25, 0.75, 1.  ])
    """
    return making.in_memory(process, arguments, scheduler, progress)


@_documented
def write(
    path: str | os.PathLike[str],
    process: str,
    *,
    overwrite: bool = False,
    scheduler: str | None = None,
    progress: bool = False,
    command: str | None = None,
    **arguments: Any,
) -> None:
    """Writes a table of any size to a NetCDF-4 or CSV file, resuming an earlier run of the same request.

    Parameters
    ----------
    path : str or path-like
        It ends in .csv or, for NetCDF-4, in .nc, .nc4, .h5 or .hdf5. Its folder must exist.
    $process
    overwrite : bool, default False
        Whether to replace an existing table, or the unfinished work of another request.
    $scheduler $progress
    command : str, optional
        What the file records as the command that made it. None records this call.
    $as_for_table

    Returns
    -------
    None
        The file holds what `table` returns.

    Raises
    ------
    ValueError
        If the file's ending is unknown, or an axis or an option is missing, unknown or out of range.
    OSError
        If the file exists, its folder does not, the disk has too little room, or another run is writing it.
    $limit $cluster

    Warns
    -----
    $warns $library_warns

    Notes
    -----
    Only a few parts are in memory at a time. Those that are finished are kept beside the file, in
    NAME.partial, so after Ctrl-C or a crash the same call resumes. The table gets its name only when it is
    whole, and until then needs up to twice its size on disk.

    Examples
    --------
    In a weak field the first level decays at (4/3)αb², which here is 9.7 × 10⁻¹¹:

    >>> from tempfile import TemporaryDirectory
    >>> import xarray
    >>> from physics import tables
    >>> with TemporaryDirectory() as folder:
    ...     tables.write(f"{folder}/widths.nc", "synchrotron", b=1e-4, n=1, spin=-1)
    ...     widths = xarray.load_dataset(f"{folder}/widths.nc")
    >>> print(f"{widths.rate.sum().item():.1e}")
    9.7e-11
    """
    making.in_file(
        path, process, arguments, overwrite=overwrite, scheduler=scheduler, progress=progress, command=command
    )


@_documented
def describe(process: str, **arguments: Any) -> str:
    """Checks a request, and says how large its table would be, without computing it.

    Parameters
    ----------
    $process $as_for_table

    Returns
    -------
    str
        One line with the dimensions, the number of values and their size, before any refinement.

    Raises
    ------
    ValueError
        If an axis or an option is missing, unknown or out of range.
    $limit

    Warns
    -----
    $warns $library_warns

    Examples
    --------
    >>> from physics import tables
    >>> tables.describe("synchrotron", b="log:0.1:10:3", n=[1, 2])
    'synchrotron: 3 b × 2 n × 2 mode; 6 points, 12 values, 96 B'
    """
    return making.description(process, arguments)
