"""No public function drops a photon's ellipticity in silence. A new one is found here."""

import inspect
import re
from dataclasses import replace

import numpy as np
import pytest
from astropy import units as u

from docs.site import public
from physics import Channels, Electron, Photon, absorption, synchrotron
from physics import _catalogue as catalogue

OBEYING = re.compile(r"physics\.(compton\.|absorption\.|plasma\.|pair_creation\.one_photon_)")
# For the functions outside the processes, which have no examples of their own.
OTHER_ARGUMENTS = {
    **dict.fromkeys(["omega_1", "theta_1", "theta_2", "phi_2", "b"], 0.5),
    **dict.fromkeys(["photon", "particles"], Photon(0.8, 1.0, "X")),
    **dict.fromkeys(["lepton", "target"], Electron()),
    "n_final": 1,
    "kT": 0.01,
    "density_cm3": 1e20,
    "length_cm": 1e3,
}


def photon_arguments(function):
    parameters = inspect.signature(function).parameters
    return [name for name, each in parameters.items() if re.search(r"\bPhoton\b", str(each.annotation))]


FUNCTIONS = {
    f"{module}.{name}": member
    for module in public.modules()
    if module.startswith("physics")
    for name, member in public.members(module).items()
    if inspect.isfunction(member) and photon_arguments(member)
}
PLACES = [(name, argument) for name, function in FUNCTIONS.items() for argument in photon_arguments(function)]


def call(name, argument, **changes):
    function = FUNCTIONS[name]
    parameters = inspect.signature(function).parameters
    if name.split(".")[1] in catalogue.PROCESSES:
        given = catalogue.example_for(function)
    else:
        given = {key: OTHER_ARGUMENTS[key] for key, each in parameters.items() if each.default is each.empty}
    given[argument] = replace(given[argument], **changes)
    is_variadic = parameters[argument].kind is inspect.Parameter.VAR_POSITIONAL
    return function(*given.values()) if is_variadic else function(**given)


def test_the_walk_reaches_beyond_the_processes():
    assert {"physics.kinematics.system", "physics.estimates.splitting_rate", "physics.splitting.rate"} <= {
        *FUNCTIONS
    }


@pytest.mark.parametrize(("name", "argument"), [place for place in PLACES if not OBEYING.match(place[0])])
def test_a_function_that_cannot_obey_it_refuses_it_by_name(name, argument):
    for ellipticity in (0.25, [0, 0.25]):
        with pytest.raises(ValueError, match=r"ellipticity = 0\.25"):
            call(name, argument, ellipticity=ellipticity)


@pytest.mark.parametrize(("name", "argument"), [place for place in PLACES if OBEYING.match(place[0])])
def test_the_others_obey_it(name, argument, notes):
    """At χ = π/2 the two modes have changed places."""

    def of(mode, ellipticity):
        found = call(name, argument, mode=mode, ellipticity=ellipticity)
        return found.select(mode=mode) if isinstance(found, Channels) else found

    assert of("O", np.pi / 2) == pytest.approx(of("X", 0), rel=1e-5, abs=0)
    is_the_same = of("O", np.pi / 2) == pytest.approx(of("O", 0), rel=1e-3, abs=0)
    assert is_the_same == (name == "physics.compton.final_energy")  # which no polarisation changes


@pytest.mark.parametrize(
    "make",
    [
        lambda chi: Photon(1, 1, ellipticity=chi),
        lambda chi: absorption.line_strength(1, Electron(), 1, 1, ellipticity=chi),
        lambda chi: synchrotron.differential_rate(1, Electron(1), 1, ellipticity=chi),
        lambda chi: synchrotron.differential_channels(1, Electron(1), 1, ellipticity=chi),
    ],
)
@pytest.mark.parametrize("bad", [45, -1.6, np.nan, None, "right", 1j, 1 * u.keV])
def test_a_bad_ellipticity_is_named(make, bad):
    with pytest.raises(ValueError, match="ellipticity"):
        make(bad)


def test_an_ellipticity_takes_units_and_rounding_and_tells_photons_apart():
    assert Photon(1, 1, ellipticity=-45 * u.deg).ellipticity == pytest.approx(-np.pi / 4, rel=1e-15)
    assert Photon(1, 1, ellipticity=np.float32([-np.pi / 2, np.pi / 2])).ellipticity.tolist() == [
        -np.pi / 2,
        np.pi / 2,
    ]
    assert len({Photon(1, 1, ellipticity=chi) for chi in (0, 0.1, -0.1)} | {Photon(1, 1)}) == 3
