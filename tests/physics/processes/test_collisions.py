"""The processes with a photon line: against Dirac matrices, identities and limits."""

import numpy as np
import pytest
from mpmath import e1, exp, mpf, workdps

from physics import (
    Electron,
    Photon,
    Positron,
    WorkLimitError,
    annihilation,
    collect_notes,
    collisions,
    pair_creation,
    published,
)
from physics._processes.collisions import photon_exchange
from physics._processes.collisions.legs import Leg
from physics.comparisons._collisions import across
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS, SPIN_DOWN, SPIN_UP
from tests.physics.brute_force import common
from tests.physics.brute_force import photon_line as plain
from tests.physics.helpers import close, energy

pytestmark = pytest.mark.usefixtures("notes")

GROUND = 0, -1


def scatter(b, before, after, pz, sign, way, **options):
    """One channel, with the arguments of the plain calculation."""
    one, two = Electron(*before[0], pz), (Electron if sign > 0 else Positron)(*before[1], -pz)
    (n_1, spin_1), (n_2, spin_2) = after
    if sign > 0:
        return collisions.moller_cross_section(
            b, one, two, n_1=n_1, spin_1=spin_1, n_2=n_2, spin_2=spin_2, **options
        )
    finals = {"n_electron": n_1, "spin_electron": spin_1, "n_positron": n_2, "spin_positron": spin_2}
    return collisions.bhabha_cross_section(
        b, one, two, **finals, direction="forward" if way > 0 else "backward", **options
    )


CHANNELS = [
    (0.4, (GROUND, GROUND), ((1, 1), (2, -1)), 1.4, 1, 1),
    (7.0, ((3, 1), GROUND), ((1, -1), (1, 1)), 4.0, 1, 1),  # a real photon, above its pair threshold
    (0.9, ((2, -1), (1, 1)), (GROUND, GROUND), 0.2, 1, 1),
    (3.0, (GROUND, (0, 1)), ((1, 1), (1, 1)), 2.6, -1, -1),
    (1.5, ((2, 1), (0, 1)), (GROUND, (1, -1)), 0.9, -1, 1),
]


@pytest.mark.parametrize("case", CHANNELS)
def test_against_dirac_matrices(case):
    assert scatter(*case) == close(plain.collision(*case), 1e-6)


@pytest.mark.parametrize(
    ("before", "after", "way"), [(GROUND, (2, 1), 1), ((2, 1), (2, -1), 1), ((3, -1), (1, -1), -1)]
)
def test_coulomb_scattering_against_dirac_matrices(before, after, way):
    direction = "forward" if way > 0 else "backward"
    ours = collisions.coulomb_cross_section(
        0.6, Electron(*before, 1.7), n_final=after[0], spin_final=after[1], direction=direction
    )
    assert ours == close(plain.deflection(0.6, before, after, 1.7, way), 1e-6)


def test_the_trident_amplitude_against_dirac_matrices():
    b, p_1 = 9.0, 0.6
    total = energy(b, Electron(3)) - energy(b, Electron(pz=p_1))
    p_2 = common.pair_momenta(b, 1, 0, total, -p_1)[0]
    legs = (
        Leg(3, 0.0, SPIN_UP),
        Leg(0, p_1, FIRST_SPIN_AXIS),
        Leg(0, -p_1 - p_2, SPIN_DOWN, hole=True),
        Leg(1, p_2, SECOND_SPIN_AXIS),
    )
    direct, crossed, overlap, *_ = (each[0, 1] for each in photon_exchange.parts(np.array([b]), *legs, 25.0))
    states = (
        plain.State(3, 1, 0.0),
        plain.State(0, -1, p_1),
        plain.State(0, 1, -p_1 - p_2, -1),
        plain.State(1, 1, p_2),
    )
    norm = np.prod([2 * common.energy(b, state.n, state.pz) for state in states])
    assert (direct + crossed - 2 * overlap) / norm == close(plain.squared(b, *states), 1e-6)


@pytest.mark.parametrize(("b", "before", "after", "pz", "sign", "way"), CHANNELS)
@pytest.mark.parametrize("scale", [1, 30])
def test_detailed_balance(b, before, after, pz, sign, way, scale):
    """In one dimension the two fluxes are the same both ways, so the cross sections are equal."""
    total = sum(common.energy(b, n, scale * pz) for n, _ in before)
    back = common.pair_momenta(b, after[0][0], after[1][0], total, 0)[1]
    if total**2 / (2 * b) < 4000 or sign > 0:
        forward = scatter(b, before, after, scale * pz, sign, way, rtol=1e-10)
        assert scatter(b, after, before, back, sign, way, rtol=1e-10) == close(forward, 1e-8)
    else:
        with pytest.raises(WorkLimitError, match="photon's width"):
            scatter(b, before, after, scale * pz, sign, way)


