"""Every continuous argument broadcasts as in NumPy."""

import numpy as np
import pytest

from physics import Electron, Photon, compton, self_energy
from tests.physics.every_call import CALLS, call, numbers_of
from tests.physics.helpers import close

every_call = pytest.mark.parametrize("name", CALLS)
every_argument = pytest.mark.parametrize(
    ("name", "number"), [(name, number) for name in CALLS for number in numbers_of(name)]
)


@every_call
def test_scalars_give_a_float(name, notes):
    value = call(name)
    assert type(value) is float
    assert value > 0
    assert call(name, b=np.array(1.5)) == call(name, b=np.float32(1.5)) == value
    assert call(name, b=2) == call(name, b=2.0)


@every_argument
def test_an_array_gives_what_its_elements_give(name, number, notes):
    values = [numbers_of(name)[number] * factor for factor in (1.1, 0.7, 1)]
    assert call(name, **{number: values}) == close(
        np.array([call(name, **{number: x}) for x in values]), 2e-6
    )


@every_argument
def test_an_empty_array_gives_an_empty_array(name, number, notes):
    result = call(name, **{number: np.empty((2, 0))})
    assert (result.shape, result.dtype) == ((2, 0), float)


@every_call
def test_shapes_combine_and_inputs_stay_untouched(name, notes):
    number = list(numbers_of(name))[1]
    fields = np.array([2.0, 0, 1.5])[::-2, None, None]
    others = numbers_of(name)[number] * np.asfortranarray([[1, 0.9, 0.8], [0.7, 0.6, 0.5]])
    others.flags.writeable = False
    result = call(name, b=fields, **{number: others})
    assert result.shape == (2, 2, 3)
    assert result[1, 0, 2] == close(call(name, b=2.0, **{number: others[0, 2]}), 2e-6)
    assert fields.ravel().tolist() == [1.5, 2.0]
    assert call(name, b=[1.5]).shape == (1,)


@every_call
def test_changing_a_result_does_not_change_the_next(name, notes):
    first = call(name, b=[1.5, 2.0])
    expected = first.copy()
    first[:] = 0
    assert np.array_equal(call(name, b=[1.5, 2.0]), expected)


@every_call
def test_shapes_that_do_not_combine_are_refused(name):
    number = list(numbers_of(name))[1]
    with pytest.raises(ValueError, match="shape"):
        call(name, b=[1.0, 2.0], **{number: [numbers_of(name)[number]] * 3})


def test_the_virtual_mass_broadcasts():
    rates = self_energy.rate(np.array([[1.0], [2.0]]), Electron(1, -1), p_parallel_squared=[0.5, 3, 5])
    assert rates[:, 0].tolist() == [0, 0]
    assert [rates[0, 1], rates[1, 2]] == close(self_energy.rate([1, 2], Electron(1, -1)).tolist(), 1e-9)


def test_a_long_array_is_put_back_in_order():
    omega = np.random.default_rng(1).permutation(np.geomspace(0.01, 1.5, 3000))
    sigma = compton.cross_section(0.5, Electron(), Photon(omega, 1.0))
    assert sigma[::300].tolist() == close(
        [compton.cross_section(0.5, Electron(), Photon(x, 1.0)) for x in omega[::300]], 2e-6
    )
