"""What the symbols of the formulas mean."""

import re

from dashboard.model.page import Tab

_MEANINGS = {
    r"\alpha": "fine-structure constant",
    "b": "field, in units of 4.41×10¹³ G",
    r"\omega": "photon energy",
    r"\omega'": "energy of the scattered photon",
    r"\omega_n": "energy of line n",
    r"\omega_1": "energy of photon 1",
    r"\omega_2": "energy of photon 2",
    r"\theta": "angle of the photon to the field",
    r"\theta'": "angle of the scattered photon",
    r"\theta_12": "angle between the photons",
    r"\Omega'": "solid angle of the scattered photon",
    r"\varphi": "azimuth round the field",
    r"\Delta": "difference",
    r"\sigma": "cross section",
    r"\gamma": "photon",
    r"\Gamma": "rate",
    r"\Gamma_i": "decay rate of the lower level",
    r"\Gamma_f": "decay rate of the upper level",
    r"\Sigma": "one-loop self-energy",
    r"\Pi": "degree of linear polarisation",
    "n": "Landau level",
    "n'": "final level",
    "n_-": "level of the electron",
    "n_+": "level of the positron",
    "i": "initial state; in iw, √−1",
    "f": "final state",
    "u": "spinor of the lepton, with ūu = 2m",
    "E": "energy of the lepton",
    "E_0": "energy of a level at rest, √(1 + 2nb)",
    "p_z": "momentum along the field",
    r"p_\parallel": "energy at rest of a lepton off its level",
    "v_i": "initial velocity along the field",
    "v_f": "final velocity along the field",
    "v_-": "velocity of the electron along the field",
    "v_+": "velocity of the positron along the field",
    "J": "current between two levels, along the photon's polarisation",
    "M": "amplitude",
    "V_1": "vertex that absorbs the photon",
    "V_2": "vertex that emits one",
    "Q": "projector on the virtual level and spin",
    "P_0": "energy of the virtual lepton",
    "H": "Dirac Hamiltonian in the field",
    "s": "E² − pz² of lepton and photon together",
    "w": "width of the virtual level",
    "D": "denominator of the propagator",
}
_NOT_SYMBOLS = re.compile(
    r"\\(?:mathrm|text)\{[^}]*\}|\\(?:frac|sum|int|sqrt|cos|sin|tan|approx|times|ln|exp|langle|rangle|qquad|to|pm|pi"
    r"|propto|bar|left|right|tilde|le|lesssim|lfloor|rfloor|infty)(?![a-z])"
    r"|(?<![a-z\\])d(?=[\\ ])"
)
_SYMBOL = re.compile(r"(\\[A-Za-z]+|[A-Za-z])('?)(_(?:\{\d+\}|\\[a-z]+|[-+\w]))?")


def symbols_of(tab: Tab) -> dict[str, str | None]:
    """Each symbol of its formula, as TeX, with its meaning. One whose index has none of its own is bare."""
    meanings, found = {**_MEANINGS, **tab.symbols}, {}
    for letter, prime, index in _SYMBOL.findall(_NOT_SYMBOLS.sub(" ", tab.formula)):
        meaning = meanings.get(letter + prime + re.sub("[{}]", "", index))
        found[letter + prime + index if meaning else letter] = meaning or meanings.get(letter)
    return found