def test_exchange_and_charge_conjugation():
    def moller(kind, *states):
        return collisions.moller_channels(0.7, *(kind(*state) for state in states), rtol=1e-9).values

    one, two = (2, 1, 1.5), (1, -1, -0.4)
    values = moller(Electron, one, two)
    assert moller(Electron, two, one).transpose(2, 3, 0, 1) == close(values, 1e-8)
    assert moller(Positron, (2, -1, 1.5), (1, 1, -0.4))[:, ::-1, :, ::-1] == close(values, 1e-8)
    bhabha = collisions.bhabha_channels(0.7, Electron(*one), Positron(*two), rtol=1e-9).values
    mirrored = collisions.bhabha_channels(0.7, Electron(1, 1, -0.4), Positron(2, -1, 1.5), rtol=1e-9).values
    assert mirrored[:, ::-1, :, ::-1].transpose(2, 3, 0, 1) == close(bhabha, 1e-8)


def test_the_current_is_conserved():
    """The Ward identity: the split into O, X and Coulomb terms adds up to j·j′ when the widths are equal."""
    b, legs = (
        np.array([2.0]),
        (
            Leg(6, 0.3, SPIN_UP),
            Leg(0, -0.3, FIRST_SPIN_AXIS),
            Leg(0, -0.3, SPIN_DOWN),
            Leg(6, 0.3, SECOND_SPIN_AXIS),
        ),
    )
    found = []
    for width in (0.0, 1e-30):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                photon_exchange, "_pair_widths", lambda b, square, *_, w=width: np.full((2, b.size), w)
            )
            found.append(photon_exchange.parts(b, *legs, 30.0).direct)
    assert found[0].max() > 0 and found[1] == close(found[0], 1e-11)


@pytest.mark.parametrize("pz", [1e-5, 0.7, 40])
@pytest.mark.parametrize("b", [1e-4, 300])
def test_coulomb_reflection_on_the_lowest_level(b, pz):
    with workdps(40):
        a = mpf(2 * pz**2 / b)
        expected = float(3 * (1 / a - exp(a) * e1(a)) / (4 * b * pz**2))
    assert collisions.coulomb_cross_section(b, Positron(pz=-pz), n_final=0) == close(expected, 1e-6)


@pytest.mark.parametrize("b", [1e-4, 1, 300])
def test_a_fast_electron_lifts_another_as_a_moving_charge_would(b):
    """Far above the thresholds, σ = (3/4b) ln γ² + const, with γ = 2p² that of one seen from the other."""
    pz = np.array([1e4, 1e5, 1e6])
    sigma = collisions.moller_cross_section(b, Electron(pz=pz), Electron(pz=-pz), n_1=1, n_2=0, rtol=1e-8)
    assert np.diff(sigma) == close([3 / (4 * b) * np.log(1e4)] * 2, 1e-4)


def narrowed(monkeypatch, factor):
    widths = photon_exchange._pair_widths
    monkeypatch.setattr(photon_exchange, "_pair_widths", lambda *arguments: factor * widths(*arguments))


def test_bhabha_s_pole_is_one_photon_annihilation(monkeypatch):
    """With the photon's width scaled down, only the pole is left. Half of its pairs go backward."""
    b, pair = 1.2, (Electron(pz=1.9), Positron(pz=-1.9))
    narrowed(monkeypatch, 1e-14)
    ours = collisions.bhabha_cross_section(b, *pair, direction="backward", rtol=1e-11)
    assert 2e-14 * ours == close(annihilation.one_photon_cross_section(b, *pair), 1e-10)


@pytest.mark.parametrize(("b", "lepton"), [(8.0, Electron(1, 1)), (3.0, Positron(4, None, 2.0))])
def test_the_trident_s_pole_is_synchrotron_photons_above_their_threshold(monkeypatch, b, lepton):
    narrowed(monkeypatch, 1e-14)
    expected = pair_creation.trident_two_step_rate(b, lepton, rtol=1e-11)
    assert 1e-14 * pair_creation.trident_rate(b, lepton, rtol=1e-10) == close(expected, 1e-9)


def test_the_trident_s_channels_add_up_and_are_even_in_its_two_electrons():
    b, lepton = 6.0, Electron(3, -1, 0.4)
    channels = pair_creation.trident_channels(b, lepton)
    assert channels.select() == close(pair_creation.trident_rate(b, lepton), 1e-9)
    assert channels.values == close(channels.values.transpose(2, 3, 0, 1, 4, 5), 1e-12)
    picks = {"n_1": 0, "n_2": 1, "spin_2": 1, "n_opposite": 0}
    assert pair_creation.trident_rate(b, lepton, **picks) == close(channels.select(**picks), 2e-6)
    assert channels.select(n_opposite=0, spin_opposite=-1) == 0


