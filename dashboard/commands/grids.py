"""What the commands that compute on a grid share: reading it, and the options of a long run."""

import argparse
import contextlib
import re
import sys
import warnings
from collections.abc import Iterator

GRIDS = "A GRID is a list (1,10), lin:START:STOP:COUNT or log:START:STOP:COUNT. Angles are in degrees."


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def grid(text: str) -> str:
    """With its numbers as Python writes them. What is left as it is gets the library's message."""
    return re.sub("[^,:]+", lambda word: plain_number(word[0]), text)


def plain_number(word: str) -> str:
    from dashboard.model.typed import read_number

    is_plain, may_be_a_list = re.fullmatch(r"[-+.\de]+", word, re.ASCII), re.search(r"\d [1-9]", word)
    try:
        return word if is_plain or may_be_a_list else repr(read_number(word))
    except ValueError:
        return word


def number(text: str) -> float:
    """argparse names it in its message."""
    return float(plain_number(text))


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def add_run_arguments(group: argparse._ArgumentGroup, files: str) -> None:
    group.add_argument("-o", "--output", metavar="FILE", help=files)
    group.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    group.add_argument(
        "--dry-run", action="store_true", help="only check the request and say how large it is"
    )
    group.add_argument("--quiet", action="store_true", help="print only warnings and errors")
    group.add_argument("--threads", type=count, metavar="N", help="default: one for each core")
    group.add_argument("--scheduler", metavar="ADDRESS", help="compute on this Dask cluster")


@contextlib.contextmanager
def running(options: argparse.Namespace) -> Iterator[None]:
    """Obeys the options of a run, and prints each warning as a line."""
    from physics import ValidityWarning, set_threads
    from physics.tables import InterpolationWarning

    if not (options.output or options.dry_run):
        raise ValueError("name the file to write with -o, or pass --dry-run")
    set_threads(options.threads)
    with warnings.catch_warnings():
        for category in (InterpolationWarning, ValidityWarning):
            warnings.simplefilter("always", category)
        warnings.showwarning = _show_warning
        yield
    if not (options.quiet or options.dry_run):
        print(f"Wrote {options.output}")


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    from tqdm import tqdm

    tqdm.write(f"warning: {message}", file=sys.stderr)
