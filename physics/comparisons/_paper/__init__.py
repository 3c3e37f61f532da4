"""The claims of O. Kiuru, arXiv:2603.26545, a file for each part of the paper."""

from physics.comparisons._paper import amplitudes, compton, one_vertex, pairs, setup, widths
from physics.comparisons._paper.claim import Claim, Untested

CLAIMS: dict[str, Claim] = {
    claim.name: claim
    for module in (setup, one_vertex, widths, compton, pairs, amplitudes)
    for claim in module.CLAIMS
}
"""The claims of Kiuru 2026 that we test, by name, in the order of the paper."""

UNTESTED: tuple[Untested, ...] = (
    Untested(
        "II A",
        "The O and X modes of empty space serve up to b ≈ 300.",
        "The paper names no error to test. The library warns above that field.",
    ),
    Untested(
        "III",
        "The author's Python package implements these results.",
        "We did not have the package. All that we test is the printed text.",
    ),
    Untested(
        "III C",
        "Daugherty & Bussard 1980 lack a factor 4π² in their Eq. (11).",
        "We have not read that paper.",
    ),
    Untested(
        "IV A",
        "The projectors on Σz give each spin its width, in Eqs. (67) and (68).",
        "The states of definite width are those of μz, so the library splits by that. We have not computed "
        "what the paper's split would change.",
    ),
    Untested(
        "IV B",
        "The amplitudes match those of Daugherty & Harding 1986, but for a few signs there.",
        "We have not read that paper, and the library has no Johnson–Lippmann states.",
    ),
    Untested(
        "IV E, IV F",
        "Some further processes matter in a magnetar's plasma, and others do not.",
        "That needs a model of the magnetosphere. The library has the rates, which the paper does not give.",
    ),
)
"""The statements of Kiuru 2026 for which we have no test, each with the reason."""