def test_the_trident_rate_stays_finite_where_rounding_could_close_a_threshold():
    rates = (
        pair_creation.trident_rate(1.5, Electron(9, -1), rtol=1e-8),
        pair_creation.trident_two_step_rate(1.5, Electron(9, -1)),
    )
    assert rates[0] == close(rates[1], 1e-2)
    assert collisions.bhabha_cross_section(1, Electron(pz=1e-9), Positron(pz=-1e-9)) == close(
        3 / 32 / 1e-36, 1e-6
    )


@pytest.mark.parametrize("formula", [published.mott, published.free_moller])
def test_the_cross_sections_without_a_field(formula):
    """The comparisons of the validation page, with more levels and a smoother weight."""
    pz, levels = 0.8, np.array([30.5, 37.5, 45.5, 55.5, 66.5, 79.5])

    def weight(share):
        return np.clip(4 * share * (1 - share), 0, None) ** 10

    def weighted(count):
        b, one, other = pz**2 / (2 * count), Electron(pz=pz), Electron(pz=-pz)
        found = (
            collisions.coulomb_channels(b, one, rtol=1e-9)
            if formula is published.mott
            else collisions.moller_channels(b, one, other, rtol=1e-9)
        )
        values = found.values.sum(axis=tuple(range(1, found.values.ndim, 2)))
        return np.sum(values * weight(across(b, pz, values.shape)))

    expected = common.integrate(
        lambda u: pz**2 * weight(u) * formula(1, pz, pz**2 * u), [0, 0.5, 1], rtol=1e-10
    )
    assert np.polyfit(30 / levels, [weighted(count) for count in levels], 5)[-1] == close(expected, 2e-6)


def test_what_is_no_scattering_is_left_out_and_no_flux_is_infinite():
    assert collisions.moller_cross_section(1, Electron(pz=[0, 0.5]), Electron()).tolist() == [0, 0]
    assert collisions.coulomb_cross_section(1, Electron(pz=0.5), direction="forward") == 0
    assert collisions.coulomb_cross_section(1, Electron(), ion_charge=[1, 0]).tolist() == [np.inf, 0]
    assert collisions.bhabha_cross_section(1, Electron(pz=2), Positron(pz=2)) == np.inf


def test_a_real_photon_is_flagged():
    def kinds(function, *arguments):
        with collect_notes() as notes:
            function(1, *arguments)
        return [note.kind for note in notes]

    assert kinds(collisions.moller_cross_section, Electron(pz=3), Electron(pz=-3)) == []
    assert kinds(collisions.moller_cross_section, Electron(1, pz=0.3), Electron()) == ["real photon"]
    assert kinds(collisions.bhabha_cross_section, Electron(pz=0.3), Positron()) == ["real photon"]
    assert kinds(pair_creation.trident_rate, Electron(5)) == ["real photon"]
    assert kinds(pair_creation.trident_rate, Electron(3)) == []


def test_bad_requests_name_the_cause():
    with pytest.raises(ValueError, match="opposite charges"):
        collisions.moller_cross_section(1, Electron(), Positron())
    with pytest.raises(ValueError, match="direction = 'up'"):
        collisions.coulomb_cross_section(1, Electron(pz=1), direction="up")
    with pytest.raises(WorkLimitError):
        collisions.moller_cross_section(1e-3, Electron(pz=3), Electron(pz=-3))
    with pytest.raises(WorkLimitError):
        pair_creation.trident_rate(1, Electron(100))


@pytest.mark.parametrize(("b", "pz"), [(300, 700), (1, 40)])
def test_backward_bhabha_scattering_keeps_its_digits_where_the_diagrams_cancel(b, pz, notes):
    """With X = 2p²/b they are 2e^−x/b over X + x and over X + 2/b − x, which leaves (2/b − 1)/X²."""
    channel = {"n_electron": 0, "n_positron": 0, "direction": "backward", "rtol": 1e-8}
    sigma = collisions.bhabha_cross_section(b, Electron(pz=pz), Positron(pz=-pz), **channel)
    assert [note.kind for note in notes] == ["real photon"]
    width = (
        2 * np.hypot(1, pz) * pair_creation.one_photon_rate(b, Photon(2 * np.hypot(1, pz), np.pi / 2, "O"))
    )
    squared = 2 / b**2 * ((2 / b - 1) ** 2 + (width / (2 * b)) ** 2) / (2 * pz**2 / b) ** 4
    assert sigma == close(3 * b * squared / (64 * pz**2 * (1 + pz**2)), 3e-3)
