"""Write a table of rates or cross sections for a simulation code."""

import argparse
from typing import Any

from dashboard.commands.grids import GRIDS, add_run_arguments, flag, grid, number, running


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from physics.tables.axes import QUANTITIES
    from physics.tables.processes import PROCESSES
    from physics.tables.request import settings_of

    parser.epilog = (
        "Example: magnetic-qed table compton --b 1,10 --omega log:0.01:2:50 --theta lin:10:90:5 -o compton.nc"
    )
    kinds = parser.add_subparsers(dest="process", required=True, metavar="PROCESS")
    for name, process in PROCESSES.items():
        own = kinds.add_parser(name, help=process.summary, description=process.summary, allow_abbrev=False)
        axes = own.add_argument_group("axes", GRIDS)
        for axis in process.required + process.optional:
            quantity = QUANTITIES[axis]
            meaning = quantity.long_name + ("" if quantity.units == "1" else f" [{quantity.units}]")
            is_chosen = axis == process.sampled_axis
            meaning += " (default: nodes that follow the distribution)" * is_chosen
            meaning += f" (default: {process.defaults[axis]:g})" if axis in process.defaults else ""
            is_required = axis in process.required and not is_chosen
            axes.add_argument(flag(axis), type=grid, metavar="GRID", required=is_required, help=meaning)
        contents = own.add_argument_group("contents")
        for setting in settings_of(name):
            contents.add_argument(flag(setting), **_setting(setting, name))
        add_run_arguments(own.add_argument_group("running"), "NAME.nc (NetCDF-4) or NAME.csv")


def _setting(name: str, process: str) -> dict[str, Any]:
    from physics import REGULATORS
    from physics.tables.processes import PROCESSES
    from physics.tables.request import resolutions_of

    resolutions = ",".join(resolutions_of(PROCESSES[process]))
    is_thermal = "levels" in PROCESSES[process].options
    settings: dict[str, dict[str, Any]] = {
        "lepton": {"choices": ("electron", "positron"), "help": "default: electron"},
        "resolve": {"metavar": "WHAT", "help": f"outgoing states to keep apart, any of {resolutions}"},
        "refine": {
            "type": number,
            "metavar": "ERROR",
            "help": "add energies until interpolation is this accurate",
        },
        "cdf": {
            "type": lambda text: int(text) if text.isdecimal() else text,
            "nargs": "?",
            "const": True,
            "metavar": "BINS",
            "help": "add the distribution that Monte Carlo codes sample. BINS is a number of bins "
            + ("of angle, or a GRID of their edges" if process == "compton" else "for each of its two axes")
            + " (default: as many as give its moments to 1%%)",
        },
        "regulator": {"choices": tuple(REGULATORS), "help": "default: %(default)s"},
        "widths": {"choices": ("synchrotron", "self-energy"), "help": "default: %(default)s"},
        "n_virtual_max": {"type": int, "metavar": "N", "help": "highest virtual level (default: converged)"},
        "rtol": {"type": number, "help": "relative tolerance of each value (default: %(default)g)"},
        "n_final": {"type": int, "metavar": "N", "help": "only this final level (default: all)"},
        "levels": {
            "choices": ("thermal",) if PROCESSES[process].kind.needs_level else ("lowest", "thermal"),
            "help": "the levels that are filled (default: %(default)s)",
        },
        "profile": {
            "choices": ("natural", "lorentz", *["sharp"] * is_thermal),
            "help": "of each lepton's lines (default: %(default)s)",
        },
        "selection": {
            "choices": ("dispersion", "cp"),
            "help": "which modes may split (default: %(default)s)",
        },
        "beyond": {
            "choices": ("refuse", "quasi-classical"),
            "help": "what to do past level 4,000 (default: %(default)s)",
        },
        "low_frequency": {"action": "store_true", "help": "take the amplitude at zero frequency"},
        "vacuum": {"action": argparse.BooleanOptionalAction, "help": "its birefringence (default: on)"},
        "direction": {
            "choices": ("parallel", "perpendicular"),
            "required": True,
            "help": "of the flux, to B",
        },
    }
    if process != "rosseland":
        settings["direction"] = {"choices": ("forward", "backward"), "help": "after it (default: both)"}
    return settings[name] | {"default": PROCESSES[process].options.get(name)}


def run(options: argparse.Namespace) -> None:
    from physics import tables
    from physics.tables.processes import PROCESSES
    from physics.tables.request import settings_of

    process = PROCESSES[options.process]
    names = process.required + process.optional + settings_of(options.process)
    arguments = {name: getattr(options, name) for name in names}
    with running(options):
        if options.dry_run:
            print(tables.describe(options.process, **arguments))
            return
        tables.write(
            options.output,
            options.process,
            overwrite=options.overwrite,
            scheduler=options.scheduler,
            progress=not options.quiet,
            command=options.command_line,
            **arguments,
        )
