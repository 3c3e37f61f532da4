"""What every function with a flag, or with `n_virtual_max`, must do. A new one is found here."""

import inspect

import pytest

from physics import grids
from physics._catalogue import example_for
from tests.physics.every_call import FUNCTIONS

GRIDS = {
    grids.plain: (1, 2, 3),
    grids.resolved: (1, 2, 3),
    grids.cells: (1, 2, 3),
    grids.crossings: (abs, 1, 2),
}
FLAGS = [
    pytest.param(function, name, id=f"{function.__module__}.{function.__name__}-{name}")
    for function in [*FUNCTIONS.values(), *GRIDS]
    for name, parameter in inspect.signature(function).parameters.items()
    if isinstance(parameter.default, bool)
]
TRUNCATED = [
    name for name, each in FUNCTIONS.items() if "n_virtual_max" in inspect.signature(each).parameters
]


@pytest.mark.parametrize(("function", "flag"), FLAGS)
def test_a_flag_must_be_true_or_false(function, flag):
    arguments, options = (GRIDS[function], {}) if function in GRIDS else ((), example_for(function))
    for value in (None, "no", 0):
        with pytest.raises(ValueError, match=f"^{flag} = "):
            function(*arguments, **options | {flag: value})


@pytest.mark.parametrize("name", TRUNCATED)
def test_the_lowest_level_approximation_is_flagged_for_lacking_the_x_mode(name, notes):
    function = FUNCTIONS[name]
    x_mode = {
        each: "X" for each in ("mode_final", "mode_1") if each in inspect.signature(function).parameters
    }
    function(**example_for(function) | x_mode | {"n_virtual_max": 0, "rtol": 1e-3})
    assert [note for note in notes if note.kind == "lowest level" and "off the whole sum" in note]
