"""Table models for XSPEC, as the memo OGIP/92-009 defines them."""

import math
import os
import re
import secrets
import textwrap
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._calls.files import check_writable, written_whole
from physics._calls.validity import InterpolationWarning
from physics._transport.transfer.tallies import Spectrum
from physics.kernels.compiler import source
from physics.units import MC2_KEV

FORMAT_VERSION = 1
COS_THETA = "cos_theta"

_LONGEST_NAME = 12
_CARD_WIDTH = 72
_SPELLED = str.maketrans({"θ": " theta", "ω": "omega", "≈": "~"})
_MOST_VALUES = 10**8
_WIDEST_STEP = 0.5  # of a line's width. A blend then misses 3% of a Gaussian line's depth
_OGIP = {"HDUCLASS": "OGIP", "HDUCLAS1": "XSPEC TABLE MODEL", "HDUVERS": "1.0.0"}


class Layout(NamedTuple):
    """A table without its spectra. The `parameters` are those of the models: the angle is not among them."""

    name: str
    parameters: dict[str, Array]
    logarithmic: tuple[str, ...]
    omega_edges: Array
    cos_edges: Array

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(nodes.size for nodes in self.parameters.values())

    @property
    def rows_shape(self) -> tuple[int, ...]:
        return (*self.shape, self.cos_edges.size - 1, self.omega_edges.size - 1)

    @property
    def size(self) -> int:
        return math.prod(self.rows_shape)

    @property
    def fitted(self) -> dict[str, Array]:
        """The parameters that XSPEC sees."""
        centres = (self.cos_edges[:-1] + self.cos_edges[1:]) / 2
        return self.parameters | ({COS_THETA: centres} if centres.size > 1 else {})


def _checked_name(what: str, name: Any) -> str:
    if not (isinstance(name, str) and name.isascii() and name.isprintable()):
        raise ValueError(f"{what} = {name!r}: it must be text in printable ASCII, as FITS holds no other.")
    if not 1 <= len(name) <= _LONGEST_NAME:
        raise ValueError(f"{what} = {name!r}: XSPEC takes from 1 to {_LONGEST_NAME} characters.")
    if name != name.strip():
        raise ValueError(f"{what} = {name!r}: it must not begin or end with a space, which XSPEC drops.")
    return str(name)


def _check_rising(name: str, values: Array) -> None:
    """Also in single precision, which is all that the file holds."""
    with np.errstate(over="ignore", under="ignore"):
        stored = values.astype(np.float32)
    if (lost := ~np.isfinite(stored) | ((abs(stored) < np.finfo(np.float32).tiny) & (values != 0))).any():
        raise ValueError(f"{name} has {values[lost][0]:g}: XSPEC holds 0, and sizes from 1e-38 to 3e38.")
    if (stalls := np.flatnonzero(stored[1:] <= stored[:-1])).size:
        before, after = values[stalls[0] : stalls[0] + 2]
        why = "XSPEC's seven digits cannot tell them apart" if after > before else "the values must rise"
        raise ValueError(f"{name} has {after} after {before}: {why}.")


def _bare(values: Any) -> Any:
    """The numbers of an Astropy or Pint quantity, in its own unit."""
    return getattr(values, "magnitude", getattr(values, "value", values))


def checked_parameters(parameters: Any) -> dict[str, Array]:
    if not isinstance(parameters, Mapping):
        raise ValueError(f"parameters = {parameters!r}: it must map each name to its values, as a dict does.")
    found = {}
    for name, given in parameters.items():
        nodes = check.numbers(_checked_name("a parameter's name", name), _bare(given))
        if nodes is None or nodes.ndim != 1 or nodes.size < 2:
            raise ValueError(f"{name} = {given!r}: a parameter is a list of two or more rising numbers.")
        found[str(name)] = nodes
    return found


