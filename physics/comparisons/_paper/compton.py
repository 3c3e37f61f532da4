"""Section IV B: Compton scattering, its approximations and its sums."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from physics import MODES, Electron, Photon, compton, published
from physics.comparisons._comparison import EXACT, Array
from physics.comparisons._paper.claim import Check, Claim, Feature, Setting, Settings, Sides
from physics.comparisons._paper.measures import (
    ALL_DIRECTIONS,
    CHANNELS,
    FINAL_ANGLES,
    angle,
    cyclotron_lines,
    deviation_of_pattern,
    deviations,
)

_LOWEST_LEVEL: dict[str, Any] = {"n_final": 0, "n_virtual_max": 0}
_GOOD_APPROXIMATION = 0.05  # past this the library warns
_BELOW_PAIRS = (0.01, 1.5)
_CONVERGED = 1e-6
_SEVERAL_LEVELS = {"b": Setting(0.1, 0.1, 10), "omega": Setting(0.5, 0.01, 1), "theta": angle(60, 5, 175)}


def _crossed(omega: Array, at: Settings) -> Sides:
    parts = compton.contribution_channels(
        at.b, Electron(), Photon(omega, at.theta), n_final=0, regulator="none", rtol=EXACT / 100
    )
    return [(parts.alone("u", mode=m), published.crossed_s_diagram(at.b, omega, at.theta, m)) for m in MODES]


def _edge(at: Settings) -> float:
    """The ω at which k⊥ = √b."""
    return float(np.sqrt(at.b) / np.sin(at.theta))


def _accuracy_span(at: Settings) -> tuple[float, float]:
    return _edge(at) / 100, 1.25 * _edge(at)


def _accuracies(omega: Array, at: Settings) -> Sides:
    def sigma(mode: str, **options: Any) -> Array:
        return np.asarray(
            compton.cross_section(at.b, Electron(), Photon(omega, at.theta, mode), rtol=1e-3, **options)
        )

    full = compton.channels(at.b, Electron(), Photon(omega, at.theta), rtol=1e-3)
    lowest = sigma("O", **_LOWEST_LEVEL)
    return (
        (full.select(mode="O"), lowest),
        (full.select(mode="O", n_final=0), lowest),
        (full.select(mode="X"), 0),
    )


def _accuracy_features(at: Settings) -> Iterator[Feature]:
    yield Feature(_edge(at), "ω sinθ = √b")
    yield from cyclotron_lines(at.b, at.theta, _accuracy_span(at)[1])
    pairs = 2 / np.sin(at.theta)
    yield from (Feature(pairs, "pair threshold", "threshold"), Feature(pairs, kind="closing"))


def _accuracy_checks(at: Settings) -> Iterator[Check]:
    cases = {
        "O at ω sinθ = √b": (at.b, Photon(_edge(at), at.theta, "O")),
        "O at √b/10": (at.b, Photon(_edge(at) / 10, at.theta, "O")),
        "X at √b/10": (at.b, Photon(_edge(at) / 10, at.theta, "X")),
        "O at b = 1, ω = 0.9 mc², 5°": (1.0, Photon(0.9, np.radians(5), "O")),
    }
    for case, (b, photon) in cases.items():
        lowest, full = (
            compton.cross_section(b, Electron(), photon, rtol=1e-4, **o) for o in (_LOWEST_LEVEL, {})
        )
        yield Check(f"Ratio for {case}", float(lowest / full), 1, _GOOD_APPROXIMATION)


def _highest_level(at: Settings) -> int:
    """Equations (90) and (91), for an electron at rest on level 0."""
    return int(((at.omega * np.sin(at.theta)) ** 2 + 2 * at.omega) / (2 * at.b))


def _final_levels(levels: Array, at: Settings) -> Sides:
    found = compton.channels(at.b, Electron(), Photon(at.omega, at.theta))
    yield [found.select(n_final=n) for n in levels.tolist()], np.nan


def _final_level_checks(at: Settings) -> Iterator[Check]:
    claimed = _highest_level(at)
    ((by_level, _),) = _final_levels(np.arange(claimed + 4), at)
    yield Check("Highest level that is reached", int(np.flatnonzero(by_level)[-1]), claimed, 0)


def _last_cut(at: Settings) -> int:
    """Past the open levels the terms fall as xⁿ/n!, and x = k⊥²/2b is less than their number."""
    return 2 * _highest_level(at) + 8


def _cut_sums(cuts: Array, at: Settings) -> Sides:
    collision = at.b, Electron(), Photon(at.omega, at.theta)
    cut = [compton.cross_section(*collision, n_virtual_max=n, rtol=1e-11) for n in cuts.tolist()]
    yield cut, compton.cross_section(*collision, rtol=1e-11)


def _cut_checks(at: Settings) -> Iterator[Check]:
    highest, last = _highest_level(at), _last_cut(at)
    cuts = sorted({0, highest, highest + 1, highest + 3, last})
    ((cut, whole),) = _cut_sums(np.array(cuts), at)
    for n, error in zip(cuts, (np.divide(cut, whole) - 1).tolist(), strict=True):
        yield Check(f"Error at N = {n}", error, 0, _CONVERGED, counts=n == last)


def _without_recoil(theta_final: Array, at: Settings) -> Sides:
    omega = at.omega_over_b * at.b
    found = compton.differential_channels(
        at.b, Electron(), Photon(omega, at.theta), theta_final, at.delta_phi, regulator="none", rtol=1e-9
    )
    for mode, final in CHANNELS.values():
        theirs = published.magnetic_thomson_differential(
            at.b, omega, at.theta, theta_final, at.delta_phi, mode, final
        )
        yield found.select(mode=mode, mode_final=final), theirs


def _without_recoil_checks(at: Settings) -> Iterator[Check]:
    found = deviation_of_pattern(_without_recoil(FINAL_ANGLES, at))
    yield Check("Deviation from the non-relativistic amplitude", found, 0, 100 * at.b, counts=False)


CLAIMS = (
    Claim(
        name="crossing",
        title="The u diagram is the s diagram, crossed",
        section="IV B",
        place="after Eq. (69)",
        statement="Only one diagram has to be worked out. The other follows when the two photons change "
        "places.",
        equation=r"M_u(k, \varepsilon;\, k', \varepsilon') = M_s(-k', \varepsilon'^*;\, -k, \varepsilon^*)",
        remark="We cross the paper's s diagram, with the sign of App. D 3 reversed, and set its square "
        "against that of the library's u diagram. The electron stays on level 0. One diagram alone depends "
        "on the gauge: both are in that with ε⁰ = 0, where the electron is at rest.",
        settings={"b": Setting(1.0, 0.1, 100), "theta": angle(60)},
        x_quantity="omega",
        y_quantity="cross section",
        channels=MODES,
        _span=_BELOW_PAIRS,
        _sides=_crossed,
        _checks=lambda at: deviations(MODES, _crossed(np.geomspace(*_BELOW_PAIRS, 8), at)),
    ),
    Claim(
        name="lowest-level",
        title="Where the lowest level is enough",
        section="IV B",
        place="before Eq. (70)",
        statement="There are three levels of accuracy: all electrons on level 0, only the real ones, or "
        "none. The first is valid only while the field dominates.",
        equation=r"\omega\sin\theta \lesssim \sqrt{b}",
        remark="The ratio is the lowest-level result over the full one. The paper's condition is needed, "
        "but is not enough: virtual level 1 adds about (ω/b)² cos²θ to the O mode's sin²θ, so ω ≪ b tanθ is "
        "needed too. The X mode scatters through excited levels alone. The full page maps the error over ω "
        "and θ.",
        settings={"b": Setting(10.0, 1, 100), "theta": angle(90, 5, 90)},
        x_quantity="omega",
        y_quantity="cross section",
        channels=("all levels, O", "real electrons on level 0, O", "all levels, X"),
        _span=_accuracy_span,
        _sides=_accuracies,
        _checks=_accuracy_checks,
        _features=_accuracy_features,
    ),
    Claim(
        name="virtual-sum",
        title="The sum over virtual levels converges",
        section="IV B",
        place="Eqs. (86) and (87)",
        statement="High virtual levels are suppressed, so the propagator can be summed level by level.",
        equation=r"M = \sum_{n=0}^{N} M_n, \qquad "
        r"M_n \propto \frac{1}{n!}\left(\frac{k_\perp k'_\perp}{2b}\right)^n",
        remark="We cut the sum at level N, for unpolarised light and all final levels, and give the "
        "relative error. It can be large until N has passed the highest final level. Then it falls quickly, "
        "and 0 means below rounding.",
        settings=_SEVERAL_LEVELS,
        x_quantity="n_virtual_max",
        y_quantity="cross section",
        channels=("cut at level N",),
        _span=lambda at: (0, _last_cut(at)),
        _sides=_cut_sums,
        _checks=_cut_checks,
        _features=lambda at: [Feature(_highest_level(at), "highest final level")],
    ),
    Claim(
        name="highest-level",
        title="The highest final level",
        section="IV B",
        place="Eqs. (90) and (91)",
        statement="The energy of the collision sets the highest level on which the electron can end.",
        equation=r"n' \le \left\lfloor \frac{\omega^2\sin^2\theta + 2\omega}{2b} \right\rfloor",
        remark="The electron starts at rest on level 0, and the light is unpolarised. The last open level "
        "need not be a rare one: it can take the largest share.",
        settings=_SEVERAL_LEVELS,
        x_quantity="n_final",
        y_quantity="cross section",
        channels=("into this level",),
        _span=lambda at: (0, _highest_level(at) + 3),
        _sides=_final_levels,
        _checks=_final_level_checks,
        _features=lambda at: [Feature(_highest_level(at) + 0.5, "the paper's limit")],
    ),
    Claim(
        name="mushtukov",
        title="Agreement with Mushtukov et al. 2016",
        section="IV B",
        place="its opening",
        statement="The cross section agrees reasonably well with that of Mushtukov, Nagirner & Poutanen "
        "2016, apart from the widths of the real electrons. The details are in the companion letter.",
        equation="",
        remark="We have not obtained their relativistic results, so this claim has no verdict. What we can "
        "show is the limit without recoil, as it stands in A. Mushtukov's public code 00MagAtm. Recoil "
        "should leave a deviation of order b, relative to each channel's peak.",
        settings={
            "b": Setting(1e-7, 1e-7, 1e-3),
            "omega_over_b": Setting(0.5, 0.01, 0.9),
            "theta": angle(60, 5, 175),
            "delta_phi": angle(45),
        },
        x_quantity="theta_final",
        y_quantity="cross section per solid angle",
        channels=tuple(CHANNELS),
        _span=ALL_DIRECTIONS,
        _sides=_without_recoil,
        _checks=_without_recoil_checks,
    ),
)
