"""Print the curves in a file as they are read."""

import argparse
import re
import sys
from typing import TYPE_CHECKING

from dashboard.commands import printable

if TYPE_CHECKING:
    from dashboard.curves import Curve, Guess


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        help=(
            "a PDF with figures, or a table as text, JSON, YAML, xlsx, FITS, VOTable, npy or npz, gzipped or "
            "not; - for standard input"
        ),
    )
    parser.add_argument("--page", type=int, metavar="N", help="of a PDF, counted from 1; all by default")
    parser.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    parser.add_argument("--encoding", help="the text's encoding, such as cp1251")
    columns = parser.add_argument_group(
        "columns",
        "in place of the guessed ones, each by its name, or by its number if the file has no header",
    )
    columns.add_argument("--x", metavar="NAME", help="the column of x, or the axis of a table")
    columns.add_argument("--y", action="append", default=[], metavar="NAME", help="a curve; may be repeated")
    columns.add_argument(
        "--error",
        action="append",
        default=[],
        metavar="NAME",
        help="the distances from y; if given twice, those below and then those above",
    )


def run(options: argparse.Namespace) -> None:
    from dashboard.curves import read_bytes, read_file
    from dashboard.curves.reading import content_of

    hints = {name: getattr(options, name) for name in ("page", "encoding", "decimal", "x", "y", "error")}
    if options.file == "-":
        reading = read_bytes(content_of(sys.stdin.buffer), **hints)
    else:
        reading = read_file(options.file, **hints)
    for note in reading.notes:
        print(f"note: {printable(note)}", file=sys.stderr)
    if reading.doubt:
        print("note: To choose, add --x NAME.", file=sys.stderr)
    # Two blank lines apart, so that gnuplot, and this command, can read the output.
    print(*map(_block, reading.curves), sep="\n\n\n")


def _block(curve: "Curve") -> str:
    columns = {_heading("x", curve.x_guess): curve.x, _heading("y", curve.y_guess): curve.y}
    if curve.error_below is not None and curve.error_above is not None:
        columns |= {"error -": curve.error_below, "error +": curve.error_above}
    count = f"{curve.x.size} point{'' if curve.x.size == 1 else 's'}"
    rows = ("\t".join(map(repr, row)) for row in zip(*(c.tolist() for c in columns.values()), strict=True))
    return "\n".join([f"# {printable(curve.name)} ({count})", "# " + "\t".join(columns), *rows])


def _heading(axis: str, guess: "Guess") -> str:
    scale = "" if guess.scale == 1 else re.sub(r"\.?0*e", "e", f"{guess.scale:.10e} ")
    unit = f"{scale}{guess.unit or ''}".strip()
    return ("log10 " if guess.log10 else "") + axis + (f" [{unit}]" if unit else "")