def checked_layout(
    name: Any, parameters: dict[str, Array], logarithmic: Any, omega_edges: Array, cos_edges: Array
) -> Layout:
    is_list = isinstance(logarithmic, Iterable) and not isinstance(logarithmic, str)
    logarithmic = tuple(logarithmic) if is_list else (logarithmic,)
    layout = Layout(_checked_name("name", name), parameters, logarithmic, omega_edges, cos_edges)
    if re.search("' */", layout.name):
        raise ValueError(f"name = {name!r}: Astropy would cut it short at the quote before the slash.")
    if COS_THETA in parameters and cos_edges.size > 2:
        raise ValueError(f"parameters has {COS_THETA!r}, the name that the bins in cosθ take. Rename it.")
    if not (fitted := layout.fitted):
        raise ValueError("The table has no parameters: give one two or more values, or two bins in cosθ.")
    for each, values in (*fitted.items(), ("omega_edges, in keV,", omega_edges * MC2_KEV)):
        _check_rising(each, values)
    for each in logarithmic:
        if not (isinstance(each, str) and each in fitted):
            raise ValueError(f"logarithmic has {each!r}, but the parameters are {', '.join(fitted)}.")
        if fitted[each][0] <= 0:
            raise ValueError(f"{each} has {fitted[each][0]:g}: a logarithmic parameter must be above 0.")
    if layout.size > _MOST_VALUES:
        raise ValueError(f"This table has {layout.size:,} values, and the limit is {_MOST_VALUES:,}.")
    return layout


def _flattened(results: Any, parameters: list[tuple[str, Array]], place: str) -> Iterator[Spectrum]:
    if not parameters:
        if not isinstance(results, Spectrum):
            raise ValueError(f"{place} is a {type(results).__name__}: it must be a `transfer.spectrum`.")
        yield results
        return
    name, nodes = parameters[0]
    is_list = isinstance(results, list | tuple) or (isinstance(results, np.ndarray) and results.ndim)
    if not is_list or len(results) != nodes.size:
        found = f"has length {len(results)}" if is_list else f"is a {type(results).__name__}"
        raise ValueError(f"{place} {found}: it must be a list of {nodes.size}, one for each value of {name}.")
    for index, each in enumerate(results):
        yield from _flattened(each, parameters[1:], f"{place}[{index}]")


def _line(b: Array, kT: Array, drift: Array, cosines: Array) -> tuple[Array, Array]:
    """The logarithm of the first line's energy, and its thermal width, in the bin between two cosines."""
    gamma = np.hypot(1, drift)
    # The bin's two halves stand for it, since its centre alone would give the whole sphere no width.
    cos = np.interp([0.25, 0.75], [0, 1], cosines).reshape(2, *[1] * b.ndim)
    doppler = 1 / (gamma + abs(drift)) + abs(drift) - drift * cos
    comoving = np.clip((gamma * cos - drift) / doppler, -1, 1)
    energy = 2 * b / (1 + np.sqrt(1 + 2 * b * (1 - comoving**2))) / doppler
    # Across B, only the Doppler effect of second order is left.
    return np.log(energy).mean(axis=0), np.sqrt(kT * (abs(comoving).mean(axis=0) ** 2 + kT))


def coarse_steps(layout: Layout, b: Array, kT: Array, drift: Array) -> list[str]:
    """A message for each parameter whose steps move a line too far. The arrays have the layout's shape."""
    worst: dict[str, tuple[float, str]] = {}
    for cosines in np.lib.stride_tricks.sliding_window_view(layout.cos_edges, 2):
        line = _line(b, kT, drift, cosines)
        for axis, (name, nodes) in enumerate(layout.parameters.items()):
            place, width = (np.moveaxis(each, axis, 0).reshape(nodes.size, -1) for each in line)
            is_in_reach = np.minimum(place[1:], place[:-1]) < np.log(2 * layout.omega_edges[-1])
            steps = (is_in_reach * abs(np.diff(place, axis=0)) / np.minimum(width[1:], width[:-1])).max(1)
            if steps[at := steps.argmax()] > worst.get(name, (_WIDEST_STEP,))[0]:
                worst[name] = (
                    steps[at],
                    f"The steps in {name} are too coarse to interpolate: from {nodes[at]:g} to "
                    f"{nodes[at + 1]:g} the cyclotron line moves by {steps[at]:.3g} times its width, at cosθ "
                    f"from {cosines[0]:g} to {cosines[1]:g}. XSPEC blends neighbouring models, and does not "
                    f"shift a line. Make that step {math.ceil(steps[at] / _WIDEST_STEP)} times finer.",
                )
    return [message for _, message in worst.values()]


def rows_of(photons: Array, cos_edges: Array) -> Array:
    """From the photons by bin of ω and of cosθ: a row for each angle, as if all directions were as bright."""
    return (2 * photons / np.diff(cos_edges)).T


