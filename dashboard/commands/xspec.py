"""Write a table model of cyclotron lines for XSPEC, by Monte Carlo transfer."""

import argparse
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from dashboard.commands.grids import GRIDS, add_run_arguments, grid, number, running

if TYPE_CHECKING:
    from dashboard.model.quantities import Quantity

_NOT_OF_THE_GRID = {
    "command",
    "command_line",
    "output",
    "overwrite",
    "dry_run",
    "quiet",
    "threads",
    "scheduler",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from dashboard.model.quantities import ENERGY, FIELD, TEMPERATURE

    parser.allow_abbrev = False
    parser.epilog = (
        f"{GRIDS} A GRID of the plasma or the source with two or more values becomes a parameter. Bare "
        "numbers are in natural units; a field, energy or temperature may have its own, as in 3e12G or 6keV. "
        "Example: magnetic-qed xspec --b lin:0.08:0.09:21 --kT 6keV --tau 1e-3 --index 0,1 "
        "--omega log:10keV:100keV:101 -o lines.fits"
    )
    fields, energies, temperatures = map(_grid_of, (FIELD, ENERGY, TEMPERATURE))

    def energy(text: str) -> float:
        return float(energies(text))

    def axis(group: Any, flag: str, read: Callable[[str], str], meaning: str, **more: Any) -> None:
        group.add_argument(flag, type=read, metavar="GRID", help=meaning, **more)

    default = "default: %(default)s"
    plasma = parser.add_argument_group("the plasma")
    axis(plasma, "--b", fields, "magnetic field [B_Q]", required=True)
    axis(plasma, "--kT", temperatures, "temperature [m c^2]", required=True)
    axis(plasma, "--drift", grid, f"gamma beta along B ({default})", default="0")
    plasma.add_argument("--region", choices=("slab", "cylinder"), default="slab", help=default)
    axis(plasma, "--tau", grid, "Thomson depth: a slab's thickness, a cylinder's radius", required=True)
    axis(plasma, "--height", grid, "a cylinder's length, as a Thomson depth (default: endless)")

    source = parser.add_argument_group("the source")
    axis(source, "--index", grid, "photon index of a power law")
    axis(source, "--cutoff", energies, "its exponential cut-off [m c^2] (default: none)")
    axis(source, "--source-kT", temperatures, "temperature of a black body, in its place [m c^2]")
    source.add_argument("--omega-min", type=energy, metavar="ENERGY", help="default: half the lowest edge")
    source.add_argument("--omega-max", type=energy, metavar="ENERGY", help="default: twice the highest edge")
    source.add_argument("--place", choices=("centre", "volume", "bottom"), default="centre", help=default)
    source.add_argument("--law", choices=("isotropic", "lambert"), default="isotropic", help=default)
    source.add_argument("--mode", choices=("O", "X"), help="default: half and half")
    source.add_argument("--theta-min", type=number, default=0.0, metavar="ANGLE", help="from B (default: 0)")
    source.add_argument("--theta-max", type=number, default=180.0, metavar="ANGLE", help="default: 180")

    table = parser.add_argument_group("the table")
    axis(table, "--omega", energies, "edges of the bins in energy [m c^2]", required=True)
    axis(table, "--cos-theta", grid, f"edges of the bins in the viewing angle ({default})", default="-1,1")
    table.add_argument("--photons", type=number, default=1e5, metavar="N", help="a model (default: 1e5)")
    table.add_argument("--seed", type=int, default=0, metavar="N", help=default)
    table.add_argument("--name", default="cyclotron", help=f"of the model in XSPEC ({default})")
    table.add_argument(
        "--logarithmic",
        metavar="NAMES",
        help="parameters that XSPEC interpolates in their logarithm (default: those given with log:)",
    )
    add_run_arguments(parser.add_argument_group("running"), "such as NAME.fits")


def _grid_of(quantity: "Quantity") -> Callable[[str], str]:
    """Reads a grid whose numbers may have units."""
    from dashboard.model.typed import read_amount

    def in_natural_units(text: str) -> str:
        words = re.split("([,:])", grid(text))
        values = slice(2, 5, 2) if ":" in text else slice(0, None, 2)
        has_unit = [bool(re.search(r"[\d.].*[^\W\de]", word)) for word in words[values]]
        if any(has_unit) and not all(has_unit):
            raise argparse.ArgumentTypeError(f"{text!r}: give each number its unit, or none")
        try:
            if any(has_unit):
                words[values] = [repr(read_amount(word, quantity, "natural")) for word in words[values]]
        except ValueError as error:
            raise argparse.ArgumentTypeError(f"{text!r}: {error}") from None
        return "".join(words)

    return in_natural_units


def run(options: argparse.Namespace) -> None:
    from physics.tables.xspec.grid import make_grid
    from physics.tables.xspec.run import describe, write

    with running(options):
        models = make_grid(
            **{key: value for key, value in vars(options).items() if key not in _NOT_OF_THE_GRID}
        )
        if options.dry_run:
            for line in describe(models):
                print(line, flush=True)
            return
        write(
            options.output,
            models,
            overwrite=options.overwrite,
            scheduler=options.scheduler,
            progress=not options.quiet,
        )
