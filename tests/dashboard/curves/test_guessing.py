"""What headers say about units, logarithms and error bars."""

import numpy as np
import pytest

from dashboard.curves import Choice, Guess, read_text
from dashboard.curves.columns.headers import guess
from dashboard.curves.units import to_natural
from dashboard.units import DIMENSION, names_of

HEADERS = {
    "keV": ["E (keV)", "E_keV", "energy in keV", "E/keV", "ω [KEV]", "keV", "Energy（keV）", "Энергия, кэВ"],
    "MeV": ["$E_\\gamma$ (MeV)", "E [\\mathrm{MeV}]"],
    "eV": ["E (eV)"],
    "mc²": ["ω/mc²", "E (m_e c^2)", "omega [mc2]", "ω/m_e"],
    "ω/b": ["ω/b", "omega/omega_B", "E/E_cyc", "$\\omega_i/B$"],
    "MeV/c": ["p (MeV/c)"],
    "mc": ["p_z [mc]", "p/mc"],
    "B_Q": ["b", "B/B_Q", "B / B_cr", "b [B_Q]"],
    "G": ["B (G)", "B/G", "field [gauss]", "B_G"],
    "T": ["B (T)", "field in tesla"],
    "σ_T": [
        "σ/σ_T",
        "sigma/sigma_T",
        "$\\sigma/\\sigma_{\\rm T}$",
        "dσ/dcosθ [σ_T]",
        "dσ/dΩ [σ_T/sr]",
        "s_sigmaT",
    ],
    "cm²": ["σ (cm²)", "sigma_cm2", "sigma [cm^{2}]", "σ [cm**2]", "σ at 10 keV (cm^2)", "dσ/dΩ (cm² sr⁻¹)"],
    "m²": ["σ (m^2)"],
    "barn": ["σ (barn)", "sigma [b]"],
    "mb": ["SIG [MB]"],
    "µb": ["σ (µb)"],
    "s⁻¹": ["Γ (s⁻¹)", "rate [1/s]", "rate (s^-1)", "rate [s-1]", "rate_per_s"],
    "mc²/ħ": ["Γ [mc²/ħ]"],
    "cm⁻¹": ["R (cm^-1)"],
    "cm": ["mean free path (cm)"],
    "ħ/mc": ["path [ħ/mc]"],
    "degrees": ["θ (°)", "theta_deg", "angle [degrees]", "θ°"],
    "rad": ["θ (rad)"],
    "cosθ": ["cosθ", "cos(theta)", "cos θ'", "cos_theta", "mu", "μ"],
    None: [
        *["", "x", "sigma", "level", "gradient", "radius", "σ(b)", "f(t)", "mass (g)", "T", "dσ/dcosθ"],
        *["flux [cm-2 s-1 TeV-1]", "dσ/dω [cm²/keV]", "dN/dE (1/keV)", "SIG [GEV**-1]", "SIG [PB/GEV]"],
        *["10 keV", "θ = 30 deg", "30°", "E=2 MeV", "analog", "ln x", "log2 n", "log_e x"],
    ],
}


@pytest.mark.parametrize(("unit", "headers"), HEADERS.items(), ids=map(str, HEADERS))
def test_units_in_headers(unit, headers):
    assert {header: guess(header) for header in headers} == dict.fromkeys(headers, Guess(unit))


@pytest.mark.parametrize(
    "symbol", [name for name in DIMENSION if name not in names_of("frequency", "temperature")]
)
def test_every_unit_is_known_by_its_own_symbol(symbol):
    assert guess(f"[{symbol}]") == Guess(symbol)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("log10(E/keV)", Guess("keV", log10=True)),
        ("log σ [cm²]", Guess("cm²", log10=True)),
        ("lg(B/G)", Guess("G", log10=True)),
        ("$\\log_{10} \\sigma/\\sigma_T$", Guess("σ_T", log10=True)),
        ("log₁₀ y", Guess(log10=True)),
        ("log_sigma", Guess(log10=True)),
        ("logE", Guess(log10=True)),
        ("log10 b", Guess("B_Q", log10=True)),
        ("σ (10⁻²⁵ cm²)", Guess("cm²", scale=1e-25)),
        ("E (meV)", Guess("eV", scale=1e-3)),
        ("σ (Mb)", Guess("barn", scale=1e6)),
        ("B12", Guess("G", scale=1e12)),
        ("$B_{14}$", Guess("G", scale=1e14)),
        ("log B₁₂", Guess("G", log10=True, scale=1e12)),
        ("B/1e12 G", Guess("G", scale=1e12)),
        ("Γ [10^{15} s^{-1}]", Guess("s⁻¹", scale=1e15)),
    ],
)
def test_logarithms_and_scales(header, expected):
    assert guess(header) == expected


