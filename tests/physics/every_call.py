"""Every function of the library that returns numbers, called with plain ones. A new one is found here."""

import dataclasses
import inspect

from physics import Positron
from physics import _catalogue as catalogue
from physics._calls.arguments import Values

FUNCTIONS = {
    f"{process}.{name}": getattr(module, name)
    for process in catalogue.PROCESSES
    for module in [catalogue.process_module(process)]
    for name in module.__all__
}
MIRRORED = " of a positron"  # which also leaves out an optional azimuth


def _parameters(name):
    return inspect.signature(FUNCTIONS[name.removesuffix(MIRRORED)]).parameters


CALLS = [name for name, function in FUNCTIONS.items() if function.__annotations__["return"] is Values]
CALLS.remove("landau.overlap")  # it takes no field, and test_landau.py tries it
CALLS += [name + MIRRORED for name in CALLS if "lepton" in _parameters(name)]
TWO_VERTEX = [name for name in CALLS if "n_virtual_max" in _parameters(name)]


def _arguments(name):
    function = FUNCTIONS[name.removesuffix(MIRRORED)]
    arguments = catalogue.example_for(function)
    if name.endswith(MIRRORED):
        lepton = arguments["lepton"]
        return arguments | {"lepton": Positron(lepton.n, lepton.spin and -lepton.spin, lepton.pz)}
    example = catalogue.example_values(function)
    return arguments | {each: example[each] for each in _parameters(name) if "phi" in each}


def _places(name):
    """Each number's argument, field and value, by a short name: a second angle is theta_2."""
    places = {}
    for argument, value in _arguments(name).items():
        for field, number in vars(value).items() if dataclasses.is_dataclass(value) else [(None, value)]:
            if isinstance(number, float):
                short = field or argument.removesuffix("_final").removesuffix("_pole").removeprefix(
                    "delta_"
                ).removesuffix("_1")
                places[short + "_2" * (short in places)] = argument, field, number
    return places


def numbers_of(name):
    return {short: number for short, (_, _, number) in _places(name).items()}


_ALL_NUMBERS = {short for name in CALLS for short in _places(name)}


def call(name, **changes):
    """Make a call with its example numbers. A change to a number that it does not take is dropped."""
    arguments = _arguments(name) | {key: value for key, value in changes.items() if key not in _ALL_NUMBERS}
    for short, (argument, field, _) in _places(name).items():
        if short in changes:
            new = changes[short]
            arguments[argument] = dataclasses.replace(arguments[argument], **{field: new}) if field else new
    found = FUNCTIONS[name.removesuffix(MIRRORED)](**arguments)
    return -found if name == "polarisation.from_star" else found  # the only one that is negative by nature
