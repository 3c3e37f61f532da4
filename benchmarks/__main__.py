"""Measure the library, then the page in a browser, and print Markdown tables."""

import argparse
import fnmatch
import os
import platform
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np

from benchmarks import (
    against,
    averages,
    collisions,
    ellipticity,
    events,
    figures,
    fits,
    library,
    photon_loop,
    polarisation,
    settings,
    shares,
    tolerances,
    transfer,
)
from benchmarks.identities import CHECKS, report
from benchmarks.jobs import JOBS
from benchmarks.measure import vector_width
from physics import collect_notes, warm_up

_SECTIONS = (
    "averages",
    "loop",
    "ellipticity",
    "polarisation",
    "collisions",
    "events",
    "transfer",
    "figures",
    "shares",
    "fits",
    "tenfold",
    "scalar",
    "levels",
    "tolerances",
    "identities",
    "settings",
    "browser",
)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"jobs ({', '.join(JOBS)}) or sections ({', '.join(_SECTIONS)}); all of them by default",
    )
    parser.add_argument("--no-browser", action="store_true", help="leave out the measurements in Chromium")
    other = parser.add_argument_group("another checkout")
    other.add_argument(
        "--against",
        type=Path,
        metavar="FOLDER",
        help="compare the library with the one there, and do nothing else",
    )
    other.add_argument(
        "--no-start", action="store_true", help="leave out the starts, which compile both anew"
    )
    draws = parser.add_argument_group("identities")
    draws.add_argument("--checks", default="*", metavar="PATTERN", help="only these, such as 'compton-*'")
    draws.add_argument("--share", type=float, default=1.0, help="this multiple of each check's draws")
    draws.add_argument("--first-seed", type=int, default=0, help="for draws that no earlier run has made")
    draws.add_argument("--processes", type=int, help="one for each core by default")
    draws.add_argument("--replay", metavar="CHECK:SEED", help="show one draw, and do nothing else")
    arguments = parser.parse_args()
    if arguments.against:
        if not (arguments.against / "physics" / "__init__.py").is_file():
            parser.error(f"--against takes a checkout, and {arguments.against} has no package physics")
        sys.exit(int(against.compare(arguments.against, cold=not arguments.no_start) > 0))
    if not fnmatch.filter(CHECKS, arguments.checks):
        parser.error(f"no check matches {arguments.checks!r}: choose from {', '.join(CHECKS)}")
    if arguments.replay:
        name, _, seed = arguments.replay.partition(":")
        if name not in CHECKS or not seed.isdecimal():
            parser.error(f"--replay takes a check and a seed, such as {next(iter(CHECKS))}:7")
        sys.exit(report.replay(name, int(seed)))
    if unknown := [name for name in arguments.names if name not in (*JOBS, *_SECTIONS)]:
        parser.error(f"unknown name {unknown[0]!r}: choose from {', '.join((*JOBS, *_SECTIONS))}")
    return arguments


def main() -> int:
    arguments = _arguments()
    names = arguments.names or [*JOBS, *_SECTIONS]
    jobs = [name for name in JOBS if name in names]
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}, Numba {numba.__version__}"
    print(f"{os.cpu_count()} cores, {platform.machine()}, {vector_width()}; {versions}", flush=True)
    warm_up()
    # Some jobs cross the pair threshold on purpose, and their errors are measured here.
    with collect_notes():
        if jobs:
            library.race(jobs)
        if "averages" in names:
            averages.against_the_cold_spectrum()
        if "loop" in names:
            photon_loop.against_both_yardsticks()
        if "ellipticity" in names:
            ellipticity.against_linear_photons()
        if "polarisation" in names:
            polarisation.against_the_cold_spectrum()
        if "collisions" in names:
            collisions.against_the_cold_spectrum()
        if "events" in names:
            events.against_the_cold_spectrum()
        if "transfer" in names:
            transfer.against_the_cold_spectrum()
        if "shares" in names:
            shares.against_the_total()
        if "fits" in names:
            fits.against_the_cold_spectrum()
        if "figures" in names:
            figures.pages_and_styles()
        if "tenfold" in names:
            library.tenfold(jobs or list(JOBS))
        if "scalar" in names:
            library.scalar_calls()
        if "levels" in names:
            library.open_levels()
        if "tolerances" in names:
            tolerances.silent_misses()
    misses = 0
    if "identities" in names:
        checks = fnmatch.filter(CHECKS, arguments.checks)
        misses = report.silent_misses(checks, arguments.share, arguments.first_seed, arguments.processes)
    if "settings" in names:
        settings.at_random()
    if "browser" in names and not arguments.no_browser:
        print(flush=True)
        return subprocess.call([sys.executable, "-m", "benchmarks.browser"]) or int(misses > 0)
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