def _columns(layout: Layout, rows: Array) -> dict[str, list[tuple[str, str, Any, str | None]]]:
    """The name, format, values and unit of each, by extension."""
    names, grids = list(layout.fitted), list(layout.fitted.values())
    longest, edges = max(grid.size for grid in grids), layout.omega_edges * MC2_KEV
    first, last = ([grid[end] for grid in grids] for end in (0, -1))
    points = np.stack(np.meshgrid(*grids, indexing="ij"), axis=-1).reshape(-1, len(grids))
    return {
        "PARAMETERS": [
            ("NAME", f"{_LONGEST_NAME}A", names, None),
            ("METHOD", "J", [int(name in layout.logarithmic) for name in names], None),
            ("INITIAL", "E", [grid[grid.size // 2] for grid in grids], None),
            ("DELTA", "E", [np.diff(grid).min() / 10 for grid in grids], None),
            ("MINIMUM", "E", first, None),
            ("BOTTOM", "E", first, None),
            ("TOP", "E", last, None),
            ("MAXIMUM", "E", last, None),
            ("NUMBVALS", "J", [grid.size for grid in grids], None),
            ("VALUE", f"{longest}E", [np.pad(grid, (0, longest - grid.size)) for grid in grids], None),
        ],
        "ENERGIES": [("ENERG_LO", "E", edges[:-1], "keV"), ("ENERG_HI", "E", edges[1:], "keV")],
        "SPECTRA": [
            ("PARAMVAL", f"{len(grids)}E", points, None),
            ("INTPSPEC", f"{edges.size - 1}E", rows.reshape(len(points), -1), "photons/cm^2/s"),
        ],
    }


def save(path: Path, layout: Layout, rows: Array, history: Sequence[str], release: str) -> None:
    """The file holds no date, so the same models give the same bytes."""
    from astropy.io import fits  # slow to import

    primary = fits.PrimaryHDU()
    primary.header.update(_OGIP, MODLNAME=layout.name, MODLUNIT="photons/cm^2/s")
    primary.header.update(ADDMODEL=True, REDSHIFT=True, CREATOR=f"magnetic-qed {release}")
    primary.header["MQEDFMT"] = FORMAT_VERSION, "version of magnetic-qed's format"
    primary.header["MQEDSRC"] = source.LIBRARY, "digest of its code"
    for text in history:
        for line in textwrap.wrap(text.translate(_SPELLED).encode("unicode_escape").decode(), _CARD_WIDTH):
            primary.header.add_history(line)
    hdus = fits.HDUList([primary])
    for name, columns in _columns(layout, rows).items():
        described = [
            fits.Column(each, form, unit, array=np.asarray(data)) for each, form, data, unit in columns
        ]
        hdus.append(table := fits.BinTableHDU.from_columns(described, name=name))
        table.header.update(_OGIP, HDUCLAS2="MODEL SPECTRA" if name == "SPECTRA" else name)
    hdus["PARAMETERS"].header.update(NINTPARM=len(layout.fitted), NADDPARM=0)
    hdus.writeto(path, overwrite=True)


def write(path: Any, results: Any, parameters: Any, name: Any, logarithmic: Any, release: str) -> None:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path = {path!r}: it must be the name of a file.")
    check_writable(target := Path(path).expanduser(), True, "table.fits")
    parameters = checked_parameters(parameters)
    spectra = list(_flattened(results, list(parameters.items()), "results"))
    layout = checked_layout(name, parameters, logarithmic, spectra[0].omega_edges, spectra[0].cos_edges)
    rows, plasmas = np.empty(layout.rows_shape, np.float32), np.empty((*layout.shape, 3))
    for index, each in zip(np.ndindex(layout.shape), spectra, strict=True):
        for edges in ("omega_edges", "cos_edges"):
            if not np.array_equal(getattr(each, edges), getattr(layout, edges)):
                place = "".join(f"[{i}]" for i in index)
                raise ValueError(f"results{place} has other {edges} than the first: all must share them.")
        rows[index] = rows_of(each.both_modes.value, layout.cos_edges)
        plasmas[index] = each._model.b, each._model.thermal.kT, each._model.thermal.drift
    notes = coarse_steps(layout, *np.moveaxis(plasmas, -1, 0))
    # No lock keeps two writers apart, so each has its own scratch file.
    with written_whole(target, True, f".{secrets.token_hex(4)}.writing") as scratch:
        save(scratch, layout, rows, notes, release)
    for note in notes:
        warnings.warn(note, InterpolationWarning, stacklevel=3)
