"""Appendix D: the Compton amplitudes that the paper writes out."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from physics import Electron, Photon, compton, published
from physics.comparisons._comparison import EXACT, Array
from physics.comparisons._paper.claim import Check, Claim, Setting, Settings, Sides
from physics.comparisons._paper.measures import (
    ALL_DIRECTIONS,
    CHANNELS,
    FINAL_ANGLES,
    angle,
    deviation_of_pattern,
    deviations,
)

_TREE_LEVEL: dict[str, Any] = {"regulator": "none", "rtol": EXACT / 100}


def _below_pairs(at: Settings) -> tuple[float, float]:
    return 0.01, float(1.95 / np.sin(at.theta))


def _lowest_level(omega: Array, at: Settings) -> Sides:
    photon = Photon(omega, at.theta, "O")
    ours = compton.cross_section(at.b, Electron(), photon, n_final=0, n_virtual_max=0, **_TREE_LEVEL)
    yield ours, published.lowest_level(at.b, omega, at.theta, "O")


def _proper_time(theta_final: Array, at: Settings) -> Sides:
    ours = compton.differential_cross_section(
        at.b,
        Electron(),
        Photon(at.omega, at.theta, "O"),
        theta_final,
        n_final=0,
        mode_final="O",
        **_TREE_LEVEL,
    )
    point = at.b, at.omega, at.theta, theta_final
    yield ours, published.proper_time_differential(*point, None, "O", "O", as_printed=at.as_printed)


def _printed(theta_final: Array, at: Settings) -> Sides:
    ours = compton.differential_channels(
        at.b,
        Electron(at.n),
        Photon(at.omega, at.theta),
        theta_final,
        at.delta_phi,
        n_final=at.n_final,
        **_TREE_LEVEL,
    )
    point = at.b, at.omega, at.theta, theta_final, at.delta_phi
    for mode, final in CHANNELS.values():
        theirs = published.printed_amplitudes(
            *point, mode, final, n=at.n, n_final=at.n_final, as_printed=at.as_printed
        )
        yield ours.select(mode=mode, mode_final=final, n_final=at.n_final), theirs


def _by_sign(sides: Callable[[Array, Settings], Sides]) -> Callable[[Settings], Iterator[Check]]:
    """The reversed sign counts towards the verdict only while the printed one is not insisted on."""

    def checks(at: Settings) -> Iterator[Check]:
        for as_printed in (at.as_printed, not at.as_printed):
            found = deviation_of_pattern(
                sides(FINAL_ANGLES, Settings(**vars(at) | {"as_printed": as_printed}))
            )
            case = "Deviation, " + ("as printed" if as_printed else "one sign reversed")
            yield Check(case, found, counts=(as_printed or not at.as_printed) and not np.isnan(found))

    return checks


CLAIMS = (
    Claim(
        name="lowest-level-formula",
        title="The lowest-level cross section",
        section="App. D 1",
        place="Eq. (D14)",
        statement="With every electron on level 0, the cross section has a short closed form, that of "
        "Kostenko & Thompson 2018. Only O → O scatters.",
        equation=r"\frac{d\sigma}{d\cos\theta'} \propto F_+^2 + F_-^2 + 2F_+F_-\,J_0(k_\perp k'_\perp/b)",
        remark="We integrate the formula as printed, and set it against the library's general amplitude "
        "with the virtual sum cut at level 0, up to the pair threshold.",
        settings={"b": Setting(10.0, 0.3, 300), "theta": angle(60, 10, 170)},
        x_quantity="omega",
        y_quantity="cross section",
        channels=("O",),
        _span=_below_pairs,
        _sides=_lowest_level,
        _checks=lambda at: deviations([""], _lowest_level(np.linspace(*_below_pairs(at), 12), at)),
    ),
    Claim(
        name="proper-time",
        title="Proper time equals the sum over levels",
        section="App. D 2",
        place="Eqs. (D24) and (D25)",
        statement="Schwinger's proper time s gives the same amplitude as the sum over virtual levels. The "
        "paper writes it out for O → O on level 0, and checks it along the field.",
        equation=r"M \propto \int_0^\infty \mathrm{d}s\;\mathrm{e}^{isA}"
        r"\exp\left(z\,\mathrm{e}^{-2ibs}\right)"
        r"\left[F + G\,\mathrm{e}^{-2ibs}\right]",
        remark="We find agreement in all directions once the sign of G is reversed. Along the field F "
        "vanishes, so that sign drops out, as it does in the paper's own check. Deviations are relative to "
        "the peak.",
        settings={
            "as_printed": Setting(False),
            "b": Setting(0.5, 0.2, 30),
            "omega": Setting(1.3, 0.01, 1.9),
            "theta": angle(60),
        },
        x_quantity="theta_final",
        y_quantity="cross section per cosine",
        channels=("O → O",),
        _span=ALL_DIRECTIONS,
        _sides=_proper_time,
        _checks=_by_sign(_proper_time),
    ),
    Claim(
        name="amplitudes",
        title="The amplitudes between any two levels",
        section="App. D 3",
        place="Eqs. (D26) to (D28)",
        statement="Sixteen terms for each diagram and virtual level give the Compton amplitude for any "
        "levels, spins and modes. They had not been published before.",
        equation=r"M_n \propto \frac{A_n + \sqrt{2bn}\,B_n}{s - 1 - 2nb}",
        remark="We evaluate all the terms. With a minus before the root they equal the library's, which we "
        "also test against explicit Dirac matrices. We take the plus for a misprint, which Eq. (86) shares, "
        "and cannot say whether the author's code has it. Deviations are relative to each channel's peak.",
        settings={
            "as_printed": Setting(False),
            "b": Setting(0.9, 0.2, 30),
            "omega": Setting(1.7, 0.01, 1.9),
            "theta": angle(60),
            "delta_phi": angle(45),
            "n": Setting(0, 0, 3),
            "n_final": Setting(0, 0, 3),
        },
        x_quantity="theta_final",
        y_quantity="cross section per solid angle",
        channels=tuple(CHANNELS),
        _span=ALL_DIRECTIONS,
        _sides=_printed,
        _checks=_by_sign(_printed),
    ),
)