@pytest.mark.parametrize(
    ("value", "said", "natural"),
    [
        (510.99895, Guess("keV"), 1),
        (4.414005, Guess("G", scale=1e13), 1),
        (4.414005e9, Guess("T"), 1),
        (0.66524587, Guess("barn"), 1),
        (np.log10(6.6524587e-25), Guess("cm²", log10=True), 1),
        (7.763441e20, Guess("s⁻¹"), 1),
        (1 / 3.8615927e-11, Guess("cm⁻¹"), 1),
        (3.8615927e-13, Guess("m"), 1),
        (2, Guess("ω/b"), 0.2),
        (60, Guess("degrees"), np.pi / 3),
        (0.5, Guess("cosθ"), np.pi / 3),
        (1.5, Guess("cosθ"), np.nan),
    ],
)
def test_conversions_against_codata(value, said, natural):
    assert to_natural(np.array([value]), said, b=0.1)[0] == pytest.approx(natural, rel=1e-6, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "below", "above"),
    [
        ("x,y,err\n1,10,2", 2, 2),
        ("x,y,dy\n1,10,2", 2, 2),
        ("E,delta E,y,Δy\n1,0.1,10,2", 2, 2),
        ("x,dx,y,dy\n1,0.1,10,2", 2, 2),
        ("x,y,xerr,yerr\n1,10,0.1,2", 2, 2),
        ("E,sigma,sigma_err_minus,sigma_err_plus\n1,10,2,3", 2, 3),
        ("x,y,error +,error -\n1,10,3,-2", 2, 3),
        ("x,y,y_min,y_max\n1,10,8,13", 2, 3),
        ("x,y,stat,syst\n1,10,3,4", 5, 5),
        ("x,y,error (%)\n1,10,20", 2, 2),
        ("x,y,error\n1,10,20%", 2, 2),
        ("x,y,relative error\n1,10,0.2", 2, 2),
        ("x,y\n1,10 ± 2", 2, 2),
        ("1 10 +/- 2", 2, 2),
        ("x y\n1 10.0(20)", 2, 2),
        ("x,y\n1,1.00(20)e1", 2, 2),
        ("E_min,E_max,y,uncertainty\n0,2,10,2", 2, 2),
    ],
)
def test_error_bars(text, below, above):
    (curve,) = read_text(text).curves
    assert (curve.x[0], curve.y[0], curve.error_below[0], curve.error_above[0]) == (1, 10, below, above)


def test_cross_sections_are_not_taken_for_errors():
    curves = read_text("E,sigma,dsigma/dcos,sigma_O,Herrera\n1,2,3,4,5").curves
    assert [(curve.y[0], curve.error_above) for curve in curves] == [
        (2, None),
        (3, None),
        (4, None),
        (5, None),
    ]


def test_the_user_can_choose_other_columns():
    (table,) = read_text("1 2 3 4\n5 6 7 8\n").tables
    curve = table.curve(Choice("mine", x=1, y=0, error_below=2, error_above=3))
    assert [a.tolist() for a in (curve.x, curve.y, curve.error_below, curve.error_above)] == [
        [2, 6],
        [1, 5],
        [3, 7],
        [4, 8],
    ]


@pytest.mark.parametrize("name", ["ln(E/keV)", "ln E [keV]", "log2(B/G)", "log_e(sigma/cm^2)"])
def test_other_logarithms_have_no_unit(name):
    assert (guess(name).unit, guess(name).log10) == (None, False)
